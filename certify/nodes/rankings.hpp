// The functions by which the solver bounded visits, on the nodes of a proof.
#pragma once

#include "certify/nodes/versions.hpp"
#include "upperbound/procedure/solution.hpp"

namespace phasebound::certify {

struct Counting {
  /// The solver's technique.
  std::string rule;
  /// The functions of each version, in the technique's order, over the parameters of its location.
  std::map<Node, std::vector<Polynomial>> functions;
  /// Those of its logarithms.
  std::vector<Rational> bases;
};

/// Those of `solution`, whose relations are these versions.
[[nodiscard]] std::vector<Counting> countingsOf(const upperbound::Solution& solution,
                                                const std::map<Node, std::size_t>& versions);
/// Those that the solver finds on the versions themselves.
[[nodiscard]] std::vector<Counting> countingsOf(const Versions& versions);

/// The system of the versions, without the edges that only stop where a run can go on.
[[nodiscard]] TransitionSystem withoutIdleEnds(const Versions& versions);

/// The bases of the logarithms in `bound`.
[[nodiscard]] std::vector<Rational> basesIn(const upperbound::Bound& bound);

} // namespace phasebound::certify
