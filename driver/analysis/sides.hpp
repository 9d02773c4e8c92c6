// The two sides of an answer. They take turns, since each can end the search for the other.
#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::driver {

/// By the built-in solver alone.
[[nodiscard]] upperbound::Analysis upperBoundOf(const Input& input, const Question& question);

/// Sets the answer's analysis and witness, and without a bound its conditional one.
void findBothSides(const Input& input, const Question& question, CostAnswer& answer);

} // namespace phasebound::driver
