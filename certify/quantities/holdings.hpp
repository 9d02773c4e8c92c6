// The quantities that each node may make its potential of: the counters of its loops, the atoms of the claim, and what
// bounds the quantities of the nodes after it.
#pragma once

#include "certify/quantities/estimates.hpp"

namespace phasebound::certify {

/// For each version. Those of the start are the claim's.
using Holdings = std::vector<std::vector<Quantity>>;

/// What a node holds beside its counters.
enum class Sizes : std::uint8_t {
  needed,     ///< What bounds the quantities after it.
  claimed,    ///< Those, and the claim's, as far as its variables are the inputs.
  norms,      ///< For each quantity after it, one maximum of all that may be copied into that.
  parameters, ///< Each parameter, as a counter in the place of the solver's, and their greatest.
  greatest    ///< Only the greatest absolute value of its parameters, as in a formula that was abridged.
};

/// Adds those of the other versions.
void addHoldings(Holdings& holdings, const Versions& versions, Leaves& leaves, const std::vector<Counting>& countings,
                 const Meters& meters, Sizes sizes);

} // namespace phasebound::certify
