// A bound under a condition, where there is none without. Each run that defeats a bound needs something of the inputs,
// and the opposite of one such need is a candidate. Candidates add up until no such run is left.
#pragma once

#include "driver/analysis/function.hpp"

namespace phasebound::driver {

/// The analysis that `--assume` with these question would give.
using SolveUnder = std::function<upperbound::Analysis(const Input&, const Question&)>;

/// Nothing if no condition is found that lets a run take a loop and gives a bound.
[[nodiscard]] std::optional<ConditionalBound> conditionalBoundOf(const Input& input, const Question& question,
                                                                 const SolveUnder& solve);

} // namespace phasebound::driver
