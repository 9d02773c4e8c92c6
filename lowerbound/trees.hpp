// A recursion that calls itself twice, each time with its arguments moved by constants. Where its guard holds at the
// corners of a triangle it holds inside, so a whole tree of calls is there, and the cost is exponential.
#pragma once

#include "lowerbound/witness.hpp"

namespace phasebound::lowerbound {

/// `witness` has a path to its head, and two branches. Each call of them must be free to stop, and no cost negative.
/// This gives it a family on which the tree grows.
[[nodiscard]] std::optional<Witness> withTreeOfCalls(Witness witness, Random& random);

} // namespace phasebound::lowerbound
