#pragma once

#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

/// A file that cannot be read, or is not in ELF, has none.
[[nodiscard]] ObjectFiles machineCodeIn(const Words& paths);

} // namespace phasebound::frontend::c
