#include "driver/analysis/answering.hpp"

#include "core/support/allowance.hpp"
#include "core/support/effort.hpp"
#include "driver/analysis/by_parts.hpp"
#include "driver/analysis/shares.hpp"
#include "driver/analysis/sides.hpp"
#include "driver/analysis/simulation.hpp"
#include "driver/answers/relative.hpp"
#include "frontend/c/model.hpp"
#include "frontend/transform/costs.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {
namespace {

constexpr std::size_t mostCloserLooks = 3;
/// A closer look at a larger function would not end in time.
constexpr std::size_t mostInstructionsInDetail = 2500;
constexpr std::size_t mostInstructionsWhenInlined = 12'000;

Answered bothSides(const File& file, const std::string& name, const Question& question) {
  Answered result{inputOf(file, name, question)};
  const Input& input = result.input;
  CostAnswer& answer = result.answer = {.variables = input.system.inputs(),
                                        .solver = question.solver.name,
                                        .explains = question.explains,
                                        .function = input.function,
                                        .assumptions = input.assumptions,
                                        .warnings = input.warnings,
                                        .entry = input.entry};
  if (question.solver.name != "builtin")
    answer.solverArguments = upperbound::argumentsFor(question.solver);
  if (input.model)
    append(answer.uncounted, input.model->code().uncounted);
  if (!question.replay && question.task == Task::simulate)
    answer.at = pointOf(question.at.value_or(std::vector<Value>()), input, answer.warnings);
  findBothSides(input, question, answer);
  return result;
}

/// Nothing if it takes too long, or lacks an input that the question names.
std::optional<Answered> inDetail(File file, c::Detail detail, const std::string& name, const Question& question) {
  file.detail = std::make_shared<const c::Detail>(std::move(detail));
  try {
    return attempt(effort::closerLook, [&] { return bothSides(file, name, question); });
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const Timeout&) {
    return std::nullopt;
  }
}

std::optional<c::Detail> closerThan(const c::Model& model) {
  c::Detail detail = model.detail();
  const c::Code& code = model.code();
  if (!model.obstacles().empty() || code.instructions.size() > mostInstructionsWhenInlined)
    return std::nullopt;
  if (!code.summarised.empty())
    detail.inlined.insert(code.summarised.begin(), code.summarised.end());
  else if (model.isLoopSlice() && code.instructions.size() <= mostInstructionsInDetail)
    detail.allowsLoopSlice = false;
  else
    return std::nullopt;
  return detail;
}

void improve(Answered& best, const File& file, const std::string& name, const Question& question) {
  const auto boundOf = [](const Answered& each) -> const auto& { return each.answer.analysis.solution.bound; };
  auto model = best.input.model;
  for (std::size_t look = 0;
       look < mostCloserLooks && !boundOf(best) && !best.answer.analysis.divergence && !best.answer.conditional;
       ++look) {
    const auto detail = closerThan(*model);
    auto next = detail ? inDetail(file, *detail, name, question) : std::nullopt;
    if (!next)
      break;
    model = next->input.model;
    if (boundOf(*next) || next->answer.conditional || next->answer.analysis.divergence)
      best = std::move(*next);
  }
  // What ends without a zero at the end of its characters should not assume one.
  if (!boundOf(best) || !best.input.model->scansStrings())
    return;
  c::Detail detail = best.input.model->detail();
  detail.scans = false;
  auto plain = inDetail(file, detail, name, question);
  if (plain && boundOf(*plain) && boundOf(*plain)->growth() <= boundOf(best)->growth() &&
      plain->answer.assumptions.size() < best.answer.assumptions.size())
    best = std::move(*plain);
}

/// The level of a peak is one more variable for the solver to follow, so the total cost may have the better bound.
void improveByGross(Answered& best, const std::string& name, const Question& gross) {
  auto& [input, answer] = best;
  const auto& old = answer.analysis.solution.bound;
  if (!(input.model ? input.model->hasLevels() : input.hasLevel) ||
      (old && (old->isConstant() || gross.cost == CostKind::allocated)))
    return;
  File file = input;
  if (input.model)
    file.detail = std::make_shared<const c::Detail>(input.model->sameInputs());
  auto other = inTime([&] { return bothSides(file, name, gross).answer; });
  if (!other || !other->analysis.solution.bound)
    return;
  const Deadline none = Deadline::lifted();
  const upperbound::Bound& bound = *other->analysis.solution.bound;
  const auto isKnown = [&](const std::string& each) {
    return each == negativeCostRule || contains(best.answer.assumptions, each);
  };
  if (!all(other->assumptions, isKnown) ||
      (old && (bound.growth() > old->growth() || compareOnLargeInputs(bound, *old) >= 0)))
    return;
  answer.analysis = std::move(other->analysis);
  answer.conditional = std::move(other->conditional);
  answer.mayGainFromEffort = false;
}

Answered bestOf(const File& given, const std::string& name, const Question& question) {
  const File file = withoutRefutedLimits(given, name, question);
  Answered best = [&] {
    const Deadline share(shareOfTime(grossOf(question) ? 0.7 : 1));
    return bothSides(file, name, question);
  }();
  if (best.input.model)
    improve(best, file, name, question);
  if (const auto gross = grossOf(question))
    improveByGross(best, name, *gross);
  return best;
}

Answered within(Work work, const File& file, const std::string& name, const Question& question) {
  const Allowance allowance(work);
  auto best = inTime([&] { return bestOf(file, name, question); });
  if (!best && !allowance.isSpent())
    throw Timeout();
  if (!best)
    best = {{file}, {.analysis = {.timedOut = true}, .solver = question.solver.name, .function = name}};
  upperbound::Analysis& analysis = best->answer.analysis;
  if (analysis.timedOut && allowance.isSpent() && !analysis.solution.bound && !analysis.divergence)
    best->answer.mayGainFromEffort = true;
  analysis.timedOut = analysis.timedOut && !allowance.isSpent();
  if (allowance.isSpent() && !analysis.solution.bound && best->answer.obstacles().empty())
    analysis.solution.loops = {{.reason = "the analysis ran out of its budget"}};
  return std::move(*best);
}

} // namespace

std::map<std::string, std::string> optionsOf(const Question& question) {
  std::map<std::string, std::string> options;
  if (question.costVariable)
    options["cost-variable"] = question.costVariable->text;
  if (question.cost != CostKind::work)
    options["cost"] = costName(question.cost);
  if (question.costCentre)
    options["cost-centre"] = question.costCentre->text;
  if (question.isPeak)
    options["peak"] = "true";
  if (question.integers != c::Integers::c)
    options["integers"] = "mathematical";
  return options;
}

void evaluateAtInput(Answered& answered, const Question& question) {
  auto& [input, answer] = answered;
  if (!question.at || question.task != Task::analyse || (answer.variables.empty() && answer.analysis.timedOut))
    return;
  const Names names = answer.relative ? answer.relative->namesAfter(answer.variables) : answer.variables;
  const Point values = valuesOf(*question.at, names, answer.warnings);
  const Point own(values.begin(), values.begin() + std::ssize(answer.variables));
  answer.at = input.system.locations.empty() ? own : admitted(own, input, answer.warnings);
  for (std::size_t i = own.size(); i < names.size(); ++i)
    answer.furtherValues.emplace_back(names[i], values[i]);
  if (const auto& relative = answer.relative)
    answer.relativeValue = valueAt(relative->bound, mapped(relative->names(), [&](const std::string& name) {
                                     const auto position = positionOf(names, name);
                                     return position ? values[*position] : Rational();
                                   }));
}

Answered answered(const File& file, const std::string& name, const Question& question, std::optional<Work> allowance) {
  const bool simulates = question.task == Task::simulate;
  Answered result = [&] {
    const bool mayHaveCentres = file.format == "ces" && file.source.text().find("c(") != std::string::npos;
    const Deadline share(shareOfTime(simulates || question.isForReport ? 0.5 : mayHaveCentres ? 0.8 : 1));
    return allowance ? within(*allowance, file, name, question) : bestOf(file, name, question);
  }();
  auto& [input, answer] = result;
  if (!input.program && usesParts(question) && answer.status() == "unknown")
    addBoundByParts(result, question);
  for (const std::string& centre : question.task == Task::analyse ? input.centres : Names()) {
    Question own = question;
    own.costCentre = {centre};
    const Deadline share(shareOfTime(1 / static_cast<double>(input.centres.size() - answer.centres.size())));
    answer.centres.emplace_back(
        centre, inTime([&] { return bestOf(file, name, own).answer.analysis.solution.bound; }).value_or(std::nullopt));
  }
  // The assumption is given as it was understood, so its spelling makes no difference.
  if (!question.assumption || !input.system.locations.empty())
    answer.options = optionsOf(question);
  if (question.assumption && answer.options)
    answer.options->emplace("assume", disjunctionText(input.precondition, answer.variables));
  if (simulates)
    simulate(input, question, answer);
  if (const auto value = answer.value(); value && answer.run && answer.run->cost > *value)
    throw Fault("a run costs " + decimalText(answer.run->cost) + ", and the bound gives " + decimalText(*value) +
                ". The solver '" + answer.solver + "' is wrong");
  if ((question.explains || question.isForReport) && !question.onlyCertified && !input.system.locations.empty())
    answer.sourceLoops =
        sourceLoopsOf(input, question, [&](const Input& each) { return upperBoundOf(each, question); });
  return result;
}

} // namespace phasebound::driver
