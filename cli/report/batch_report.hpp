#pragma once

#include "cli/settings/settings.hpp"
#include "driver/compare/results.hpp"

namespace phasebound::cli {

/// The summary, two plots, and a table to sort and filter.
[[nodiscard]] std::string batchReport(const Results& results);

} // namespace phasebound::cli
