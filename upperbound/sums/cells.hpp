// Comparing costs. The space is cut into cells, on each of which every cost is one polynomial.
#pragma once

#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound::sums {

struct Cell {
  Guard domain;
  /// The polynomial of each cost.
  std::vector<Polynomial> values;
};

/// Disjoint cells that cover `within`. Factors are passed over. Throws NoClosedForm if there are too many.
[[nodiscard]] std::vector<Cell> cellsOf(const std::vector<Cost>& costs, const Guard& within = {});

/// At least the greater of the two, and at most their sum.
[[nodiscard]] Cost greatest(const Cost& a, const Cost& b);

/// On each cell, one of the two: the smaller, as far as can be told, and else `preferred`.
[[nodiscard]] Cost least(const Cost& preferred, const Cost& other);

/// True only if `cost` is at most `limit` wherever `within` holds.
[[nodiscard]] bool isAtMost(const Cost& cost, const Polynomial& limit, const Guard& within);

/// One way to go on: it costs `cost` where `guard` holds, and cannot be taken elsewhere.
struct Choice {
  Guard guard;
  Cost cost;

  [[nodiscard]] Cost restricted() const { return sums::restricted(cost, guard); }
};

/// At least the most expensive of the choices. A piece that they share is kept as it is.
[[nodiscard]] Choice worstOf(std::vector<Choice> choices);

/// Constraints that follow from each of the two.
[[nodiscard]] Guard sharedPart(const Guard& a, const Guard& b);

} // namespace phasebound::upperbound::sums
