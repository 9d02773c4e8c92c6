// The nodes of a proof: versions of the shapes of a skeleton, each with its invariant.
#pragma once

#include "certify/nodes/skeleton.hpp"
#include "certify/steps/prover.hpp"
#include "cfr/properties.hpp"

namespace phasebound::certify {

class Versions {
public:
  /// One for each shape.
  explicit Versions(const Skeleton& own);
  /// The same versions on a skeleton with spare variables.
  Versions(const Versions& other, const Skeleton& wider);
  /// By partial evaluation, which keeps an edge for each leaf.
  [[nodiscard]] Versions evaluated(const cfr::Heuristics& heuristics) const;

  /// A version for each set of states that a run gets to. Throws Unproved if there are many.
  [[nodiscard]] Versions unfolded() const;

  [[nodiscard]] const Shape& shapeOf(Node version) const { return skeleton.shapes[shapes[version]]; }

  /// Gets a leaf that can be reached and the position of its edge, with the facts of the way there in the prover.
  using AtLeaf = std::function<void(const Tree&, std::size_t)>;
  /// Goes through the trees of a version. `first` comes after the invariant was assumed.
  void walk(Node version, Prover& prover, const AtLeaf& atLeaf, const std::function<void()>& first = {}) const;
  /// Writes the fold of one call of an edge, up to the proofs of its invariant.
  void writeFold(const Fold& fold, Node target, std::size_t rank, Prover& prover) const;
  /// With the calls and the invariant of each node. The node of a version has the number before it.
  [[nodiscard]] checker::Proof blankProof(checker::Terms& terms) const;

  const Skeleton& skeleton;
  /// Its guards have the invariants. The line of an edge is its leaf.
  TransitionSystem system;
  std::vector<std::size_t> shapes;
  std::vector<Conjunction> invariants;
  /// What else holds at some versions, of their spare variables. Whoever folds into one must have it as a fact.
  std::map<Node, std::vector<Polynomial>> ghostFacts;

private:
  Versions(const Skeleton& own, TransitionSystem refined) : skeleton(own), system(std::move(refined)) {}

  /// Gives the context of a version of a location, for the states that arrive there.
  using Abstraction = std::function<Conjunction(LocationId, const Conjunction&)>;

  [[nodiscard]] Versions specialised(const Abstraction& abstraction, std::size_t mostOfOne) const;
  void addInvariants();
  void strengthen();
  [[nodiscard]] std::vector<Polynomial> ghostFactsAt(Node version) const;
  [[nodiscard]] std::vector<Polynomial> factsAt(Node version) const;
  void walk(const Tree& tree, Node version, Prover& prover, const AtLeaf& atLeaf,
            const std::function<void()>& first) const;

  std::map<std::pair<Node, std::size_t>, std::size_t> edgeOfLeaf_;
};

} // namespace phasebound::certify
