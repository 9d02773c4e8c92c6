#include "frontend/c/execution/routine.hpp"

#include "core/support/budget.hpp"
#include "core/support/loop_forest.hpp"

namespace phasebound::frontend::c::execution {

Routine::Routine(Code function) : code(std::move(function)), positionOf(code.nodes.size()) {
  Graph graph(code.nodes.size());
  for (const Instruction& instruction : code.instructions)
    for (const Node target : instruction.targets())
      graph.addArc(instruction.source, target);
  const DepthFirstSearch search = graph.search({0});
  const LoopForest forest(graph, search.order);
  for (std::size_t i = 0; i < forest.order().size(); ++i) {
    auto loop = forest.innermostOf(forest.order()[i]);
    if (loop == loops.size())
      loops.push_back({.head = positions.size(), .enclosing = forest.loops()[loops.size()].enclosing});
    positionOf[forest.order()[i]] = positions.size();
    positions.push_back({.loop = loop});
    for (; loop && forest.loops()[*loop].end == i + 1; loop = loops[*loop].enclosing) {
      loops[*loop].wait = positions.size();
      positions.push_back({.loop = loop});
    }
  }
  for (std::size_t i = 0; i < code.instructions.size(); ++i)
    if (const Node source = code.instructions[i].source; search.reached[source])
      positions[positionOf[source]].instructions.push_back(i);
}

} // namespace phasebound::frontend::c::execution
