// A leaf of a version's tree, with what is known there, for questions that come before any step is written.
#pragma once

#include "certify/nodes/versions.hpp"

namespace phasebound::certify {

class Leaf {
public:
  Leaf(Node version, const Tree& own, const Edge& edge, const Prover& prover);

  /// A value that `expr` does not exceed.
  [[nodiscard]] const std::optional<Rational>& greatest(const LinearExpr& expr);
  /// Whether a prover finds that `goal` is at least 0.
  [[nodiscard]] bool proves(const Polynomial& goal);
  /// A term over the variables of the node that one call folds into, in terms of the leaf's.
  [[nodiscard]] Polynomial after(const Polynomial& term, std::size_t call) const {
    return terms.composed(term, folds[call].values);
  }

  Node source;
  const Tree& tree;
  /// Those of the tree, with the values of the spare variables.
  std::vector<Fold> folds;
  std::vector<Node> targets;
  Guard guard;
  checker::Terms& terms;

private:
  std::vector<Var> constrained_;
  Simplex simplex_;
  std::map<LinearExpr, std::optional<Rational>> greatest_;
  std::map<Polynomial, bool> proved_;
};

/// By the position of their edges. One that cannot be reached has no entry.
using Leaves = std::map<std::size_t, Leaf>;

[[nodiscard]] Leaves leavesOf(const Versions& versions, checker::Terms& terms);

} // namespace phasebound::certify
