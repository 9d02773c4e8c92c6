// Which bounds the checker has rules for.
#pragma once

#include "upperbound/bound/bound.hpp"

namespace phasebound::certify {

/// Whether it is a polynomial on each of some cases.
[[nodiscard]] bool isPiecewise(const upperbound::Bound& bound);
/// Whether it is a polynomial over such terms, and over their logarithms and powers.
[[nodiscard]] bool hasRules(const upperbound::Bound& bound);
/// With its operand for each logarithm and root. Nothing if it has a power.
[[nodiscard]] std::optional<upperbound::Bound> piecewiseAbove(const upperbound::Bound& bound);

} // namespace phasebound::certify
