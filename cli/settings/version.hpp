#pragma once

#include <string>

namespace phasebound::cli {

/// Such as "0.1.0".
[[nodiscard]] std::string programVersion();

} // namespace phasebound::cli
