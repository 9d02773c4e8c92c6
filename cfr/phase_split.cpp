#include "cfr/phase_split.hpp"

#include "core/ranking/ranking.hpp"
#include "core/support/effort.hpp"
#include "core/support/names.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/chaining.hpp"

namespace phasebound::cfr {
namespace {

constexpr std::size_t mostSingleSteps = 6;

/// The shallowest multiphase function for all of the loop, or else for one of its steps.
std::optional<Ranking> multiphaseRanking(const std::vector<Step>& steps, const StepSet& loop) {
  for (const StepSet& goal : stepSetsToRank(fallingSteps(steps, loop), mostSingleSteps)) {
    for (std::size_t depth = 1; depth <= usefulDepth(steps, loop); ++depth) {
      if (auto ranking = findRanking(steps, loop, goal, depth)) {
        if (depth > 1)
          return ranking;
        // A linear function ranks these steps, so any phases are in what it leaves.
        for (const StepSet& inner : loopsOf(steps, without(loop, ranking->ranked)))
          if (auto deeper = multiphaseRanking(steps, inner))
            return deeper;
        return std::nullopt;
      }
    }
  }
  return std::nullopt;
}

std::vector<Conjunction> phasesAt(const Ranking& ranking, Node head) {
  std::vector<Conjunction> cases;
  Conjunction over;
  for (const NodeFunction& phase : ranking.phases) {
    cases.push_back(over & Conjunction{LinearConstraint::positive(phase.at(head))});
    over.add(LinearConstraint::nonNegative(-phase.at(head)));
  }
  cases.push_back(over);
  return cases;
}

} // namespace

void splitOnCases(TransitionSystem& system, LocationId head, const std::vector<Conjunction>& cases) {
  const Location original = system.locations[head];
  const LocationId before = system.addLocation(
      UniqueNames(mapped(system.locations, &Location::name)).take(original.name + "a"), original.parameters);
  system.locations[before].origin = original.origin;
  system.locations[before].splitsPhases = true;
  system.locations[before].properties = original.properties;
  for (Edge& edge : system.edges)
    for (Call& call : edge.calls)
      if (call.target == head)
        call.target = before;
  for (const Conjunction& guard : cases) {
    system.edges.push_back(system.jump(before, head));
    system.edges.back().guard = guard;
  }
}

TransitionSystem withPhasesSplit(TransitionSystem system, LocationSet& chosen) {
  // A function must fall on whole iterations, so it is sought on a copy with the bodies fused. There, a location's
  // name is its position in `system`.
  const LocationSet isHead = system.graph().search({system.entry}).isLoopHead;
  TransitionSystem copy = system;
  for (std::size_t i = 0; i < copy.locations.size(); ++i)
    copy.locations[i].name = std::to_string(i);
  copy = chained(std::move(copy), isHead, mostSingleSteps);
  const auto original = [&](Node node) { return LocationId(std::stoul(copy.locations[node].name)); };
  const std::vector<Step> steps = flowOf(copy).steps;
  for (const StepSet& loop : loopsOf(steps, indices(steps.size()))) {
    const auto isWanted = [&](Node node) { return isHead[original(node)] && chosen[original(node)]; };
    if (!any(nodesOf(steps, loop), isWanted))
      continue;
    const auto ranking =
        attempt(effort::phasesOfLoop, [&] { return multiphaseRanking(steps, loop); }).value_or(std::nullopt);
    if (!ranking)
      continue;
    for (const Node head : filtered(nodesOf(steps, ranking->ranked), isWanted))
      splitOnCases(system, original(head), phasesAt(*ranking, head));
  }
  chosen.resize(system.locations.size(), true);
  return system;
}

} // namespace phasebound::cfr
