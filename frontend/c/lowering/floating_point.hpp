// Floating-point values are not followed. One shape of loop is common enough to be counted all the same:
//
//     for (float x = 0; x < 10; x += 0.5f)
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// The most iterations of `loop`, if a local floating-point variable goes from one constant to another by a constant
/// step. It holds in every mode of rounding, and with excess precision.
[[nodiscard]] std::optional<core::Rational> floatingPointLimit(const Syntax& loop, const Unit& unit);

} // namespace phasebound::frontend::c
