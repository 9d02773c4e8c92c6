#pragma once

#include "cli/settings/settings.hpp"
#include "driver/compare/review.hpp"

namespace phasebound::cli {

/// A line for each, with its place.
[[nodiscard]] Names regressionLines(const Review& review);
/// In the schema phasebound.comparison/1.
[[nodiscard]] std::string jsonReport(const Review& review);

} // namespace phasebound::cli
