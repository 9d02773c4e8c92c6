// What a user suggests about a loop. Each hint is checked against the edges, and none is used unless it holds.
#pragma once

#include "frontend/system.hpp"

namespace phasebound::cfr {

using namespace frontend;

struct InvariantHint {
  LocationId location;
  /// Over its parameters.
  Constraint constraint;
};

/// Adds the greatest set of `hints` that every run keeps to the guards. Gives the positions of the others.
std::vector<std::size_t> addInvariantHints(TransitionSystem& system, const std::vector<InvariantHint>& hints);

/// `rank` is over the parameters of `head`. If it is positive before each iteration of that loop and falls in it, the
/// loop gets a counter that starts there. The runs stay the same. Otherwise the result says what is amiss.
[[nodiscard]] std::string addRankingHint(TransitionSystem& system, LocationId head, const Polynomial& rank);

} // namespace phasebound::cfr
