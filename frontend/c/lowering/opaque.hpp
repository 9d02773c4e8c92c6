#pragma once

#include "frontend/c/code/knowledge.hpp"

namespace phasebound::frontend::c {

/// Stands for the body of `function` where that is not followed. It costs the symbol `cost(function)`, and may store to
/// all that the body can reach.
[[nodiscard]] Code opaqueBody(const Unit& unit, const std::string& function, const Knowledge& knowledge);

/// Costs that symbol.
[[nodiscard]] op::CountWork wholeCostOf(const Syntax& function, const Knowledge& knowledge);

} // namespace phasebound::frontend::c
