// The highest level that the cost of an evaluation reaches, where negative costs give back, as the cost of other
// relations (Albert, Genaim and Gómez-Zamalloa, ISMM 2007). Each relation C gets the level as an input, in two
// versions:
//
//     C_net(x, l, l')   costs nothing, and hands back the level at its end
//     C(x, l)           completes some of its calls by their net versions, and goes into the next or pays the level
#pragma once

#include "crs/relations.hpp"

namespace phasebound::crs {

/// The entry keeps its parameters.
[[nodiscard]] CostRelations withPeakAsCost(const CostRelations& relations);

} // namespace phasebound::crs
