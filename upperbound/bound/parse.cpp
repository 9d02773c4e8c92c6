#include "upperbound/bound/parse.hpp"

#include "core/support/containers.hpp"
#include "frontend/symbol.hpp"
#include "frontend/text/infix_parser.hpp"
#include "frontend/text/scope.hpp"

namespace phasebound::upperbound {

namespace {

using frontend::Term;
using Kind = Atom::Kind;

class Reader {
public:
  Reader(const frontend::Source& source, const Names& names)
      : source_(source), scope_(source, {.declaresOnUse = false, .allowsFractions = true}, names) {}

  Bound sum(const Term& term) {
    Bound result;
    if (!term.is("+") || isSeries(term))
      return product(term);
    for (const Term& summand : term.children)
      result += product(summand);
    return result;
  }

private:
  /// Whether it is base^exponent - 1.
  static bool isSeries(const Term& term) {
    const std::vector<Term>& operands = term.children;
    return term.is("+") && operands.size() == 2 && operands[0].is("^") && operands[1].is("-") &&
           operands[1].children.size() == 1 && operands[1].children[0].text == "1";
  }

  static bool hasAtom(const Term& term) {
    return frontend::isSymbol(term.text) ||
           any(std::array{"nat", "abs", "max", "min", "log"},
               [&](const char* name) { return term.is(name) && !term.children.empty(); }) ||
           any(term.children, hasAtom);
  }

  /// At most one factor is a sum, so multiplying loses nothing.
  Bound product(const Term& term) {
    const std::vector<Term>& operands = term.children;
    if (term.kind == Term::Kind::number || term.is("/"))
      return constant(term);
    if (term.is("*")) {
      Bound result = 1;
      for (const Term& factor : operands) {
        const Bound next = sum(factor);
        if (next.terms().size() > 1 && result.terms().size() > 1)
          source_.fail(factor.offset, "this is no term of a bound");
        result = result * next;
      }
      return result;
    }
    constexpr int greatestExponent = 10'000;
    if (term.is("^") && operands.size() == 2 && operands[1].kind == Term::Kind::number &&
        constant(operands[1]) <= greatestExponent)
      return product(operands[0]).pow(static_cast<std::size_t>(constant(operands[1]).toInt().value_or(0)));
    return atom(term);
  }

  Bound atom(const Term& term) {
    if (frontend::isSymbol(term.text))
      return Bound::natOf(scope_.polynomial(term));
    const std::vector<Term>& operands = term.children;
    if ((term.is("nat") || term.is("abs")) && operands.size() == 1) {
      const Polynomial inner = scope_.polynomial(operands[0]);
      const Rational content = inner.linear().content();
      if (term.is("nat") && !inner.isLinear())
        return Bound::natOf(inner);
      if (inner.isLinear() && !inner.isConstant())
        return Bound({{term.is("nat") ? Kind::nat : Kind::abs, inner.linear() * (1 / content)}}, content);
    }
    if ((term.is("max") || term.is("min")) && !operands.empty())
      return Bound(Product{{.kind = term.is("max") ? Kind::max : Kind::min,
                            .linear = {},
                            .base = {},
                            .operands = mapped(operands, [&](const Term& operand) { return sum(operand); })}});
    if (isSeries(term) && operands[0].children.size() == 2 && constant(operands[0].children[0]) > 1)
      return Bound(Product{{.kind = Kind::series,
                            .linear = {},
                            .base = constant(operands[0].children[0]),
                            .operands = {sum(operands[0].children[1])}}});
    if (term.is("^") && operands.size() == 2 && hasAtom(operands[0])) {
      const std::vector<Term>& numbers = operands[1].children;
      if (!operands[1].is("log") && constant(operands[1]) > 0 && constant(operands[1]).bits() <= 8)
        return Bound::root(sum(operands[0]), constant(operands[1]));
      if (operands[1].is("log") && numbers.size() == 2 && constant(numbers[0]) > 1 && constant(numbers[1]) > 1)
        return Bound(Product{{.kind = Kind::logPower,
                              .linear = {},
                              .base = constant(numbers[0]),
                              .operands = {sum(operands[0])},
                              .count = constant(numbers[1])}});
    } else if ((term.is("log") || term.is("^")) && operands.size() == 2 && constant(operands[0]) > 1) {
      const Bound operand = hasAtom(operands[1]) ? sum(operands[1]) : Bound::natOf(scope_.polynomial(operands[1]));
      if (term.is("log") || hasAtom(operands[1]))
        return Bound(Product{{.kind = term.is("log") ? Kind::log : Kind::power,
                              .linear = {},
                              .base = constant(operands[0]),
                              .operands = {operand}}});
    }
    source_.fail(term.offset, "this is no term of a bound");
  }

  Rational constant(const Term& term) {
    const Polynomial value = scope_.polynomial(term);
    if (!value.isConstant() || value.constant() < 0)
      source_.fail(term.offset, "expected a constant that is not negative");
    return value.constant();
  }

  const frontend::Source& source_;
  frontend::Scope scope_;
};

} // namespace

Bound parseBound(const std::string& text, const Names& names) {
  const frontend::Source source("bound", text);
  return Reader(source, names)
      .sum(frontend::InfixParser(source, frontend::InfixParser::Dialect::places).wholeExpression());
}

} // namespace phasebound::upperbound
