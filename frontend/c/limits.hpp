// Holds the user's limits of loops against the code. A run that would go past a limit is left out, so a limit that no
// run can keep would leave out all that follows the loop. A limit that only some inputs or data break is another
// matter: it says that those do not occur.
#pragma once

#include "frontend/c/model.hpp"

namespace phasebound::frontend::c {

/// The limits of `knowledge` that, at some place in a run of `function`, every run goes past.
[[nodiscard]] std::set<LoopKey> refutedLimits(const Unit& unit, const std::string& function, Integers integers,
                                              Knowledge knowledge);

} // namespace phasebound::frontend::c
