// From a name that a bound may have, such as `subj->input.len`, back to the expression of C.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// The key of the one global variable with this name.
[[nodiscard]] std::optional<std::string> keyOfGlobal(const Unit& unit, const std::string& name);

/// The place that `name` means in `function`. `[*]` is any element. Nothing if it begins with no single variable, or
/// has a member that the program never names.
[[nodiscard]] std::optional<Syntax> placeNamed(const std::string& name, const Syntax& function, const Unit& unit);

} // namespace phasebound::frontend::c
