// The rules of summation, by the names that switch them off and that explanations show.
#pragma once

#include "upperbound/sums/pieces.hpp"

#include <set>

namespace phasebound::upperbound::sums {

namespace rule {
inline constexpr const char* summation = "summation";
inline constexpr const char* geometricSum = "geometric-sum";
inline constexpr const char* amortisedSum = "amortised-sum";
inline constexpr const char* counterSum = "counter-sum";
inline constexpr const char* divideAndConquer = "divide-and-conquer";
inline constexpr const char* splitSum = "split-sum";
inline constexpr const char* treeSum = "tree-sum";
inline constexpr const char* untangling = "untangling";
inline constexpr std::array all{summation,  geometricSum,     amortisedSum, counterSum,
                                untangling, divideAndConquer, splitSum,     treeSum};
} // namespace rule

using Switches = std::set<std::string>;

/// What a rule gives for a loop or a recursion. All is over the parameters of its header.
struct Sum {
  std::string rule;
  /// What one iteration, or one call without its recursive calls, costs.
  Cost each;
  Cost total;
  /// The function that measures its progress, if the rule has one.
  std::optional<LinearExpr> measure;
};

} // namespace phasebound::upperbound::sums
