// A transition system as cost equations, one on each line, and its invariants. See core/support/stages.hpp.
#pragma once

#include "core/support/stages.hpp"
#include "frontend/system.hpp"

namespace phasebound::frontend {

[[nodiscard]] std::string listingOf(const TransitionSystem& system);
/// Empty if each edge has the parameters of its source, uses only its own variables, and gives each call its arguments.
[[nodiscard]] std::string flawIn(const TransitionSystem& system);

} // namespace phasebound::frontend
