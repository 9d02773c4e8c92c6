#include "certify/pieces/longest.hpp"

#include <ranges>

namespace phasebound::certify {

BoundProof longestPathProof(const Versions& versions, const Goal& goal, checker::Terms& terms) {
  const TransitionSystem& system = versions.system;
  const auto outgoing = system.outgoing();
  const std::vector<Node> order = system.graph().search(indices(outgoing.size())).order;
  std::vector<Rational> longest(outgoing.size());
  for (const Node version : std::views::reverse(order)) {
    for (const std::size_t index : outgoing[version]) {
      const Edge& edge = system.edges[index];
      Rational cost = edge.cost.isConstant() ? edge.cost.constant() : throw Unproved();
      for (const Call& call : edge.calls)
        cost += longest[call.target];
      longest[version] = std::max(longest[version], cost);
    }
  }
  if (longest[0] > goal.bound.constant())
    throw Unproved();
  longest[0] = goal.bound.constant();
  checker::Proof proof = versions.blankProof(terms);
  for (Node version = 0; version < outgoing.size(); ++version) {
    Prover prover(terms, version == 0 ? &proof.start : &proof.nodes[version - 1].steps);
    versions.walk(version, prover, [&](const Tree& leaf, std::size_t edge) {
      Polynomial left = longest[version] - leaf.spent;
      for (std::size_t i = 0; i < leaf.folds.size(); ++i) {
        const Node target = system.edges[edge].calls[i].target;
        versions.writeFold(leaf.folds[i], target, 0, prover);
        left += -longest[target];
      }
      prover.write({.kind = StepKind::end});
      prover.prove(left);
    });
    if (version != 0)
      proof.nodes[version - 1].potential = terms.text(longest[version]);
  }
  return {goal.bound, std::move(proof)};
}

} // namespace phasebound::certify
