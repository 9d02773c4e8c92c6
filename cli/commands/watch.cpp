#include "cli/commands/watch.hpp"

#include "cli/commands/analyze.hpp"
#include "cli/output/functions_table.hpp"
#include "cli/output/table.hpp"
#include "core/support/process.hpp"
#include "core/support/wire.hpp"
#include "driver/input/project.hpp"
#include "driver/tasks/analyse.hpp"

#include <cmath>
#include <cstring>
#include <sstream>
#include <sys/stat.h>
#include <thread>

namespace phasebound::cli {
namespace {

using WallClock = std::chrono::system_clock;

/// The files are polled, which also works on a network's file system, and where an editor saves by renaming.
constexpr std::chrono::milliseconds pollingInterval(100);
/// The times of files lag behind the clock by up to this.
constexpr std::chrono::milliseconds clockLag(20);
constexpr std::size_t mostFilesNamed = 3;

/// What one run has found.
struct Snapshot {
  std::string text;
  /// Of a table: what each function's row says.
  std::optional<std::map<std::string, std::string>> rows;
  Names warnings;
  std::string error;
  std::set<std::string> paths;
};

template <class Fields>
void listFields(Fields& fields, Snapshot& own) {
  fields.each(own.text, own.rows, own.warnings, own.error, own.paths);
}

std::string cacheOfUser() {
  const char* caches = std::getenv("XDG_CACHE_HOME");
  const char* home = std::getenv("HOME");
  if (caches != nullptr && *caches == '/')
    return std::string(caches) + "/phasebound";
  if (home == nullptr || *home == 0)
    throw InputError("there is no home folder for its cache, so name one with --cache", {"--watch"});
  return std::string(home) + "/.cache/phasebound";
}

void requireWatchable(const Settings& settings) {
  if (settings.format != OutputFormat::text || settings.output.value_or("-") != "-" || settings.trace ||
      settings.showsStats)
    throw InputError("it prints text as it goes, so it cannot have --format, --output, --stats or --trace",
                     {"--watch"});
  if (contains(settings.files, "-"))
    throw InputError("standard input cannot be watched", {"--watch"});
}

std::set<std::string> pathsNamedIn(const Settings& settings) {
  std::set<std::string> paths(settings.files.begin(), settings.files.end());
  if (settings.configuration)
    paths.insert(*settings.configuration);
  if (settings.project)
    paths.insert({*settings.project, *settings.project + "/compile_commands.json"});
  return paths;
}

std::string rowOf(const FunctionAnswer& answer) {
  const std::string bound = boundTextOf(answer);
  return classTextOf(answer) + (bound.empty() ? "" : ": " + bound) +
         (answer.held.empty() ? "" : "; holds " + answer.held) +
         (answer.claim.empty() ? "" : "; claim " + answer.verdict);
}

Snapshot snapshotOf(const std::function<Settings()>& reread) {
  Snapshot snapshot;
  try {
    Settings settings = reread();
    requireWatchable(settings);
    snapshot.paths = pathsNamedIn(settings);
    if (!settings.cache)
      settings.cache = cacheOfUser();
    CostResult result(questionOf(settings));
    std::ostringstream progress;
    Outcome outcome = analyzeInto(result, settings, {progress});
    snapshot.text = std::move(outcome.output);
    snapshot.warnings = std::move(outcome.warnings);
    if (result.project)
      snapshot.paths.insert(result.project->pathsRead.begin(), result.project->pathsRead.end());
    if (result.table && !result.answer) {
      auto& rows = snapshot.rows.emplace();
      for (const FunctionAnswer& answer : result.table->functions)
        rows[answer.function] = rowOf(answer);
    }
  } catch (const UnreadableProject& error) {
    snapshot.error = error.what();
    snapshot.paths.insert(error.pathsRead->begin(), error.pathsRead->end());
  } catch (const InputError& error) {
    snapshot.error = error.what();
    // It may be in a header that no run has got past.
    snapshot.paths.insert(split(snapshot.error, ':')[0]);
  }
  return snapshot;
}

/// Each run has a process of its own, so that none leaves memory or a failure to the next.
Snapshot snapshotInProcess(const std::function<Settings()>& reread) {
  Process run([&] { return toBytes(snapshotOf(reread)); });
  const ProcessResult result = run.wait(HUGE_VAL).value();
  if (result.exitStatus == 0)
    return fromBytes<Snapshot>(result.output);
  return {.error =
              "phasebound: error: " + (result.exitStatus ? split(result.errors, '\n')[0] : strsignal(result.signal))};
}

std::string changesText(const Snapshot& old, const Snapshot& now) {
  if (!old.rows || !now.rows)
    return now.text == old.text ? "no answer has changed\n" : now.text;
  std::map<std::string, std::pair<std::string, std::string>> both;
  for (const auto& [function, row] : *old.rows)
    both[function].first = row;
  for (const auto& [function, row] : *now.rows)
    both[function].second = row;
  Table changes{"", {"function", "was", "is"}};
  for (const auto& [function, rows] : both)
    if (const auto& [before, after] = rows; before != after)
      changes.rows.push_back({function, before.empty() ? "not there" : before, after.empty() ? "gone" : after});
  return changes.rows.empty() ? "no answer has changed\n" : plainText(changes);
}

/// When a file was last written, replaced or renamed. A folder has the least time, and a missing file none.
std::optional<WallClock::time_point> lastChangeOf(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0)
    return std::nullopt;
  const auto time = std::chrono::seconds(status.st_ctim.tv_sec) + std::chrono::nanoseconds(status.st_ctim.tv_nsec);
  return S_ISDIR(status.st_mode) ? WallClock::time_point() : WallClock::time_point(time);
}

class FileWatch {
public:
  void add(const std::set<std::string>& paths, WallClock::time_point readFrom) {
    for (const std::string& path : paths) {
      // One that was saved during the run that found it may have been read before that.
      const auto time = lastChangeOf(path);
      times_.try_emplace(path, time && *time >= readFrom - clockLag ? std::nullopt : time);
    }
  }

  /// Waits until some have changed, and then until they are at rest, as after a save of several.
  Names nextChanges() {
    Names changed;
    for (bool isAtRest = false; changed.empty() || !isAtRest;) {
      std::this_thread::sleep_for(pollingInterval);
      isAtRest = true;
      for (auto& [path, time] : times_) {
        if (const auto now = lastChangeOf(path); std::exchange(time, now) != now) {
          appendNew(changed, std::filesystem::path(path).lexically_normal().string());
          isAtRest = false;
        }
      }
    }
    return changed;
  }

private:
  std::map<std::string, std::optional<WallClock::time_point>> times_;
};

} // namespace

void watch(const Settings& settings, const std::function<Settings()>& reread,
           const std::function<void(const std::string&)>& print, const Log& log) {
  requireWatchable(settings);
  FileWatch files;
  files.add(pathsNamedIn(settings), WallClock::time_point::max());
  std::optional<Snapshot> shown;
  for (std::string heading;;) {
    const WallClock::time_point start = WallClock::now();
    Snapshot now = snapshotInProcess(reread);
    files.add(now.paths, start);
    print(heading);
    for (const std::string& warning : now.warnings)
      if (!shown || !contains(shown->warnings, warning))
        log.stream << "phasebound: warning: " << warning << "\n";
    if (now.error.empty()) {
      print(shown ? changesText(*shown, now) : now.text);
      shown = std::move(now);
    } else {
      log.stream << now.error << "\n";
    }
    Names changed = files.nextChanges();
    const std::size_t count = changed.size();
    changed.resize(std::min(count, mostFilesNamed));
    heading = "\n== " + printable(joined(changed, ", ")) +
              (count > mostFilesNamed ? " and " + std::to_string(count - mostFilesNamed) + " more" : "") + "\n";
  }
}

} // namespace phasebound::cli
