#include "driver/analysis/by_parts.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/input/project.hpp"
#include "driver/relative/solving.hpp"
#include "frontend/c/model.hpp"
#include "frontend/c/parts/of_system.hpp"
#include "frontend/c/tree/side_effects.hpp"
#include "frontend/text/scope.hpp"
#include "upperbound/bound/abridge.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/procedure/inference.hpp"

namespace phasebound::driver {
namespace {

/// Without the precondition if that names an input which this translation lacks.
std::vector<Guard> preconditionOver(const Names& inputs, const Question& question) try {
  return question.assumption ? parseFormula("", question.assumption->text, inputs) : std::vector{Guard()};
} catch (const InputError&) {
  return {Guard()};
}

/// With the limits that the user has stated in the place of their symbols. Each is over the inputs.
RelativeBound withStatedLimits(RelativeBound relative, const Question& question, CostAnswer& answer) {
  std::vector<Value> entries = question.loopLimits;
  append(entries, question.callLimits);
  std::map<Var, upperbound::Bound> limits;
  for (const Value& entry : entries) {
    const auto [subject, text] = sidesOf(entry, "iterations(loop.koat:5): 100");
    const auto symbol = std::ranges::find_if(relative.symbols, [&, &name = subject](const Symbol& each) {
      return each.name == name || each.name.ends_with("(" + name + ")");
    });
    if (symbol == relative.symbols.end()) {
      answer.warnings.push_back("the limit of '" + subject + "' is not used, since the answer has no such symbol");
      continue;
    }
    const c::Expression limit = expressionOf(entry, text);
    const auto inputs = mapped(limit.names, [&](const std::string& name) {
      if (!contains(relative.inputs, name))
        entry.fail("'" + name + "' is no input of the program" + suggestion(name, relative.inputs));
      return positionOf(relative.inputs, name).value_or(0);
    });
    limits[relative.inputs.size() + static_cast<std::size_t>(symbol - relative.symbols.begin())] =
        upperbound::Bound::natOf(limit.value.renamed(inputs));
    answer.assumptions.push_back("as given, " + symbol->name + " is at most " + text);
  }
  relative.bound = withCountsReplaced(relative.bound, limits);
  return withoutUnusedSymbols(std::move(relative));
}

bool hasOnlyRange(const Answered& answered, const Question& question) {
  const auto& bound = answered.answer.analysis.solution.bound;
  const auto& model = answered.input.model;
  if (!bound || question.integers != c::Integers::c || !hasHugeNumber(*bound))
    return false;
  // Where memory is used, a huge number in a formula comes from a test that the size of an object does not overflow.
  const auto& project = answered.input.project;
  const bool usesMemory = !project || project->unit->sideEffects().of(answered.answer.function).usesMemory;
  return (usesMemory && !bound->isConstant()) || isRangeOfType(*bound, model && model->mayWrap());
}

void takeTotals(CostAnswer& answer, const PartsAnswer& parts) {
  for (const auto& [line, total] : parts.totals) {
    const auto known = std::ranges::find(answer.sourceLoops, line, &SourceLoop::line);
    SourceLoop& loop = known == answer.sourceLoops.end() ? answer.sourceLoops.emplace_back(SourceLoop{line}) : *known;
    if (loop.bound && !hasHugeNumber(*loop.bound))
      continue;
    const bool isOverVariables = total.symbols.empty() && total.inputs == answer.variables;
    loop.bound = isOverVariables ? std::optional(total.bound) : std::nullopt;
    loop.relative = isOverVariables ? nullptr : std::make_shared<const RelativeBound>(total);
  }
  std::ranges::stable_sort(answer.sourceLoops, {}, &SourceLoop::line);
}

/// Null if it cannot be made within the budget, or has an obstacle.
std::shared_ptr<const c::Model> modelForParts(const File& file, const std::string& function, const Question& question) {
  auto model = attempt(effort::translatingParts * (file.detail->opaque.empty() ? 1 : 3), [&] {
                 return std::make_shared<const c::Model>(*file.project->unit, function, costModelOf(question),
                                                         question.integers, *file.knowledge, *file.detail);
               }).value_or(nullptr);
  return model && model->obstacles().empty() ? model : nullptr;
}

/// Without those that only a variable rests on, which may be unused.
std::set<std::string> assumptionsOfCode(const c::Model& model) {
  std::set<std::string> assumptions = model.assumptions();
  for (const c::Variable& variable : model.code().variables)
    for (const std::string& assumption : variable.assumptions)
      if (!model.code().assumptions.contains(assumption))
        assumptions.erase(assumption);
  return assumptions;
}

} // namespace

upperbound::Analysis analysisByParts(const RelativeBound& closed, const std::string& technique) {
  const upperbound::Bound bound = abridged(shortened(closed.bound), closed.inputs, false);
  const auto inference =
      std::make_shared<const upperbound::Inference>(upperbound::Inference{.rule = technique, .result = bound});
  return {.solution = {.bound = bound,
                       .derivations = {{.technique = technique,
                                        .bound = RelativeBound{closed.inputs, {}, bound}.text(),
                                        .inference = inference}}}};
}

bool usesParts(const Question& question) {
  return question.task == Task::analyse && question.solver.name == "builtin" && question.ranking == RankingClass::any &&
         !question.refinement.disabled.contains(partsName) && !question.onlyCertified && !question.namesLocations();
}

void addBoundByParts(Answered& answered, const Question& question) {
  auto& [input, answer] = answered;
  const auto parts = inTime([&, &own = input] {
                       return boundByParts({.plain = c::plainGraphOf(own.system, own.source.name()),
                                            .inputs = own.system.inputs(),
                                            .work = effort::slicesOfSystem},
                                           question);
                     }).value_or(std::nullopt);
  if (!parts)
    return;
  const Deadline none = Deadline::lifted();
  const RelativeBound bound = withStatedLimits(parts->own, question, answer);
  if (!bound.symbols.empty()) {
    answer.relative = std::make_shared<const RelativeBound>(bound);
    return;
  }
  // A stated limit leaves runs out.
  if (!parts->own.symbols.empty())
    answer.witness.reset();
  else if (answer.analysis.divergence || growthOf(answer.witness) > bound.bound.growth())
    throw Fault("a run outgrows the bound that was put together from the parts");
  answer.analysis = analysisByParts(bound);
  answer.conditional.reset();
  answer.mayGainFromEffort = false;
}

std::optional<FunctionParts> partsOf(const File& given, const std::string& function, const Question& question,
                                     bool isForCallers) {
  const File file = withoutRefutedLimits(given, function, question);
  const auto model = modelForParts(file, function, question);
  if (!model)
    return std::nullopt;
  const Names inputs = inputNamesOf(model->plain().graph);
  auto answer = boundByParts({.plain = model->plain(),
                              .inputs = inputs,
                              .precondition = preconditionOver(inputs, question),
                              .code = &model->code(),
                              .work = effort::slices,
                              .totalsOf = question.explains || question.isForReport ? function : "",
                              .isForCallers = isForCallers && !question.assumption},
                             question);
  if (!answer)
    return std::nullopt;
  FunctionParts parts{model, std::move(*answer)};
  parts.answer.assumptions.merge(assumptionsOfCode(*model));
  append(parts.assumptions, parts.answer.assumptions);
  append(parts.assumptions, file.project->assumptions);
  append(parts.uncounted, model->code().uncounted);
  return parts;
}

FrameParts framePartsOf(const File& given, const std::string& function, const Names& heads, const Names& growing,
                        const Question& question) {
  const auto model = modelForParts(withoutRefutedLimits(given, function, question), function, question);
  if (!model)
    return {};
  const Names inputs = inputNamesOf(model->plain().graph);
  FrameParts parts = boundFrames({.plain = model->plain(),
                                  .inputs = inputs,
                                  .precondition = preconditionOver(inputs, question),
                                  .code = &model->code(),
                                  .work = effort::slicesOfFrames},
                                 heads, growing, question);
  if (!parts.depths.empty() || !parts.growths.empty())
    parts.assumptions.merge(assumptionsOfCode(*model));
  return parts;
}

bool hasUsefulBound(const Answered& answered, const Question& question) {
  return answered.answer.analysis.solution.bound && !hasOnlyRange(answered, question);
}

bool mergeParts(Answered& answered, const FunctionParts& parts, const RelativeBound& bound, const Question& question) {
  CostAnswer& answer = answered.answer;
  const bool isUseful = hasUsefulBound(answered, question);
  const auto& old = answer.analysis.solution.bound;
  if (isUseful && !(bound.symbols.empty() && bound.bound.growth() < old->growth() && !bound.bound.isConstant()))
    return false;
  if (bound.symbols.empty()) {
    // Only the parts know the stated limits of calls, which leave runs out.
    if (answer.analysis.divergence && parts.model->plain().callLimits.empty() && parts.model->code().summarised.empty())
      throw Fault("a run never ends, and the parts have a bound");
    const bool hasSameInputs = answer.variables == bound.inputs;
    const bool keepsWitness = hasSameInputs && growthOf(answer.witness) <= bound.bound.growth();
    answer = {.variables = bound.inputs,
              .analysis = analysisByParts(bound),
              .solver = answer.solver,
              .explains = question.explains,
              .function = answer.function,
              .assumptions = parts.assumptions,
              .warnings = answered.input.project->warnings(),
              .witness = keepsWitness ? answer.witness : nullptr,
              .uncounted = parts.uncounted,
              .options = answer.options};
    append(answer.warnings, answered.input.refutations);
    if (!hasSameInputs)
      answered.input.system = {};
    takeTotals(answer, parts.answer);
    return true;
  }
  // Beside a condition that rules it out, the range of a type tells what happens otherwise.
  if (old && answer.conditional)
    return false;
  const std::string& function = answer.function;
  // What is no loop has kept a body from being followed. That is still the cause only where a whole cost is a symbol.
  const bool hasWholeCost = any(bound.symbols, [](const Symbol& symbol) { return symbol.kind == Symbol::Kind::cost; });
  if (old || all(answer.analysis.solution.loops, [&](const auto& loop) {
        return loop.reason.empty() || loop.lines.empty() || !(loop.isLoop || hasWholeCost);
      })) {
    answer.analysis.solution = {};
    for (const Symbol& symbol : bound.symbols)
      if (symbol.function == function && symbol.kind <= Symbol::Kind::work)
        answer.analysis.solution.loops.push_back(
            {.lines = {symbol.line}, .reason = symbol.reason, .isLoop = symbol.kind != Symbol::Kind::work});
    if (answer.analysis.solution.loops.empty())
      answer.analysis.solution.loops.push_back(
          {.reason = "it depends on " + bound.symbols[0].name + ": " + bound.symbols[0].reason});
  }
  answer.relative = std::make_shared<const RelativeBound>(bound);
  answer.mayGainFromEffort = answer.mayGainFromEffort && any(bound.symbols, [](const Symbol& symbol) {
                               return symbol.reason == outOfBudgetReason;
                             });
  for (const std::string& assumption : parts.assumptions)
    appendNew(answer.assumptions, assumption);
  append(answer.uncounted, parts.uncounted);
  sortUnique(answer.uncounted);
  takeTotals(answer, parts.answer);
  return false;
}

} // namespace phasebound::driver
