// The forms of a C function before it is a transition system, as text, and their invariants. See
// core/support/stages.hpp.
#pragma once

#include "core/support/stages.hpp"
#include "frontend/c/code/code.hpp"
#include "frontend/c/graph/flow_graph.hpp"

namespace phasebound::frontend::c {

[[nodiscard]] std::string listingOf(const Code& code);
/// Empty if each instruction lies between nodes of the code, and names only its variables and objects.
[[nodiscard]] std::string flawIn(const Code& code);

[[nodiscard]] std::string listingOf(const FlowGraph& graph);
/// The same for each action.
[[nodiscard]] std::string flawIn(const FlowGraph& graph);

} // namespace phasebound::frontend::c
