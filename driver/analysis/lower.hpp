// The other side of an answer: what runs of the input show. For C, only paths that are modelled exactly count.
#pragma once

#include "driver/input/input.hpp"
#include "lowerbound/search.hpp"
#include "upperbound/bound/growth.hpp"

namespace phasebound::driver {

using lowerbound::WitnessSearch;

class LowerBounds {
public:
  LowerBounds(const Input& input, const Question& question) : input_(input), question_(question) {}

  /// The class that the worst cost is shown to reach, where `upper` is known already. It is Growth::none() if there is
  /// no bound. Each call searches on, and `isLast` for longer.
  upperbound::Growth reached(upperbound::Growth upper, bool isLast);
  [[nodiscard]] std::shared_ptr<const Witness> best() const;

private:
  /// Tries the runs of a C function that go past recursive calls, or on arrays with chosen contents.
  void searchFurther(upperbound::Growth upper);

  const Input& input_;
  const Question& question_;
  std::optional<WitnessSearch> search_;
  /// For C's own integers, a run without end must stay within the types.
  std::optional<WitnessSearch> endless_;
  std::shared_ptr<const Witness> checked_;
  bool fitsTypes_ = true;
  std::shared_ptr<const Witness> further_;
};

/// The search for a run of `input` that never ends. Nothing if its system has runs that it lacks.
[[nodiscard]] std::optional<WitnessSearch> divergenceSearch(const Input& input, const Question& question);

/// The best of `search`, unless its inputs do not fit the types of a C function.
[[nodiscard]] std::shared_ptr<const Witness> realWitnessOf(const WitnessSearch& search, const Input& input);

[[nodiscard]] upperbound::Growth growthOf(const std::shared_ptr<const Witness>& witness);

/// A class that the worst cost of `system` reaches, up to `upper`. The system may have runs that no program has.
[[nodiscard]] upperbound::Growth classReachedBy(const TransitionSystem& system, upperbound::Growth upper);

} // namespace phasebound::driver
