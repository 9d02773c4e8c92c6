#include "core/polyhedra/projection.hpp"

#include "core/polyhedra/memo.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/containers.hpp"

#include <map>

namespace phasebound::core {
namespace {

constexpr std::size_t mostCombinations = 200;
constexpr std::size_t sizeWorthPruning = 24;

/// The variable from `first` on to solve an equality for: the last one with coefficient 1 or -1, or else the last.
Var pivotOf(const LinearExpr& expr, Var first) {
  for (auto term = expr.terms().rbegin(); term != expr.terms().rend() && term->variable >= first; ++term)
    if (term->coefficient.abs() == 1)
      return term->variable;
  return expr.dimension() - 1;
}

/// Substitutes away every equality that has a variable from `first` on, and returns those equalities.
std::vector<LinearExpr> takeEqualities(Conjunction& conjunction, Var first) {
  std::vector<LinearExpr> taken;
  while (true) {
    const auto equality = std::ranges::find_if(
        conjunction, [&](const LinearConstraint& c) { return c.isEquality() && c.expr().dimension() > first; });
    if (equality == conjunction.end())
      return taken;
    LinearExpr expr = equality->expr();
    const Var pivot = pivotOf(expr, first);
    const LinearExpr value = expr.solvedFor(pivot);
    conjunction.substitute(pivot, value);
    for (LinearExpr& earlier : taken)
      earlier.substitute(pivot, value);
    taken.push_back(std::move(expr));
  }
}

/// The variable from `first` on whose elimination makes the fewest constraints, with their number.
std::optional<std::pair<Var, std::size_t>> cheapestVariable(const Conjunction& conjunction, Var first) {
  std::map<Var, std::pair<std::size_t, std::size_t>> bounds;
  for (const LinearConstraint& constraint : conjunction)
    for (const auto& [variable, coefficient] : constraint.expr().terms())
      if (variable >= first)
        ++(coefficient > 0 ? bounds[variable].first : bounds[variable].second);
  std::optional<std::pair<Var, std::size_t>> best;
  for (const auto& [variable, count] : bounds)
    if (!best || count.first * count.second < best->second)
      best = {variable, count.first * count.second};
  return best;
}

bool isSimpler(const LinearConstraint& a, const LinearConstraint& b) {
  if (a.isEquality() != b.isEquality())
    return a.isEquality();
  if (a.expr().terms().size() != b.expr().terms().size())
    return a.expr().terms().size() < b.expr().terms().size();
  return a < b;
}

Conjunction withoutRedundancy(const Conjunction& conjunction) {
  if (conjunction.size() <= 1)
    return conjunction;
  // A constraint goes if those before it entail it: first with the simplest in front, then in reverse.
  std::vector<LinearConstraint> constraints = conjunction.constraints();
  std::ranges::sort(constraints, isSimpler);
  for (int pass = 0; pass < 2; ++pass) {
    Simplex kept;
    std::erase_if(constraints, [&](const LinearConstraint& constraint) {
      if (!constraint.isEquality() && kept.entails(constraint))
        return true;
      kept.add(constraint);
      return false;
    });
    if (!kept.feasible())
      return Conjunction::contradiction();
    std::reverse(std::ranges::find_if_not(constraints, &LinearConstraint::isEquality), constraints.end());
  }
  return Conjunction(constraints);
}

Conjunction withEqualitiesFound(const Conjunction& conjunction) {
  Conjunction result = withoutRedundancy(solved(conjunction));
  if (std::ranges::count(result, false, &LinearConstraint::isEquality) < 3)
    return result;
  Simplex simplex(result);
  const auto implied = filtered(result.constraints(), [&](const LinearConstraint& constraint) {
    return !constraint.isEquality() && simplex.value(constraint.expr()) < 1 &&
           simplex.entailsNonNegative(-constraint.expr());
  });
  for (const LinearConstraint& constraint : implied)
    result.add(LinearConstraint::zero(constraint.expr()));
  return implied.empty() ? result : withoutRedundancy(solved(result));
}

Conjunction projectedImage(const Conjunction& conjunction, const std::vector<LinearExpr>& values) {
  // The old variables move behind the new ones. A value such as x + 1 can be inverted, which saves an equality.
  std::size_t oldCount = 0;
  for (const LinearExpr& value : values)
    oldCount = std::max(oldCount, value.dimension());
  for (const LinearConstraint& constraint : conjunction)
    oldCount = std::max(oldCount, constraint.expr().dimension());
  std::vector<LinearExpr> old(oldCount);
  std::vector<Var> notInverted;
  for (Var i = 0; i < values.size(); ++i) {
    const auto& terms = values[i].terms();
    if (terms.size() == 1 && terms[0].coefficient == 1 && old[terms[0].variable].isConstant())
      old[terms[0].variable] = LinearExpr::variable(i) - values[i].constant();
    else
      notInverted.push_back(i);
  }
  for (Var i = 0; i < oldCount; ++i)
    if (old[i].isConstant())
      old[i] = LinearExpr::variable(values.size() + i);
  Conjunction relation = conjunction.composed(old);
  for (const Var i : notInverted)
    relation.add(LinearConstraint::zero(values[i].composed(old) - LinearExpr::variable(i)));
  return project(std::move(relation), values.size());
}

} // namespace

Conjunction solved(Conjunction conjunction) {
  for (LinearExpr& equality : takeEqualities(conjunction, 0))
    conjunction.add(LinearConstraint::zero(std::move(equality)));
  return conjunction;
}

Conjunction irredundant(const Conjunction& conjunction) {
  if (conjunction.size() <= 1)
    return conjunction;
  return PolyhedraMemo::recalled(PolyhedraMemo::Operation::irredundant, conjunction, {},
                                 [&] { return withoutRedundancy(conjunction); });
}

Conjunction minimized(const Conjunction& conjunction) {
  if (conjunction.size() <= 1)
    return conjunction;
  return PolyhedraMemo::recalled(PolyhedraMemo::Operation::minimized, conjunction, {},
                                 [&] { return withEqualitiesFound(conjunction); });
}

Conjunction eliminated(const Conjunction& conjunction, Var variable) {
  Conjunction result;
  std::vector<const LinearExpr*> lower;
  std::vector<const LinearExpr*> upper;
  for (const LinearConstraint& constraint : conjunction) {
    if (const int sign = constraint.expr().coefficient(variable).sign(); sign == 0)
      result.add(constraint);
    else
      (sign > 0 ? lower : upper).push_back(&constraint.expr());
  }
  for (const LinearExpr* low : lower)
    for (const LinearExpr* high : upper)
      result.add(
          LinearConstraint::nonNegative(*high * low->coefficient(variable) - *low * high->coefficient(variable)));
  return result;
}

Conjunction project(Conjunction conjunction, std::size_t dimension) {
  while (true) {
    takeEqualities(conjunction, dimension);
    const auto cheapest = cheapestVariable(conjunction, dimension);
    if (!cheapest)
      return minimized(conjunction);
    const Var variable = cheapest->first;
    if (cheapest->second > mostCombinations)
      conjunction =
          Conjunction(filtered(conjunction.constraints(), [&](auto& c) { return !c.expr().mentions(variable); }));
    else
      conjunction = eliminated(conjunction, variable);
    if (cheapest->second > 4 && conjunction.size() > sizeWorthPruning)
      conjunction = irredundant(conjunction);
  }
}

Conjunction image(const Conjunction& conjunction, const std::vector<LinearExpr>& values) {
  return PolyhedraMemo::recalled(PolyhedraMemo::Operation::image, conjunction, values,
                                 [&] { return projectedImage(conjunction, values); });
}

} // namespace phasebound::core
