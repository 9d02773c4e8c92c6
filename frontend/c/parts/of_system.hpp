#pragma once

#include "frontend/c/integers/arithmetic.hpp"

namespace phasebound::frontend::c {

/// A transition system as a flow graph, so that its loops get symbols as those of C do. A loop iterates each time that
/// a run goes on into it from its head, and its symbol has the first line of such a rule, in the file `path`. The
/// locations of a component where a rule has several calls are procedures.
[[nodiscard]] PlainGraph plainGraphOf(const TransitionSystem& system, const std::string& path);

} // namespace phasebound::frontend::c
