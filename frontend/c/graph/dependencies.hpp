// What depends on what in a flow graph.
#pragma once

#include "frontend/c/graph/flow_graph.hpp"

namespace phasebound::frontend::c {

/// With repetitions.
[[nodiscard]] std::vector<Var> variablesIn(const std::vector<Constraint>& guard);

/// Has an arc for each action, and one for each call.
[[nodiscard]] Graph controlOf(const FlowGraph& graph);

/// An arc leads from each variable to those that its values are made from by these actions.
[[nodiscard]] Graph dependenciesOf(const FlowGraph& graph, const std::vector<std::size_t>& actions);

/// The variables that are made from one that is made from its own last value. Only a test of one can bound a loop.
[[nodiscard]] std::vector<bool> movingVariables(const Graph& dependencies);

} // namespace phasebound::frontend::c
