// C leaves the order of most operands open, and the code has them from left to right. A variable that one operand
// writes and another one accesses could tell that order from another, so it is made arbitrary.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// `code` has only integers. The result has the runs of every order.
[[nodiscard]] Code inAnyOrder(Code code);

} // namespace phasebound::frontend::c
