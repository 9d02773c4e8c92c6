// The proof of a bound that is visits times maxima. Each potential is a polynomial in the quantities of its node, with
// positive weights. At a leaf, the quantities that are owed are replaced by estimates, one at a time, and what is left
// is compared term by term. One linear program finds the weights, and how much of each debt goes to each estimate.
#pragma once

#include "certify/pieces/potentials.hpp"
#include "certify/quantities/holdings.hpp"

namespace phasebound::certify {

struct Approach {
  Sizes sizes = Sizes::needed;
  /// The most quantities in a product, beside logarithms and a power.
  std::size_t degree = 1;
  /// Whether a product has at most one counter. Where one maximum bounds them all, far fewer products will do.
  bool hasOneCounter = false;
};

/// The likeliest first.
[[nodiscard]] std::vector<Approach> approachesFor(const upperbound::Bound& bound);

/// Nothing if there is no such potential, however much work is allowed.
[[nodiscard]] std::optional<BoundProof> monotoneProof(const Versions& versions, const std::vector<Counting>& countings,
                                                      const Goal& goal, const Approach& approach,
                                                      checker::Terms& terms);

} // namespace phasebound::certify
