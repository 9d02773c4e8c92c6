#pragma once

#include <string>

namespace phasebound::core {

inline constexpr std::size_t digestLength = 32;

/// A hash of 128 bits (XXH3), in hexadecimal digits. Two texts do not share one by chance.
[[nodiscard]] std::string digestOf(std::string_view bytes);

} // namespace phasebound::core
