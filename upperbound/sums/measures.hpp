// Linear functions of a loop's parameters that every iteration moves by a factor, or by a constant.
#pragma once

#include "upperbound/sums/path_summary.hpp"

namespace phasebound::upperbound::sums {

/// A function with integer coefficients that each iteration multiplies or divides by at least `ratio`.
struct Scale {
  LinearExpr function;
  Rational ratio;
  bool grows = false;
};

/// The expressions without a constant that the iterations test or change, and so may measure their progress.
[[nodiscard]] std::vector<LinearExpr> measuresOf(const std::vector<PathSummary>& iterations);

/// `measure` with the constant that makes it a scale, if there is one.
[[nodiscard]] std::optional<Scale> scaleOf(const std::vector<PathSummary>& iterations, const LinearExpr& measure);

/// The least value of `expr`, over the variables of an iteration, in any of them.
[[nodiscard]] std::optional<Rational> leastOver(const std::vector<PathSummary>& iterations,
                                                const std::function<Polynomial(const PathSummary&)>& expr);

} // namespace phasebound::upperbound::sums
