#pragma once

#include "cli/settings/settings.hpp"
#include "driver/analysis/exportable.hpp"

namespace phasebound::cli {

[[nodiscard]] inline upperbound::Analysis exportable(const Input& input, const Settings& settings, Names& warnings) {
  return driver::exportable(input, questionOf(settings), warnings);
}

} // namespace phasebound::cli
