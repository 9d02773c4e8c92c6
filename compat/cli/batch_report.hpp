// An unqualified call finds these by its argument, whose type was released in cli.
#pragma once

#include "cli/report/batch_report.hpp"

namespace phasebound::driver {

using cli::batchReport;

} // namespace phasebound::driver
