// A loop that clears a bit of a word in each iteration, or moves its bits one way, ends within the word's width. No
// linear function of the word says so, so it gets a companion that counts the bits that may still be set.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// `code` has only integers. For `x &= x - 1`, `x <<= c`, `x >>= c` and `x /= c` in a loop that tests `x`.
[[nodiscard]] Code withBitCounts(Code code);

} // namespace phasebound::frontend::c
