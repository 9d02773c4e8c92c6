// The commands that write a program for another tool.
#pragma once

#include "phasebound/cli/commands/input.hpp"
#include "phasebound/cli/commands/outcome.hpp"
#include "phasebound/upperbound/strategy.hpp"

namespace phasebound::cli {

[[nodiscard]] Outcome refine(const Settings& settings, const Log& log);
[[nodiscard]] Outcome exportRelations(const Settings& settings, const Log& log);

/// The system that another solver gets. Under a Deadline it is the best found in time.
[[nodiscard]] upperbound::Analysis exportable(const Input& input, const Settings& settings, Names& warnings);

} // namespace phasebound::cli
