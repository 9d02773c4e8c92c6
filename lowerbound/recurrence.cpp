#include "lowerbound/recurrence.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/positivity.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"

namespace phasebound::lowerbound {
namespace {

constexpr std::size_t mostNarrowings = 5;
constexpr std::size_t greatestGuardDegree = 6;

enum class Narrowing : std::uint8_t { mustNotFall, mustHoldAfter, mustStay };

std::optional<Guard> narrowed(Guard set, const std::vector<Polynomial>& next, Narrowing how) {
  for (std::size_t iteration = 0; iteration <= mostNarrowings && maybeSatisfiable(set, next.size()); ++iteration) {
    Guard added;
    bool isClosed = true;
    Simplex known(set.linear());
    for (const auto& [expr, isEquality] : set.constraints()) {
      const Polynomial after = expr.composed(next);
      if (after.degree() > greatestGuardDegree)
        return std::nullopt;
      const auto holds = [&](const Polynomial& value) {
        return (value.isLinear() && known.entailsNonNegative(value.linear())) ||
               (!(value.isLinear() && set.isLinear()) && isNonNegative(value, set));
      };
      if (after == expr || (holds(after) && (!isEquality || holds(-after))))
        continue;
      isClosed = false;
      bool isOverwritten = true;
      expr.forEachVariable([&](Var v) {
        isOverwritten = isOverwritten && (!next[v].mentions(v) || next[v] == Polynomial::variable(v));
      });
      if (isEquality || (how == Narrowing::mustHoldAfter && (isOverwritten || iteration < 2)))
        added.add({after, isEquality});
      else
        added.add({after - expr, how == Narrowing::mustStay});
    }
    if (isClosed)
      return set;
    set.add(added);
  }
  return std::nullopt;
}

} // namespace

std::vector<Guard> recurrentSetsOf(const Path& cycle, bool mustCost) {
  std::vector<Polynomial> next = identity(cycle.count);
  std::ranges::copy(cycle.values, next.begin());
  if (any(cycle.powers, [&](const Path::Power& power) { return power.exponent.composed(next) != power.exponent; }))
    return {};
  Guard start = cycle.guard;
  if (mustCost)
    start.add(Constraint::positive(cycle.cost));
  std::vector<Guard> sets;
  for (const Narrowing how : {Narrowing::mustNotFall, Narrowing::mustHoldAfter, Narrowing::mustStay}) {
    if (auto set = attempt(effort::recurrentSet, [&] { return narrowed(start, next, how); }).value_or(std::nullopt))
      appendNew(sets, std::move(*set));
    if (!sets.empty() && sets[0] == start)
      break;
  }
  return sets;
}

} // namespace phasebound::lowerbound
