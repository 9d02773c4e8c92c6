// The answer of `analyze` for one program, function or entry.
#pragma once

#include "cli/output/answers.hpp"
#include "core/support/budget.hpp"

namespace phasebound::cli {

struct Answered {
  Input input;
  CostAnswer answer;
};

/// For CostAnswer::options.
[[nodiscard]] std::map<std::string, std::string> optionsOf(const Settings& settings);

/// `allowance` limits all work on the two sides. A C function is first tried as coarsely as `file` allows, and then
/// more closely while it has no bound.
[[nodiscard]] Answered answered(const File& file, const std::string& name, const Settings& settings,
                                std::optional<Work> allowance = std::nullopt);

} // namespace phasebound::cli
