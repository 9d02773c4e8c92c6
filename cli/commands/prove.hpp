// The commands that prove something.
#pragma once

#include "phasebound/cli/commands/outcome.hpp"

namespace phasebound::cli {

[[nodiscard]] Outcome terminate(const Settings& settings, const Log& log);
[[nodiscard]] Outcome invariants(const Settings& settings, const Log& log);

} // namespace phasebound::cli
