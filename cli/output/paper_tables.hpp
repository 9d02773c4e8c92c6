// The tables of a comparison that a paper has.
#pragma once

#include "cli/output/comparison_tables.hpp"

namespace phasebound::cli {

/// A row for each program, with the class and the time of each configuration.
[[nodiscard]] Table programsTable(const Results& results);
/// A row for each folder and one for all, with what each configuration solves.
[[nodiscard]] Table foldersTable(const Results& results);
/// The summary of the programs that every configuration solves.
[[nodiscard]] Table commonTable(const Results& results);

} // namespace phasebound::cli
