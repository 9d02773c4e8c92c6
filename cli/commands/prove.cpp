#include "cli/commands/prove.hpp"

#include "cli/commands/certificate_file.hpp"
#include "cli/output/json.hpp"
#include "cli/output/text.hpp"
#include "cli/running/watchdog.hpp"
#include "driver/tasks/prove.hpp"

namespace phasebound::cli {

Outcome terminate(const Settings& settings, const Log& /*log*/) {
  requireAnswerFormat(settings);
  forgetCertificate(settings);
  TerminationAnswer answer{.verdict = {.timedOut = true}};
  const auto outcome = [&] { return Outcome{reportIn(settings.format, answer), answer.warnings}; };
  offerAtTimeLimit(outcome);
  (void)inTime([&] {
    const Deadline deadline(settings.timeout);
    const Question question = questionOf(settings);
    decideTermination(load(question), question, answer);
    return true;
  });
  storeCertificate(answer.certification, settings);
  return outcome();
}

Outcome invariants(const Settings& settings, const Log& /*log*/) {
  requireAnswerFormat(settings);
  InvariantsAnswer answer{.report = {.timedOut = true}};
  const auto outcome = [&] {
    const bool holds = !answer.system.locations.empty() && answer.report.unprovedCount() == 0;
    return Outcome{reportIn(settings.format, answer), answer.warnings, holds ? 0 : 1};
  };
  offerAtTimeLimit(outcome);
  (void)inTime([&] {
    const Deadline deadline(settings.timeout);
    const Question question = questionOf(settings);
    findInvariants(load(question), question, answer);
    return true;
  });
  return outcome();
}

} // namespace phasebound::cli
