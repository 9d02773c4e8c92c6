#include "core/recurrence/solvable_loop.hpp"

#include "core/support/containers.hpp"
#include "core/support/effort.hpp"

#include <numeric>

namespace phasebound::core {
namespace {

constexpr std::size_t mostSteps = 8;
constexpr std::size_t greatestPeriod = 6;

/// A guard's `polynomial >= 0`, with the polynomial's closed form for each residue of the iteration count.
struct Atom {
  Polynomial polynomial;
  Orbit orbit;
  std::vector<ClosedForm> forms;
};

/// The least K such that ratio^k >= k^power for every k >= K, where ratio > 1.
std::size_t overtakesAt(const Rational& ratio, std::size_t power) {
  std::size_t k = 1;
  while (ratio.pow(k) < Rational(k).pow(power) || (Rational(k + 1) / k).pow(power) > ratio)
    k += 1 + k / 8;
  return k;
}

// With integer coefficients the leading one is at least 1 in size. It outweighs the summands of its own base once k
// passes twice their coefficients, and the summands of lower bases once base^k does.
Settling settling(const Polynomial& polynomial, const ClosedForm& form, std::size_t first, std::size_t period) {
  Settling result{polynomial, period};
  Rational scale = 1;
  for (const Summand& summand : form)
    scale *= (summand.coefficient * scale).commonDenominator();
  std::optional<Rational> leastRatio;
  std::size_t greatestPower = 0;
  for (std::size_t i = 1; i < form.size(); ++i) {
    if (form[i].base == form[i - 1].base)
      result.linear.push_back(form[i].coefficient * scale);
    else
      leastRatio = std::min(form[i - 1].base / form[i].base, leastRatio.value_or(form[0].base));
    if (form[i].base != form[0].base) {
      result.logarithmic.push_back(form[i].coefficient * scale);
      greatestPower = std::max(greatestPower, form[i].power);
    }
  }
  std::size_t start = 1;
  if (leastRatio) {
    result.linearFactor = 2;
    result.base = greatestPower == 0 ? *leastRatio : (*leastRatio + 1) / 2;
    start = greatestPower == 0 ? 1 : overtakesAt(*leastRatio / result.base, greatestPower);
  }
  result.constant = first + period * (start + 1);
  return result;
}

class Limit {
public:
  Limit(const std::vector<Step>& steps, const StepSet& loop) : arity_(steps[loop[0]].arity) {
    const auto update = sharedUpdate(steps, loop);
    for (const std::size_t index : loop) {
      guards_.emplace_back();
      for (const LinearConstraint& constraint : steps[index].guard.inequalities())
        if (const auto atom = atomFor(restored(constraint.expr(), steps[index].products), update))
          guards_.back().push_back(*atom);
    }
    for (Atom& atom : atoms_)
      for (std::size_t residue = 0; residue < period_; ++residue)
        if (auto form = atom.orbit.closedForm(first_ + residue, period_))
          atom.forms.push_back(std::move(*form));
  }

  /// Drops the atoms that settle last for as long as the loop still ends without them.
  std::optional<std::vector<Settling>> analyse() {
    used_ = mapped(atoms_, [&](const Atom& atom) { return atom.forms.size() == period_; });
    if (canGoOn())
      return std::nullopt;
    std::vector<std::size_t> order = filtered(indices(atoms_.size()), [&](std::size_t i) { return used_[i]; });
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return lateness(atoms_[i]); });
    std::vector<Settling> result;
    for (const std::size_t i : order) {
      used_[i] = false;
      if (canGoOn()) {
        used_[i] = true;
        append(result, settlingsOf(atoms_[i]));
      }
    }
    return result;
  }

private:
  std::optional<std::size_t> atomFor(const Polynomial& polynomial, const std::vector<Polynomial>& update) {
    if (const auto known = positionOf(mapped(atoms_, &Atom::polynomial), polynomial))
      return known;
    auto orbit =
        attempt(effort::solvableLoop / 20, [&] { return Orbit::of(polynomial, update); }).value_or(std::nullopt);
    const auto period = orbit ? orbit->period() : std::nullopt;
    if (!orbit || !period || std::lcm(period_, *period) > greatestPeriod)
      return std::nullopt;
    period_ = std::lcm(period_, *period);
    first_ = std::max(first_, orbit->warmUp());
    atoms_.push_back({polynomial, std::move(*orbit), {}});
    return atoms_.size() - 1;
  }

  [[nodiscard]] std::vector<Settling> settlingsOf(const Atom& atom) const {
    return mapped(indices(period_), [&](std::size_t residue) {
      return settling(atom.polynomial, atom.forms[residue], first_ + residue, period_);
    });
  }

  [[nodiscard]] std::size_t lateness(const Atom& atom) const {
    std::size_t result = 0;
    for (const Settling& each : settlingsOf(atom))
      for (const Polynomial& polynomial : each.linear)
        result = std::max(result, polynomial.degree());
    return result;
  }

  [[nodiscard]] bool canGoOn() const { return someGuardHolds(0, {}); }

  /// Whether, given `known`, some guard can hold in the limit at this residue and at each later one.
  [[nodiscard]] bool someGuardHolds(std::size_t residue, const Guard& known) const {
    return residue == period_ || any(guards_, [&](const auto& guard) { return atomsHold(residue, guard, 0, known); });
  }

  [[nodiscard]] bool atomsHold(std::size_t residue, const std::vector<std::size_t>& guard, std::size_t next,
                               Guard known) const {
    if (!maybeSatisfiable(known, arity_))
      return false;
    while (next < guard.size() && !used_[guard[next]])
      ++next;
    if (next == guard.size())
      return someGuardHolds(residue + 1, known);
    const ClosedForm& form = atoms_[guard[next]].forms[residue];
    for (std::size_t i = 0; i < form.size() && !known.isFalse(); ++i) {
      const Polynomial& coefficient = form[i].coefficient;
      Guard leads = known;
      leads.add(i + 1 == form.size() ? Constraint{coefficient} : Constraint::positive(coefficient));
      if (atomsHold(residue, guard, next + 1, std::move(leads)))
        return true;
      known.add({coefficient, true});
    }
    return form.empty() && atomsHold(residue, guard, next + 1, known);
  }

  std::size_t arity_;
  std::size_t period_ = 1;
  std::size_t first_ = 0;
  std::vector<Atom> atoms_;
  std::vector<bool> used_;
  std::vector<std::vector<std::size_t>> guards_; ///< The atoms of each step.
};

} // namespace

std::vector<Polynomial> sharedUpdate(const std::vector<Step>& steps, const StepSet& loop) {
  const std::size_t arity = steps[loop[0]].arity;
  return mapped(indices(arity), [&](Var variable) {
    const auto valueOn = [&](std::size_t i) { return restored(steps[i].updates[variable], steps[i].products); };
    const Polynomial value = valueOn(loop[0]);
    const bool isShared = value.dimension() <= arity && all(loop, [&](std::size_t i) { return valueOn(i) == value; });
    return isShared ? value : Polynomial::variable(arity + variable);
  });
}

std::optional<std::vector<Settling>> settlingOf(const std::vector<Step>& steps, const StepSet& loop) {
  if (loop.size() > mostSteps || nodesOf(steps, loop).size() != 1)
    return std::nullopt;
  return attempt(effort::solvableLoop, [&] { return Limit(steps, loop).analyse(); }).value_or(std::nullopt);
}

} // namespace phasebound::core
