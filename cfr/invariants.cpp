#include "cfr/invariants.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/support/stages.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/pruning.hpp"

namespace phasebound::cfr {

std::vector<Conjunction> invariantsOf(const TransitionSystem& system) {
  const Stage stage("invariants");
  Flow flow = flowOf(system);
  for (std::size_t i = 0; i < system.locations.size(); ++i) {
    for (const Conjunction& property : system.locations[i].properties)
      append(flow.thresholds[i], property.inequalities());
    for (const Assertion& assertion : system.locations[i].assertions)
      for (const Guard& guard : assertion)
        append(flow.thresholds[i], guard.linear().inequalities());
  }
  return core::invariantsOf(flow);
}

std::optional<Edge> strengthened(Edge edge, const Conjunction& known) {
  if (!known.isTrue())
    edge.guard = edge.guard.withLinear(irredundant(edge.guard.linear() & known));
  if (!maybeSatisfiable(edge.guard, edge.variableCount()))
    return std::nullopt;
  return edge;
}

TransitionSystem withInvariants(TransitionSystem system) {
  const std::vector<Conjunction> invariants = invariantsOf(system);
  for (Edge& edge : std::exchange(system.edges, {})) {
    const Conjunction& invariant = invariants[edge.source];
    if (auto kept = strengthened(std::move(edge), invariant))
      system.edges.push_back(std::move(*kept));
  }
  return reachablePart(std::move(system));
}

} // namespace phasebound::cfr
