// Entries of tables, read from their initialisers.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// The initialisers that a place may have, if it lies in a global variable that never changes. Zeros are left out.
[[nodiscard]] std::optional<std::vector<const Syntax*>> fixedItemsAt(const Syntax& place, const Unit& unit);

} // namespace phasebound::frontend::c
