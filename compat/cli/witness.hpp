#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::frontend {

using lowerbound::Witness;

} // namespace phasebound::frontend
