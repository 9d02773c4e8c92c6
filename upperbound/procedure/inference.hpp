// One step of a derivation as data. Relations and equations are those of the cost relations that were solved.
#pragma once

#include "crs/relations.hpp"
#include "upperbound/procedure/solution.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::upperbound {

struct Inference {
  struct Counted {
    std::size_t equation = 0;
    Rational weight = 1;
  };
  /// Without an equation, it is the value at the start.
  struct Increase {
    std::optional<std::size_t> equation;
    Bound amount;
  };
  /// What an iteration costs and what all do, in pieces.
  struct Sum {
    sums::Cost each;
    sums::Cost total;
  };

  std::string rule;
  /// Its parameters are the variables of the amounts, the sum and the result.
  crs::RelationId scope;
  /// Each over the parameters of a relation.
  std::vector<std::pair<Node, Polynomial>> functions;

  // The premises.
  std::vector<Counted> counted;
  std::vector<Increase> increases;
  std::set<std::string> sizeRules;
  std::optional<Sum> sum;

  /// At least the sum of weight * visits over `counted`, or with a `sum`, the cost of the loop from `scope` on.
  Bound result;
};

/// The step in the input's own names and lines.
[[nodiscard]] Derivation described(Inference inference, const crs::CostRelations& relations);

} // namespace phasebound::upperbound
