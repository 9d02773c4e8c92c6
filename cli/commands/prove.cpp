#include "phasebound/cli/commands/prove.hpp"

#include "phasebound/cli/output/json.hpp"
#include "phasebound/cli/output/text.hpp"

namespace phasebound::cli {

Outcome terminate(const Settings& settings, const Log& /*log*/) {
  requireAnswerFormat(settings);
  TerminationAnswer answer{.verdict = {.timedOut = true}};
  Names warnings;
  (void)inTime([&] {
    const Deadline deadline(settings.timeout);
    const Input input = load(settings);
    warnings = input.warnings;
    answer.variables = input.system.inputs();
    answer.assumptions = input.assumptions;
    answer.verdict = termination::proveTermination(input.system, settings.refinement, settings.ranking);
    if (!input.isExact)
      answer.verdict.divergence.reset();
    return true;
  });
  return {reportIn(settings.format, answer), warnings};
}

Outcome invariants(const Settings& settings, const Log& /*log*/) {
  requireAnswerFormat(settings);
  InvariantsAnswer answer{.report = {.timedOut = true}};
  Names warnings;
  const auto isRead = inTime([&] {
    const Deadline deadline(settings.timeout);
    const Input input = load(settings);
    requireProgram(input, settings);
    warnings = input.warnings;
    answer = {input.system, cfr::reportInvariants(input.system, settings.refinement), input.assumptions};
    answer.variables = input.system.inputs();
    if (settings.assumption) // Its entry is no location of the input.
      answer.system.locations.pop_back();
    return true;
  });
  return {reportIn(settings.format, answer), warnings, isRead && answer.report.unprovedCount() == 0 ? 0 : 1};
}

} // namespace phasebound::cli
