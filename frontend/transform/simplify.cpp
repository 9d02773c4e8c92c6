#include "frontend/transform/simplify.hpp"

#include "core/support/budget.hpp"
#include "frontend/transform/chaining.hpp"
#include "frontend/transform/entry.hpp"
#include "frontend/transform/pruning.hpp"

#include <tuple>

namespace phasebound::frontend {
namespace {

constexpr std::size_t mostColouringIterations = 12;

/// For each of `keys`, the number of different smaller ones.
template <class Key>
std::vector<std::size_t> ranksOf(const std::vector<Key>& keys) {
  spend(8 * keys.size());
  std::vector<Key> sorted = keys;
  sortUnique(sorted);
  return mapped(keys, [&](const Key& key) {
    return static_cast<std::size_t>(std::ranges::lower_bound(sorted, key) - sorted.begin());
  });
}

/// Ranks edges by what they say and, as in colour refinement, by what can follow them.
std::vector<std::size_t> structuralRanks(const TransitionSystem& system) {
  const auto outgoing = system.outgoing();
  std::vector<std::size_t> ranks = ranksOf(mapped(system.edges, [](const Edge& edge) {
    return std::tuple(edge.guard, edge.cost, mapped(edge.calls, &Call::arguments));
  }));
  for (std::size_t iteration = 0; iteration < mostColouringIterations; ++iteration) {
    const auto colours = ranksOf(mapped(outgoing, [&](const std::vector<std::size_t>& edges) {
      auto colour = mapped(edges, [&](std::size_t edge) { return ranks[edge]; });
      std::ranges::sort(colour);
      return colour;
    }));
    auto next = ranksOf(mapped(indices(ranks.size()), [&](std::size_t i) {
      return std::pair(ranks[i], mapped(system.edges[i].calls, [&](const Call& call) { return colours[call.target]; }));
    }));
    if (next == ranks)
      break;
    ranks = std::move(next);
  }
  return ranks;
}

void sortEdges(TransitionSystem& system, const std::vector<std::size_t>& keys) {
  std::vector<std::size_t> order = indices(keys.size());
  std::ranges::stable_sort(order, {}, [&](std::size_t edge) { return keys[edge]; });
  system.edges = mapped(order, [&](std::size_t edge) { return std::move(system.edges[edge]); });
}

TransitionSystem inCanonicalOrder(TransitionSystem system) {
  for (Edge& edge : system.edges) {
    std::vector<Constraint> constraints = edge.guard.constraints();
    std::ranges::sort(constraints);
    edge.guard = Guard(constraints);
  }
  sortEdges(system, structuralRanks(system));
  const std::vector<Node> order = system.graph().search({system.entry}).order;
  std::vector<LocationId> position(system.locations.size());
  for (std::size_t i = 0; i < order.size(); ++i)
    position[order[i]] = LocationId(i);
  for (Edge& edge : system.edges) {
    edge.source = position[edge.source];
    for (Call& call : edge.calls)
      call.target = position[call.target];
  }
  system.entry = position[system.entry];
  system.locations = mapped(order, [&](Node location) { return std::move(system.locations[location]); });
  sortEdges(system, mapped(system.edges, [](const Edge& edge) -> std::size_t { return edge.source; }));
  return system;
}

} // namespace

TransitionSystem simplified(TransitionSystem system, std::size_t growth) {
  for (Location& location : system.locations)
    location.assertions.clear();
  system = withFreshEntry(feasiblePart(withoutIdleCalls(std::move(system))));
  return sliced(chained(inCanonicalOrder(sliced(std::move(system))), growth));
}

} // namespace phasebound::frontend
