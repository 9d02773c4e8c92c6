#pragma once

#include "driver/input/input.hpp"
#include "upperbound/strategy.hpp"

namespace phasebound::driver {

/// The system that another solver gets. Under a Deadline it is the best found in time.
[[nodiscard]] upperbound::Analysis exportable(const Input& input, const Question& question, Names& warnings);

} // namespace phasebound::driver
