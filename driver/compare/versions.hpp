// Two results for the functions of a C program: which have a higher class than before, and what made it so.
#pragma once

#include "driver/answers/table.hpp"

namespace phasebound::driver {

struct Versions {
  /// Whether they are of several files. Then only a higher class is a regression, and a function may go away.
  bool areProjects = false;
  std::vector<Finding> rises;
  /// Of the second, as `findingsIn` gives them.
  std::vector<Finding> others;
};

/// Whether the file is one answer of `analyze`, for a function of C or for several.
[[nodiscard]] bool isAnswerForC(const std::string& path);

/// Nothing unless `sources` are two such results.
[[nodiscard]] std::optional<Versions> versionsOf(const std::vector<std::string>& sources);

} // namespace phasebound::driver
