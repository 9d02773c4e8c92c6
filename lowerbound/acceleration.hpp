// From one round of a loop to any number of them (Frohn, TACAS 2020; Frohn and Fuhs, STTT 2022). Each variable needs
// a closed form, and each constraint of the guard a reason why it holds in every round: it is linear or concave in the
// number of rounds and holds at both ends, or it only rises.
#pragma once

#include "frontend/run/interpreter.hpp"
#include "lowerbound/stretch.hpp"

namespace phasebound::lowerbound {

/// `cycle`, where each chosen variable that has to follow the parameters is at one of its ends. The others are then
/// the same in every round. `variant` 0 is the usual choice, and any other a random one.
[[nodiscard]] Stretch withChoicesMade(Stretch cycle, int variant, Random& random);

/// One round of `cycle` or more. A variable that is overwritten must start as if a round had gone before.
[[nodiscard]] std::optional<Stretch> accelerated(const std::shared_ptr<const Stretch>& cycle, int variant);

} // namespace phasebound::lowerbound
