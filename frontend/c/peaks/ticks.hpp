// Ticks that may be negative, as a level that each procedure keeps from its own start.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// With a tick of the difference at each change of the variable with this name. `code` has no memory.
[[nodiscard]] Code withChangesAsTicks(Code code, const std::string& variable);

/// By node, the sum of the ticks since the start of its procedure, if that is one number on every path. Procedures
/// that it calls are left out.
[[nodiscard]] std::vector<std::optional<Rational>> constantLevelsIn(const Code& code);

} // namespace phasebound::frontend::c
