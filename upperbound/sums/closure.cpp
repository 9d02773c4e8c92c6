#include "upperbound/sums/closure.hpp"

#include "core/polyhedra/join.hpp"
#include "upperbound/sums/series.hpp"

namespace phasebound::upperbound::sums {
namespace {

/// Gives `variable` its value after `total` iterations, if it changes by a polynomial of variables that have theirs.
bool solveFor(Var variable, const Polynomial& update, const std::vector<Var>& open, Var total, bool usesPowers,
              PathSummary& closure) {
  const std::vector<Polynomial> parts = coefficientsIn(update, variable);
  if (update.dimension() > closure.arity || parts.size() != 2 || !parts[1].isConstant() ||
      any(open, [&](Var other) { return parts[0].mentions(other); }))
    return false;
  const Polynomial start = Polynomial::variable(variable);
  const Polynomial added = parts[0].composed(closure.values);
  if (any(closure.powers, [&](const PathSummary::Power& power) { return added.mentions(power.symbol); }))
    return false;
  if (parts[1] == 1) {
    closure.values[variable] = start + partialSum(added, total) - added;
    return true;
  }
  const Rational& base = parts[1].constant();
  if (!usesPowers || base <= 1 || added.mentions(total))
    return false;
  const Polynomial shift = added * (1 / (base - 1));
  if (shift.commonDenominator() != 1)
    return false;
  const Polynomial power = closure.newVariable();
  closure.powers.push_back({closure.count - 1, base, Polynomial::variable(total)});
  closure.guard.add(Constraint{power - 1});
  closure.values[variable] = (start + shift) * power - shift;
  return true;
}

} // namespace

std::vector<Var> changedBy(const std::vector<PathSummary>& iterations) {
  return filtered(indices(iterations.empty() ? 0 : iterations[0].arity), [&](Var variable) {
    return any(iterations, [&](const PathSummary& iteration) {
      return iteration.values[variable] != Polynomial::variable(variable);
    });
  });
}

PathSummary closureOf(const std::vector<PathSummary>& iterations, const std::vector<bool>& isCounted, bool usesPowers) {
  PathSummary closure = PathSummary::idle(iterations[0].arity);
  const Polynomial counted = closure.newVariable();
  const Polynomial total = contains(isCounted, false) ? closure.newVariable() : counted;
  const Var totalVariable = closure.count - 1;
  closure.guard.add(Constraint{counted});
  closure.guard.add(Constraint{total - counted});

  const std::vector<Var> changed = changedBy(iterations);
  std::vector<Var> open = changed;
  for (std::size_t i = 0; i < open.size();) {
    const Polynomial& update = iterations[0].values[open[i]];
    const bool isSolved =
        all(iterations, [&](const PathSummary& iteration) { return iteration.values[open[i]] == update; }) &&
        solveFor(open[i], update, open, totalVariable, usesPowers, closure);
    if (isSolved)
      open.erase(open.begin() + static_cast<std::ptrdiff_t>(i));
    i = isSolved ? 0 : i + 1;
  }
  for (const Var variable : open)
    closure.values[variable] = closure.newVariable();
  const bool countsCost = all(iterations, [](const PathSummary& iteration) { return iteration.spent.has_value(); });
  closure.spent = countsCost ? std::optional(closure.newVariable()) : std::nullopt;

  const auto tracked = filtered(changed, [&](Var variable) { return closure.values[variable].isLinear(); });
  const auto changesOf = [&](const PathSummary& summary, const Polynomial& count) {
    auto changes = mapped(tracked, [&](Var v) { return summary.values[v] - Polynomial::variable(v); });
    changes.push_back(count);
    changes.push_back(countsCost ? summary.spent.value_or(0) : 0);
    return changes;
  };
  Conjunction steps = Conjunction::contradiction();
  for (std::size_t i = 0; i < iterations.size(); ++i)
    steps = join(steps, iterations[i].factsOn(changesOf(iterations[i], isCounted[i] ? 1 : 0)), Domain::polyhedra);
  const std::vector<Polynomial> changes = changesOf(closure, counted);
  for (const LinearConstraint& step : steps)
    closure.guard.add({Polynomial(step.expr().withConstant(0)).composed(changes) + total * step.expr().constant(),
                       step.isEquality()});
  return closure;
}

} // namespace phasebound::upperbound::sums
