#include "cli/running/inspecting.hpp"

#include "core/support/files.hpp"
#include "core/support/machine.hpp"
#include "core/support/stages.hpp"

#include <fcntl.h>
#include <iomanip>
#include <sstream>

namespace phasebound::cli {
namespace {

std::string statsText(const StageCosts& costs) {
  constexpr int nameWidth = 30;
  constexpr int numberWidth = 13;
  std::vector<std::pair<std::string, StageCost>> rows(costs.begin(), costs.end());
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.second.seconds; });
  std::ostringstream text;
  const auto line = [&](const std::string& name, const auto&... numbers) {
    text << std::left << std::setw(nameWidth) << name << std::right << std::fixed << std::setprecision(3);
    ((text << std::setw(numberWidth) << numbers), ...) << "\n";
  };
  line("stage", "runs", "work", "seconds");
  for (const auto& [name, cost] : rows)
    line(name, cost.runs, cost.work, cost.seconds);
  return text.str();
}

} // namespace

Outcome inspected(const Settings& settings, const Log& log, const std::function<Outcome()>& command) {
  if ((!settings.showsStats && !settings.trace) || settings.command == "batch" || settings.command == "compare")
    return command();
  constexpr mode_t usualMode = 0666;
  const std::string path = settings.trace.value_or("");
  // Child processes write to it too.
  const auto file = Descriptor::opened(
      settings.trace ? ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, usualMode) : -1);
  if (settings.trace && file.number() < 0)
    throw InputError("cannot write the file: " + errorText(errno), {path});
  const Tracer tracer = [&](const std::string& stage, const std::string& listing) {
    if (!writeAll(file.number(), "== " + stage + "\n" + listing + "\n"))
      throw Fault("cannot write " + path + ": " + errorText(errno));
  };
  const Inspection inspection(settings.trace ? tracer : Tracer());
  Outcome outcome = command();
  if (settings.showsStats)
    log.stream << statsText(Inspection::takeCosts());
  return outcome;
}

} // namespace phasebound::cli
