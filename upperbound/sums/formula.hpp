// From a cost in pieces to one formula without cases.
#pragma once

#include "upperbound/bound/bound.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound::sums {

/// At least `cost` everywhere. It is exact where the cost is a polynomial in nat, min and max of its boundaries.
[[nodiscard]] Bound formulaOf(const Cost& cost);

} // namespace phasebound::upperbound::sums
