#pragma once

#include <string>

namespace phasebound::frontend::c {

/// C with plain characters for typographic ones such as `≤`, as Source gives them. Literals keep their bytes, since
/// those are their values.
[[nodiscard]] std::string withPlainCode(std::string_view text);

} // namespace phasebound::frontend::c
