#include "upperbound/bound/text.hpp"

#include "frontend/symbol.hpp"
#include "frontend/text/scope.hpp"
#include "upperbound/bound/value.hpp"

#include <numeric>
#include <set>

namespace phasebound::upperbound {

using frontend::Term;

namespace {

using Kind = Atom::Kind;

constexpr std::size_t longestFlatText = 100;

/// What makes the constant of the atom's expression an integer.
Rational scaleOf(const Atom& atom) {
  return atom.linear.constant().denominator();
}

/// If `bound` is a multiple of one nat, what stands inside it once the multiple does too.
std::optional<Polynomial> insideNat(const Bound& bound) {
  if (bound.terms().size() != 1)
    return std::nullopt;
  const auto& [product, coefficient] = *bound.terms().begin();
  if (product.size() != 1 || (product[0].kind != Kind::nat && product[0].kind != Kind::natOfProduct))
    return std::nullopt;
  return (product[0].polynomial + product[0].linear) * coefficient;
}

/// As a base or an exponent.
std::string operandText(const Bound& operand, const Names& names) {
  if (const auto inside = insideNat(operand);
      inside && inside->commonDenominator() == 1 && !frontend::isSymbol(inside->toString(names)))
    return "nat(" + inside->toString(names) + ")";
  const std::string text = toString(operand, names);
  const bool isOneAtom = operand.terms().size() == 1 && operand.terms().begin()->second == 1 &&
                         operand.terms().begin()->first.size() == 1 && text.ends_with(")") &&
                         text.find('^') == std::string::npos;
  return isOneAtom ? text : "(" + text + ")";
}

std::string atomText(const Atom& atom, const Names& names) {
  const auto operands = [&] {
    return joined(mapped(atom.operands, [&](const Bound& operand) { return toString(operand, names); }), ", ");
  };
  const std::string base = atom.base.isInteger() ? atom.base.toString() : "(" + atom.base.toString() + ")";
  switch (atom.kind) {
  case Kind::nat:
  case Kind::abs:
    // A symbol is a count, and never negative.
    if (const std::string inner = atom.linear.toString(names); frontend::isSymbol(inner))
      return inner;
    return (atom.kind == Kind::nat ? "nat(" : "abs(") + (atom.linear * scaleOf(atom)).toString(names) + ")";
  case Kind::natOfProduct:
    return "nat(" + atom.polynomial.toString(names) + ")";
  case Kind::max:
  case Kind::min:
    return (atom.kind == Kind::max ? "max(" : "min(") + operands() + ")";
  case Kind::log: {
    // A logarithm is 0 below 1, so it needs no nat.
    const auto inside = insideNat(atom.operands[0]);
    return "log(" + atom.base.toString() + ", " +
           (inside && inside->commonDenominator() == 1 ? inside->toString(names) : operands()) + ")";
  }
  case Kind::root:
    return operandText(atom.operands[0], names) + "^" + base;
  case Kind::logPower:
    return operandText(atom.operands[0], names) + "^log(" + atom.base.toString() + ", " + atom.count.toString() + ")";
  case Kind::series:
    return "(" + base + "^" + operandText(atom.operands[0], names) + " - 1)";
  case Kind::power:
    break;
  }
  return base + "^" + operandText(atom.operands[0], names);
}

std::string flatText(const Bound& bound, const Names& names) {
  std::vector<std::pair<Product, Rational>> terms(bound.terms().begin(), bound.terms().end());
  std::ranges::stable_sort(terms, std::greater(), [](const auto& term) { return growthOf(term.first); });
  return sumToString(mapped(terms, [&](const auto& term) {
    auto [product, coefficient] = term;
    Names factors;
    for (std::size_t first = 0, end = 0; first < product.size(); first = end) {
      while (end < product.size() && product[end] == product[first])
        ++end;
      coefficient = coefficient / scaleOf(product[first]).pow(end - first);
      const std::string text = atomText(product[first], names);
      const bool isPower = contains(std::array{Kind::power, Kind::root, Kind::logPower}, product[first].kind);
      factors.push_back(end - first == 1 ? text
                                         : (isPower ? "(" + text + ")" : text) + "^" + std::to_string(end - first));
    }
    return std::pair(coefficient, joined(factors, "*"));
  }));
}

/// The two bounds that make `bound` when the first is multiplied by `atom`, which the second lacks.
std::pair<Bound, Bound> split(const Bound& bound, const Atom& atom) {
  std::pair<Bound, Bound> parts;
  for (const auto& term : bound.terms()) {
    Product product = term.first;
    const auto found = std::ranges::find(product, atom);
    Bound& part = found == product.end() ? parts.second : parts.first;
    if (found != product.end())
      product.erase(found);
    part += Bound(std::move(product), term.second);
  }
  return parts;
}

/// Unless it is one product.
std::string parenthesised(const std::string& text) {
  int depth = 0;
  const bool isSum = any(text, [&](char c) { return (depth += int{c == '('} - int{c == ')'}) == 0 && c == '+'; });
  return isSum ? "(" + text + ")" : text;
}

/// With the atom that saves the most in front of a parenthesis, and so on.
std::string factoredText(const Bound& bound, const Names& names) {
  constexpr std::size_t parentheses = 3;
  std::map<Atom, std::size_t> uses;
  for (const auto& term : bound.terms())
    for (const Atom& atom : std::set(term.first.begin(), term.first.end()))
      ++uses[atom];
  const Atom* best = nullptr;
  std::size_t mostSaved = parentheses;
  for (const auto& [atom, count] : uses) {
    if (const std::size_t saved = count > 1 && scaleOf(atom) == 1 ? (count - 1) * atomText(atom, names).size() : 0;
        saved > mostSaved) {
      best = &atom;
      mostSaved = saved;
    }
  }
  if (best == nullptr)
    return flatText(bound, names);
  auto [with, without] = split(bound, *best);
  std::size_t power = 1;
  for (; best->base.isZero() && all(with.terms(), [&](const auto& term) { return contains(term.first, *best); });
       ++power)
    with = split(with, *best).first;
  std::string text = atomText(*best, names) + (power > 1 ? "^" + std::to_string(power) : "") + "*" +
                     parenthesised(factoredText(with, names));
  if (without.isZero())
    return text;
  const std::string rest = factoredText(without, names);
  return without.growth() > best->growth() * with.growth() ? rest + " + " + text : text + " + " + rest;
}

class TermReader {
public:
  TermReader(const frontend::Source& source, const Names& names, bool namesAreAbsolute)
      : source_(source), scope_(source, {.declaresOnUse = false, .allowsFractions = true}, names),
        namesAreAbsolute_(namesAreAbsolute) {}

  /// At least max(sign * term, 0).
  Bound upper(const Term& term, int sign) {
    if (isPolynomial(term))
      return ofPolynomial(scope_.polynomial(term) * sign);
    const std::vector<Term>& operands = term.children.size() == 1 && term.children[0].kind == Term::Kind::list
                                            ? term.children[0].children
                                            : term.children;
    if (operands.empty())
      source_.fail(term.offset, "expected an operand");
    if (term.is("-") && operands.size() == 1)
      return upper(operands[0], -sign);
    if (term.is("+"))
      return sum(operands, sign);
    if (term.is("*"))
      return product(operands, sign);
    if (term.is("max") || term.is("min")) {
      const auto bounds = mapped(operands, [&](const Term& operand) { return upper(operand, sign); });
      if (term.is("min") == (sign > 0))
        return std::ranges::min(bounds, isTighter);
      return std::accumulate(bounds.begin(), bounds.end(), Bound(), Bound::max);
    }
    return nonNegativeFunction(term, sign);
  }

private:
  static bool isPolynomial(const Term& term) {
    if (term.is("^"))
      return term.children.size() == 2 && isPolynomial(term.children[0]) && term.children[1].kind == Term::Kind::number;
    return term.kind == Term::Kind::number || term.kind == Term::Kind::name ||
           ((term.is("+") || term.is("-") || term.is("*") || term.is("/")) && all(term.children, isPolynomial));
  }

  [[nodiscard]] Bound ofPolynomial(const Polynomial& polynomial) const {
    // CoFloCo counts iterations by fractions such as x/3, and means them rounded up.
    const Rational rounding = 1 - 1 / polynomial.commonDenominator();
    Bound result =
        namesAreAbsolute_ ? Bound() : Bound::nat(polynomial.linear() + (polynomial.isConstant() ? 0 : rounding));
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      Bound term = namesAreAbsolute_ ? coefficient : coefficient.abs();
      for (const auto& [variable, exponent] : monomial)
        term = term * Bound(Product(exponent, {Kind::abs, LinearExpr::variable(variable)}));
      if (namesAreAbsolute_ || degreeOf(monomial) > 1)
        result += term;
    }
    return result;
  }

  Bound sum(const std::vector<Term>& operands, int sign) {
    Polynomial plain;
    Bound result;
    for (const Term& operand : operands) {
      if (isPolynomial(operand))
        plain += scope_.polynomial(operand);
      else
        result += upper(operand, sign);
    }
    return result + ofPolynomial(plain * sign);
  }

  Bound product(const std::vector<Term>& operands, int sign) {
    Bound positive = 1;
    Bound negative;
    for (const Term& operand : operands) {
      const Bound up = upper(operand, 1);
      const Bound down = upper(operand, -1);
      negative = Bound::max(std::exchange(positive, Bound::max(positive * up, negative * down)) * down, negative * up);
    }
    return sign > 0 ? positive : negative;
  }

  Bound nonNegativeFunction(const Term& term, int sign) {
    const std::vector<Term>& operands = term.children;
    if (term.is("nat") && operands.size() == 1)
      return sign > 0 ? upper(operands[0], 1) : 0;
    // Whichever way the other solver rounds its logarithm, and whichever base from 2 on it means.
    if (term.is("log") && operands.size() == 1)
      return sign > 0 ? Bound::log(2, upper(operands[0], 1) + 1) + 1 : 0;
    if ((term.is("^") || term.is("pow")) && operands.size() == 2) {
      if (sign < 0 && upper(operands[0], -1).isZero())
        return 0;
      const Bound base = Bound::max(upper(operands[0], 1), upper(operands[0], -1));
      const Bound exponent = upper(operands[1], 1);
      if (base.isConstant())
        return Bound::power(base.constant(), exponent);
      if (const auto count = exponent.constant().toInt();
          operands[1].kind == Term::Kind::number && count && *count < 100)
        return base.pow(static_cast<std::size_t>(*count));
    }
    source_.fail(term.offset, "'" + term.name() + "' is not supported in a bound");
  }

  const frontend::Source& source_;
  frontend::Scope scope_;
  bool namesAreAbsolute_;
};

} // namespace

std::string toString(const Bound& bound, const Names& names) {
  std::string flat = flatText(bound, names);
  if (flat.size() <= longestFlatText)
    return flat;
  const std::string factored = factoredText(bound, names);
  return factored.size() < flat.size() ? factored : flat;
}

Bound boundFromTerm(const frontend::Source& source, const Term& term, const Names& names, bool namesAreAbsolute) {
  return TermReader(source, names, namesAreAbsolute).upper(term, 1);
}

} // namespace phasebound::upperbound
