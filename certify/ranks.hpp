// The proof of termination. A node's rank has the place of its component, the functions that rank some of the edges
// there, the place of its component among the other edges, and so on.
#pragma once

#include "certify/nodes/versions.hpp"

namespace phasebound::certify {

/// Throws Unproved if a loop has no linear or multiphase ranking function.
[[nodiscard]] checker::Proof terminationProof(const Versions& versions, checker::Terms& terms);

} // namespace phasebound::certify
