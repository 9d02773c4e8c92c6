#pragma once

#include "compat/frontend/translator.hpp"

namespace phasebound::frontend::c {

/// The lines where a value that a loop depends on may leave its range, for all that invariants can tell.
[[nodiscard]] std::vector<std::size_t> wrappingLines(const Draft& draft);

} // namespace phasebound::frontend::c
