// The proof of a constant bound on versions without a cycle. The potential of each is its longest path.
#pragma once

#include "certify/pieces/potentials.hpp"

namespace phasebound::certify {

/// Throws Unproved if a cost is no constant, or a path costs more than the goal.
[[nodiscard]] BoundProof longestPathProof(const Versions& versions, const Goal& goal, checker::Terms& terms);

} // namespace phasebound::certify
