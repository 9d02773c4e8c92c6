#pragma once

#include "frontend/run/interpreter.hpp"
#include "lowerbound/path.hpp"

namespace phasebound::lowerbound {

using namespace core;

/// Integers for the variables below `count` that satisfy `guard` and give each power its value. They are small, and
/// not negative where they can be. Nothing if a short search finds none.
[[nodiscard]] std::optional<Point> integerSolution(const Guard& guard, std::size_t count,
                                                   const std::vector<Path::Power>& powers, Random& random);

/// Nothing if the exponent is negative or huge.
[[nodiscard]] std::optional<Rational> valueOf(const Path::Power& power, const Rational& exponent);

} // namespace phasebound::lowerbound
