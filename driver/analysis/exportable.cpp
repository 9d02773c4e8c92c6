#include "driver/analysis/exportable.hpp"

#include "crs/expansion.hpp"
#include "frontend/transform/entry.hpp"
#include "upperbound/calls.hpp"

namespace phasebound::driver {

upperbound::Analysis exportable(const Input& input, const Question& question, Names& warnings) {
  std::optional<TransitionSystem> summarised;
  if (followsOutcomes(input, question) && !(input.isRelations && crs::hasOnlyLoops(*input.relations)))
    summarised = inTime([&] {
                   return upperbound::summarisedSystem(*input.relations, question.refinement,
                                                       {.disabled = question.refinement.disabled});
                 }).value_or(std::nullopt);
  upperbound::Analysis analysis = upperbound::refinedForExport(
      summarised ? assuming(*summarised, input.precondition) : input.system, question.refinement);
  if (analysis.timedOut)
    warnings.emplace_back("the time limit cut refinement short");
  if (analysis.system.locations.empty())
    analysis.system = input.system;
  return analysis;
}

} // namespace phasebound::driver
