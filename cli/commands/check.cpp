#include "cli/commands/check.hpp"

#include "cli/running/watchdog.hpp"
#include "driver/certificates/checking.hpp"

namespace phasebound::cli {

Outcome check(const Settings& settings, const Log& /*log*/) {
  if (settings.format != OutputFormat::text && settings.format != OutputFormat::json)
    throw InputError("'check' writes text or json", {"--format"});
  const InputError late("the time limit was reached before the certificate was checked");
  failAtTimeLimit(late);
  const Deadline deadline(settings.timeout);
  const auto outcome = inTime([&] {
    Question own = questionOf(settings);
    const Source text = Source::fromFile(own.files.back());
    own.files.pop_back();
    const auto [claim, rejection, warnings] =
        checked(text, [](const Question& reading) { return open(reading); }, own, settings.configured);
    Outcome result{.warnings = warnings, .exitStatus = rejection.empty() ? 0 : 1};
    result.output =
        (settings.format == OutputFormat::json ? checker::verdictJson : checker::verdictText)(claim, rejection);
    return result;
  });
  if (!outcome)
    throw InputError(late);
  return *outcome;
}

} // namespace phasebound::cli
