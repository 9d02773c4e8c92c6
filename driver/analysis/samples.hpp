// What a report shows beside an answer: runs at growing sizes of the input, and the refined system.
#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::driver {

/// The most expensive run that was seen at one size of the input. Without a run, its cost is negative.
struct Sample {
  double cost = -1;
  /// The bound at that run's input.
  double bound = 0;
  bool isCutOff = false;
  /// The cost of the witness at this size.
  std::optional<double> lower;
};

/// A run from these inputs, of at most so many steps.
using RunFrom = std::function<Run(const Point&, std::size_t)>;

/// One for each size from 0 to 20. `runFrom` takes the place of the random runs of `system`.
[[nodiscard]] std::vector<Sample> samplesOf(const TransitionSystem& system,
                                            const std::optional<upperbound::Bound>& bound, const Witness* witness,
                                            const RunFrom& runFrom);
/// Empty unless the answer rests on the results of calls, which random runs of the system would not follow.
[[nodiscard]] RunFrom evaluationFor(const CostAnswer& answer, const Input& input);
/// Whether its system has runs that the C function lacks.
[[nodiscard]] bool isOverApproximated(const Input& input);
/// With every loop refined. Nothing if that is too much work.
[[nodiscard]] std::optional<TransitionSystem> refinedForReport(const Input& input, const Question& question);

} // namespace phasebound::driver
