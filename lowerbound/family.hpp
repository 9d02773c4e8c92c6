// A family of runs that grows with a number n (Frohn, Naaf, Brockschmidt and Giesl, TOPLAS 2020). The variables of a
// path move along a ray inside the linear part of its guard, and a counter whose end is not linear goes to that end.
// Every constraint is then checked as a function of n.
#pragma once

#include "frontend/run/interpreter.hpp"
#include "lowerbound/path.hpp"

namespace phasebound::lowerbound {

struct Family {
  /// In these polynomials variable 0 is n, and variable 1 is `power`.
  std::vector<Polynomial> values;
  Polynomial cost;
  std::optional<Path::Power> power;
  /// Without a power, the guard holds for every n from here on. With one, it holds here and for all large n.
  Rational first;
  /// Whether the parameters grow with the power, so that n is the logarithm of their size.
  bool isGeometric = false;
  /// The degree of the parameters in n. Above 1, n is a root of their size.
  std::size_t inputDegree = 1;

  /// Nothing if the power is huge.
  [[nodiscard]] std::optional<Point> at(const Rational& n) const;
  [[nodiscard]] bool isExponential() const { return cost.mentions(1) && !isGeometric; }
  /// The cost is in Omega(m^first * log(m)^second), where m is the size of the parameters.
  [[nodiscard]] std::pair<Rational, std::size_t> growth() const;
};

/// A family of solutions of the guard of `path` whose cost grows. Its parameters are linear in n, or with
/// `fixesParameters` constant.
[[nodiscard]] std::optional<Family> familyOf(const Path& path, bool fixesParameters, Random& random);

/// The same where the parameters are linear in the only power of `path`.
[[nodiscard]] std::optional<Family> geometricFamilyOf(const Path& path, Random& random);

/// The same where the counters are linear in n, and the parameters that end their loops are polynomials in it.
[[nodiscard]] std::optional<Family> rootFamilyOf(const Path& path, Random& random);

/// Lets each loop of `path` run to its end where the cost of `family` then grows as fast. It is nearer to the worst
/// cost that way, and its inputs are plainer.
void saturate(Path& path, Family& family, Random& random);

} // namespace phasebound::lowerbound
