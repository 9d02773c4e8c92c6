#include "upperbound/visits/multiphase.hpp"

#include "upperbound/procedure/charges.hpp"

namespace phasebound::upperbound {
namespace {

constexpr std::size_t mostMultiphaseSingles = 8;

std::optional<Limit> limitFrom(Goal& goal, const Ranking& ranking) {
  const std::size_t depth = ranking.phases.size();
  auto limit = goal.perEntry(ranking.ranked, [&](std::size_t entry) -> std::optional<Bound> {
    const Step& step = goal.procedure.step(entry);
    Bound visits = Rational(2 * depth - 2);
    for (std::size_t i = 0; i < depth; ++i) {
      const auto size = goal.sizes.onStep(entry, step.after(ranking.phases[i].at(step.target)));
      if (!size)
        return std::nullopt;
      visits += size->nat() * Rational(depth - i);
    }
    return visits;
  });
  if (limit)
    for (const NodeFunction& phase : ranking.phases)
      addFunction(*limit, phase);
  return limit;
}

/// By a function that ranks `ranked`, and that no other step of the loop of `scope` raises.
std::optional<Limit> limitIn(Goal& scope, const StepSet& ranked, std::size_t depth, bool& isRanked) {
  const std::vector<Step>& steps = scope.procedure.steps();
  return searchWithCharges(scope.sizes, [&](Charges& charges) {
    auto phases = requireRanking(charges.problem(), steps, scope.loop, ranked, depth);
    for (NodeTemplate& phase : phases)
      charges.chargeEntries(phase, scope.nodes, scope.loop);
    return [&, phases](const Point& solution) {
      isRanked = true;
      return limitFrom(scope, rankingAt(solution, phases, steps, scope.loop));
    };
  });
}

} // namespace

std::optional<Limit> limitByMultiphaseRanking(Goal& goal) {
  const StepSet& component =
      *std::ranges::find_if(goal.procedure.loops(), [&](const StepSet& each) { return contains(each, goal.loop[0]); });
  for (std::size_t depth = 2; depth <= usefulDepth(goal.procedure.steps(), goal.loop); ++depth) {
    for (const StepSet& ranked : goal.candidates(mostMultiphaseSingles)) {
      bool isRanked = false;
      auto limit = limitIn(goal, ranked, depth, isRanked);
      // If the steps around the loop raise no phase either, it does not start anew each time that it is entered.
      if (isRanked && component.size() > goal.loop.size() && (!limit || limit->growth() > Growth::linear())) {
        Goal whole(goal.sizes, component, limit ? limit->growth() : Growth::none());
        if (auto wider = limitIn(whole, ranked, depth, isRanked); whole.isBeatenBy(wider))
          limit = std::move(wider);
      }
      if (goal.isBeatenBy(limit))
        return limit;
    }
  }
  return std::nullopt;
}

} // namespace phasebound::upperbound
