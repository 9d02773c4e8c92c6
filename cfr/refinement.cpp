#include "cfr/refinement.hpp"

#include "cfr/phase_split.hpp"
#include "core/ranking/ranking.hpp"
#include "core/support/effort.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/entry.hpp"
#include "frontend/transform/simplify.hpp"

namespace phasebound::cfr {
namespace {

/// The locations of the loops that no single linear function ranks.
Origins unrankedLoops(const TransitionSystem& system) {
  const TransitionSystem small = withInvariants(simplified(system));
  const std::vector<Step> steps = flowOf(small).steps;
  Origins heads;
  for (const StepSet& loop : loopsOf(steps, indices(steps.size())))
    if (!attempt(effort::testingLoop, [&] { return findRanking(steps, loop, loop, 1).has_value(); }).value_or(false))
      for (const Node node : nodesOf(steps, loop))
        heads.insert(small.locations[node].origin);
  return withComponents(system, heads);
}

} // namespace

Origins allOrigins(const TransitionSystem& system) {
  const Names origins = mapped(system.locations, &Location::origin);
  return {origins.begin(), origins.end()};
}

LocationSet versionsOf(const TransitionSystem& system, const Origins& origins, const Options& options) {
  return mapped(system.locations, [&](const Location& location) {
    return origins.contains(location.origin) &&
           (options.locations.empty() || contains(options.locations, location.origin));
  });
}

Origins withComponents(const TransitionSystem& system, const Origins& origins) {
  Origins result;
  for (const std::vector<Node>& members : system.graph().components().members)
    if (any(members, [&](Node node) { return origins.contains(system.locations[node].origin); }))
      for (const Node node : members)
        result.insert(system.locations[node].origin);
  return result;
}

Origins withUpstream(const TransitionSystem& system, const Origins& origins) {
  const auto roots = filtered(indices(system.locations.size()),
                              [&](Node node) { return origins.contains(system.locations[node].origin); });
  Origins result;
  for (const Node node : system.graph().reversed().search(roots).order)
    result.insert(system.locations[node].origin);
  return result;
}

TransitionSystem refinedAt(TransitionSystem system, const Origins& origins, const Options& options) {
  system = withFreshEntry(std::move(system));
  if (options.invariantsBefore)
    system = withInvariants(std::move(system));
  LocationSet chosen = versionsOf(system, origins, options);
  if (options.splitsPhases)
    system = withPhasesSplit(std::move(system), chosen);
  system = partiallyEvaluated(system, options.evaluation, chosen);
  return options.invariantsAfter ? withInvariants(std::move(system)) : system;
}

TransitionSystem refined(TransitionSystem system, const Options& options) {
  for (std::size_t i = 0; options.schemes.any() && i < options.iterations.value_or(1); ++i) {
    Origins origins = options.schemes.before || !options.locations.empty() ? allOrigins(system) : unrankedLoops(system);
    for (const Location& location : system.locations)
      if (!location.properties.empty())
        origins.insert(location.origin);
    if (origins.empty())
      break;
    if (!options.schemes.scc)
      origins = withUpstream(system, origins);
    system = refinedAt(std::move(system), origins, options);
  }
  return system;
}

} // namespace phasebound::cfr
