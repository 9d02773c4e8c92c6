#include "phasebound/cli/run.hpp"

#include "phasebound/cli/arguments.hpp"
#include "phasebound/cli/commands.hpp"

#include <cstring>
#include <fstream>

namespace phasebound::cli {
namespace {

constexpr int badInput = 2;
constexpr int fault = 3;

void deliver(const Settings& settings, const std::string& text, std::ostream& out) {
  if (settings.output.value_or("-") == "-") {
    if (!(out << text << std::flush))
      throw Fault("cannot write the result");
    return;
  }
  const std::string path = settings.output.value_or("");
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush))
    throw InputError(std::string("cannot write the file: ") + std::strerror(errno), {path});
}

} // namespace

int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors) {
  try {
    const auto settings = parseArguments(arguments, out);
    if (!settings)
      return 0;
    const Outcome outcome = std::ranges::find(commands(), settings->command, &Command::name)->run(*settings);
    for (const std::string& warning : outcome.warnings)
      errors << "phasebound: warning: " << warning << "\n";
    deliver(*settings, outcome.output, out);
    return outcome.exitStatus;
  } catch (const InputError& error) {
    errors << error.what() << "\n";
    return badInput;
  } catch (const Fault& error) {
    errors << "phasebound: error: " << error.what() << "\n";
  } catch (const std::bad_alloc&) {
    errors << "phasebound: error: out of memory\n";
  } catch (const std::exception& error) {
    errors << "phasebound: internal error: " << error.what() << "\n";
  }
  return fault;
}

} // namespace phasebound::cli
