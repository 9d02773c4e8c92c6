// Bounds that are made from others atom by atom, or term by term.
#pragma once

#include "upperbound/bound/bound.hpp"

namespace phasebound::upperbound {

/// The same formula, where variable i has the position newVariable[i].
[[nodiscard]] Bound renamed(const Bound& bound, const std::vector<Var>& newVariable);

/// With an upper bound in the place of each of these variables, none of which can be negative.
[[nodiscard]] Bound withCountsReplaced(const Bound& bound, const std::map<Var, Bound>& counts);

/// The product with all its terms. `*` coarsens that of two long bounds.
[[nodiscard]] Bound exactProduct(const Bound& a, const Bound& b);

/// `polynomial`, which has no negative coefficient, with values[i] for variable i.
[[nodiscard]] Bound polynomialOver(const Polynomial& polynomial, const std::vector<Bound>& values);

/// At least both. Each product has the greater of its two coefficients, so the result needs no `max`.
[[nodiscard]] Bound termwiseMaximum(const Bound& a, const Bound& b);

/// Whether its text has a number of so many digits or more.
[[nodiscard]] bool hasNumberOf(int digits, const Bound& bound);
/// One of ten, as one that comes from the range of a type has.
[[nodiscard]] inline bool hasHugeNumber(const Bound& bound) {
  return hasNumberOf(10, bound);
}

/// At least `bound`, where no logarithm has such a number: log(2^60, n/2^120) gives log(2, n)/60.
[[nodiscard]] Bound withPlainLogarithms(const Bound& bound);

} // namespace phasebound::upperbound
