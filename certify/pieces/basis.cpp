#include "certify/pieces/basis.hpp"

#include "core/support/effort.hpp"
#include "crs/loop_forest.hpp"
#include "frontend/transform/pruning.hpp"
#include "upperbound/sums/summation.hpp"
#include "upperbound/sums/untangling.hpp"

namespace phasebound::certify {
namespace {

/// The system as entered at `start`. The rest of each iteration that is under way there is a copy, so that each loop
/// around `start` is still entered at its header.
TransitionSystem enteredAt(const TransitionSystem& system, const std::vector<crs::Loop>& forest, Node start) {
  const auto around =
      filtered(forest, [&](const crs::Loop& loop) { return loop.members[start] && loop.header != start; });
  const std::size_t size = system.locations.size();
  const auto levelOf = [&](Node node) {
    return static_cast<std::size_t>(std::ranges::count_if(
        around, [&](const crs::Loop& loop) { return !loop.members[node] || loop.header == node; }));
  };
  TransitionSystem result{.entry = LocationId(start)};
  for (std::size_t level = 0; level <= around.size(); ++level) {
    append(result.locations, system.locations);
    for (Edge edge : system.edges) {
      if (levelOf(edge.source) > level)
        continue;
      spend(20);
      edge.source = LocationId(level * size + edge.source);
      for (Call& call : edge.calls)
        call.target = LocationId(std::max(level, levelOf(call.target)) * size + call.target);
      result.edges.push_back(std::move(edge));
    }
  }
  return reachablePart(std::move(result));
}

} // namespace

void addPiece(std::vector<Piece>& pieces, Piece piece, const Conjunction& invariant) {
  const auto hasRule = [](const Factor& factor) {
    return contains(std::array{Factor::Kind::log, Factor::Kind::power, Factor::Kind::series}, factor.kind);
  };
  if (piece.factors.size() > 1 || !all(piece.factors, hasRule) || piece.value == 0 ||
      !isSatisfiable(piece.domain.linear() & invariant))
    return;
  Simplex known(invariant);
  std::vector<LinearConstraint> boundaries = filtered(
      piece.domain.linear().inequalities(), [&](const LinearConstraint& boundary) { return !known.entails(boundary); });
  std::ranges::sort(boundaries);
  piece.domain = piece.domain.withLinear(Conjunction(boundaries));
  piece.value = piece.value * (1 / piece.value.terms()[0].second.abs());
  appendNew(pieces, std::move(piece));
}

void addFallingLogarithms(Basis& basis, const Versions& versions) {
  for (const Edge& edge : versions.system.edges) {
    for (const Call& call : filtered(edge.calls, [&](const Call& each) { return each.target == edge.source; })) {
      for (Var variable = 0; variable < call.arguments.size(); ++variable) {
        const LinearExpr& next = call.arguments[variable].linear();
        const Rational factor = next.coefficient(variable);
        if (factor <= 1 || next.terms().size() != 1)
          continue;
        // Its distance from the fixed point of the update grows by that factor.
        const LinearExpr distance = LinearExpr::variable(variable) + next.constant() / (factor - 1);
        for (Piece piece : std::vector(basis[edge.source])) {
          if (piece.factors.empty() || piece.factors[0].kind != Factor::Kind::log || isFalling(piece))
            continue;
          piece.value = -piece.value;
          piece.factors[0].argument = distance;
          piece.factors[0].count = -1;
          appendNew(basis[edge.source], std::move(piece));
        }
      }
    }
  }
}

void addQuotients(Basis& basis, const Versions& versions, const upperbound::Bound& bound) {
  if (!contains(basesIn(bound), harmonicBase()))
    return;
  for (const Edge& edge : versions.system.edges) {
    if (edge.calls.size() != 1 || edge.calls[0].target != edge.source)
      continue;
    const std::vector<Polynomial>& update = edge.calls[0].arguments;
    for (const Polynomial& room : checker::factsOf(edge.guard.constraints())) {
      const Polynomial stride = room.dimension() <= edge.arity ? room - room.composed(update) : 0;
      if (stride.isConstant() || !stride.isLinear() || stride.dimension() > edge.arity ||
          stride.composed(update) != stride)
        continue;
      const Piece running = Piece{{}, room + stride}.where(room);
      for (const Piece& piece : {running.where(stride - 2).times({Factor::Kind::inverse, stride}),
                                 running.where(stride - 1).where(1 - stride)})
        if (isSatisfiable(piece.domain.linear() & versions.invariants[edge.source]))
          appendNew(basis[edge.source], piece);
    }
  }
}

std::optional<Basis> withLastIterations(Basis basis, const Versions& versions) {
  for (Node version = 1; version < basis.size(); ++version) {
    for (const Piece& piece : std::vector(basis[version])) {
      if (!piece.value.isLinear() || !piece.factors.empty())
        return std::nullopt;
      if (piece.value.isConstant())
        continue;
      const Polynomial rest = checker::tightened(piece.value) - 1;
      addPiece(basis[version], {piece.where(rest).domain, 1}, versions.invariants[version]);
      addPiece(basis[version], {piece.where(rest).domain, rest}, versions.invariants[version]);
    }
  }
  return basis;
}

std::optional<Basis> summedBasis(const Versions& versions, bool untangles) {
  const auto system = untangles ? upperbound::sums::untangled(withoutIdleEnds(versions)) : withoutIdleEnds(versions);
  if (!system)
    return std::nullopt;
  const std::vector<crs::Loop> forest = crs::loopForest(*system);
  Basis basis(versions.shapes.size());
  bool hasSum = basis.size() == 1;
  for (Node version = 1; version < basis.size(); ++version) {
    const Conjunction& invariant = versions.invariants[version];
    const auto sum = invariant.isFalse()
                         ? std::nullopt
                         : upperbound::sums::summationOf(crs::flatRelations(enteredAt(*system, forest, version)), {},
                                                         effort::sumForProof);
    hasSum = hasSum || sum;
    addPiece(basis[version], {{}, 1}, invariant);
    for (const Piece& piece : sum ? sum->cost : upperbound::sums::Cost()) {
      addPiece(basis[version], piece, invariant);
      addPiece(basis[version], {piece.domain, 1}, invariant);
      if (!piece.factors.empty()) {
        addPiece(basis[version], {piece.domain, piece.value}, invariant);
        addPiece(basis[version], {piece.domain, 1, piece.factors}, invariant);
      }
      for (const LinearConstraint& boundary : piece.value.isConstant() ? Conjunction() : piece.domain.linear())
        if (!boundary.isEquality() &&
            any(boundary.expr().terms(), [&](const auto& term) { return piece.value.mentions(term.variable); }))
          addPiece(basis[version], {piece.domain, boundary.expr()}, invariant);
    }
  }
  return hasSum ? std::optional(std::move(basis)) : std::nullopt;
}

} // namespace phasebound::certify
