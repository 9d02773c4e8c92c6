// The cost of a recursion with several calls. A measure g of its parameters bounds what one call costs by a
// polynomial, and the rules add that up for a measure that the calls
//
// - divide by b: level d has a^d calls with the measure g/b^d, as in the master theorem;
// - share out, less 1: no split costs more than one chain of calls with g, g - 1, g - 2, ...;
// - lower by a constant: level d has a^d calls, so the last levels outweigh the rest. Where the calls lower it by
//   different constants, the base is the root of their characteristic equation, such as 1.62 for Fibonacci.
#pragma once

#include "upperbound/sums/path_summary.hpp"
#include "upperbound/sums/rules.hpp"

namespace phasebound::upperbound::sums {

struct Tree {
  /// What a call costs without its recursive calls.
  Cost own;
  /// From a call to each of its recursive calls.
  std::vector<PathSummary> children;
  /// At least the sum of a cost over the recursive calls of one call.
  std::function<Cost(const Cost&)> overChildren;
  /// Each call takes its children from one of these lists of positions, and none twice. Empty if that is not known.
  std::vector<std::vector<std::size_t>> siblings;
};

[[nodiscard]] std::optional<Sum> sumOfTree(const Tree& tree, const Switches& disabled);

} // namespace phasebound::upperbound::sums
