// A function together with all that it calls. A callee is inlined, so that values pass both ways, or its
// summary is. One that is recursive, or for which the code has grown too large, becomes a procedure that runs on its
// own.
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/tree/meaning.hpp"

namespace phasebound::frontend::c {

/// How the callees of a function are seen.
struct Callees {
  /// Those that are inlined although they have a summary.
  std::set<std::string> inlined;
  /// Those of which nothing is followed. See lowering/opaque.hpp.
  std::set<std::string> opaque;
  /// See Detail::isForParts. A callee with an obstacle is then opaque too.
  bool areForParts = false;
  /// See Detail::allReturn.
  bool allReturn = false;
  /// See Instruction::checks.
  bool keepChecks = false;
};

/// It has no Call and no Stop, and its nodes have their whole names.
[[nodiscard]] Code linked(const Unit& unit, const std::string& function, const CostModel& cost,
                          const Knowledge& knowledge, const Callees& callees);

} // namespace phasebound::frontend::c
