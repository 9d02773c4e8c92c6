// One maximum for each node, of its parameters and their negatives. Each has a constant added, so that the maximum does
// not rise where a counter goes one past its limit.
#pragma once

#include "certify/nodes/leaf.hpp"

namespace phasebound::certify {

/// The operands for each version. A value that some leaf makes arbitrary is left out.
[[nodiscard]] std::vector<std::vector<Polynomial>> greatestOperands(const Versions& versions, Leaves& leaves);

} // namespace phasebound::certify
