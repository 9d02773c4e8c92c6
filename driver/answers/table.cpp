#include "driver/answers/table.hpp"

#include "driver/answers/relative.hpp"
#include "driver/answers/witness.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {
namespace {

std::vector<double> rankOf(const CostAnswer& answer) {
  constexpr int largeInput = 1000;
  constexpr double huge = 1e300;
  const auto& own = answer.analysis.solution.bound;
  const auto& bound = answer.conditional && !own ? answer.conditional->analysis.solution.bound : own;
  if (const auto& relative = answer.relative; !bound)
    return {answer.analysis.divergence ? 4.0
            : relative                 ? 2.0
                                       : 3.0,
            relative ? relative->bound.growth().exponent() : 0,
            relative ? static_cast<double>(relative->symbols.size()) : 0};
  const upperbound::Growth growth = bound->growth();
  const auto value = valueAt(*bound, Point(answer.variables.size(), largeInput));
  return {answer.analysis.divergence ? 4.0
          : own                      ? 0.0
                                     : 1.0,
          growth.isExponential ? 1.0 : 0.0, growth.exponent(), static_cast<double>(growth.logs),
          value ? std::min(value->toDouble(), huge) : huge};
}

double exponentOf(const upperbound::Bound& bound) {
  constexpr double ofExponential = 1000;
  constexpr double ofLogarithm = 0.01;
  const upperbound::Growth growth = bound.growth();
  return growth.isExponential ? ofExponential : growth.exponent() + ofLogarithm * static_cast<double>(growth.logs);
}

/// The line of the outermost of the function's loops among `lines`.
std::size_t loopAmong(const std::vector<std::size_t>& lines, const FunctionAnswer& answer) {
  for (const c::Landmark& landmark : answer.landmarks)
    if (landmark.callee.empty() && contains(lines, landmark.line))
      return landmark.line;
  return lines.empty() ? answer.line : lines[0];
}

/// The finding for a function whose own recursion has no constant depth.
std::optional<Finding> deepRecursionIn(const FunctionAnswer& answer) {
  const auto& path = answer.deepestPath;
  const auto own = std::ranges::find(path, answer.function, &PathStep::function);
  if (own == path.end() || own->times.empty() || Rational::parse(own->times) || (answer.bound && answer.degree == 0))
    return std::nullopt;
  return Finding{Finding::Rule::deepRecursion,
                 "'" + answer.function + "' recurses as deeply as its input decides: " +
                     (isSymbol(own->times) ? "no limit was found." : "up to " + own->times + " calls are active."),
                 answer.file, answer.line, answer.function};
}

} // namespace

FunctionAnswer functionAnswerOf(const CostAnswer& answer) {
  const auto formulaOf = [&](const std::optional<upperbound::Bound>& bound) {
    return bound
               ? std::optional(FunctionAnswer::Formula{toString(*bound, answer.variables), bound->growth().toString()})
               : std::nullopt;
  };
  FunctionAnswer result{
      .function = answer.function,
      .status = answer.status(),
      .variables = answer.variables,
      .bound = formulaOf(answer.analysis.solution.bound),
      .diverges = answer.analysis.divergence.has_value(),
      .lower = answer.witness && !answer.analysis.divergence ? WitnessWords(*answer.witness).complexity : "",
      .mayGainFromEffort = answer.mayGainFromEffort,
      .assumptions = answer.assumptions,
      .warnings = answer.warnings,
      .uncounted = answer.uncounted,
      .rank = rankOf(answer),
      .deepestPath = answer.deepestPath,
      .held = answer.held ? toString(*answer.held, answer.variables) : ""};
  if (const auto& verdict = answer.verdict)
    std::tie(result.claim, result.verdict, result.reason) =
        std::tuple(verdict->claim, verdict->name(), verdict->reason);
  if (const auto& certification = answer.certification)
    std::tie(result.certified, result.certificate) = std::tie(certification->covers, certification->text);
  if (const auto& conditional = answer.conditional) {
    result.conditional = formulaOf(conditional->analysis.solution.bound);
    result.condition = conditional->conditionText(answer.variables);
  }
  if (const auto& relative = answer.relative) {
    result.relative = {relative->text(), relative->bound.growth().toString()};
    result.brief = relative->brief.empty() ? result.relative->text : relative->brief;
    result.symbols = relative->symbols;
  }
  for (const upperbound::LoopOutcome& loop : answer.obstacles())
    result.obstacles.push_back({loop.lines, loop.reason});
  for (const SourceLoop& loop : answer.sourceLoops) {
    if (!loop.bound && !loop.relative)
      continue;
    result.iterations[loop.line] = loop.bound ? toString(*loop.bound, answer.variables) : loop.relative->text();
    result.iterationDegrees[loop.line] = exponentOf(loop.bound ? *loop.bound : loop.relative->bound);
  }
  const auto& best = answer.conditional ? answer.conditional->analysis.solution.bound : answer.analysis.solution.bound;
  result.degree = best ? exponentOf(*best) : answer.relative ? exponentOf(answer.relative->bound) : 1;
  return result;
}

std::vector<std::size_t> ProjectAnswer::byCost() const {
  std::vector<std::size_t> order = indices(functions.size());
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return std::tie(functions[i].isEntryPoint, functions[i].rank); });
  return order;
}

std::vector<Finding> findingsIn(const ProjectAnswer& table) {
  constexpr std::size_t longestInMessage = 160;
  std::vector<Finding> findings = mapped(
      table.refused, [](const auto& file) { return Finding{Finding::Rule::notAnalysed, file.second, file.first}; });
  for (const FunctionAnswer& answer : table.functions) {
    if (!answer.claim.empty() && answer.verdict != "proved")
      findings.push_back({Finding::Rule::claimFails,
                          "The claim " + answer.claim + " of '" + answer.function + "' is " + answer.verdict + ": " +
                              answer.reason + ".",
                          answer.file, answer.line, answer.function});
    const auto recursion = deepRecursionIn(answer);
    if (recursion)
      findings.push_back(*recursion);
    if (answer.bound || recursion)
      continue;
    const FunctionAnswer::Obstacle cause =
        answer.obstacles.empty() ? FunctionAnswer::Obstacle{{}, "the time limit was reached"} : answer.obstacles[0];
    std::string message =
        "'" + answer.function + (answer.diverges ? "' may never end: " : "' has no bound: ") + cause.reason + ".";
    if (answer.relative && !answer.conditional && answer.brief.size() <= longestInMessage && !answer.brief.empty())
      message += " It costs at most " + answer.brief + ".";
    if (answer.conditional)
      message += " It costs at most " + answer.conditional->text + " if " + answer.condition + ".";
    findings.push_back({answer.diverges ? Finding::Rule::endlessRun : Finding::Rule::noBound, message, answer.file,
                        loopAmong(cause.lines, answer), answer.function});
  }
  return findings;
}

} // namespace phasebound::driver
