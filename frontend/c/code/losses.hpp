// Why the tests of a loop cannot be followed, in the program's own terms.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// For the loop on `lines`: where a value that decides whether it goes on becomes arbitrary, as in "`n` is overwritten
/// on line 9 with a value from memory". Nothing if there is no such value. `code` is without memory.
[[nodiscard]] std::optional<std::string> lossIn(const Code& code, const std::vector<std::size_t>& lines);

/// The same for the loop on the sorted `nodes`, in words that need no lines, as in "it waits for a device".
[[nodiscard]] std::optional<std::string> reasonIn(const Code& code, const std::vector<Node>& nodes);

} // namespace phasebound::frontend::c
