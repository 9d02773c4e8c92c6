#include "driver/peaks/stack.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/by_parts.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/memory/regions.hpp"
#include "frontend/c/model.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/rewriting.hpp"

namespace phasebound::driver {
namespace {

Names integerParametersOf(const c::Syntax& function) {
  return mapped(filtered(function.children,
                         [](const c::Syntax& child) {
                           return child.is(c::Construct::parameter) && child.facts.integer && !child.name.empty();
                         }),
                &c::Syntax::name);
}

CallPaths::Context contextOf(const CallPaths& paths, File file, const std::string& function,
                             const StackCallees& callees, const Question& question) {
  CallPaths::Context context;
  c::Detail detail{.isForParts = true};
  for (const auto& [name, known] : callees.opaque) {
    detail.opaque.insert(name);
    context.opaque[name] = known ? std::optional(known->cost.constant()) : std::nullopt;
  }
  file.detail = std::make_shared<const c::Detail>(std::move(detail));
  const auto [heads, growing] = paths.varyingBelow(function);
  if (!question.refinement.disabled.contains(partsName))
    context.parts = inTime([&, &some = heads, &others = growing] {
                      return framePartsOf(file, function, some, others, question);
                    }).value_or(FrameParts());
  for (const auto& [name, known] : callees.opaque)
    if (known)
      context.parts.assumptions.insert(known->assumptions.begin(), known->assumptions.end());
  return context;
}

/// The same formula over `inputs`. Nothing if they lack one that it has.
std::optional<RelativeBound> overInputs(const RelativeBound& bound, const Names& inputs) {
  RelativeBound result{inputs, bound.symbols};
  const Names own = bound.names();
  const Names names = result.names();
  if (!all(variablesOf(bound.bound), [&](Var each) { return contains(names, own[each]); }))
    return std::nullopt;
  result.bound =
      renamed(bound.bound, mapped(own, [&](const auto& name) { return positionOf(names, name).value_or(0); }));
  return result;
}

/// Whether the search on the whole function has the bound to give.
bool prefersWhole(const Answered& whole, const RelativeBound& chains, const Question& question) {
  const auto& own = whole.answer.analysis.solution.bound;
  if (!own || !hasUsefulBound(whole, question))
    return false;
  const auto other = overInputs(chains, whole.answer.variables);
  if (!chains.symbols.empty() || own->growth() != chains.bound.growth())
    return !chains.symbols.empty() || own->growth() < chains.bound.growth();
  if (own->isConstant())
    return own->constant() < chains.bound.constant();
  // The chains have a path that explains them, so the other must be worth its length.
  const auto isShort = [&] {
    return RelativeBound{other->inputs, {}, *own}.text().size() <= other->text().size() * 3 / 2;
  };
  return !other || (!own->covers(other->bound) && isShort() &&
                    (other->bound.covers(*own) || compareOnLargeInputs(*own, other->bound) < 0));
}

/// What else `answered` has stays, such as its system and its runs.
void takeChains(Answered& answered, const CallPaths::Deepest& deepest) {
  auto& [input, answer] = answered;
  auto bound = overInputs(deepest.bound, answer.variables);
  if (!bound && !deepest.bound.symbols.empty() && answer.conditional) {
    bound = deepest.bound;
  } else if (!bound) {
    bound = deepest.bound;
    answer = {.variables = bound->inputs,
              .solver = answer.solver,
              .explains = answer.explains,
              .function = answer.function,
              .options = answer.options};
    input.system = {};
  }
  if (bound->symbols.empty())
    answer.conditional.reset();
  if (!answer.conditional) {
    answer.assumptions.clear();
    answer.warnings = input.project->warnings();
    append(answer.warnings, input.refutations);
  }
  for (const std::string& assumption : deepest.assumptions)
    appendNew(answer.assumptions, assumption);
  for (const std::string& assumption : input.project->assumptions)
    appendNew(answer.assumptions, assumption);
  answer.uncounted.assign(deepest.uncounted.begin(), deepest.uncounted.end());
  answer.analysis.timedOut = answer.mayGainFromEffort = false;
  if (bound->symbols.empty()) {
    answer.analysis.solution = analysisByParts(*bound, callPathsName).solution;
    return;
  }
  const Symbol& first = bound->symbols[0];
  answer.analysis.solution = {.loops = {{.reason = "it depends on " + first.name + ": " + first.reason}}};
  answer.relative = std::make_shared<const RelativeBound>(std::move(*bound));
}

} // namespace

StackAnswer stackOf(const CallPaths& paths, const File& file, const std::string& function, const StackCallees& callees,
                    const Question& question) {
  const bool varies = paths.varies(function);
  const bool needsSystem = question.at || question.assumption || question.wantsCertificate ||
                           question.task == Task::simulate || (question.isForReport && question.rows == Rows::one) ||
                           (question.isForReport && (question.function || file.project->functions().size() == 1));
  const bool triesWhole = needsSystem || (varies && !callees.areLarge);
  const auto context = [&] {
    const Deadline share(shareOfTime(triesWhole ? 0.4 : 0.9));
    return varies ? std::optional(contextOf(paths, file, function, callees, question)) : std::nullopt;
  }();
  // Loops add nothing to the stack, so they get no bounds of their own.
  Question plain = question;
  plain.isForReport = plain.explains = false;
  auto whole = !triesWhole ? std::nullopt : inTime([&] {
    return answered(file, function, plain, needsSystem ? effort::integerFunction : effort::functionWithSymbols);
  });

  const Deadline none = Deadline::lifted();
  CallPaths::Deepest deepest = paths.deepestFrom(function, context ? &*context : nullptr);
  if (context)
    deepest.assumptions.insert(context->parts.assumptions.begin(), context->parts.assumptions.end());
  StackAnswer result{whole ? std::move(*whole)
                           : Answered{{file}, {.solver = question.solver.name, .function = function}}};
  auto& [input, answer] = result.answered;
  const bool hasSystem = !input.system.locations.empty();
  if (!hasSystem)
    answer.variables = deepest.bound.inputs.empty() ? integerParametersOf(*file.project->unit->function(function))
                                                    : deepest.bound.inputs;
  if (!prefersWhole(result.answered, deepest.bound, question)) {
    takeChains(result.answered, deepest);
    // The certificate's translation makes those of the whole.
    for (const std::string& assumption : question.wantsCertificate ? input.assumptions : Names())
      appendNew(answer.assumptions, assumption);
    answer.mayGainFromEffort = answer.relative && context && context->parts.ranOut;
  }
  answer.uncounted.assign(deepest.uncounted.begin(), deepest.uncounted.end());
  answer.explains = question.explains;
  answer.deepestPath = std::move(deepest.path);
  if (!answer.options && !question.assumption)
    answer.options = optionsOf(question);
  input.source = file.project->sourceOf(function);
  if (const auto& bound = answer.analysis.solution.bound;
      bound && bound->isConstant() && bound->constant() >= deepest.once && !any(answer.assumptions, c::isAboutInputs))
    result.anyCall = {bound->constant() - deepest.once, {}, answer.assumptions, {}};
  return result;
}

} // namespace phasebound::driver
