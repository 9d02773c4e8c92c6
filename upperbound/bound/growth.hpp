#pragma once

#include <compare>
#include <cstddef>
#include <optional>
#include <string>

namespace phasebound::upperbound {

/// A complexity class: n^degree * log(n)^logs, or exponential.
struct Growth {
  bool isExponential = false;
  std::size_t degree = 0;
  std::size_t logs = 0;

  [[nodiscard]] static constexpr Growth linear() { return {false, 1, 0}; }
  /// Above the growth of every bound.
  [[nodiscard]] static constexpr Growth none() { return {true, 1, 0}; }

  /// The least k with the class inside O(n^k).
  [[nodiscard]] std::optional<std::size_t> polynomialDegree() const;
  /// "O(1)", "O(n*log(n))", "O(n^2)" or "EXP".
  [[nodiscard]] std::string toString() const;

  friend Growth operator*(const Growth& a, const Growth& b);
  friend std::strong_ordering operator<=>(const Growth&, const Growth&) = default;
};

} // namespace phasebound::upperbound
