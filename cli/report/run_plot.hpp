#pragma once

#include "phasebound/frontend/system.hpp"
#include "phasebound/upperbound/bound/bound.hpp"

namespace phasebound::cli {

/// An SVG plot over the size of the input: the costliest of some random runs, and the bound at that run's input.
[[nodiscard]] std::string runPlot(const frontend::TransitionSystem& system,
                                  const std::optional<upperbound::Bound>& bound);

} // namespace phasebound::cli
