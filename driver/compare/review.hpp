// Stored results set side by side, and whether the later ones may pass a check for regressions.
#pragma once

#include "driver/answers/table.hpp"
#include "driver/compare/comparison.hpp"
#include "driver/question.hpp"

namespace phasebound::driver {

struct Review {
  Results results;
  Comparison comparison;
  /// Where a later source does worse than the first.
  std::vector<Finding> regressions;
  /// Whether some of them are C functions whose class rose.
  bool hasRises = false;
  /// Of the later of two results for C: the runs that never end, and the files that were left out.
  std::vector<Finding> others;
  /// What keeps the comparison from showing that nothing has become worse.
  Names doubts;
  /// About the programs that only a later source has. They may just be new.
  Names unmatched;
  /// Of two results for C: the functions that only one has, and those that have another name, with the earlier first.
  Names added;
  Names vanished;
  std::vector<std::pair<std::string, std::string>> renamed;

  [[nodiscard]] bool passes() const { return regressions.empty() && doubts.empty(); }
};

/// `sources` are as for readResults. The last must keep `limits`, which are as for brokenLimitsIn.
[[nodiscard]] Review reviewed(const Names& sources, const std::vector<Value>& limits = {});

} // namespace phasebound::driver
