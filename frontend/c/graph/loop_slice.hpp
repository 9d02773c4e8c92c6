// The loop slice of a large function keeps only the tests that may bound a loop, and those over the same variables.
// Every other test may go either way, so the loop slice has more runs, and far fewer variables and paths.
#pragma once

#include "frontend/c/graph/flow_graph.hpp"

namespace phasebound::frontend::c {

/// Actions keep their positions.
[[nodiscard]] FlowGraph loopSliceOf(FlowGraph graph);

/// Sliced, and with the most expensive of the paths that differ in nothing but a constant cost.
[[nodiscard]] FlowGraph withPathsMerged(FlowGraph graph);

/// The lines of a loop that costs something and tests nothing, if there is one.
[[nodiscard]] std::optional<std::vector<std::size_t>> untestedLoopIn(const FlowGraph& graph);

} // namespace phasebound::frontend::c
