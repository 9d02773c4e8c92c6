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

/// What a pass over a system does beyond the usual. Each takes more work, and seldom helps.
struct Extras {
  /// What the iterations add to a variable is summed as a cost is.
  bool followsCounters = false;
  /// A loop that multiplies its counter costs less the higher that starts.
  bool followsStarts = false;
};

/// What a rule gives for a loop or a recursion. All is over the parameters of its header.
struct Sum {
  std::string rule;
  /// What one iteration, or one call without its recursive calls, costs.
  Cost each;
  Cost total;
  /// The function that measures its progress, if the rule has one.
  std::optional<LinearExpr> measure;
  /// Whether that is multiplied in each iteration.
  bool grows = false;
};

} // namespace phasebound::upperbound::sums
