// What `--stats` and `--trace` show of a command.
#pragma once

#include "cli/running/outcome.hpp"

namespace phasebound::cli {

/// Runs `command`. It writes the trace as it goes, and the statistics to the log at the end.
[[nodiscard]] Outcome inspected(const Settings& settings, const Log& log, const std::function<Outcome()>& command);

} // namespace phasebound::cli
