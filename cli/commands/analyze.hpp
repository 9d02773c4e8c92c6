#pragma once

#include "phasebound/cli/commands/outcome.hpp"

namespace phasebound::cli {

/// The commands `analyze` and `simulate`.
[[nodiscard]] Outcome analyze(const Settings& settings, const Log& log);

} // namespace phasebound::cli
