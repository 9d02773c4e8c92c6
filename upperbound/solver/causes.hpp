// Why a loop has no bound, in the terms of the program. A cause is a fact about its text, and not a proof that no
// bound exists.
#pragma once

#include "upperbound/procedure/procedure.hpp"

namespace phasebound::upperbound {

/// See SolverOptions::describe.
using Describe = std::function<std::string(const std::string&)>;

/// `unboundedEntry` is a step that gives a ranking function of `loop` a value for which no bound was found.
[[nodiscard]] std::string causeOf(const Procedure& procedure, const StepSet& loop,
                                  std::optional<std::size_t> unboundedEntry, const Describe& describe);

} // namespace phasebound::upperbound
