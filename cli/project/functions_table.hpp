// The answer for several C functions, in each format.
#pragma once

#include "cli/input/input.hpp"
#include "cli/running/outcome.hpp"

namespace phasebound::cli {

/// It also writes the report, if the settings ask for one.
[[nodiscard]] Outcome tableOfFunctions(const File& file, const Settings& settings, const Log& log);

/// Adds the table of all functions to `answer`, which is that of a file's only own function, in text or JSON.
[[nodiscard]] Outcome withIncludedFunctions(Outcome answer, File file, const Settings& settings, const Log& log);

/// For a run whose time was up before its files were read.
[[nodiscard]] std::string sarifAtTimeLimit(const Settings& settings);

} // namespace phasebound::cli
