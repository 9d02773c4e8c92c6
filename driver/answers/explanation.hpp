// The derivation of a bound in the user's words: loops by their lines, and phases by their conditions.
#pragma once

#include "upperbound/strategy.hpp"

namespace phasebound::driver {

struct Reason {
  /// "the loop on line 21, while y < z"
  std::string subject;
  std::string technique;
  /// Each a label, such as "visit bound", and its text.
  std::vector<std::pair<std::string, std::string>> facts;
};

/// One for each derivation of `analysis`. With `isC`, locations are told by their lines and not by their names.
[[nodiscard]] std::vector<Reason> reasonsOf(const upperbound::Analysis& analysis, bool isC);

} // namespace phasebound::driver
