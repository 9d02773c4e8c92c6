// A witness in words.
#pragma once

#include "lowerbound/witness.hpp"
#include "upperbound/bound/growth.hpp"

namespace phasebound::driver {

using lowerbound::Witness;

struct WitnessWords {
  /// "polynomial", "nonpoly", "unbounded" or "infinite".
  std::string kind;
  /// "Omega(n^2)" for a polynomial.
  std::string complexity;
  /// The name of the number that the family grows with.
  std::string parameter;
  /// Of each input.
  core::Names inputs;
  std::string cost;
  /// The lines on the way, in order.
  std::vector<std::size_t> path;
  std::string recurrentSet;

  explicit WitnessWords(const Witness& witness);
};

/// Some lines on the family, or on the path and the set. `upper` is the class of the upper bound.
[[nodiscard]] std::string witnessText(const Witness& witness, std::optional<upperbound::Growth> upper);

/// The class of a witness of the kind `polynomial`.
[[nodiscard]] upperbound::Growth polynomialGrowthOf(const lowerbound::Witness& witness);

} // namespace phasebound::driver
