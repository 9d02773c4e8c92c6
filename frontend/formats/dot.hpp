#pragma once

#include "phasebound/frontend/formats/writing.hpp"

namespace phasebound::frontend {

/// A picture for Graphviz. An edge shows its guard, the values that it changes, and its cost if that is not 1.
[[nodiscard]] Written writeDot(const TransitionSystem& system);

} // namespace phasebound::frontend
