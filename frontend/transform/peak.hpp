// The highest level that a cost reaches, where negative costs give back, as the worst cost of another system. That has
// the level as a further parameter. Its edges cost nothing, but for those that stop the run and pay the level.
#pragma once

#include "frontend/system.hpp"

namespace phasebound::frontend {

/// The calls of one edge may run in any order, so their peaks are added. The entry keeps its parameters.
[[nodiscard]] TransitionSystem withPeakAsCost(const TransitionSystem& system);

/// What all costs must be multiplied by to be integers.
[[nodiscard]] Rational costDenominatorOf(const std::vector<Edge>& edges);

} // namespace phasebound::frontend
