// The proof of a bound. Each node's potential is a sum of its pieces, with weights that a linear program finds: on
// every leaf, and in every case of the pieces there, it must pay for the leaf and for the nodes that the leaf goes on
// to.
#pragma once

#include "certify/pieces/basis.hpp"

namespace phasebound::certify {

struct Goal {
  upperbound::Bound bound;
  Names variables;
  Rational slack;
  /// Whether a multiple of the bound, with a constant added, will do.
  bool mayGrow = false;
};

struct BoundProof {
  upperbound::Bound bound;
  checker::Proof proof;
};

/// Throws Unproved if there are no such weights.
[[nodiscard]] BoundProof boundProof(const Versions& versions, const Basis& basis, const Goal& goal,
                                    checker::Terms& terms);

} // namespace phasebound::certify
