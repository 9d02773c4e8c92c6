// Two relative bounds of one function, held against each other. A symbol counts as one more size.
#pragma once

#include "driver/compare/matching.hpp"

namespace phasebound::driver {

struct RelativeRise {
  /// As in "has a new loop that may not end".
  std::string text;
  /// The one to look at, if there is one.
  std::optional<Symbol> symbol;
};

/// A higher class in the inputs, in all sizes together, or in the terms that have one symbol; or a new loop or
/// recursion without a bound. Nothing unless `old` has a relative bound.
[[nodiscard]] std::optional<RelativeRise> relativeRiseOf(const FunctionAnswer& answer, const FunctionAnswer& old,
                                                         const Matching& matching);

} // namespace phasebound::driver
