// The search for a real run that costs more than a formula allows. Inputs are only tried to find one: that none is
// found proves nothing.
#pragma once

#include "driver/analysis/answering.hpp"
#include "driver/answers/formula.hpp"

namespace phasebound::driver {

/// If it finds one, it puts that into `verdict`.
[[nodiscard]] bool refutes(const Formula& claim, const Answered& answered, const Question& question, Verdict& verdict);

} // namespace phasebound::driver
