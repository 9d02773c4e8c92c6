#include "upperbound/bound/rewriting.hpp"

#include "core/support/containers.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::upperbound {
namespace {

template <class Change>
Bound withAtomsChanged(const Bound& bound, const Change& change) {
  Bound result;
  for (const auto& [product, coefficient] : bound.terms()) {
    Bound term = coefficient;
    for (const Atom& atom : product)
      term = exactProduct(term, change(atom));
    result += term;
  }
  return result;
}

} // namespace

Bound renamed(const Bound& bound, const std::vector<Var>& newVariable) {
  return withAtomsChanged(bound, [&](Atom atom) {
    atom.linear = Polynomial(atom.linear).renamed(newVariable).linear();
    atom.polynomial = atom.polynomial.renamed(newVariable);
    for (Bound& operand : atom.operands)
      operand = renamed(operand, newVariable);
    return Bound(Product{std::move(atom)});
  });
}

Bound withCountsReplaced(const Bound& bound, const std::map<Var, Bound>& counts) {
  const auto upper = [&](LinearExpr expr) {
    Bound sum;
    for (const auto& [variable, count] : counts) {
      const Rational weight = expr.coefficient(variable);
      if (weight > 0)
        sum += count * Bound(weight);
      expr = expr - LinearExpr::variable(variable, weight);
    }
    return sum + Bound::nat(expr);
  };
  return counts.empty() ? bound : withAtomsChanged(bound, [&](const Atom& atom) {
    const Bound same(Product{atom});
    return any(variablesOf(same), [&](Var each) { return counts.contains(each); })
               ? same.substituted(upper).value_or(same)
               : same;
  });
}

Bound exactProduct(const Bound& a, const Bound& b) {
  Bound product;
  for (const auto& [atoms, coefficient] : a.terms())
    product += Bound(atoms, coefficient) * b;
  return product;
}

Bound polynomialOver(const Polynomial& polynomial, const std::vector<Bound>& values) {
  Bound sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Bound term = coefficient;
    for (const auto& [variable, exponent] : monomial)
      term = exactProduct(term, values[variable].pow(exponent));
    sum += term;
  }
  return sum;
}

Bound termwiseMaximum(const Bound& a, const Bound& b) {
  if (a == b || a.terms().size() < b.terms().size())
    return a == b ? a : termwiseMaximum(b, a);
  Bound result = a;
  for (const auto& [product, coefficient] : b.terms())
    if (const auto own = a.terms().find(product); own == a.terms().end() || own->second < coefficient)
      result += Bound(product, own == a.terms().end() ? coefficient : coefficient - own->second);
  return result;
}

bool hasNumberOf(int digits, const Bound& bound) {
  const std::vector<Var> variables = variablesOf(bound);
  int run = 0;
  return any(toString(bound, Names(variables.empty() ? 0 : variables.back() + 1, "x")), [&](char c) {
    run = c >= '0' && c <= '9' ? run + 1 : 0;
    return run == digits;
  });
}

Bound withPlainLogarithms(const Bound& bound) {
  return withAtomsChanged(bound, [](const Atom& atom) {
    Bound same(Product{atom});
    if (atom.kind != Atom::Kind::log || atom.base < 2 || !hasHugeNumber(same))
      return same;
    Bound operand;
    for (const auto& [product, coefficient] : atom.operands[0].terms())
      operand += Bound(product, coefficient.ceil());
    return Bound::log(2, operand) * (1 / Rational(atom.base.floor().bits() - 1));
  });
}

} // namespace phasebound::upperbound
