// The answer of `analyze` for one program, function or entry.
#pragma once

#include "core/support/budget.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::driver {

struct Answered {
  Input input;
  CostAnswer answer;

  /// Whether the input has a transition system, and the answer is over the inputs of that.
  [[nodiscard]] bool hasSystem() const {
    return !input.system.locations.empty() && input.system.inputs() == answer.variables;
  }
};

/// Evaluates its bounds at the input of the question, if that has one.
void evaluateAtInput(Answered& answered, const Question& question);

/// For CostAnswer::options, without the assumption.
[[nodiscard]] std::map<std::string, std::string> optionsOf(const Question& question);

/// `allowance` limits all work on the two sides. A C function is first tried as coarsely as `file` allows, and then
/// more closely while it has no bound.
[[nodiscard]] Answered answered(const File& file, const std::string& name, const Question& question,
                                std::optional<Work> allowance = std::nullopt);

} // namespace phasebound::driver
