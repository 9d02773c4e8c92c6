// The proofs of a run that never ends and of a family of runs, from their witness. It must be on the program's edges,
// and on further ones only before those. Both throw Unproved if a loop of it multiplies a value.
#pragma once

#include "checker/program.hpp"
#include "lowerbound/witness.hpp"

namespace phasebound::certify {

using lowerbound::Witness;

/// If it `costs`, the steps also show that each iteration does.
[[nodiscard]] checker::Lasso lassoOf(const Witness& witness, const checker::Program& program, bool costs);

[[nodiscard]] checker::Runs runsOf(const Witness& witness, const checker::Program& program,
                                   const std::vector<core::Guard>& precondition);

} // namespace phasebound::certify
