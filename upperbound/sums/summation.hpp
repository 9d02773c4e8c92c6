// Exact costs, from the inside out. The cost from a relation on is a function of its parameters. That of a loop is
// the sum of its iterations, in which the loops inside are closed forms already, plus the most that can follow.
#pragma once

#include "crs/relations.hpp"
#include "upperbound/sums/rules.hpp"

namespace phasebound::upperbound::sums {

struct LoopSum {
  Node header = 0;
  std::vector<std::size_t> equations;
  Sum sum;
};

struct Summation {
  /// Over the entry's parameters.
  Cost cost;
  /// Inner loops first.
  std::vector<LoopSum> loops;
};

/// Bounds the entry of some relations by other means than summation, or throws NoClosedForm. Their equations have the
/// positions that they have in the whole.
using Fallback = std::function<Cost(const crs::CostRelations&)>;

/// At least the cost of every evaluation of the entry, read as `solve` reads it. Nothing if a loop has no sum and gets
/// none from `fallback`, or `work` is too little.
[[nodiscard]] std::optional<Summation> summationOf(const crs::CostRelations& relations, const Switches& disabled,
                                                   Work work, const Fallback& fallback = {});

} // namespace phasebound::upperbound::sums
