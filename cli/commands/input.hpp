#pragma once

#include "phasebound/cli/settings.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::cli {

/// The program, with the settings' cost model, precondition and properties.
struct Input {
  Source source;
  TransitionSystem system;
  /// Whether it came from cost relations. Then `system` may have more runs than they have evaluations.
  bool isRelations = false;
  /// The settings' precondition, as cases.
  std::vector<Guard> precondition{Guard()};
};

[[nodiscard]] Input load(const Settings& settings);

/// The values of `--at`. An input that it leaves out is 0, and is named in `warnings`.
[[nodiscard]] Point pointOf(const std::vector<Value>& at, const Input& input, Names& warnings);

} // namespace phasebound::cli
