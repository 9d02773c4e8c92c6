// Runs Clang on one file.
#pragma once

#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

[[nodiscard]] Reading readingOf(const ParseRequest& request);

} // namespace phasebound::frontend::c
