// A recursion that counts its own depth in memory, and stops at a limit:
//
//     if (p->depth >= 1000) return false;
//     p->depth++;
//     if (!parse_value(p)) return false;       a failure may leave the counter as it is
//     p->depth--;
//
// Each function is followed path by path, with the counter as its value at the entry plus a constant. Its summary tells
// those constants apart by its result. If each recursive call is made at a known distance from the entry's value, and
// some function on each cycle tests the counter and raises it, then the tests see rising values below the limit.
#pragma once

#include "frontend/c/code/knowledge.hpp"

namespace phasebound::frontend::c {

inline constexpr const char* guardsName = "depth-guards";

struct DepthGuard {
  /// Those whose recursive calls all come after the test, and with a higher counter.
  Names functions;
  /// The most calls of them that are active at once, provided that every cycle has one.
  Rational depth;
  Names assumptions;
};

/// One for each counter. `reached` has all that the `members` of the recursion may call, and these.
[[nodiscard]] std::vector<DepthGuard> depthGuardsOf(const Unit& unit, const Names& members, const Names& reached,
                                                    const Knowledge& knowledge);

} // namespace phasebound::frontend::c
