// Recurrent sets (Gupta, Henzinger, Majumdar, Rybalchenko and Xu, POPL 2008). The guard of a cycle is narrowed until a
// round leads from it into itself: a constraint that a round may break must not fall, or must hold after the round.
#pragma once

#include "lowerbound/stretch.hpp"

namespace phasebound::lowerbound {

/// Sets over the variables of `cycle`. From each solution the cycle can be taken, and leads to another with the same
/// chosen values. With `mustCost`, each of those rounds costs something.
[[nodiscard]] std::vector<Guard> recurrentSetsOf(const Stretch& cycle, bool mustCost);

} // namespace phasebound::lowerbound
