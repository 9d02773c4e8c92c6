// A transition system each of whose runs costs what an evaluation of some cost relations does, for lower bounds.
//
// A run goes down into one call of each equation, and must complete the calls before that one. A complete evaluation
// is built from its leaves upward, which needs no stack: it starts from a base case with any values, adds one equation
// on top at a time, and may end once it has the arguments that were asked for. Its cost is collected in a variable,
// and paid only then.
#pragma once

#include "crs/relations.hpp"

namespace phasebound::crs {

/// The entry keeps its parameters. A run without end says nothing, unless its cost grows without end too.
[[nodiscard]] TransitionSystem exactSystemOf(const CostRelations& relations);

} // namespace phasebound::crs
