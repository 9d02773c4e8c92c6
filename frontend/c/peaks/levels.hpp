// From requests, releases and negative ticks to plain costs, such that the worst cost of the result is at least the
// peak (Albert, Genaim and Gómez-Zamalloa, ISMM 2007). Each procedure gets two versions:
//
//     peak    Wherever the level has risen, a run may stop and pay what is held. At a call it either pays that and
//             goes into the callee's peak version for good, or calls the net version and goes on.
//     net     It pays what is still held when it returns. It is left out where that is nothing.
//
// So the depth of a recursion is the cost of one path down its tree of calls, which is a loop.
#pragma once

#include "frontend/c/code/code.hpp"
#include "frontend/c/tree/meaning.hpp"

namespace phasebound::frontend::c {

struct Levelled {
  /// Its costs are CountWork and CountTicks.
  Code code;
  /// Whether the function has given back all that it took when it returns.
  bool isBalanced = false;
};

/// `code` has no memory. `whole` is the symbol for the cost of its function. With `isForParts` there is one version,
/// and a call pays its callee's peak.
[[nodiscard]] Levelled levelled(Code code, const CostModel& cost, const Symbol& whole, bool isForParts);

} // namespace phasebound::frontend::c
