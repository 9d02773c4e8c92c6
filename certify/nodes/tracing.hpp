// The skeleton of the analyser's own refinement. It has a shape for each location of the refined system, and follows
// the program's edges from there until it has done what an edge of that system does. So what the analyser found of the
// refined system holds of the skeleton too.
#pragma once

#include "certify/nodes/skeleton.hpp"

namespace phasebound::certify {

struct Trace {
  Skeleton skeleton;
  /// For each location of the refined system that is reached. It has the same parameters.
  std::map<Node, std::size_t> shapes;
};

/// Throws Unproved if some way through the program is no edge of `refined`, or an edge has several calls.
[[nodiscard]] Trace traced(const checker::Program& program, const std::vector<Guard>& precondition,
                           const TransitionSystem& refined, checker::Terms& terms);

} // namespace phasebound::certify
