// What the potential of each node may be made of: pieces, each a polynomial on a domain where it is not negative.
#pragma once

#include "certify/nodes/rankings.hpp"
#include "upperbound/bound/bound.hpp"
#include "upperbound/sums/pieces.hpp"

namespace phasebound::certify {

using upperbound::sums::Factor;
using upperbound::sums::Piece;
/// For each version, over the parameters of its location. The start has none.
using Basis = std::vector<std::vector<Piece>>;

/// The pieces of the cost from each node on, as summation finds it. With `untangles`, nested loops that share a header
/// are taken apart first. Nothing if that changes nothing, or no node has a sum.
[[nodiscard]] std::optional<Basis> summedBasis(const Versions& versions, bool untangles);

/// Products of nat(..) of the solver's ranking functions, of the atoms of `bound`, and of what those are made from.
[[nodiscard]] Basis basisOfAtoms(const Versions& versions, const std::vector<Counting>& countings,
                                 const upperbound::Bound& bound);

/// For each logarithm, takes off that of each variable that an iteration of its node multiplies. Such a piece is
/// negative.
void addFallingLogarithms(Basis& basis, const Versions& versions);

/// If `bound` has a harmonic sum: for a loop that adds a stride to a counter, what is left to its end, divided by the
/// stride. In a potential, 1/x stands for log(x) - log(x - 1), which is no less.
void addQuotients(Basis& basis, const Versions& versions, const upperbound::Bound& bound);

[[nodiscard]] inline bool isFalling(const Piece& piece) {
  return !piece.factors.empty() && piece.factors[0].count < 0;
}

/// Adds `piece`, without what the invariant says anyway, unless it is there, never counts, or has
/// other factors than one logarithm or power.
void addPiece(std::vector<Piece>& pieces, Piece piece, const Conjunction& invariant);

/// For each linear piece, also 1 where it is positive, and the rest of it. A potential can then pay less for a loop's
/// last iteration than for the others. Nothing if `basis` is not linear.
[[nodiscard]] std::optional<Basis> withLastIterations(Basis basis, const Versions& versions);

} // namespace phasebound::certify
