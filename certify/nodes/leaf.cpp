#include "certify/nodes/leaf.hpp"

#include "core/support/effort.hpp"

namespace phasebound::certify {

Leaf::Leaf(Node version, const Tree& own, const Edge& edge, const Prover& prover)
    : source(version), tree(own), folds(own.folds),
      targets(mapped(edge.calls, [](const Call& call) { return Node(call.target); })), guard(prover.guard()),
      terms(prover.context.terms), constrained_(guard.linear().variables()), simplex_(guard.linear()) {}

const std::optional<Rational>& Leaf::greatest(const LinearExpr& expr) {
  spend(4);
  if (!greatest_.contains(expr)) {
    const bool mayEnd =
        all(expr.terms(), [&](const auto& term) { return std::ranges::binary_search(constrained_, term.variable); });
    greatest_[expr] = mayEnd ? simplex_.integerMaximum(expr) : std::nullopt;
  }
  return greatest_[expr];
}

bool Leaf::proves(const Polynomial& goal) {
  if (goal.isLinear() && !checker::hasSymbols(goal)) {
    const bool holds = greatest(-goal.linear()).value_or(1) <= 0;
    if (holds || guard.isLinear())
      return holds;
  }
  if (!proved_.contains(goal)) {
    const auto trial = [&] {
      checker::Steps steps;
      Prover prover(terms, &steps);
      prover.assume(checker::factsOf(guard.constraints()));
      prover.prove(goal);
      return true;
    };
    proved_[goal] = attempt(effort::entailmentAtLeaf, trial).has_value();
  }
  return proved_[goal];
}

Leaves leavesOf(const Versions& versions, checker::Terms& terms) {
  Leaves leaves;
  for (Node version = 0; version < versions.shapes.size(); ++version) {
    Prover prover(terms, nullptr);
    versions.walk(version, prover, [&](const Tree& tree, std::size_t edge) {
      leaves.try_emplace(edge, version, tree, versions.system.edges[edge], prover);
    });
  }
  return leaves;
}

} // namespace phasebound::certify
