#include "certify/quantities/quantity.hpp"

#include "core/support/containers.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::certify {
namespace {

Quantity claimedMaximum(const upperbound::Atom& atom, const Names& variables, std::vector<Quantity>& quantities,
                        checker::Terms& terms) {
  Quantity own{.isClaimed = true};
  for (const upperbound::Bound& operand : atom.operands) {
    const Polynomial part = overQuantities(operand, variables, quantities, terms);
    const auto& summands = part.linear().terms();
    const Quantity* sole = part.isLinear() && summands.size() == 1 ? &quantities[summands[0].variable] : nullptr;
    if (part.isConstant())
      own.operands.push_back(part);
    else if (sole != nullptr && sole->kind == Quantity::Kind::peak)
      for (const Polynomial& lower : sole->operands)
        own.operands.push_back(lower * summands[0].coefficient + part.constant());
    else
      own.compoundParts.push_back(part);
    own.partOfOperand.resize(own.operands.size(), own.parts.size());
    own.parts.push_back(withTerms(part, [&](Var position) { return quantities[position].term; }));
  }
  own.operands.emplace_back(0);
  own.partOfOperand.push_back(
      static_cast<std::size_t>(std::ranges::min_element(own.parts, {}, &Polynomial::termCount) - own.parts.begin()));
  own.term = terms.maximum(own.parts);
  return own;
}

Quantity claimedAtom(const upperbound::Atom& atom, const Names& variables, std::vector<Quantity>& quantities,
                     checker::Terms& terms) {
  using Kind = upperbound::Atom::Kind;
  if (atom.kind == Kind::max)
    return claimedMaximum(atom, variables, quantities, terms);
  if (atom.kind == Kind::power || atom.kind == Kind::series) {
    const auto& summands = atom.operands[0].terms();
    const upperbound::Product* sole = summands.size() == 1 ? &summands.begin()->first : nullptr;
    if (sole == nullptr || sole->size() != 1 || sole->front().kind != Kind::nat)
      throw Unproved();
    return powerOf(atom.base, sole->front().linear * summands.begin()->second, terms);
  }
  if (atom.kind != Kind::nat && atom.kind != Kind::abs && atom.kind != Kind::log && atom.kind != Kind::root)
    throw Unproved();
  const Polynomial term = terms.read(toString(upperbound::Bound(upperbound::Product{atom}), variables), variables);
  if (atom.kind == Kind::root) {
    const checker::RealSymbol* root = terms.rootIn(term);
    return root != nullptr
               ? Quantity{.kind = Quantity::Kind::root, .term = term, .operands = root->operands, .base = root->base}
               : throw Unproved();
  }
  if (atom.kind == Kind::log) {
    if (!checker::hasRealSymbols(term))
      throw Unproved();
    return logOf(atom.base, terms.operandsOf(term.dimension() - 1)[0], terms);
  }
  Quantity own{.term = term, .operands = {atom.linear, 0}, .isClaimed = true};
  if (atom.kind == Kind::abs)
    own.operands.insert(own.operands.begin(), -atom.linear);
  return own;
}

} // namespace

Quantity peakOf(std::vector<Polynomial> operands, checker::Terms& terms) {
  std::erase(operands, 0);
  sortUnique(operands);
  operands.emplace_back(0);
  return {.term = terms.maximum(operands), .operands = operands};
}

Quantity logOf(const Rational& base, const Polynomial& operand, checker::Terms& terms) {
  return {.kind = Quantity::Kind::log,
          .term = terms.real(checker::RealSymbol::Kind::log, base, operand),
          .operands = {operand},
          .base = base};
}

Quantity powerOf(const Rational& base, const LinearExpr& exponent, checker::Terms& terms) {
  return {.kind = Quantity::Kind::power,
          .term = terms.real(checker::RealSymbol::Kind::power, base, terms.nat(exponent)) - 1,
          .operands = {exponent},
          .base = base};
}

void haveOperands(const Quantity& quantity, Prover& prover) {
  if (quantity.kind == Quantity::Kind::log)
    return prover.haveLaw({.base = quantity.base, .greater = quantity.operands});
  if (quantity.kind == Quantity::Kind::root)
    return prover.haveLaw({.kind = checker::RealSymbol::Kind::root,
                           .base = quantity.base,
                           .distance = 0,
                           .greater = quantity.operands,
                           .lesser = {0}});
  if (!quantity.isClaimed)
    return prover.haveAbove(quantity.operands);
  if (!quantity.parts.empty())
    prover.haveAbove(quantity.parts);
  for (std::size_t i = 0; i < quantity.operands.size(); ++i) {
    const Polynomial fact = quantity.term - quantity.operands[i];
    if (quantity.parts.empty()) {
      prover.have(fact);
      continue;
    }
    const Polynomial& part = quantity.parts[quantity.partOfOperand[i]];
    prover.have(fact, [&] {
      const std::size_t lesser = prover.have(part - quantity.operands[i]);
      prover.finish({{1, {lesser}}, {1, {prover.have(quantity.term - part)}}});
    });
  }
}

bool isWhole(const Quantity& quantity) {
  return quantity.isClaimed && quantity.compoundParts.empty() &&
         all(quantity.operands, [](const Polynomial& operand) { return operand.commonDenominator() == 1; });
}

// For the greatest part p of a maximum m, m^2 - m is p^2 - p + (m - p)^2 + 2*(m - p)*p + (p - m).
void proveBelowSquare(const Quantity& quantity, Prover& prover) {
  const auto excessOf = [](const Polynomial& term) { return checker::product(term, term - 1); };
  if (quantity.parts.empty())
    return prover.prove(excessOf(quantity.term));
  prover.haveAbove(quantity.parts);
  prover.among(quantity.parts, [&](std::size_t i) {
    const std::size_t below = prover.context.facts.size() - 1;
    const std::size_t above = prover.have(quantity.term - quantity.parts[i]);
    const std::size_t part = prover.have(quantity.parts[i]);
    const std::size_t excess = prover.have(excessOf(quantity.parts[i]));
    prover.finish({{1, {excess}}, {1, {above, above}}, {2, {above, part}}, {1, {below}}});
  });
}

Polynomial overQuantities(const upperbound::Bound& bound, const Names& variables, std::vector<Quantity>& quantities,
                          checker::Terms& terms) {
  Polynomial sum;
  for (const auto& [atoms, coefficient] : bound.terms()) {
    Polynomial product = coefficient;
    for (const upperbound::Atom& atom : atoms) {
      Quantity own = claimedAtom(atom, variables, quantities, terms);
      const auto position =
          static_cast<Var>(std::ranges::find(quantities, own.term, &Quantity::term) - quantities.begin());
      if (position == quantities.size())
        quantities.push_back(std::move(own));
      product = product * (Polynomial::variable(position) + (atom.kind == upperbound::Atom::Kind::power ? 1 : 0));
    }
    sum += product;
  }
  return sum;
}

Polynomial withTerms(const Polynomial& polynomial, const std::function<Polynomial(Var)>& termOf) {
  return checker::rewritten(polynomial, [&](Var variable) { return std::optional(termOf(variable)); });
}

} // namespace phasebound::certify
