// The cost of a program from bounds of its parts: the most expensive path, where a loop costs its iterations times its
// most expensive iteration, and a recursion its calls times the most expensive call.
#pragma once

#include "frontend/c/parts/nesting.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

/// Bounds over one list of variables.
struct PartBounds {
  /// By nest and loop: the iterations any one time that it is reached.
  std::map<std::pair<std::size_t, std::size_t>, upperbound::Bound> iterations;
  /// By the entry of a procedure: its calls during one outermost call into its recursion.
  std::map<core::Node, upperbound::Bound> calls;
  /// By action: what it costs each time. The others cost nothing.
  std::map<std::size_t, upperbound::Bound> costs;
};

/// Throws NotApplicable if a cycle costs something, and no loop counts it.
[[nodiscard]] upperbound::Bound composedCost(const frontend::c::FlowGraph& graph, const frontend::c::Nesting& nesting,
                                             const PartBounds& parts);

} // namespace phasebound::driver
