// From one iteration of a loop to any number of them (Frohn, TACAS 2020; Frohn and Fuhs, STTT 2022). Each variable
// needs a closed form, and each constraint of the guard a reason why it holds in every iteration: it is linear or
// concave in the number of iterations and holds at both ends, or it only rises.
#pragma once

#include "frontend/run/interpreter.hpp"
#include "lowerbound/path.hpp"

namespace phasebound::lowerbound {

/// `cycle`, where each chosen variable that has to follow the parameters is at one of its ends. The others are then
/// the same in every iteration. `variant` 0 is the usual choice, and any other a random one. With
/// `takesSmallSteps`, the usual choice also puts the others at a constant end.
[[nodiscard]] Path withChoicesMade(Path cycle, int variant, bool takesSmallSteps, Random& random);

/// One iteration of `cycle` or more. A variable that is overwritten must start as if an iteration had gone before. One
/// that is divided must start where no iteration leaves a remainder.
[[nodiscard]] std::optional<Path> accelerated(const std::shared_ptr<const Path>& cycle, int variant);

} // namespace phasebound::lowerbound
