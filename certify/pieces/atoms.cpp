// The basis for bounds that are visits times maxima.
#include "certify/pieces/basis.hpp"
#include "core/polyhedra/projection.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostAtoms = 16;
constexpr std::size_t mostPieces = 60;

class Atoms {
public:
  explicit Atoms(const Versions& versions)
      : system_(withoutIdleEnds(versions)), steps_(flowOf(system_).steps), components_(system_.graph().components()),
        atoms_(versions.shapes.size()), isCounter_(atoms_.size()) {}

  void addRankings(const std::vector<Counting>& countings) {
    for (const Counting& counting : countings)
      for (const auto& [node, functions] : counting.functions)
        for (const Polynomial& function : filtered(functions, &Polynomial::isLinear))
          add(node, function.linear(), true);
    for (const Edge& edge : system_.edges)
      if (edge.cost.isLinear() && edge.cost.dimension() <= edge.arity)
        add(edge.source, edge.cost.linear(), false);
  }

  /// Carries an expression over the inputs along the edges that only copy or shift its variables.
  void addForward(Node node, const LinearExpr& atom, LocationSet& isSeen) {
    isSeen[node] = true;
    add(node, atom, false);
    for (const Step& step : steps_) {
      spend(1);
      if (step.source != node || isSeen[step.target])
        continue;
      LinearExpr next = atom.constant();
      const bool isCarried = all(atom.terms(), [&](const LinearExpr::Term& term) {
        const auto copy =
            std::ranges::find(step.updates, LinearExpr::variable(term.variable).terms(), &LinearExpr::terms);
        if (copy != step.updates.end())
          next += (LinearExpr::variable(static_cast<Var>(copy - step.updates.begin())) - copy->constant()) *
                  term.coefficient;
        return copy != step.updates.end();
      });
      if (isCarried)
        addForward(step.target, next, isSeen);
    }
  }

  /// Gives each node what bounds the atoms of the nodes after it.
  void closeBackward() {
    while (!pending_.empty()) {
      const auto [node, atom, isCounter] = pending_.front();
      pending_.pop_front();
      for (const Step& step : steps_)
        if (step.target == node)
          pull(step, atom, isCounter);
    }
  }

  [[nodiscard]] std::vector<Piece> piecesAt(Node node, std::size_t degree, const Conjunction& invariant) const {
    const std::vector<LinearExpr>& atoms = atoms_[node];
    std::vector<Piece> pieces;
    // A product has a counter in it, so those come first.
    std::vector<std::size_t> order = indices(atoms.size());
    std::ranges::stable_partition(order, [&](std::size_t i) -> bool { return isCounter_[node][i]; });
    std::vector<std::pair<Piece, std::size_t>> level{{{{}, 1}, 0}};
    for (std::size_t reached = 0; reached <= degree; ++reached) {
      for (const auto& [piece, first] : std::exchange(level, {})) {
        if (pieces.size() < mostPieces)
          addPiece(pieces, piece, invariant);
        for (std::size_t i = first;
             i < atoms.size() && level.size() < mostPieces && (reached != 1 || isCounter_[node][order[first]]); ++i)
          level.emplace_back(Piece{piece.where(atoms[order[i]]).domain, piece.value * atoms[order[i]]}, i);
      }
    }
    return pieces;
  }

  /// The products of `pieces` with a function of a counter, like `pattern`.
  [[nodiscard]] std::vector<Piece> piecesWith(const Factor& pattern, const std::vector<Piece>& pieces, Node node,
                                              const Conjunction& invariant) const {
    std::vector<Piece> products;
    for (const Piece& piece : pieces) {
      for (std::size_t i = 0; i < atoms_[node].size() && products.size() < mostPieces; ++i) {
        if (!isCounter_[node][i])
          continue;
        const Piece plain = piece.where(atoms_[node][i] - 1);
        addPiece(products, plain, invariant);
        addPiece(products,
                 {plain.domain, plain.value, {{pattern.kind, pattern.argument * atoms_[node][i], pattern.base}}},
                 invariant);
      }
    }
    return products;
  }

private:
  void add(Node node, const LinearExpr& expr, bool isCounter) {
    if (expr.isConstant() || node == 0)
      return;
    const LinearExpr atom = expr * (1 / expr.content());
    if (atoms_[node].size() == mostAtoms || contains(atoms_[node], atom))
      return;
    atoms_[node].push_back(atom);
    isCounter_[node].push_back(isCounter);
    pending_.emplace_back(node, atom, isCounter);
  }

  void pull(const Step& step, const LinearExpr& atom, bool isCounter) {
    const LinearExpr value = step.after(atom);
    const bool isInLoop = components_.of[step.source] == components_.of[step.target];
    const auto isNew = [&](const LinearExpr& expr) {
      const LinearExpr plain = expr.isConstant() ? expr : expr * (1 / expr.content());
      return !isInLoop ||
             !any(atoms_[step.source], [&](const LinearExpr& known) { return known.terms() == plain.terms(); });
    };
    if (value.isConstant() || !isNew(value))
      return;
    const bool isOverParameters = value.dimension() <= step.arity;
    const auto parallel = std::ranges::find_if(atoms_[step.source], [&](const LinearExpr& known) {
      return (value - known).terms().size() < value.terms().size() && (value - known).dimension() <= step.arity;
    });
    // What a loop adds to an atom is an atom too.
    if (isInLoop && parallel != atoms_[step.source].end()) {
      if (const LinearExpr gain = value - *parallel; isNew(gain))
        add(step.source, gain, false);
      return;
    }
    if (isOverParameters)
      add(step.source, value, isCounter);
    if (isOverParameters && !isInLoop)
      return;
    // The guard may bound it by the parameters that stay as they are.
    const auto allowed = filtered(indices(step.arity), [&](Var variable) {
      return !isOverParameters || (!value.mentions(variable) && contains(step.updates, LinearExpr::variable(variable)));
    });
    auto tuple = mapped(allowed, [](Var variable) { return LinearExpr::variable(variable); });
    const Rational scale = Polynomial(value).commonDenominator();
    tuple.push_back(value * scale);
    for (const LinearConstraint& constraint : image(step.guard, tuple).inequalities())
      if (constraint.expr().coefficient(allowed.size()) < 0)
        if (const LinearExpr upper = constraint.expr().solvedFor(allowed.size()).renamed(allowed); isNew(upper))
          add(step.source, upper, isCounter);
  }

  TransitionSystem system_;
  std::vector<Step> steps_;
  Components components_;
  std::vector<std::vector<LinearExpr>> atoms_;
  std::vector<std::vector<bool>> isCounter_;
  std::deque<std::tuple<Node, LinearExpr, bool>> pending_;
};

/// The kinds of logarithms and powers in `bound`. The argument of each is what a counter is to be multiplied by.
std::vector<Factor> patternsIn(const upperbound::Bound& bound) {
  std::vector<Factor> patterns;
  for (const auto& term : bound.terms()) {
    for (const upperbound::Atom& atom : term.first) {
      if (atom.kind == upperbound::Atom::Kind::log)
        appendNew(patterns, Factor{Factor::Kind::log, 1, atom.base});
      if (atom.kind == upperbound::Atom::Kind::power || atom.kind == upperbound::Atom::Kind::series)
        appendNew(patterns, Factor{Factor::Kind::series, atom.operands[0].terms().rbegin()->second, atom.base});
    }
  }
  return patterns;
}

/// The highest degree of what the terms with a logarithm or a power have beside those, or of the others.
std::size_t degreeBeside(const upperbound::Bound& bound, bool hasPattern) {
  const auto isPlain = [](const upperbound::Atom& atom) {
    return patternsIn(upperbound::Bound(upperbound::Product{atom})).empty();
  };
  std::size_t degree = 0;
  for (const auto& term : bound.terms())
    if (!hasPattern || !all(term.first, isPlain))
      degree = std::max(degree, upperbound::growthOf(filtered(term.first, isPlain)).degree);
  return degree;
}

} // namespace

Basis basisOfAtoms(const Versions& versions, const std::vector<Counting>& countings, const upperbound::Bound& bound) {
  Atoms atoms(versions);
  atoms.addRankings(countings);
  atoms.closeBackward();
  const std::vector<Factor> patterns = patternsIn(bound);
  const std::size_t degree = std::max<std::size_t>(degreeBeside(bound, false), patterns.empty() ? 1 : 0);
  if (degree > 1 || (degree == 1 && !patterns.empty())) {
    (void)bound.substituted([&](const LinearExpr& atom) {
      LocationSet isSeen(versions.shapes.size());
      atoms.addForward(0, atom, isSeen);
      return upperbound::Bound(1);
    });
    atoms.closeBackward();
  }
  Basis basis(1);
  for (Node version = 1; version < versions.shapes.size(); ++version) {
    const Conjunction& invariant = versions.invariants[version];
    basis.push_back(atoms.piecesAt(version, degree, invariant));
    for (const Factor& pattern : patterns)
      for (Piece& piece :
           atoms.piecesWith(pattern, atoms.piecesAt(version, degreeBeside(bound, true), invariant), version, invariant))
        appendNew(basis.back(), std::move(piece));
  }
  return basis;
}

} // namespace phasebound::certify
