#pragma once

#include "cli/output/table.hpp"
#include "cli/settings/settings.hpp"
#include "driver/compare/comparison.hpp"

namespace phasebound::cli {

/// A row for each configuration: its count in each class, and its times.
[[nodiscard]] Table summaryTable(const Results& results);
/// A row for each program under each configuration.
[[nodiscard]] Table rowsTable(const Results& results);
[[nodiscard]] Table pairsTable(const Results& results, const Comparison& comparison);
/// A row for each program on which two configurations differ.
[[nodiscard]] Table differencesTable(const Results& results, const Comparison& comparison);
[[nodiscard]] Table conflictsTable(const Results& results, const Comparison& comparison);

struct Times {
  double median = 0;
  double total = 0;
};

/// To a thousandth, or empty.
[[nodiscard]] std::string secondsText(std::optional<double> seconds);
[[nodiscard]] std::optional<Times> timesOf(const Column& column);
[[nodiscard]] std::map<Grade, std::size_t> countsOf(const Column& column);

} // namespace phasebound::cli
