// From Clang's tree to a typed function. Only control flow, side effects and the order of evaluation are decided here.
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/tree/meaning.hpp"

namespace phasebound::frontend::c {

struct LoweringOptions {
  const Knowledge& knowledge;
  /// Whether `tick` marks a cost. Otherwise it is a function as any other.
  bool countsTicks = false;
  /// Whether the work of functions without a body costs.
  bool countsWork = false;
  /// Whether a run starts here. Then `main` sets the globals and runs the constructors, and a recursive function only
  /// calls itself.
  bool isEntry = false;
  /// See Detail::isForParts.
  bool isForParts = false;
  /// It decides which frames and blocks are requested and released (see resources.hpp).
  CostModel cost;
  /// See Instruction::checks.
  bool keepsChecks = false;
  /// The keys of the global variables that an entry declares. Without it, all that the function or a callee names.
  std::optional<std::set<std::string>> globals;
};

[[nodiscard]] Code lowered(const Unit& unit, const std::string& function, const LoweringOptions& options);

/// What stores the pointers of a global variable's initialiser.
[[nodiscard]] Code loweredInitialiser(const Unit& unit, const std::string& key, const LoweringOptions& options);

} // namespace phasebound::frontend::c
