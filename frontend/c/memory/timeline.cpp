#include "frontend/c/memory/timeline.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {

Timeline::Timeline(const Code& code) : condensed_(0) {
  const Graph graph = code.graph(true, true);
  components_ = graph.components();
  condensed_ = Graph(components_.members.size());
  reached_.resize(condensed_.size());
  for (Node node = 0; node < graph.size(); ++node)
    for (const Node next : graph.successors(node))
      condensed_.addArc(components_.of[node], components_.of[next]);
  const Components loops = code.graph(false).components();
  repeats_ = mapped(loops.of, [&](std::size_t loop) -> bool { return loops.cyclic[loop]; });
  for (const Instruction& instruction : code.instructions)
    repeats_[instruction.source] = repeats_[instruction.source] || code.rootOf(instruction.frame) != 0;
}

bool Timeline::reaches(Node from, Node to) const {
  const std::size_t first = components_.of[from];
  const std::size_t last = components_.of[to];
  if (from == 0 || first >= last)
    return from == 0 || first == last;
  std::vector<bool>& reached = reached_[first];
  if (reached.empty()) {
    spend(condensed_.size() / 8);
    reached.resize(condensed_.size());
    reached[first] = true;
    for (std::size_t each = first; each < reached.size(); ++each)
      if (reached[each])
        for (const Node next : condensed_.successors(each))
          reached[next] = true;
  }
  return reached[last];
}

} // namespace phasebound::frontend::c
