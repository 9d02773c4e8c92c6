// From a question about cost to its result: one answer, or one for each entry or function.
#pragma once

#include "driver/project/schedule.hpp"

namespace phasebound::driver {

struct CostResult {
  /// Unless the result is `entries`, or `table` alone.
  std::optional<CostAnswer> answer;
  /// What `answer` is about, if it has a transition system.
  std::optional<Input> input;
  /// Of cost relations with several entries.
  std::vector<CostAnswer> entries;
  /// Of C. Beside an answer, it has the functions that a file includes which has only one of its own.
  std::optional<ProjectAnswer> table;
  std::shared_ptr<const Project> project;

  /// The result while nothing is known, which says that the time is up.
  explicit CostResult(const Question& question)
      : answer(CostAnswer{.analysis = {.timedOut = true}, .solver = question.solver.name}) {}
};

/// Fills in `result` as it goes, so that what is known stays if it throws Timeout.
void analyse(File file, const Question& question, const Observer& observer, CostResult& result);

} // namespace phasebound::driver
