// The commands that write a program for another tool.
#pragma once

#include "cli/running/outcome.hpp"
#include "driver/analysis/exportable.hpp"

namespace phasebound::cli {

[[nodiscard]] Outcome refine(const Settings& settings, const Log& log);
[[nodiscard]] Outcome exportRelations(const Settings& settings, const Log& log);

} // namespace phasebound::cli
