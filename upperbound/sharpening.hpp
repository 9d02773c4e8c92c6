// Visits times a maximum finds the class. The constants come from summation, and a constant bound from unfolding.
#pragma once

#include "upperbound/strategy.hpp"

namespace phasebound::upperbound {

/// What summation finds for the system of `start`, if it is switched on and finds a bound within `work`.
/// If `start` has a bound, a loop without a sum gets its cost from the solver, and the others keep their sums.
[[nodiscard]] std::optional<Analysis> summed(const Analysis& start, const SolverOptions& options, std::uint64_t work);

/// The same for unfolding. It tries harder if `known` shows that the runs are short.
[[nodiscard]] std::optional<Analysis> unfolded(const Analysis& start, const SolverOptions& options,
                                               const std::optional<Bound>& known);

/// The analysis to report, of several for one input: the one with the preferred bound, made fit to read. Without any
/// bound it is the first.
[[nodiscard]] Analysis finest(std::vector<Analysis> analyses);

} // namespace phasebound::upperbound
