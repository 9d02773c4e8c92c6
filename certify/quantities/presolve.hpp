// Most unknowns of the linear program for weights can only be 0, and a simplex takes long to see that.
#pragma once

#include "core/arithmetic/linear_expr.hpp"

#include <optional>

namespace phasebound::certify {

/// Small values of `count` unknowns, none negative, at which no row is negative.
[[nodiscard]] std::optional<core::Point> nonNegativeSolution(const std::vector<core::LinearExpr>& rows,
                                                             std::size_t count);

} // namespace phasebound::certify
