// The search for witnesses: a random walk on symbolic values, as in acceleration driven clause learning (Frohn and
// Giesl, SAS 2023). Whenever it comes back to a location, the cycle is tried for a recurrent set and accelerated. The
// accelerated loop is a further edge from then on, so cycles through it give nested loops.
#pragma once

#include "core/support/budget.hpp"
#include "lowerbound/witness.hpp"

namespace phasebound::lowerbound {

class WitnessSearch {
public:
  enum class Aim : std::uint8_t {
    /// Any witness of a high cost.
    cost,
    /// A run that never ends, and costs something all the time.
    endlessCost,
    /// A family on growing inputs.
    growth,
    /// A run that never ends.
    divergence,
  };

  /// Every run of `system` must be a real one. See withChoicesMade for `takesSmallSteps`.
  WitnessSearch(TransitionSystem system, Aim aim, bool takesSmallSteps = false);
  WitnessSearch(WitnessSearch&&) noexcept;
  WitnessSearch& operator=(WitnessSearch&&) noexcept;
  ~WitnessSearch();

  /// Goes on for `work`, or until it has a witness of the strength `enough`. It gives up sooner when it learns nothing.
  void improve(Work work, const Witness::Strength& enough = {Witness::Kind::infinite});
  /// It has been replayed.
  [[nodiscard]] const std::shared_ptr<const Witness>& best() const;

private:
  class Walk;
  std::unique_ptr<Walk> walk_;
};

} // namespace phasebound::lowerbound
