#include "certify/search.hpp"

#include "certify/nodes/tracing.hpp"
#include "certify/pieces/longest.hpp"
#include "certify/quantities/monotone.hpp"
#include "certify/ranks.hpp"
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"

namespace phasebound::certify {
namespace {

using enum cfr::Heuristic;

struct Plan {
  Cuts cuts;
  std::vector<cfr::Heuristics> evaluations;
  bool hasOutcomes = false;
};

/// The versions of each plan, made on first use.
class Attempts {
public:
  Attempts(const Subject& subject, std::vector<Plan> plans, checker::Terms& terms)
      : subject_(subject), plans_(std::move(plans)), hulls_(subject.program, false, terms),
        outcomes_(subject.program, true, terms), terms_(terms) {}

  /// The first proof that `prove` finds within `work`.
  template <class Prove>
  auto firstProof(Work work, const Prove& prove) {
    std::invoke_result_t<Prove, const Versions&> proof;
    (void)attempt(work, [&] {
      for (std::size_t i = 0; i < plans_.size() && !proof; ++i) {
        if (i == made_.size())
          make(plans_[i], made_.emplace_back());
        if (const auto& versions = made_[i].versions)
          proof = prove(*versions);
      }
      return true;
    });
    return proof;
  }

  /// Those of the first plan.
  const std::optional<Versions>& plainest() {
    if (made_.empty())
      make(plans_[0], made_.emplace_back());
    return made_[0].versions;
  }

private:
  struct Made {
    std::optional<Skeleton> skeleton;
    /// Nothing if they take too much work, or are like earlier ones.
    std::optional<Versions> versions;
  };

  void make(const Plan& plan, Made& made) {
    if ((plan.hasOutcomes || plan.cuts.summarisesLoops) && !subject_.program.isSequential)
      return;
    auto versions = attempt(plan.cuts.unrollings > 1 ? effort::unrolledNodes : effort::nodesOfProof, [&] {
      std::optional<Versions> own(made.skeleton.emplace(subject_.program, subject_.precondition, plan.cuts,
                                                        plan.hasOutcomes ? outcomes_ : hulls_, terms_));
      for (const cfr::Heuristics& heuristics : plan.evaluations)
        own.emplace(own->evaluated(heuristics));
      return std::move(*own);
    });
    if (versions && sizes_.emplace(versions->shapes.size(), versions->system.edges.size(), plan.cuts.peelings).second)
      made.versions.emplace(std::move(*versions));
  }

  const Subject& subject_;
  std::vector<Plan> plans_;
  Summaries hulls_;
  Summaries outcomes_;
  checker::Terms& terms_;
  std::deque<Made> made_;
  std::set<std::tuple<std::size_t, std::size_t, std::size_t>> sizes_;
};

std::vector<Plan> usualPlans() {
  constexpr std::size_t manyPaths = 64;
  const cfr::Heuristics usual{dh, c};
  const cfr::Heuristics fine{h, hv, c, cv, dh};
  return {{},
          {.cuts = {.summarisesLoops = true}, .hasOutcomes = true},
          {{}, {usual}},
          {.cuts = {.summarisesLoops = true}, .evaluations = {usual}, .hasOutcomes = true},
          {.evaluations = {usual}, .hasOutcomes = true},
          {{manyPaths}, {fine}},
          {{.unrollings = 1}},
          {{}, {usual, usual}},
          {{.unrollings = 1}, {usual}},
          {{.peelings = 1}},
          {{.peelings = 2}}};
}

std::optional<BoundProof> proofByPieces(const Versions& versions,
                                        const std::function<std::vector<Counting>()>& countings, const Goal& goal,
                                        bool isSummed, checker::Terms& terms) {
  using Make = std::function<std::optional<Basis>()>;
  std::vector<Make> makers{[&] { return summedBasis(versions, true); }, [&] { return summedBasis(versions, false); }};
  makers.insert(isSummed ? makers.end() : makers.begin(),
                [&] { return basisOfAtoms(versions, countings(), goal.bound); });
  Basis all(versions.shapes.size());
  std::size_t count = 0;
  makers.emplace_back([&] { return count > 1 ? std::optional(all) : std::nullopt; });
  makers.emplace_back([&] { return withLastIterations(all, versions); });
  for (const Make& make : makers) {
    auto basis = attempt(effort::basisOfProof, make).value_or(std::nullopt);
    if (!basis)
      continue;
    addFallingLogarithms(*basis, versions);
    addQuotients(*basis, versions, goal.bound);
    if (auto proof = attempt(effort::weightsOfProof, [&] { return boundProof(versions, *basis, goal, terms); }))
      return proof;
    ++count;
    for (std::size_t i = 0; i < all.size(); ++i)
      for (const Piece& piece : (*basis)[i])
        appendNew(all[i], piece);
  }
  return std::nullopt;
}

class BoundSearch {
public:
  BoundSearch(const Subject& subject, const Goal& goal, const upperbound::Analysis& analysis)
      : subject_(subject), goal_(goal), analysis_(analysis),
        isSummed_(analysis.solution.isSummed && goal.bound.growth().fraction == 0),
        attempts_(subject, plansFor(goal), terms_) {}

  /// A sum is first tried by pieces, and any other bound by quantities, which need less work.
  std::optional<BoundProof> find() {
    const auto byPieces = [&](const Versions& versions) {
      return proofByPieces(versions, [&] { return countingsOn(versions); }, goal_, isSummed_, terms_);
    };
    const auto byQuantities = [&](const Versions& versions) { return monotone(versions, 2 * effort::weightsOfProof); };
    const auto atFirstLook = [&](const Versions& versions) { return monotone(versions, effort::firstProofAttempt); };
    const auto byAnyQuantities = [&] {
      auto proof = attempts_.firstProof(effort::proofSearch / 2, atFirstLook);
      return proof ? proof : attempts_.firstProof(effort::proofSearch / 2, byQuantities);
    };
    const Versions* own = !isSummed_ || !analysis_.refinements.empty() ? tracedVersions() : nullptr;
    std::optional<BoundProof> proof;
    if (own != nullptr && !isSummed_)
      proof = attempt(2 * effort::weightsOfProof, [&] {
                countings_.emplace(own, countingsOf(analysis_.solution, trace_->shapes));
                auto first = atFirstLook(*own);
                return first ? first : monotone(*own, effort::weightsOfProof);
              }).value_or(std::nullopt);
    if (!proof && goal_.bound.isConstant())
      proof = ofConstant();
    if (!proof && analysis_.solution.isPartlySummed)
      proof = attempts_.firstProof(effort::proofSearch / 4, atFirstLook);
    if (!proof && own != nullptr && isSummed_)
      proof = byPieces(*own);
    if (!proof && !isSummed_)
      proof = byAnyQuantities();
    if (!proof)
      proof = attempts_.firstProof(effort::proofSearch, byPieces);
    if (!proof && own != nullptr)
      proof = isSummed_ ? byQuantities(*own) : byPieces(*own);
    return proof || !isSummed_ ? proof : byAnyQuantities();
  }

private:
  static std::vector<Plan> plansFor(const Goal& goal) {
    constexpr std::size_t allIterations = 1000;
    std::vector<Plan> plans = usualPlans();
    if (goal.bound.isConstant())
      plans.insert(plans.begin() + 3, {{allIterations, allIterations}});
    return plans;
  }

  /// A proof by all sets of states grows with the bound, so a potential has the first try.
  std::optional<BoundProof> ofConstant() {
    const std::optional<Versions>& plain = attempts_.plainest();
    auto proof = plain ? attempt(effort::firstProofAttempt, [&] { return monotone(*plain, effort::firstProofAttempt); })
                             .value_or(std::nullopt)
                       : std::nullopt;
    const auto unfolded =
        plain && !proof ? attempt(effort::nodesOfProof, [&] { return plain->unfolded(); }) : std::nullopt;
    return unfolded ? attempt(effort::proofByUnfolding, [&] { return longestPathProof(*unfolded, goal_, terms_); })
                    : proof;
  }

  const Versions* tracedVersions() {
    if (subject_.program.isSequential || analysis_.system.locations.empty())
      return nullptr;
    const auto trace = [&] {
      trace_ = traced(subject_.program, subject_.precondition, analysis_.system, terms_);
      return &traced_.emplace(trace_->skeleton);
    };
    return attempt(effort::nodesOfProof, trace).value_or(nullptr);
  }

  const std::vector<Counting>& countingsOn(const Versions& versions) {
    if (!countings_.contains(&versions))
      countings_.emplace(&versions, countingsOf(versions));
    return countings_.at(&versions);
  }

  /// With this much work for each approach that has not failed on these versions.
  std::optional<BoundProof> monotone(const Versions& versions, Work work) {
    for (std::size_t i = 0; i < approaches_.size(); ++i) {
      if (failed_.contains({&versions, i}))
        continue;
      const std::vector<Counting>& countings = countingsOn(versions);
      const Work own = i == 0 ? std::max(work, effort::proofPerEdge * versions.system.edges.size()) : work;
      auto proof = attempt(own, [&] { return monotoneProof(versions, countings, goal_, approaches_[i], terms_); });
      if (proof && *proof)
        return std::move(*proof);
      if (proof)
        failed_.emplace(&versions, i);
    }
    return std::nullopt;
  }

  const Subject& subject_;
  const Goal& goal_;
  const upperbound::Analysis& analysis_;
  bool isSummed_;
  checker::Terms terms_;
  Attempts attempts_;
  std::optional<Trace> trace_;
  std::optional<Versions> traced_;
  std::map<const Versions*, std::vector<Counting>> countings_;
  std::vector<Approach> approaches_ = approachesFor(goal_.bound);
  std::set<std::pair<const Versions*, std::size_t>> failed_;
};

} // namespace

std::optional<BoundProof> findBoundProof(const Subject& subject, Goal goal, const upperbound::Analysis& analysis) {
  const Stage stage("certifying");
  const bool isWhole =
      all(subject.program.system.edges, [](const Edge& edge) { return edge.cost.commonDenominator() == 1; });
  if (isWhole && goal.bound.isConstant() && goal.bound.constant().isInteger()) {
    constexpr int parts = 1024;
    goal.slack = Rational(parts - 1) / parts;
  }
  return BoundSearch(subject, goal, analysis).find();
}

std::optional<checker::Proof> findTerminationProof(const Subject& subject) {
  const Stage stage("certifying");
  checker::Terms terms;
  return Attempts(subject, usualPlans(), terms).firstProof(effort::proofSearch, [&](const Versions& versions) {
    return attempt(2 * effort::weightsOfProof, [&] { return terminationProof(versions, terms); });
  });
}

} // namespace phasebound::certify
