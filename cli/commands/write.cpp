#include "cli/commands/write.hpp"

#include "cli/running/watchdog.hpp"
#include "driver/analysis/writing.hpp"

namespace phasebound::cli {
namespace {

Outcome writtenInTime(const Settings& settings, Written (*write)(const Input&, const Question&)) {
  const Question question = questionOf(settings);
  targetOf(question);
  const InputError late("the time limit was reached before the program was read and written",
                        {settings.files.empty() ? settings.project.value_or("") : settings.files[0]});
  failAtTimeLimit(late);
  const Deadline deadline(timeToWrite(question));
  auto written = inTime([&] { return write(load(question), question); });
  if (!written)
    throw InputError(late);
  return {.output = std::move(written->text), .warnings = std::move(written->warnings)};
}

} // namespace

Outcome refine(const Settings& settings, const Log& /*log*/) {
  return writtenInTime(settings, refinedText);
}

Outcome exportRelations(const Settings& settings, const Log& /*log*/) {
  return writtenInTime(settings, exportedText);
}

} // namespace phasebound::cli
