#include "upperbound/visits/closed_form.hpp"

#include "core/recurrence/solvable_loop.hpp"
#include "upperbound/sizes/closed_form.hpp"

namespace phasebound::upperbound {
namespace {

std::optional<Bound> sumAfter(Sizes& sizes, std::size_t entry, const std::vector<Polynomial>& polynomials) {
  Bound sum;
  for (const Polynomial& polynomial : polynomials) {
    const auto size = absoluteAfter(sizes, entry, polynomial);
    if (!size)
      return std::nullopt;
    sum += *size;
  }
  return sum;
}

/// Whether a linear ranking function may miss how fast the loop ends.
bool multiplies(const Step& step) {
  return any(step.updates, [](const LinearExpr& value) {
    return any(value.terms(), [](const auto& term) { return term.coefficient.abs() > 1; });
  });
}

} // namespace

std::optional<Limit> limitByClosedForm(Goal& goal) {
  if (goal.ceiling <= Growth::linear() &&
      !any(goal.loop, [&](std::size_t step) { return multiplies(goal.procedure.step(step)); }))
    return std::nullopt;
  const auto settlings = settlingOf(goal.procedure.steps(), goal.loop);
  if (!settlings)
    return std::nullopt;
  auto limit = goal.perEntry(goal.loop, [&](std::size_t entry) -> std::optional<Bound> {
    Bound latest;
    for (const Settling& settling : *settlings) {
      const auto linear = sumAfter(goal.sizes, entry, settling.linear);
      const auto logarithmic = sumAfter(goal.sizes, entry, settling.logarithmic);
      if (!linear || !logarithmic)
        return std::nullopt;
      const Bound iterations = *linear * settling.linearFactor + Bound::log(settling.base, *logarithmic * 2);
      latest = Bound::max(latest, iterations * Rational(settling.period) + settling.constant);
    }
    return latest;
  });
  if (!limit || !goal.isBeatenBy(limit))
    return std::nullopt;
  for (const Settling& settling : *settlings)
    appendNew(limit->functions, {goal.nodes[0], settling.polynomial});
  return limit;
}

} // namespace phasebound::upperbound
