// Bounding a C function. The ends of types stay out of the first system that is solved, so that the bound is over the
// inputs and not 4294967295. They are the last resort. Where values may wrap around, a condition under which they do
// not may give a better bound.
#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::driver {

using Solve = std::function<upperbound::Analysis(const Input&)>;

/// A bound for all inputs. `input` must be of a C function, as for `boundFunction`.
[[nodiscard]] upperbound::Analysis analysedFunction(const Input& input, const Question& question, const Solve& solve);
/// Sets the answer's analysis and conditional bound, and warns of the wraps that they suffer from.
void boundFunction(const Input& input, const Question& question, const Solve& solve, CostAnswer& answer);
/// For an answer that is left open: the places where wrap-around may be the cause.
[[nodiscard]] Names wrapWarnings(const Input& input);

} // namespace phasebound::driver
