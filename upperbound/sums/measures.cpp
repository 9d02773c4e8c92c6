#include "upperbound/sums/measures.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/simplex.hpp"
#include "upperbound/sums/closure.hpp"

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t mostMeasures = 10;

/// The greatest, or with `sign` -1 the least, quotient of `measure` after and before the iteration, for large values.
std::optional<Rational> rateOf(const PathSummary& iteration, const LinearExpr& measure, int sign) {
  const Polynomial after = Polynomial(measure).composed(iteration.values);
  if (!after.isLinear())
    return std::nullopt;
  // Where a constant ends the loop, no value is large. Then only the definitions of the new values tell the rate.
  for (const bool takesAll : {true, false}) {
    Simplex cone;
    for (const LinearConstraint& constraint : iteration.guard.linear().inequalities())
      if (takesAll || constraint.expr().dimension() > iteration.arity)
        cone.addNonNegative(constraint.expr().withConstant(0));
    cone.addZero(measure - 1);
    if (const auto most = cone.maximum(after.linear().withConstant(0) * sign))
      return *most * sign;
  }
  return std::nullopt;
}

} // namespace

std::vector<LinearExpr> measuresOf(const std::vector<PathSummary>& iterations) {
  const std::vector<Var> changed = changedBy(iterations);
  std::vector<LinearExpr> measures;
  for (const PathSummary& iteration : iterations) {
    const Guard start = iteration.precondition();
    for (const LinearConstraint& constraint : start.linear().inequalities())
      if (any(changed, [&](Var variable) { return constraint.expr().mentions(variable); }))
        appendNew(measures, constraint.expr().withConstant(0));
  }
  for (const Var variable : changed)
    appendNew(measures, LinearExpr::variable(variable));
  std::ranges::stable_sort(measures, {}, [](const LinearExpr& measure) { return measure.terms().size(); });
  measures.resize(std::min(measures.size(), mostMeasures));
  return measures;
}

std::optional<Scale> scaleOf(const std::vector<PathSummary>& iterations, const LinearExpr& measure) {
  for (const int sign : {1, -1}) {
    std::optional<Rational> worst;
    const bool isKnown = all(iterations, [&](const PathSummary& iteration) {
      const auto rate = rateOf(iteration, measure, sign);
      if (rate && (!worst || *rate * sign > *worst * sign))
        worst = rate;
      return rate && (1 - *rate) * sign > 0;
    });
    if (!isKnown || !worst)
      continue;
    const Rational rate = *worst > 0 ? *worst : Rational(1) / 2;
    const auto slack = leastOver(iterations, [&](const PathSummary& iteration) {
      return (measure * rate - Polynomial(measure).composed(iteration.values)) * sign;
    });
    if (!slack)
      continue;
    // Counted from the fixed point of x -> rate * x - sign * slack, the measure moves by the factor alone.
    const LinearExpr function = measure + *slack * sign / (1 - rate);
    return Scale{function * function.constant().denominator(), sign > 0 ? 1 / rate : rate, sign < 0};
  }
  return std::nullopt;
}

std::optional<Rational> leastOver(const std::vector<PathSummary>& iterations,
                                  const std::function<Polynomial(const PathSummary&)>& expr) {
  std::optional<Rational> least;
  for (const PathSummary& iteration : iterations) {
    Linearizer linearizer(iteration.count);
    const LinearExpr value = linearizer.linear(expr(iteration));
    Simplex solver(linearizer.relaxed(iteration.guard));
    const auto most = solver.integerMaximum(-value);
    if (!most && solver.feasible())
      return std::nullopt;
    if (most && (!least || -*most < *least))
      least = -*most;
  }
  return least;
}

} // namespace phasebound::upperbound::sums
