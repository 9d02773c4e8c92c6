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

/// The cost relations that were solved, one equation each. Empty if the bound comes from none.
[[nodiscard]] core::Names equationsOf(const upperbound::Analysis& analysis);

/// One of the versions that refinement has made of a loop.
struct Phase {
  /// The location of the input, and the relation of this version.
  std::string loop;
  std::string relation;
  /// What holds there, and not in all other versions.
  std::string condition;
};

[[nodiscard]] std::vector<Phase> phasesOf(const upperbound::Analysis& analysis);

} // namespace phasebound::driver
