#include "cli/run.hpp"

#include "cli/commands/arguments.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/watch.hpp"
#include "cli/running/inspecting.hpp"
#include "cli/running/watchdog.hpp"
#include "core/support/files.hpp"

#include <cstring>
#include <filesystem>
#include <sstream>
#include <unistd.h>

namespace phasebound::cli {

namespace {

constexpr int badInput = 2;
constexpr int fault = 3;

void print(const std::string& text, std::ostream& out) {
  errno = 0;
  if (!(out << text << std::flush))
    throw Fault(std::string("cannot write the result") + (errno == 0 ? "" : std::string(": ") + std::strerror(errno)));
}

/// A slip in the order of arguments must not cost the user a program, or a result.
void protectFiles(const Settings& settings) {
  namespace fs = std::filesystem;
  std::set<fs::path> outputs;
  for (const auto* output : {&settings.output, &settings.report, &settings.certificate, &settings.trace}) {
    const std::string path = output->value_or("-");
    std::error_code ignored;
    if (path == "-" || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)))
      continue;
    const bool mayConvert = settings.command == "refine" && output == &settings.output;
    if (!mayConvert &&
        any(settings.files, [&](const std::string& input) { return fs::equivalent(path, input, ignored); }))
      throw InputError("this is the input, so the result is not written over it", {path});
    // Which files a project has is not known yet.
    if (!mayConvert && (path.ends_with(".c") || path.ends_with(".h")) && fs::exists(path, ignored))
      throw InputError("this is a file of C, so the result is not written over it", {path});
    if (!outputs.insert(fs::weakly_canonical(fs::absolute(path), ignored)).second)
      throw InputError("two results would go to this file", {path});
  }
}

} // namespace

int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors, bool errorsAreTerminal) {
  try {
    std::ostringstream help;
    const auto settings = parseArguments(arguments, help);
    if (!settings) {
      print(help.str(), out);
      return 0;
    }
    protectFiles(*settings);
    for (const std::string& warning : settings->warnings)
      errors << "phasebound: warning: " << warning << "\n";
    const Log log{errors, errorsAreTerminal};
    if (settings->watches && settings->command == "analyze")
      watch(
          *settings, [&] { return parseArguments(arguments, help).value(); },
          [&](const std::string& text) { print(text, out); }, log);
    const Outcome outcome = inspected(*settings, log, [&] {
      const Watchdog watchdog(*settings);
      return std::ranges::find(commands(), settings->command, &Command::name)->run(*settings, log);
    });
    const std::string path = settings->output.value_or("-");
    // At a terminal, a warning that the answer holds would be seen twice.
    const bool isSeen = errorsAreTerminal && path == "-" && isatty(STDOUT_FILENO) != 0;
    for (const std::string& warning : outcome.warnings)
      if (!isSeen || outcome.output.find(warning) == std::string::npos)
        errors << "phasebound: warning: " << warning << "\n";
    if (path == "-")
      print(outcome.output, out);
    else
      replaceFile(path, outcome.output);
    return outcome.exitStatus;
  } catch (const InputError& error) {
    errors << error.what() << "\n";
    return badInput;
  } catch (const Fault& error) {
    errors << "phasebound: error: " << error.what() << "\n";
  } catch (const std::filesystem::filesystem_error& error) {
    errors << "phasebound: error: " << error.path1().string() << ": " << error.code().message() << "\n";
  } catch (const std::bad_alloc&) {
    errors << "phasebound: error: out of memory\n";
  } catch (const std::exception& error) {
    errors << "phasebound: internal error: " << error.what() << "\n";
  }
  return fault;
}

} // namespace phasebound::cli
