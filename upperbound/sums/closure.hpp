// Any number of iterations of a loop as one summary. A variable that all iterations change alike gets a closed form.
// For the others, whatever holds of the change in each iteration holds, k times over, of the change in k iterations
// (Ancourt, Coelho and Irigoin 2010).
#pragma once

#include "upperbound/sums/path_summary.hpp"

namespace phasebound::upperbound::sums {

/// Its first variable after the parameters is the number of iterations among those that `isCounted` marks, which may be
/// 0. Without `usesPowers`, a variable that is multiplied has no closed form.
[[nodiscard]] PathSummary closureOf(const std::vector<PathSummary>& iterations, const std::vector<bool>& isCounted,
                                    bool usesPowers = true);

/// The parameters that some iteration changes.
[[nodiscard]] std::vector<Var> changedBy(const std::vector<PathSummary>& iterations);

} // namespace phasebound::upperbound::sums
