#include "driver/answers/answers.hpp"

#include "driver/answers/witness.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {

bool ConditionalBound::holdsAt(const Point& inputs) const {
  return condition.holdsAt(inputs) && (!congruence || remainder(congruence->expr.at(inputs), congruence->modulus) == 0);
}

std::string ConditionalBound::conditionText(const Names& inputs) const {
  if (!congruence)
    return condition.toString(inputs);
  const std::string expr = congruence->expr.toString(inputs);
  const std::string modulus = congruence->modulus.toString();
  return condition.toString(inputs) + " && " + expr + " = " + modulus + "*floor(" +
         (contains(inputs, expr) ? expr : "(" + expr + ")") + "/" + modulus + ")";
}

std::string CostAnswer::status() const {
  if (analysis.solution.bound)
    return "bounded";
  return analysis.timedOut ? "timeout" : "unknown";
}

std::string CostAnswer::headline() const {
  if (analysis.divergence)
    return "no bound: a run never ends";
  if (witness && witness->kind == Witness::Kind::unbounded)
    return "no bound: no function of the inputs bounds the cost";
  return status();
}

std::optional<Rational> CostAnswer::value() const {
  return analysis.solution.bound && at ? valueAt(*analysis.solution.bound, *at) : std::nullopt;
}

std::optional<Rational> CostAnswer::conditionalValue() const {
  if (!conditional || !at || !conditional->holdsAt(*at))
    return std::nullopt;
  return valueAt(*conditional->analysis.solution.bound, *at);
}

bool CostAnswer::isTight() const {
  const auto& bound = analysis.solution.bound;
  return bound && witness && witness->kind == Witness::Kind::polynomial &&
         bound->growth() == polynomialGrowthOf(*witness);
}

std::vector<upperbound::LoopOutcome> CostAnswer::obstacles() const {
  if (analysis.solution.bound)
    return {};
  if (const auto& divergence = analysis.divergence) {
    const auto& loops = analysis.solution.loops;
    const auto same = std::ranges::find_if(loops, [&](const upperbound::LoopOutcome& loop) {
      return loop.lines == divergence->lines && !loop.reason.empty();
    });
    return {{.lines = divergence->lines,
             .reason = "a run" + (variables.empty() ? "" : " from " + assignmentText(variables, divergence->inputs)) +
                       " can stay in it for ever" + (same == loops.end() ? "" : "; " + same->reason)}};
  }
  std::vector<upperbound::LoopOutcome> result;
  for (const upperbound::LoopOutcome& loop : analysis.solution.loops)
    if (!loop.reason.empty() && !contains(mapped(result, &upperbound::LoopOutcome::lines), loop.lines))
      result.push_back(loop);
  return result;
}

std::string TerminationAnswer::status() const {
  if (verdict.terminates)
    return "terminates";
  return verdict.timedOut ? "timeout" : "unknown";
}

std::string InvariantsAnswer::status() const {
  if (report.timedOut)
    return "timeout";
  return report.unprovedCount() == 0 ? "proved" : "unknown";
}

std::string conditionalText(const CostAnswer& answer) {
  const auto& conditional = answer.conditional;
  return conditional ? toString(*conditional->analysis.solution.bound, answer.variables) + " if " +
                           conditional->conditionText(answer.variables)
                     : "";
}

std::string assignmentText(const Names& names, const Point& values) {
  return joined(mapped(indices(names.size()), [&](std::size_t i) { return names[i] + "=" + values[i].toString(); }),
                ", ");
}

std::string decimalText(const Rational& value) {
  constexpr int scale = 1000;
  const Rational rounded = (value * scale).ceil() / scale;
  if (rounded.isInteger())
    return rounded.toString();
  const std::string digits = ((rounded - rounded.floor() + 1) * scale).toString().substr(1);
  return rounded.floor().toString() + "." + digits.substr(0, digits.find_last_not_of('0') + 1);
}

std::string disjunctionText(const std::vector<Guard>& cases, const Names& names) {
  const Names texts = mapped(cases, [&](const Guard& guard) {
    return cases.size() > 1 && guard.constraints().size() > 1 ? "(" + guard.toString(names) + ")"
                                                              : guard.toString(names);
  });
  return cases.empty() ? "false" : joined(texts, " || ");
}

} // namespace phasebound::driver
