// A compilation database, read by Clang's own parsers of its entries, response files and options.
#pragma once

#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

/// The folder of each entry must be absolute.
[[nodiscard]] Database databaseIn(std::string_view text);

} // namespace phasebound::frontend::c
