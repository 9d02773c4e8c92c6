#include "upperbound/sums/of_bound.hpp"

#include "upperbound/sums/cells.hpp"

namespace phasebound::upperbound::sums {
namespace {

Cost factorOf(const Bound& operand, Factor factor) {
  const Cost inner = piecesOf(operand);
  // Each case of the operand becomes a term of the formula, so more than two would make it hard to read.
  if (!all(inner, [](const Piece& piece) { return piece.factors.empty(); }) || cellsOf({inner}).size() > 2)
    throw NoClosedForm();
  return mapped(cellsOf({inner}), [&](const Cell& cell) {
    factor.argument = cell.values[0];
    return Piece{cell.domain, 1, {factor}};
  });
}

Cost piecesOf(const Atom& atom) {
  Cost result;
  switch (atom.kind) {
  case Atom::Kind::nat:
    return {positivePart(atom.linear)};
  case Atom::Kind::abs:
    return {positivePart(atom.linear), positivePart(-atom.linear)};
  case Atom::Kind::natOfProduct:
    return {positivePart(atom.polynomial)};
  case Atom::Kind::max:
    for (const Bound& operand : atom.operands)
      result = greatest(result, sums::piecesOf(operand));
    return result;
  case Atom::Kind::min:
    return sums::piecesOf(std::ranges::min(atom.operands, {}, &Bound::growth));
  case Atom::Kind::log:
    return factorOf(atom.operands[0], {.kind = Factor::Kind::log, .base = atom.base, .count = 1});
  case Atom::Kind::power:
  case Atom::Kind::series:
    return factorOf(atom.operands[0], {.kind = Factor::Kind::power, .base = atom.base});
  case Atom::Kind::root:
  case Atom::Kind::logPower:
    break;
  }
  throw NoClosedForm();
}

Cost productOf(const Cost& a, const Cost& b) {
  Cost result;
  for (const Piece& first : a) {
    for (Piece piece : b) {
      piece.domain.add(first.domain);
      piece.value = piece.value * first.value;
      append(piece.factors, first.factors);
      result.push_back(std::move(piece));
    }
  }
  return coalesced(result);
}

} // namespace

Cost piecesOf(const Bound& bound) {
  Cost sum;
  for (const auto& [product, coefficient] : bound.terms()) {
    Cost term{{{}, coefficient}};
    for (const Atom& atom : product)
      term = productOf(term, piecesOf(atom));
    append(sum, term);
  }
  return coalesced(sum);
}

} // namespace phasebound::upperbound::sums
