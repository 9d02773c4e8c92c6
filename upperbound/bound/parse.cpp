#include "phasebound/upperbound/bound/parse.hpp"

#include "phasebound/frontend/text/infix_parser.hpp"
#include "phasebound/frontend/text/scope.hpp"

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
    if (!term.is("+"))
      return product(term);
    for (const Term& summand : term.children)
      result += product(summand);
    return result;
  }

private:
  /// It has one term, so multiplying loses nothing.
  Bound product(const Term& term) {
    const std::vector<Term>& operands = term.children;
    if (term.kind == Term::Kind::number || term.is("/"))
      return constant(term);
    if (term.is("*")) {
      Bound result = 1;
      for (const Term& factor : operands)
        result = result * product(factor);
      return result;
    }
    constexpr int greatestExponent = 10'000;
    if (term.is("^") && operands.size() == 2 && operands[1].kind == Term::Kind::number &&
        constant(operands[1]) <= greatestExponent)
      return product(operands[0]).pow(static_cast<std::size_t>(constant(operands[1]).toInt().value_or(0)));
    return atom(term);
  }

  Bound atom(const Term& term) {
    const std::vector<Term>& operands = term.children;
    if ((term.is("nat") || term.is("abs")) && operands.size() == 1) {
      const Polynomial inner = scope_.polynomial(operands[0]);
      const Rational content = inner.linear().content();
      if (inner.isLinear() && !inner.isConstant())
        return Bound({{term.is("nat") ? Kind::nat : Kind::abs, inner.linear() * (1 / content)}}, content);
    }
    if (term.is("max") && !operands.empty())
      return Bound(Product{{Kind::max, {}, {}, mapped(operands, [&](const Term& operand) { return sum(operand); })}});
    if ((term.is("log") || term.is("^")) && operands.size() == 2 && constant(operands[0]) > 1)
      return Bound(Product{{term.is("log") ? Kind::log : Kind::power, {}, constant(operands[0]), {sum(operands[1])}}});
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
  return Reader(source, names).sum(frontend::InfixParser(source).wholeExpression());
}

} // namespace phasebound::upperbound
