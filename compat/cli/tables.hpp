// An unqualified call finds these by its argument, whose type was released in cli.
#pragma once

#include "cli/output/comparison_tables.hpp"

namespace phasebound::driver {

using cli::conflictsTable;
using cli::countsOf;
using cli::differencesTable;
using cli::pairsTable;
using cli::rowsTable;
using cli::summaryTable;
using cli::timesOf;

} // namespace phasebound::driver
