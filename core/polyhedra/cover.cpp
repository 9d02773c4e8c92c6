#include "core/polyhedra/cover.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"

#include <span>

namespace phasebound::core {
namespace {

constexpr std::size_t mostCases = 500;

bool coversFrom(std::span<const Conjunction> cases, Simplex context) {
  if (!context.feasible())
    return true;
  if (cases.empty())
    return false;
  Simplex inside = context;
  inside.add(cases[0]);
  if (!inside.feasible())
    return coversFrom(cases.subspan(1), std::move(context));
  for (const LinearConstraint& constraint : cases[0].inequalities()) {
    Simplex outside = context;
    outside.add(constraint.negation()[0]);
    if (!coversFrom(cases.subspan(1), std::move(outside)))
      return false;
    context.add(constraint);
  }
  return true;
}

} // namespace

bool covers(const std::vector<Conjunction>& cases, const Conjunction& context) {
  const auto tried = std::span(cases).first(std::min(cases.size(), mostCases));
  return attempt(effort::cover, [&] { return coversFrom(tried, Simplex(context)); }).value_or(false);
}

} // namespace phasebound::core
