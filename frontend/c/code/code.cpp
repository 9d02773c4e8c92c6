#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

Graph Code::graph(bool followsCalls, bool ignoresOrder) const {
  Graph arcs(nodes.size());
  std::map<Node, Node> exitOf;
  for (const auto& [frame, ends] : procedures)
    exitOf.insert(ends);
  for (const Instruction& instruction : instructions) {
    for (const Node target : instruction.targets())
      arcs.addArc(instruction.source, target);
    if (const auto* join = instruction.as<op::Join>(); join != nullptr && ignoresOrder)
      arcs.addArc(instruction.source, join->start);
    if (const auto* enter = instruction.as<op::Enter>(); enter != nullptr && followsCalls) {
      arcs.addArc(instruction.source, enter->procedure);
      arcs.addArc(exitOf.at(enter->procedure), instruction.target);
    }
  }
  return arcs;
}

std::size_t Code::rootOf(std::size_t frame) const {
  while (const auto caller = callers[frame])
    frame = *caller;
  return frame;
}

} // namespace phasebound::frontend::c
