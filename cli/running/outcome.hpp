// What the commands share.
#pragma once

#include "cli/settings/settings.hpp"
#include "core/support/budget.hpp"

#include <ostream>

namespace phasebound::cli {

struct Outcome {
  std::string output;
  Names warnings;
  int exitStatus = 0;
};

/// Where progress goes while a command runs.
struct Log {
  std::ostream& stream;
  bool isTerminal = false;
};

} // namespace phasebound::cli
