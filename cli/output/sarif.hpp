// Findings in SARIF 2.1.0, which code hosts show beside the source.
#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/table.hpp"

namespace phasebound::cli {

/// Code hosts want a place for each finding, so one without a file of its own is put at the start of `fallback`.
[[nodiscard]] std::string sarifText(const std::vector<Finding>& findings, const std::string& fallback);

} // namespace phasebound::cli
