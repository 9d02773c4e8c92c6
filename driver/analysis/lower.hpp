// The other side of an answer: what runs of the input show. For C, only paths that are modelled exactly count.
#pragma once

#include "driver/input/input.hpp"
#include "frontend/c/execution/execution.hpp"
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
  /// For C, its runs may be undefined.
  [[nodiscard]] std::shared_ptr<const Witness> best() const;
  /// One that is at most as strong, and is not known to be undefined. It is the one for an answer.
  [[nodiscard]] std::shared_ptr<const Witness> bestDefined() const;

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

/// A run of `input` that never ends, if one is found.
[[nodiscard]] std::shared_ptr<const Witness> endlessRunOf(const Input& input, const Question& question);

/// `input` with only the runs whose accesses to memory are valid. Nothing if that takes too much work.
[[nodiscard]] std::optional<Input> withValidAccesses(const Input& input, const Question& question);
/// Executes a C function on these inputs.
[[nodiscard]] c::Observation observedAt(const Input& input, const Point& inputs, const Question& question, Work work);

[[nodiscard]] upperbound::Growth growthOf(const std::shared_ptr<const Witness>& witness);

/// A class that the worst cost of `system` reaches, up to `upper`. The system may have runs that no program has.
[[nodiscard]] upperbound::Growth classReachedBy(const TransitionSystem& system, upperbound::Growth upper);

} // namespace phasebound::driver
