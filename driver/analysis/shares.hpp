// What each loop of the input adds to the total. Each is bounded on its own, as the only thing that costs.
#pragma once

#include "driver/analysis/function.hpp"

namespace phasebound::driver {

[[nodiscard]] std::vector<SourceLoop> sourceLoopsOf(const Input& input, const Question& question, const Solve& solve);

} // namespace phasebound::driver
