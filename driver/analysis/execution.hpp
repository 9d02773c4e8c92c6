// The answer for a C function from running it on ranges of values.
#pragma once

#include "driver/analysis/answering.hpp"

namespace phasebound::driver {

/// Nothing if the question asks for what an execution cannot give, or `work` is too little. Its input has no system.
[[nodiscard]] std::optional<Answered> answeredByExecution(const File& file, const std::string& function,
                                                          const Question& question, Work work);

/// Gives `answered` the bound of `execution`, if that is the better one.
void improveBy(Answered execution, Answered& answered);

} // namespace phasebound::driver
