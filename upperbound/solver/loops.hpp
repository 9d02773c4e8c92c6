// Finds limits for the loops of a procedure, upstream first. Visits and sizes depend on each other, so each loop is
// gone over again until nothing improves.
#pragma once

#include "upperbound/visits/technique.hpp"

namespace phasebound::upperbound {

struct SolverOptions {
  RankingClass ranking = RankingClass::any;
  /// The names of the techniques that are switched off.
  std::set<std::string> disabled;
  /// Whether each loop that was summed gets a derivation. Finding its formula takes about as long as the sum did.
  bool derivesSums = true;
  /// Given the class of a bound so far, a class that the worst cost is known to reach. The search for a better class
  /// stops there.
  std::function<Growth(Growth)> classReached;
  bool isContentWithAnyBound = false;
  /// It divides the budgets of summation and of the search. Where a system is made of summaries, what they find at
  /// all they find early.
  std::size_t thrift = 1;
  /// Words for a variable or an expression in the reason why a loop has no bound.
  std::function<std::string(const std::string&)> describe = [](const std::string& text) { return "`" + text + "`"; };

  [[nodiscard]] std::vector<SizeTechnique> sizeTechniques() const;
};

/// Whether the steps of `loop` that have no visit bound cost nothing, so that they need none.
[[nodiscard]] bool costsNothing(const Procedure& procedure, const StepSet& loop);

/// An outcome for each of `procedure.loops()`, with the class of its visits. `sizes` must be of this procedure.
[[nodiscard]] std::vector<LoopOutcome> limitLoops(Procedure& procedure, Sizes& sizes, const SolverOptions& options);

} // namespace phasebound::upperbound
