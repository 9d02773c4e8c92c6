#include "cli/batch/runner.hpp"

#include "cli/settings/version.hpp"
#include "core/support/process.hpp"

#include <nlohmann/json.hpp>

#include <cstring>
#include <list>

namespace phasebound::cli {

namespace {

using OrderedJson = nlohmann::ordered_json;
using Clock = std::chrono::steady_clock;

/// A job stops itself at its limit. It is killed if it has not done so this much later.
constexpr double graceSeconds = 2;
constexpr std::size_t mostOutput = std::size_t{1} << 28U;

std::optional<std::size_t> memoryOf([[maybe_unused]] const Configuration& configuration) {
#ifdef PHASEBOUND_SANITIZED // AddressSanitizer needs terabytes of address space.
  return std::nullopt;
#else
  return configuration.megabytes << 20U;
#endif
}

OrderedJson failure(const std::string& status, const std::string& message) {
  return {
      {"schema", "phasebound.result/1"}, {"status", status}, {"variables", OrderedJson::array()}, {"message", message}};
}

OrderedJson answerOf(const ProcessResult& result, const Configuration& configuration) {
  if (OrderedJson answer = OrderedJson::parse(result.output, nullptr, false);
      answer.is_object() && (result.exitStatus == 0 || (result.exitStatus == 1 && answer.contains("schema"))))
    return answer;
  const std::string message = split(result.errors, '\n')[0];
  const std::string limit = "; the memory limit is " + std::to_string(configuration.megabytes) + " MB";
  if (!result.exitStatus)
    return failure("error", std::string("the job was ended by the signal '") + strsignal(result.signal) +
                                "' (with a memory limit of " + std::to_string(configuration.megabytes) + " MB)");
  if (message.empty())
    return failure("error", "the job gave no answer, and the exit status " + std::to_string(*result.exitStatus));
  // The loader ends with 127 if the libraries do not fit.
  return failure("error", message + (message.ends_with("out of memory") || result.exitStatus == 127 ? limit : ""));
}

/// A file of C with several functions is as good as the first of them that has no bound.
std::string progressOf(const OrderedJson& answer) {
  for (const OrderedJson& function : answer.value("functions", OrderedJson::array()))
    if (!function.contains("bound"))
      return progressOf(function);
  return answer.contains("functions")    ? "bounded"
         : answer.contains("divergence") ? "diverges"
                                         : answer.value("status", "");
}

Names commandOf(const Plan& plan, const Job& job) {
  const Configuration& configuration = plan.configurations[job.configuration];
  Names words{plan.program, configuration.command,
              "--format",   "json",
              "--config",   "-",
              "--timeout",  OrderedJson(configuration.seconds).dump()};
  // Equal inputs have one fingerprint.
  const std::string name =
      job.fingerprint + "-" + std::to_string(std::hash<std::string>()(job.input + "\n" + configuration.name));
  if (!configuration.certificates.empty())
    append(words, Names{"--certificate", configuration.certificates + "/" + name + ".json"});
  append(words, Names{"--", job.path == "-" ? "./-" : job.path});
  return words;
}

class Running {
public:
  Running(const Plan& plan, std::size_t position)
      : index(position), job_(plan.jobs[position]), configuration_(plan.configurations[job_.configuration]),
        process_(commandOf(plan, job_), {configuration_.options, memoryOf(configuration_), mostOutput}) {}

  [[nodiscard]] const Process* process() const { return &process_; }
  [[nodiscard]] double secondsLeft() const { return configuration_.seconds + graceSeconds - seconds(); }
  [[nodiscard]] std::string name() const { return job_.input + " (" + configuration_.name + ")"; }

  /// Nothing while the job may go on.
  std::optional<OrderedJson> row() {
    const auto result = process_.wait(0);
    if (!result && secondsLeft() > 0)
      return std::nullopt;
    OrderedJson row =
        result ? answerOf(*result, configuration_) : failure("timeout", "the job was killed at the time limit");
    row["input"] = job_.input;
    row["configuration"] = configuration_.name;
    row["seconds"] = std::round(seconds() * 1e4) / 1e4;
    row["fingerprint"] = job_.fingerprint;
    row["version"] = programVersion();
    row["settings"] = configuration_.options;
    if (!configuration_.solverVersion.empty())
      row["solver_version"] = configuration_.solverVersion;
    return row;
  }

  const std::size_t index;

private:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  const Job& job_;
  const Configuration& configuration_;
  Clock::time_point start_ = Clock::now();
  Process process_;
};

} // namespace

void runJobs(const Plan& plan, const std::vector<std::size_t>& jobs, Journal& journal, Progress& progress) {
  std::list<Running> running;
  for (auto next = jobs.begin(); next != jobs.end() || !running.empty();) {
    while (next != jobs.end() && running.size() < plan.jobsAtOnce)
      running.emplace_back(plan, *next++);
    Process::waitForAny(mapped(running, &Running::process),
                        std::max(std::ranges::min(mapped(running, &Running::secondsLeft)), 0.0));
    for (auto job = running.begin(); job != running.end();) {
      const auto row = job->row();
      if (row) {
        journal.add(job->index, row->dump(-1, ' ', false, OrderedJson::error_handler_t::replace));
        progress.finished(job->name(), progressOf(*row));
      }
      job = row ? running.erase(job) : std::next(job);
    }
  }
}

} // namespace phasebound::cli
