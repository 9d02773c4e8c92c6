// The variables of a C function's system, as a reader of its source would call them.
#pragma once

#include "frontend/c/code/code.hpp"
#include "frontend/system.hpp"

namespace phasebound::driver {

inline constexpr const char* shownMemory = "<memory>";

/// A variable that several scopes have gets a prime only where two of them meet, and one that the source has no name
/// for is in angle brackets. The inputs keep their names.
[[nodiscard]] frontend::TransitionSystem withNamesOfSource(frontend::TransitionSystem system,
                                                           const frontend::c::Code& code);

} // namespace phasebound::driver
