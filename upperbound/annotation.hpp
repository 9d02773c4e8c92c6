// A sum or an unfolding finds a cost without a ranking function. Whoever reads its derivation still wants to know what
// counts the iterations of each loop, so that is taken from the analysis by visit bounds.
#pragma once

#include "upperbound/strategy.hpp"

namespace phasebound::upperbound {

/// Fills in the functions and increases of the derivations of `exact`, and its loops. `ranked` is the analysis of the
/// same input by visit bounds, which may have no bound. A loop that it has no function for gets what its head tests.
void annotate(Analysis& exact, const Analysis& ranked);

} // namespace phasebound::upperbound
