// The search for a proof of an answer that is known. It tries the analyser's own refinement, the program's loops as
// they are, and then finer versions of them. Each has a budget, and nothing is returned that the steps do not show.
#pragma once

#include "certify/pieces/potentials.hpp"
#include "upperbound/strategy.hpp"

namespace phasebound::certify {

struct Subject {
  checker::Program program;
  std::vector<Guard> precondition;
};

/// `analysis` only says what to try.
[[nodiscard]] std::optional<BoundProof> findBoundProof(const Subject& subject, Goal goal,
                                                       const upperbound::Analysis& analysis);
[[nodiscard]] std::optional<checker::Proof> findTerminationProof(const Subject& subject);

} // namespace phasebound::certify
