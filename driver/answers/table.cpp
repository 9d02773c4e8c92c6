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

/// The line of the outermost of the function's loops among `lines`.
std::size_t loopAmong(const std::vector<std::size_t>& lines, const FunctionAnswer& answer) {
  for (const c::Landmark& landmark : answer.landmarks)
    if (landmark.callee.empty() && contains(lines, landmark.line))
      return landmark.line;
  return lines.empty() ? answer.line : lines[0];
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
      .bound = formulaOf(answer.analysis.solution.bound),
      .diverges = answer.analysis.divergence.has_value(),
      .lower = answer.witness && !answer.analysis.divergence ? WitnessWords(*answer.witness).complexity : "",
      .mayGainFromEffort = answer.mayGainFromEffort,
      .assumptions = answer.assumptions,
      .warnings = answer.warnings,
      .uncounted = answer.uncounted,
      .rank = rankOf(answer)};
  if (const auto& conditional = answer.conditional) {
    result.conditional = formulaOf(conditional->analysis.solution.bound);
    result.condition = conditional->condition.toString(answer.variables);
  }
  if (const auto& relative = answer.relative) {
    result.relative = {relative->text(), relative->bound.growth().toString()};
    result.brief = relative->brief.empty() ? result.relative->text : relative->brief;
    result.symbols = relative->symbols;
  }
  for (const upperbound::LoopOutcome& loop : answer.obstacles())
    result.obstacles.push_back({loop.lines, loop.reason});
  for (const SourceLoop& loop : answer.sourceLoops)
    if (loop.bound || !loop.relative.empty())
      result.iterations[loop.line] = loop.bound ? toString(*loop.bound, answer.variables) : loop.relative;
  return result;
}

std::vector<std::size_t> ProjectAnswer::byCost() const {
  std::vector<std::size_t> order = indices(functions.size());
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) -> const auto& { return functions[i].rank; });
  return order;
}

std::pair<std::string, std::string> Cause::statement() const {
  if (symbol.kind == Symbol::Kind::cost)
    return {"function-costs", symbol.function + ": COST"};
  return {symbol.kind <= Symbol::Kind::work ? "loop-limits" : "call-limits", symbol.name + ": LIMIT"};
}

std::vector<Cause> causesIn(const ProjectAnswer& table) {
  std::map<std::string, Cause> byName;
  // A function that has few symbols is closed sooner than one that has many.
  std::map<std::string, double> shares;
  for (std::size_t i = 0; i < table.functions.size(); ++i) {
    const FunctionAnswer& answer = table.functions[i];
    for (const Symbol& symbol : answer.conditional ? std::vector<Symbol>() : answer.symbols) {
      Cause& cause = byName[symbol.name];
      if (cause.functions.empty() || symbol.function == answer.function)
        cause.symbol = symbol;
      cause.functions.push_back(i);
      shares[symbol.name] += 1 / static_cast<double>(answer.symbols.size());
    }
  }
  auto causes = mapped(byName, [](const auto& each) { return each.second; });
  std::ranges::stable_sort(causes, std::greater(), [&](const Cause& cause) {
    return std::pair(cause.functions.size(), shares.at(cause.symbol.name));
  });
  return causes;
}

std::vector<Finding> findingsIn(const ProjectAnswer& table) {
  std::vector<Finding> findings = mapped(
      table.refused, [](const auto& file) { return Finding{Finding::Rule::notAnalysed, file.second, file.first}; });
  for (const FunctionAnswer& answer : table.functions) {
    if (answer.bound)
      continue;
    const FunctionAnswer::Obstacle cause =
        answer.obstacles.empty() ? FunctionAnswer::Obstacle{{}, "the time limit was reached"} : answer.obstacles[0];
    std::string message =
        "'" + answer.function + (answer.diverges ? "' may never end: " : "' has no bound: ") + cause.reason + ".";
    if (answer.conditional)
      message += " It costs at most " + answer.conditional->text + " if " + answer.condition + ".";
    findings.push_back({answer.diverges ? Finding::Rule::endlessRun : Finding::Rule::noBound, message, answer.file,
                        loopAmong(cause.lines, answer), answer.function});
  }
  return findings;
}

} // namespace phasebound::driver
