// One source of results, with the programs under its own names.
#pragma once

#include "driver/compare/results.hpp"
#include "frontend/text/source.hpp"

namespace phasebound::driver {

struct Sheet {
  struct Entry {
    std::string program;
    std::string configuration;
    Row row;
  };

  std::vector<Entry> entries;
  std::map<std::string, std::string> lowerBounds;
  /// The configurations with a class that is more than a degree.
  std::set<std::string> withClasses;
  /// The rows and columns that were left out.
  Names warnings;
  /// What shows that the source has lost its end. Empty if nothing does.
  std::string cut;
  /// How many jobs of a batch it holds, and how many that batch has by their own account.
  std::size_t jobsSeen = 0;
  std::size_t jobsInAll = 0;
};

/// A table has a column of programs, and one for each tool. `lower` holds lower bounds, and TOOL_seconds times. A
/// batch's results.csv is read too.
[[nodiscard]] Sheet sheetOf(const Source& source);
/// The same for a file, or for the folder of a batch.
[[nodiscard]] Sheet readSheet(const std::string& path);

} // namespace phasebound::driver
