#include "core/support/loop_forest.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::core {

LoopForest::LoopForest(const Graph& graph, const std::vector<Node>& nodes) : innermost_(graph.size()) {
  struct Component {
    std::vector<Node> members;
    bool isCyclic;
    std::optional<std::size_t> enclosing;
  };
  // Those that have no place in the order yet, with the next one last.
  std::vector<Component> open;
  std::vector<std::size_t> position(graph.size());
  const auto split = [&](std::span<const Node> part, std::optional<std::size_t> enclosing) {
    spend(4 * part.size());
    for (std::size_t i = 0; i < part.size(); ++i)
      position[part[i]] = i;
    Graph inner(part.size());
    for (const Node node : part)
      for (const Node next : graph.successors(node))
        if (position[next] < part.size() && part[position[next]] == next)
          inner.addArc(position[node], position[next]);
    Components components = inner.components();
    for (std::size_t i = components.members.size(); i-- > 0;) {
      std::ranges::sort(components.members[i]);
      open.push_back(
          {mapped(components.members[i], [&](Node member) { return part[member]; }), components.cyclic[i], enclosing});
    }
  };
  for (split(nodes, std::nullopt); !open.empty();) {
    const Component next = std::move(open.back());
    open.pop_back();
    innermost_[next.members[0]] = next.isCyclic ? std::optional(loops_.size()) : next.enclosing;
    if (next.isCyclic) {
      loops_.push_back({order_.size(), order_.size() + next.members.size(), next.enclosing});
      split(std::span(next.members).subspan(1), loops_.size() - 1);
    }
    order_.push_back(next.members[0]);
  }
}

bool LoopForest::contains(std::size_t loop, Node node) const {
  for (auto each = innermost_[node]; each; each = loops_[*each].enclosing)
    if (each == loop)
      return true;
  return false;
}

} // namespace phasebound::core
