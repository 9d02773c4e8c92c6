// The times of a comparison as plots for a paper.
#pragma once

#include "cli/output/comparison_tables.hpp"

namespace phasebound::cli {

/// By the name of each file, its text. `cactus` has the time in which each configuration solves so many programs, and
/// `scatter-N` the times of the N-th against those of the first. Each is there as `.svg`, and as `.tex` for pgfplots.
[[nodiscard]] std::map<std::string, std::string> plotsOf(const Results& results);

} // namespace phasebound::cli
