// A run that leaves an object is undefined, and shows nothing about the worst cost. The memory behind an input can be
// as large as a run needs, but the size of any other object is fixed by the code. So for a lower bound, each access to
// one gets a test, and the run ends where that fails:
//
//     int a[4];  a[i] = 0;      becomes      if (i < 0 || i > 3) stop;  a[i] = 0;
//
// Where the place of an access is not followed, neither is its test, and no witness gets past it.
// A divisor and the count of a shift are tested likewise.
#pragma once

#include "frontend/c/memory/promotion.hpp"

namespace phasebound::frontend::c {

/// Whether some access needs such a test.
[[nodiscard]] bool mayAccessInvalidly(Memory& memory);
/// The code of `memory` with the tests.
[[nodiscard]] Code withAccessesTested(Memory& memory);

} // namespace phasebound::frontend::c
