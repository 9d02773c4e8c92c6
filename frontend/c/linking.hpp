// A function together with all that it calls. A callee is inlined, so that values pass both ways, or its
// summary is. One that is recursive, or for which the code has grown too large, becomes a procedure that runs on its
// own.
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/program.hpp"

namespace phasebound::frontend::c {

/// It has no `call` and no `stop`, and its nodes have their whole names. The summaries of `inlined` are not used.
[[nodiscard]] Code linked(const Unit& unit, const std::string& function, const CostModel& cost,
                          const Knowledge& knowledge, const std::set<std::string>& inlined);

} // namespace phasebound::frontend::c
