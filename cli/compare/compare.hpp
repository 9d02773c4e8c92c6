#pragma once

#include "phasebound/cli/commands/outcome.hpp"

namespace phasebound::cli {

/// The command `compare`.
[[nodiscard]] Outcome compare(const Settings& settings, const Log& log);

} // namespace phasebound::cli
