#include "certify/ranks.hpp"

#include "core/ranking/ranking.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostSingles = 64;
constexpr std::size_t mostSinglesInPhases = 10;

class Ranker {
public:
  Ranker(const Versions& versions, checker::Terms& terms)
      : versions_(versions), terms_(terms), steps_(flowOf(versions.system).steps), ranks_(versions.shapes.size()),
        falls_(steps_.size()) {
    for (std::size_t i = steps_.size(); i-- > 0;)
      firstStepOf_[steps_[i].origin] = i;
    rank(indices(steps_.size()), indices(ranks_.size()));
  }

  [[nodiscard]] checker::Proof proof() const {
    checker::Proof proof = versions_.blankProof(terms_);
    for (Node version = 0; version < ranks_.size(); ++version) {
      Prover prover(terms_, version == 0 ? &proof.start : &proof.nodes[version - 1].steps);
      versions_.walk(version, prover,
                     [&](const Tree& leaf, std::size_t edge) { writeFolds(leaf, edge, 0, 0, prover); });
      if (version != 0)
        proof.nodes[version - 1].rank =
            mapped(ranks_[version], [&](const Polynomial& part) { return terms_.text(part); });
    }
    return proof;
  }

private:
  /// The rank falls at one of `phases` positions.
  struct Fall {
    std::size_t position = 0;
    std::size_t phases = 1;
  };

  void rank(const StepSet& among, const std::vector<Node>& nodes) {
    Graph graph(ranks_.size());
    for (const std::size_t step : among)
      graph.addArc(steps_[step].source, steps_[step].target);
    spend(graph.size());
    const Components components = graph.components();
    for (const std::size_t step : among)
      falls_[step] = {ranks_[steps_[step].source].size()};
    for (const Node node : nodes)
      ranks_[node].emplace_back(Rational(components.members.size() - components.of[node]));
    for (const StepSet& loop : loopsOf(steps_, among)) {
      const Ranking ranking = rankingOf(loop);
      const std::vector<Node> members = nodesOf(steps_, loop);
      for (const std::size_t step : ranking.ranked)
        falls_[step] = {ranks_[members[0]].size(), ranking.phases.size()};
      // With whole values, a phase that is below 1 is over.
      Rational scale = 1;
      for (const NodeFunction& phase : ranking.phases)
        for (const auto& entry : phase)
          scale *= Polynomial(entry.second * scale).commonDenominator();
      for (const NodeFunction& phase : ranking.phases)
        for (const Node node : members)
          ranks_[node].emplace_back(phase.at(node).renamed(versions_.shapeOf(node).parameters) * scale);
      if (const StepSet rest = without(loop, ranking.ranked); !rest.empty())
        rank(rest, members);
    }
  }

  [[nodiscard]] Ranking rankingOf(const StepSet& loop) const {
    if (auto whole = findRanking(steps_, loop, loop, 1))
      return std::move(*whole);
    const StepSet falling = fallingSteps(steps_, loop);
    for (std::size_t depth = 1; !falling.empty() && depth <= std::max<std::size_t>(usefulDepth(steps_, loop), 1);
         ++depth)
      for (const StepSet& ranked : stepSetsToRank(falling, depth == 1 ? mostSingles : mostSinglesInPhases))
        if (auto found = findRanking(steps_, loop, ranked, depth))
          return std::move(*found);
    throw Unproved();
  }

  /// From the fold `call` on, where its first `over` phases are over.
  void writeFolds(const Tree& leaf, std::size_t edge, std::size_t call, std::size_t over, Prover& prover) const {
    if (call == leaf.folds.size())
      return prover.write({.kind = StepKind::end});
    const std::size_t index = firstStepOf_.at(edge) + call;
    const Step& step = steps_[index];
    const std::size_t position = falls_[index].position + over;
    const std::vector<Polynomial>& own = ranks_[step.source];
    const auto fall = [&] {
      const Fold& fold = leaf.folds[call];
      versions_.writeFold(fold, step.target, position, prover);
      for (std::size_t i = 0; i <= position && step.source != 0; ++i)
        prover.prove(own[i] - ranks_[step.target][i].composed(fold.values) - (i == position ? 1 : 0));
      if (step.source != 0)
        prover.prove(own[position]);
      writeFolds(leaf, edge, call + 1, 0, prover);
    };
    if (over + 1 == falls_[index].phases)
      return fall();
    prover.split(own[position] - 1, [&](bool isOn) { isOn ? fall() : writeFolds(leaf, edge, call, over + 1, prover); });
  }

  const Versions& versions_;
  checker::Terms& terms_;
  std::vector<Step> steps_;
  std::vector<std::vector<Polynomial>> ranks_;
  std::vector<Fall> falls_;
  std::map<std::size_t, std::size_t> firstStepOf_;
};

} // namespace

checker::Proof terminationProof(const Versions& versions, checker::Terms& terms) {
  return Ranker(versions, terms).proof();
}

} // namespace phasebound::certify
