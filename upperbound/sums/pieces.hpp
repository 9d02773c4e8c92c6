// A cost as a function of integer variables: a sum of pieces, each a polynomial on a domain and 0 elsewhere.
//
//     [n >= 1] n  +  [n >= 2] (n^2 - n)/2  +  [n >= 1] n * log(2, n)
//
// No piece is negative on its domain. So leaving one out of a maximum and adding it instead is always safe.
#pragma once

#include "core/polyhedra/positivity.hpp"
#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::upperbound::sums {

using namespace core;

/// Thrown where a cost has no closed form here. Like a spent budget, it ends the nearest `attempt`.
struct NoClosedForm : NotApplicable {};

/// A function of a polynomial x that is not negative. All but `inverse` rise with x.
struct Factor {
  enum class Kind : std::uint8_t {
    log,      ///< The logarithm of max(x, 1) to the base, rounded down unless `count` is 1.
    root,     ///< nat(x)^(1/base), rounded down.
    logPower, ///< nat(x)^log(base, count).
    power,    ///< base^nat(x).
    series,   ///< base^nat(x) - 1.
    inverse,  ///< 1/x, where the piece's domain makes x an integer from 1 on.
  };

  Kind kind = Kind::log;
  Polynomial argument;
  Rational base;
  Rational count;
  /// Unless it is 0, a logarithm is that of x / max(divisor, 1). It may be left out at any time.
  Polynomial divisor;

  friend std::strong_ordering operator<=>(const Factor&, const Factor&) = default;
};

using Factors = std::vector<Factor>;

struct Piece {
  Guard domain;
  Polynomial value;
  Factors factors;

  [[nodiscard]] bool mentions(Var variable) const;
  [[nodiscard]] std::size_t dimension() const;
  [[nodiscard]] Piece composed(const std::vector<Polynomial>& values) const;
  void substitute(Var variable, const Polynomial& by);
  /// The same piece where `expr` is at least 0.
  [[nodiscard]] Piece where(const Polynomial& expr) const;
  [[nodiscard]] Piece times(Factor factor) const;
  friend std::strong_ordering operator<=>(const Piece&, const Piece&) = default;
};

using Cost = std::vector<Piece>;

/// max(value, 0) on `domain`.
[[nodiscard]] Piece positivePart(const Polynomial& value, Guard domain = {}, Factors factors = {});

/// The same solutions with few constraints, in order. Nothing if there is none.
[[nodiscard]] std::optional<Guard> tidied(const Guard& domain);
/// The same function or, where a constant factor is rounded, a little more. Nothing if it is 0.
[[nodiscard]] std::optional<Piece> tidied(Piece piece);

/// The same sum, tidied and in as few pieces as simple merges allow.
[[nodiscard]] Cost coalesced(const Cost& cost);
[[nodiscard]] Cost restricted(Cost cost, const Guard& domain);
[[nodiscard]] Cost operator+(Cost a, const Cost& b);

/// The pieces with the same factors, without them.
[[nodiscard]] std::map<Factors, Cost> byFactors(const Cost& cost);

/// Such as "n - i if n >= i + 1", with " + " between the pieces.
[[nodiscard]] std::string toString(const Cost& cost, const Names& names);

} // namespace phasebound::upperbound::sums
