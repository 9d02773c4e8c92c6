#pragma once

#include "upperbound/bound/bound.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound::sums {

/// At least `bound`. Throws NoClosedForm for a root, and for a logarithm or a power of more than a simple operand.
[[nodiscard]] Cost piecesOf(const Bound& bound);

} // namespace phasebound::upperbound::sums
