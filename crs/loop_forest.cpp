#include "crs/loop_forest.hpp"

#include "core/flow/stable.hpp"
#include "core/support/loop_forest.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::crs {

using namespace frontend;

namespace {

void addExit(Loop& loop, const Step& step, const std::vector<std::optional<Var>>& stable) {
  const std::vector<Var> atHeader = mapped(stable, [](const auto& variable) { return variable.value_or(0); });
  const auto fixed = mapped(step.updates, [&](const LinearExpr& value) -> std::optional<Polynomial> {
    if (all(value.terms(), [&](const auto& term) { return term.variable < step.arity && stable[term.variable]; }))
      return value.renamed(atHeader);
    return std::nullopt;
  });
  const auto known = std::ranges::find(loop.exits, LocationId(step.target), &Loop::Exit::target);
  if (known == loop.exits.end()) {
    loop.exits.push_back({LocationId(step.target), fixed});
    return;
  }
  for (Var i = 0; i < fixed.size(); ++i)
    if (known->fixed[i] != fixed[i])
      known->fixed[i].reset();
}

} // namespace

std::size_t Loop::Exit::outputCount() const {
  return static_cast<std::size_t>(std::ranges::count_if(fixed, [](const auto& value) { return !value; }));
}

std::vector<Loop> loopForest(const TransitionSystem& system) {
  const DepthFirstSearch search = system.graph().search({system.entry});
  std::vector<Node> nodes = search.order;
  append(nodes, filtered(indices(search.reached.size()), [&](Node node) { return !search.reached[node]; }));
  TransitionSystem lastCalls = system;
  for (Edge& edge : lastCalls.edges)
    if (edge.calls.size() > 1)
      edge.calls.erase(edge.calls.begin(), edge.calls.end() - 1);
  const std::vector<Step> steps = flowOf(lastCalls).steps;
  Graph graph(nodes.size());
  for (const Step& step : steps)
    graph.addArc(step.source, step.target);
  const LoopForest forest(graph, nodes);
  std::vector<LoopForest::Loop> innerFirst = forest.loops();
  std::ranges::sort(innerFirst, {}, [](const auto& each) { return std::pair(each.end, each.end - each.begin); });
  const auto outgoing = system.outgoing();
  return mapped(innerFirst, [&](const LoopForest::Loop& found) {
    Loop loop{.header = LocationId(forest.order()[found.begin]), .members = LocationSet(nodes.size())};
    for (const Node node : forest.membersOf(found))
      loop.members[node] = true;
    const StepSet own = filtered(indices(steps.size()), [&](std::size_t i) {
      return loop.members[steps[i].source] && loop.members[steps[i].target];
    });
    const StableParameters stable = stableParameters(steps, own, loop.header);
    for (const Step& step : steps)
      if (loop.members[step.source] && !loop.members[step.target] && !outgoing[step.target].empty())
        addExit(loop, step, stable.at(step.source));
    return loop;
  });
}

} // namespace phasebound::crs
