#pragma once

#include "crs/evaluation.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::driver {

/// Whether the answer is one for the input's relations. In C it then rests on the results of recursive calls, which are
/// arbitrary in the input's system, so a run of that system may cost more than the bound.
[[nodiscard]] bool isForRelations(const Input& input, const CostAnswer& answer);

/// Searches the evaluations of the input's relations, from values for the inputs of its system. There is none outside
/// the precondition.
[[nodiscard]] crs::Evaluation evaluatedAt(const Input& input, const Point& parameters, int reach,
                                          std::size_t mostSteps);

/// Sets the answer's run: that of its witness for `--replay`, and otherwise the costliest one from its input.
void simulate(const Input& input, const Question& question, CostAnswer& answer);

} // namespace phasebound::driver
