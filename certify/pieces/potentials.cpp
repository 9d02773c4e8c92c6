#include "certify/pieces/potentials.hpp"

#include "core/polyhedra/handelman.hpp"
#include "core/polyhedra/projection.hpp"
#include "upperbound/bound/text.hpp"

#include <set>
#include <span>

namespace phasebound::certify {
namespace {

/// A leaf with more cases leaves out the pieces that it does not touch.
constexpr std::size_t mostCasesWithAll = 48;
constexpr std::size_t mostCases = 1500;
constexpr int priceOfGrowth = 1000;

/// weight * the product of `steps` * value. The weight is over the unknowns.
struct Part {
  LinearExpr weight;
  std::vector<Polynomial> steps;
  Polynomial value;
  /// Its position in the potential of the leaf's own node, if it is a piece of that and not negative.
  std::optional<std::size_t> own;
  /// Whether other parts must pay for it.
  bool isOwed = false;

  [[nodiscard]] Polynomial term() const {
    Polynomial result = value;
    for (const Polynomial& step : steps)
      result = checker::product(result, step);
    return result;
  }
};

struct TooManyCases {};

class Potentials {
public:
  Potentials(const Versions& versions, const Basis& basis, const Goal& goal, checker::Terms& terms)
      : versions_(versions), goal_(goal), terms_(terms), parts_(basis.size()) {
    addClaim();
    for (Node version = 1; version < basis.size(); ++version) {
      for (const Piece& piece : basis[version]) {
        const Var unknown = program_.addNonNegative();
        program_.penalize(unknown, 1);
        const std::vector<Var>& variables = versions.shapeOf(version).parameters;
        addPart(version, LinearExpr::variable(unknown), checker::factsOf(piece.domain.renamed(variables).constraints()),
                checker::product(piece.value.renamed(variables), factorOf(piece, variables)));
        if (isFalling(piece)) {
          parts_[version].back().own.reset();
          parts_[version].back().isOwed = true;
        }
      }
    }
  }

  BoundProof find() && {
    for (Node version = 0; version < parts_.size(); ++version) {
      Prover prover(terms_, nullptr);
      versions_.walk(version, prover,
                     [&](const Tree& leaf, std::size_t edge) { require(version, leaf, edge, prover); });
    }
    auto solution = program_.solve();
    if (!solution)
      throw Unproved();
    weights_ = std::move(*solution);
    upperbound::Bound bound = goal_.bound;
    if (goal_.mayGrow) {
      weights_[0] = weights_[0].ceil();
      weights_[1] = weights_[1].ceil();
      bound = bound * (weights_[0] + 1) + weights_[1];
    }
    return {bound, proof()};
  }

private:
  [[nodiscard]] Polynomial factorOf(const Piece& piece, const std::vector<Var>& variables) const {
    if (piece.factors.empty())
      return 1;
    const Factor& factor = piece.factors[0];
    const Polynomial argument = factor.argument.renamed(variables);
    const auto logOf = [&](const Polynomial& operand) {
      return terms_.real(checker::RealSymbol::Kind::log, harmonicBase(), operand);
    };
    if (factor.kind == Factor::Kind::inverse)
      return logOf(argument) - logOf(argument - 1);
    if (factor.kind == Factor::Kind::log)
      return terms_.real(checker::RealSymbol::Kind::log, factor.base, argument);
    return terms_.real(checker::RealSymbol::Kind::power, factor.base, terms_.nat(argument)) -
           (factor.kind == Factor::Kind::series ? 1 : 0);
  }

  void addPart(Node version, LinearExpr weight, const std::vector<Polynomial>& boundaries, Polynomial value) {
    Part part{.weight = std::move(weight),
              .steps = mapped(boundaries, [&](const Polynomial& boundary) { return terms_.step(boundary); }),
              .value = std::move(value),
              .own = parts_[version].size()};
    sortUnique(part.steps);
    parts_[version].push_back(std::move(part));
  }

  /// A product of nat(..) is a piece. The rest of the text is one part, which may be negative.
  void addClaim() {
    LinearExpr factor = 1;
    LinearExpr constant = goal_.slack;
    for (LinearExpr* each : goal_.mayGrow ? std::vector{&factor, &constant} : std::vector<LinearExpr*>()) {
      const Var unknown = program_.addNonNegative();
      program_.penalize(unknown, each == &factor ? priceOfGrowth * priceOfGrowth : priceOfGrowth);
      *each += LinearExpr::variable(unknown);
    }
    Polynomial rest = terms_.read(toString(goal_.bound, goal_.variables), goal_.variables);
    for (const auto& [atoms, coefficient] : goal_.bound.terms()) {
      if (!all(atoms, [](const upperbound::Atom& atom) { return atom.kind == upperbound::Atom::Kind::nat; }))
        continue;
      const auto boundaries = mapped(atoms, [](const upperbound::Atom& atom) { return Polynomial(atom.linear); });
      Polynomial value = 1;
      for (const Polynomial& boundary : boundaries)
        value = value * boundary;
      const Rational scale = value.terms()[0].second.abs();
      addPart(0, factor * (coefficient * scale), boundaries, value * (1 / scale));
      rest += -parts_[0].back().term() * (coefficient * scale);
    }
    parts_[0].push_back({factor, {}, rest});
    parts_[0].push_back({constant, {}, 1});
  }

  /// What must be at least 0 at a leaf. A piece that the leaf passes on as it is stands once.
  std::vector<Part> balanceOf(Node version, const Tree& leaf, std::size_t edge) {
    std::vector<Part> balance = parts_[version];
    for (std::size_t i = 0; i < leaf.folds.size(); ++i) {
      const auto there = [&](const Polynomial& term) { return terms_.composed(term, leaf.folds[i].values); };
      for (const Part& part : parts_[versions_.system.edges[edge].calls[i].target]) {
        Part owed{.weight = -part.weight,
                  .steps = mapped(part.steps, there),
                  .value = there(part.value),
                  .own = std::nullopt,
                  .isOwed = true};
        std::erase(owed.steps, 1);
        sortUnique(owed.steps);
        if (contains(owed.steps, 0) || owed.value == 0)
          continue;
        const Rational scale = owed.value.terms()[0].second.abs();
        owed.weight *= scale;
        owed.value = owed.value * (1 / scale);
        const auto twin = std::ranges::find_if(
            balance, [&](const Part& other) { return other.steps == owed.steps && other.value == owed.value; });
        if (twin == balance.end())
          balance.push_back(std::move(owed));
        else
          twin->weight += owed.weight;
      }
    }
    balance.push_back({-1, {}, leaf.spent, std::nullopt, true});
    std::erase_if(balance, [](const Part& part) { return part.weight == 0 || part.value == 0; });
    return balance;
  }

  /// Moves out the node's own pieces that would make cases, unless they can pay for what is owed.
  std::vector<Part> takeUntouched(std::vector<Part>& balance, Prover& prover) const {
    std::set<Var> owed;
    for (const Part& part : filtered(balance, &Part::isOwed))
      forEachVariableIn(part.term(), terms_, [&](Var variable) { owed.insert(variable); });
    const auto isUntouched = [&](const Part& part) {
      bool isNeeded = false;
      if (!any(part.weight.terms(), [](const auto& term) { return term.coefficient < 0; }))
        forEachVariableIn(part.term(), terms_, [&](Var variable) { isNeeded = isNeeded || owed.contains(variable); });
      return part.own && !isNeeded && !all(part.steps, [&](const Polynomial& step) {
               return prover.decides(prover.boundaryIn(step).value_or(0));
             });
    };
    const auto kept = std::ranges::stable_partition(balance, std::not_fn(isUntouched));
    std::vector<Part> untouched(kept.begin(), kept.end());
    balance.erase(kept.begin(), kept.end());
    return untouched;
  }

  struct Case {
    RealSymbols reals;
    OpenPolynomial sum;
  };
  using Cases = std::vector<Case>;

  static void addCases(std::span<const Part> parts, OpenPolynomial sum, Prover& prover, Cases& cases,
                       std::size_t most) {
    for (; !parts.empty(); parts = parts.subspan(1)) {
      const auto steps = mapped(parts[0].steps, [&](const Polynomial& step) { return prover.context.resolved(step); });
      if (contains(steps, 0))
        continue;
      const auto open = std::ranges::find_if(steps, [](const Polynomial& step) { return step != 1; });
      const Polynomial value = open != steps.end() ? *open : prover.context.resolved(parts[0].value);
      if (const auto boundary = prover.boundaryIn(value))
        return prover.split(*boundary, [&](bool) { addCases(parts, sum, prover, cases, most); });
      sum.known += value * parts[0].weight.constant();
      for (const auto& [unknown, factor] : parts[0].weight.terms())
        sum.unknown.emplace_back(unknown, value * factor);
    }
    if (cases.size() == most)
      throw TooManyCases();
    std::vector<Polynomial> sources = mapped(sum.unknown, [](const auto& each) { return each.second; });
    sources.push_back(sum.known);
    RealSymbols reals(sources, prover.guard(), prover.context.terms);
    if (any(sources, checker::hasRealSymbols)) {
      sum.known = reals.withVariables(sum.known);
      for (auto& each : sum.unknown)
        each.second = reals.withVariables(each.second);
    }
    cases.push_back({std::move(reals), std::move(sum)});
  }

  void require(Node version, const Tree& leaf, std::size_t edge, Prover& prover) {
    std::vector<Part> balance = balanceOf(version, leaf, edge);
    const auto casesUpTo = [&](std::size_t most) -> std::optional<Cases> {
      try {
        Cases cases;
        addCases(balance, {}, prover, cases, most);
        return cases;
      } catch (const TooManyCases&) {
        return std::nullopt;
      }
    };
    const bool owesNothing = !any(balance, &Part::isOwed);
    auto cases = owesNothing ? std::nullopt : casesUpTo(mostCasesWithAll);
    if (!cases) {
      for (const Part& part : untouched_[edge] = takeUntouched(balance, prover))
        program_.requireNonNegative(part.weight);
      cases = casesUpTo(mostCases);
    }
    if (!cases)
      throw Unproved();
    for (auto& [reals, sum] : *cases) {
      const Guard& guard = reals.domain;
      const bool isLinear =
          sum.known.isLinear() && all(sum.unknown, [](const auto& each) { return each.second.isLinear(); });
      const Guard domain = isLinear && guard.isLinear() ? guard : guard.withLinear(minimized(guard.linear()));
      if (!domain.isFalse())
        reals.forbidRounding(requireCombination(program_, domain, std::move(sum), !domain.isLinear()), program_);
    }
  }

  [[nodiscard]] Polynomial potentialOf(Node version) const {
    Polynomial sum;
    for (const Part& part : parts_[version])
      if (const Rational weight = part.weight.at(weights_); !weight.isZero())
        sum += part.term() * weight;
    return sum;
  }

  checker::Proof proof() {
    checker::Proof proof = versions_.blankProof(terms_);
    proof.slack = goal_.slack;
    const auto potentials = mapped(indices(parts_.size()), [&](Node version) { return potentialOf(version); });
    const auto outgoing = versions_.system.outgoing();
    for (Node version = 0; version < parts_.size(); ++version) {
      Prover prover(terms_, version == 0 ? &proof.start : &proof.nodes[version - 1].steps);
      // What a leaf leaves over of an untouched piece is not negative.
      std::map<std::size_t, std::size_t> lemmas;
      const auto addLemmas = [&] {
        lemmas.clear();
        for (const std::size_t edge : outgoing[version])
          for (const Part& part : untouched_[edge])
            if (part.weight.at(weights_) > 0 && !lemmas.contains(part.own.value_or(0)))
              lemmas[part.own.value_or(0)] = prover.have(part.term());
      };
      const auto atLeaf = [&](const Tree& leaf, std::size_t edge) {
        Polynomial left = potentials[version] - leaf.spent;
        for (std::size_t i = 0; i < leaf.folds.size(); ++i) {
          const Node target = versions_.system.edges[edge].calls[i].target;
          versions_.writeFold(leaf.folds[i], target, 0, prover);
          left += -terms_.composed(potentials[target], leaf.folds[i].values);
        }
        prover.write({.kind = StepKind::end});
        checker::Step surplus{.kind = StepKind::use};
        for (const Part& part : untouched_[edge]) {
          if (const Rational weight = part.weight.at(weights_); weight > 0) {
            surplus.products.push_back({weight, {lemmas.at(part.own.value_or(0))}});
            left += -part.term() * weight;
          }
        }
        if (!surplus.products.empty())
          prover.write(std::move(surplus));
        prover.prove(left);
      };
      versions_.walk(version, prover, atLeaf, addLemmas);
      if (version != 0)
        proof.nodes[version - 1].potential = terms_.text(potentials[version]);
    }
    return proof;
  }

  const Versions& versions_;
  const Goal& goal_;
  checker::Terms& terms_;
  LinearProgram program_;
  /// The potential of each version. That of the start is the claim.
  std::vector<std::vector<Part>> parts_;
  /// By edge.
  std::map<std::size_t, std::vector<Part>> untouched_;
  Point weights_;
};

} // namespace

BoundProof boundProof(const Versions& versions, const Basis& basis, const Goal& goal, checker::Terms& terms) {
  return Potentials(versions, basis, goal, terms).find();
}

} // namespace phasebound::certify
