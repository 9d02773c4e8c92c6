#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::cli {

/// A run from these inputs, of at most so many steps.
using RunFrom = std::function<frontend::Run(const core::Point&, std::size_t)>;

/// An SVG plot over the size of the input: the costliest of some random runs, and the bound at that run's input. With
/// a witness, also the cost of its family. `runFrom` takes the place of the random runs of `system`.
[[nodiscard]] std::string runPlot(const frontend::TransitionSystem& system,
                                  const std::optional<upperbound::Bound>& bound, const Witness* witness = nullptr,
                                  const RunFrom& runFrom = {});

} // namespace phasebound::cli
