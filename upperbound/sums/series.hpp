// Sums of a cost over an index, which is its last variable (Albert, Genaim and Masud, TOCL 2013). Each function throws
// NoClosedForm where it finds none.
#pragma once

#include "core/recurrence/power_sums.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound::sums {

/// Over all integers. Between two linear ends Faulhaber's formula is exact. An end such as `k*k <= n` gives a root,
/// `k*step <= n` a quotient, a quotient by the index a harmonic sum, and a power of it a geometric one.
[[nodiscard]] Cost summed(const Cost& cost, Var index);

/// Over any values from `least` on, of which each is at least `ratio` times the one before. `least` is positive.
/// If a positive `start` is given, none is below that either, and their number is the logarithm of a quotient.
[[nodiscard]] Cost summedSparsely(const Cost& cost, Var index, const Rational& ratio, const Rational& least,
                                  const Polynomial& start = 0);

/// At least `piece`, where `symbol` is at least 0, has been taken out of the domain, and is at most the product of
/// `value` and `factors`.
[[nodiscard]] Cost withSymbolReplaced(const Piece& piece, Var symbol, const Polynomial& value, const Factors& factors);

} // namespace phasebound::upperbound::sums
