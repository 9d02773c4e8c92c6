#include "driver/relative/composition.hpp"

#include "core/support/budget.hpp"
#include "upperbound/bound/rewriting.hpp"

namespace phasebound::driver {
namespace {

using namespace frontend;
using upperbound::Bound;

class Composition {
public:
  Composition(const c::FlowGraph& graph, const c::Nesting& nesting, const PartBounds& parts)
      : actions_(graph.actions), nesting_(nesting), parts_(parts) {}

  /// Of one run from `entry`, without the calls into its own recursion.
  const Bound& ownCost(Node entry) {
    if (!procedures_.contains(entry))
      procedures_[entry] = longestPath(nesting_.nests.back(), {{entry, 0}});
    return procedures_[entry];
  }

private:
  /// The most that a run has spent when it gets to each node.
  using Arrivals = std::map<Node, Bound>;

  static void arrive(Arrivals& arrivals, Node node, const Bound& cost) {
    const auto [known, isNew] = arrivals.try_emplace(node, cost);
    if (!isNew)
      known->second = termwiseMaximum(known->second, cost);
  }

  Bound costOfCall(Node entry) {
    const auto recursion = nesting_.recursionOf.find(entry);
    if (recursion == nesting_.recursionOf.end())
      return ownCost(entry);
    Bound sum;
    for (const Node member : nesting_.recursions[recursion->second].entries)
      sum += exactProduct(parts_.calls.at(member), ownCost(member));
    return sum;
  }

  Bound costOfAction(std::size_t index) {
    const auto own = parts_.costs.find(index);
    Bound cost = own == parts_.costs.end() ? Bound() : own->second;
    if (const auto& call = actions_[index].call; call && !nesting_.recursiveCalls.contains(index))
      cost += costOfCall(call->first);
    return cost;
  }

  /// From where a run enters it to where it leaves or stops.
  const Bound& costOfNest(std::size_t position) {
    if (nests_.contains(position))
      return nests_[position];
    const c::Nest& nest = nesting_.nests[position];
    Arrivals entries;
    std::vector<std::size_t> inner;
    for (const Node node : nest.nodes) {
      for (const std::size_t index : nesting_.incoming[node]) {
        if (nest.contains(actions_[index].source))
          inner.push_back(index);
        if (nesting_.enters(position, actions_[index].source, index))
          entries[node];
      }
    }
    if (nest.loops.empty() && any(inner, [&](std::size_t index) { return !costOfAction(index).isZero(); }))
      throw NotApplicable();
    Bound cost = longestPath(nest, std::move(entries));
    for (const std::size_t loop : nest.loops) {
      Arrivals starts;
      for (const auto& [index, own] : nest.iterations)
        if (own == loop)
          arrive(starts, actions_[index].target, costOfAction(index));
      cost += exactProduct(parts_.iterations.at({position, loop}), longestPath(nest, std::move(starts)));
    }
    return nests_[position] = std::move(cost);
  }

  /// Within `nest`, and without an iteration of it.
  Bound longestPath(const c::Nest& nest, Arrivals arrivals) {
    Bound longest;
    for (const c::Nest::Part& part : nest.parts) {
      const std::span<const Node> nodes =
          part.nest ? std::span(nesting_.nests[*part.nest].nodes) : std::span(&part.node, 1);
      std::optional<Bound> spent;
      for (const Node node : nodes)
        if (auto arrival = arrivals.extract(node))
          spent = spent ? termwiseMaximum(*spent, arrival.mapped()) : std::move(arrival.mapped());
      if (!spent)
        continue;
      if (part.nest)
        *spent += costOfNest(*part.nest);
      bool goesOn = false;
      for (const Node node : nodes) {
        for (const std::size_t index : nesting_.outgoing[node]) {
          const Node target = actions_[index].target;
          if (nesting_.isIteration[index] || !nest.contains(target) || std::ranges::binary_search(nodes, target))
            continue;
          arrive(arrivals, target, *spent + costOfAction(index));
          goesOn = true;
        }
      }
      if (!goesOn)
        longest = termwiseMaximum(longest, *spent);
    }
    return longest;
  }

  const std::vector<c::Action>& actions_;
  const c::Nesting& nesting_;
  const PartBounds& parts_;
  std::map<std::size_t, Bound> nests_;
  std::map<Node, Bound> procedures_;
};

} // namespace

Bound composedCost(const c::FlowGraph& graph, const c::Nesting& nesting, const PartBounds& parts) {
  return Composition(graph, nesting, parts).ownCost(0);
}

} // namespace phasebound::driver
