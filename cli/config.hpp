#pragma once

#include "phasebound/cli/settings.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::cli {

/// Applies a YAML configuration, whose keys are the names of the options. A relative `solver-path` with a slash is
/// taken from the file's folder.
void applyConfig(const Source& source, Settings& settings);

} // namespace phasebound::cli
