// Text from an input, made safe to show.
#pragma once

#include <string>

namespace phasebound::core {

/// `text` in valid UTF-8. A byte that is no part of a character is taken for Latin-1.
[[nodiscard]] std::string validUtf8(std::string_view text);

/// The same, with a blank for each character that could end a line, steer a terminal or reorder what is shown.
[[nodiscard]] std::string withoutControls(std::string_view text);

} // namespace phasebound::core
