// A page for several C functions: their table, and the source with each loop's bound in its margin.
#pragma once

#include "cli/output/functions_table.hpp"

namespace phasebound::cli {

[[nodiscard]] std::string projectReport(const ProjectAnswer& table, const std::vector<Source>& sources);

} // namespace phasebound::cli
