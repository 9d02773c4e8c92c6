// Two results for the functions of a C program: which have a higher class than before, and what made it so.
#pragma once

#include "driver/compare/stored.hpp"

namespace phasebound::driver {

struct Versions {
  /// Whether they are of several files, or have other functions. Then only a higher class is a regression.
  bool goByClass = false;
  std::vector<Finding> rises;
  /// Of the second, as `findingsIn` gives them.
  std::vector<Finding> others;
  Names added;
  Names vanished;
  /// Each with its earlier name first.
  std::vector<std::pair<std::string, std::string>> renamed;
  bool haveCommonFunction = false;
};

[[nodiscard]] Versions versionsOf(const StoredTable& before, const StoredTable& after);

} // namespace phasebound::driver
