// What a batch file asks for: each of its inputs under each of its configurations.
#pragma once

#include "cli/settings/settings.hpp"

namespace phasebound::cli {

struct Configuration {
  std::string name;
  /// "analyze" or "terminate".
  std::string command;
  /// Its options, as a YAML file for one run.
  std::string options;
  double seconds = 0;
  std::size_t megabytes = 0;
  /// The folder for its certificates. Empty if it keeps none.
  std::string certificates;
  /// Of an external solver: what it says of its version, or else a hash of its executable.
  std::string solverVersion;
};

struct Job {
  /// As the batch file names it, so relative to that file.
  std::string input;
  std::string path;
  std::size_t configuration = 0;
  /// Changes with the input's content, the configuration and the program.
  std::string fingerprint;
};

struct Plan {
  /// The executable that runs each job.
  std::string program;
  std::vector<Configuration> configurations;
  std::vector<Job> jobs;
  std::size_t jobsAtOnce = 1;
};

/// Flags beat a configuration's own options, which beat those at the top of the file.
[[nodiscard]] Plan planOf(const Settings& settings);

} // namespace phasebound::cli
