// An unqualified call finds these by its argument, whose type was released in cli.
#pragma once

#include "cli/settings/options.hpp"

namespace phasebound::driver {

using cli::itemsOf;

} // namespace phasebound::driver
