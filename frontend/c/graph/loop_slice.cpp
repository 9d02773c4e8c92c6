#include "frontend/c/graph/loop_slice.hpp"

#include "core/support/budget.hpp"
#include "core/support/loop_forest.hpp"
#include "frontend/c/graph/dependencies.hpp"
#include "frontend/c/graph/relevance.hpp"

#include <ranges>

namespace phasebound::frontend::c {

FlowGraph loopSliceOf(FlowGraph graph) {
  const Graph dependencies = dependenciesOf(graph, indices(graph.actions.size()));
  const std::vector<bool> moves = movingVariables(dependencies);
  const LoopForest loops(controlOf(graph));
  std::vector<Var> needed;
  for (const Action& action : graph.actions) {
    action.cost.forEachVariable([&](Var variable) { needed.push_back(variable); });
    const std::vector<Var> tested = variablesIn(action.guard);
    if (loops.leaves(action.source, action.target) && any(tested, [&](Var each) -> bool { return moves[each]; }))
      append(needed, tested);
  }
  const std::vector<bool> isNeeded = dependencies.search(needed).reached;
  const auto holdsNeeded = [&](Var each) -> bool { return isNeeded[each]; };
  for (Action& action : graph.actions)
    if (!any(action.chosen, holdsNeeded) && !all(variablesIn(action.guard), holdsNeeded))
      action.guard.clear();
  return graph;
}

FlowGraph withPathsMerged(FlowGraph graph) {
  graph = sliced(std::move(graph));
  const std::vector<bool> isRelevant = graph.loopVariables();
  const auto isIdle = [&](const Action& action) {
    const auto matters = [&](Var variable) -> bool { return isRelevant[variable]; };
    return action.guard.empty() && action.cost.isConstant() && action.cost.constant() >= 0 && !action.call &&
           !any(action.chosen, matters) &&
           !any(action.assignments, [&](const auto& each) { return matters(each.first); });
  };
  const DepthFirstSearch search = controlOf(graph).search({0});
  std::vector<std::vector<Action>> outgoing(graph.nodes.size());
  std::vector<bool> isKept = search.isLoopHead;
  for (Action& action : std::exchange(graph.actions, {})) {
    if (action.call)
      isKept[action.call->first] = true;
    outgoing[action.source].push_back(std::move(action));
  }
  for (const auto& [entry, exit] : graph.exits)
    isKept[exit] = true;
  for (const Node node : search.order | std::views::reverse) {
    std::map<Node, Action> worst;
    const auto offer = [&](Action action) {
      const auto [known, isNew] = worst.try_emplace(action.target, action);
      if (action.cost.constant() > known->second.cost.constant())
        known->second = std::move(action);
    };
    for (Action& action : node == 0 ? std::vector<Action>() : std::exchange(outgoing[node], {})) {
      spend(10);
      const std::vector<Action>& next = outgoing[action.target];
      if (!isIdle(action))
        outgoing[node].push_back(std::move(action));
      else if (isKept[action.target] || graph.nodes[action.target].starts_with("loop_") || next.empty() ||
               next.size() > 2 || !all(next, isIdle))
        offer(std::move(action));
      else
        for (const Action& second : next)
          offer({.cost = action.cost + second.cost, .source = node, .target = second.target, .line = action.line});
    }
    for (auto& [target, action] : worst)
      outgoing[node].push_back(std::move(action));
  }
  for (const Node node : search.order)
    append(graph.actions, outgoing[node]);
  return sliced(std::move(graph));
}

std::optional<std::vector<std::size_t>> untestedLoopIn(const FlowGraph& graph) {
  const std::vector<bool> isReached = controlOf(graph).search({0}).reached;
  Graph free(graph.nodes.size());
  const auto isFree = [&](const Action& action) { return action.guard.empty() && isReached[action.source]; };
  for (const Action& action : graph.actions)
    if (isFree(action))
      free.addArc(action.source, action.target);
  const Components components = free.components();
  for (const Action& expensive : graph.actions) {
    const auto isInside = [&](const Action& action) {
      return isFree(action) && components.of[action.source] == components.of[expensive.source] &&
             components.of[action.target] == components.of[expensive.source];
    };
    if (expensive.cost == 0 || !isInside(expensive))
      continue;
    std::vector<std::size_t> lines;
    for (const Action& action : graph.actions)
      if (action.line != 0 && isInside(action))
        lines.push_back(action.line);
    sortUnique(lines);
    return lines;
  }
  return std::nullopt;
}

} // namespace phasebound::frontend::c
