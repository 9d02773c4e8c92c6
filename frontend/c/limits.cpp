#include "frontend/c/limits.hpp"

#include "core/support/effort.hpp"
#include "core/support/loop_forest.hpp"
#include "frontend/c/execution/execution.hpp"
#include "frontend/c/integers/probe.hpp"
#include "frontend/c/tree/call_graph.hpp"

namespace phasebound::frontend::c {
namespace {

/// The actions that leave `loop`, other than by going past a limit.
std::vector<std::size_t> exitsOf(const FlowGraph& graph, const LoopForest& loops, std::size_t loop,
                                 const std::map<std::string, LoopKey>& limits) {
  return filtered(indices(graph.actions.size()), [&](std::size_t i) {
    const Action& action = graph.actions[i];
    return loops.contains(loop, action.source) && !loops.contains(loop, action.target) &&
           !limits.contains(graph.nodes[action.target]);
  });
}

/// A limit is refuted if it closes every way out of its own loop, or of one around it.
void refuteByInvariants(const FlowGraph& graph, const std::map<std::string, LoopKey>& limits,
                        std::set<LoopKey>& refuted) {
  Graph arcs(graph.nodes.size());
  for (const Action& action : graph.actions)
    arcs.addArc(action.source, action.target);
  const LoopForest loops(arcs);
  for (std::size_t index = 0; index < graph.actions.size(); ++index) {
    const Node test = graph.actions[index].source;
    const auto limit = limits.find(graph.nodes[graph.actions[index].target]);
    if (limit == limits.end() || refuted.contains(limit->second) || !mayTakeOneOf(graph, {index}))
      continue;
    FlowGraph unlimited = graph;
    for (Action& action : unlimited.actions)
      if (action.source == test)
        action.guard.clear();
    for (std::size_t loop = 0; loop < loops.count(); ++loop)
      if (const auto exits = exitsOf(graph, loops, loop, limits);
          loops.contains(loop, test) && !mayTakeOneOf(graph, exits) &&
          (loop == loops.innermostOf(test) || mayTakeOneOf(unlimited, exits)))
        refuted.insert(limit->second);
  }
}

} // namespace

std::set<LoopKey> refutedLimits(const Unit& unit, const std::string& function, Integers integers, Knowledge knowledge) {
  std::set<LoopKey> refuted;
  if (knowledge.loopLimits.empty())
    return refuted;
  std::map<std::string, LoopKey> limits;
  for (const CallGraph::Function& reached : CallGraph(unit, {function}).functions)
    unit.function(reached.name)->forEach([&](const Syntax& node) {
      if (const LoopKey key{unit.function(reached.name)->file, node.line}; knowledge.loopLimits.contains(key))
        limits[pastLimitName(key)] = key;
    });
  if (limits.empty())
    return refuted;
  // A summary would hide the loop.
  knowledge.summaries = Knowledge().summaries;
  if (integers == Integers::c)
    for (const std::string& name : deadEndsOfAllRuns(unit, function, knowledge, effort::refutingByExecution))
      if (limits.contains(name))
        refuted.insert(limits.at(name));
  (void)attempt(effort::refutingByInvariants, [&] {
    refuteByInvariants(Model(unit, function, {}, integers, knowledge).graph(Limits::narrow), limits, refuted);
    return true;
  });
  return refuted;
}

} // namespace phasebound::frontend::c
