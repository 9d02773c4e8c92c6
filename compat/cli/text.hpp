// An unqualified call finds these by its argument, whose type was released in cli.
#pragma once

#include "cli/output/text.hpp"

namespace phasebound::driver {

using cli::competitionReport;
using cli::lowerBoundText;
using cli::obstaclesText;
using cli::sourceLoopsText;
using cli::textReport;

} // namespace phasebound::driver
