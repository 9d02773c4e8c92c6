// The least formula above a piecewise polynomial. Its atoms come from the boundaries between the pieces: nat of each,
// and the min and max of the two sides of one. A linear program finds the coefficients of their products, from the
// highest degree down. Where the cost can be written in those atoms, the result is exact.
#pragma once

#include "upperbound/bound/bound.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound::sums {

/// `cost` has no factors. Nothing if it has too many pieces or variables.
[[nodiscard]] std::optional<Bound> fitted(const Cost& cost);

} // namespace phasebound::upperbound::sums
