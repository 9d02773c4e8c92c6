// Recurrent sets (Gupta, Henzinger, Majumdar, Rybalchenko and Xu, POPL 2008). The guard of a cycle is narrowed until a
// iteration leads from it into itself: a constraint that an iteration may break must not fall, or must hold after the
// iteration.
#pragma once

#include "lowerbound/path.hpp"

namespace phasebound::lowerbound {

/// Sets over the variables of `cycle`. From each solution the cycle can be taken, and leads to another with the same
/// chosen values. With `mustCost`, each of those iterations costs something.
[[nodiscard]] std::vector<Guard> recurrentSetsOf(const Path& cycle, bool mustCost);

} // namespace phasebound::lowerbound
