#pragma once

#include "phasebound/cli/settings.hpp"

namespace phasebound::cli {

struct Outcome {
  std::string output;
  Names warnings;
  int exitStatus = 0;
};

struct Command {
  std::string name;
  std::string help;
  Outcome (*run)(const Settings&);
};

[[nodiscard]] const std::vector<Command>& commands();

} // namespace phasebound::cli
