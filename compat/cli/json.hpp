// An unqualified call finds these by its argument, whose type was released in cli.
#pragma once

#include "cli/output/json.hpp"

namespace phasebound::driver {

using cli::jsonReport;

} // namespace phasebound::driver
