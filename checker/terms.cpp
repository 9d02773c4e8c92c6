#include "checker/terms.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "frontend/text/infix_parser.hpp"

#include <charconv>

namespace phasebound::checker {
namespace {

using frontend::InfixParser;
using frontend::Term;

constexpr std::size_t longestTerm = 1'000'000;
constexpr std::size_t mostTermsKept = 500'000;
constexpr std::size_t mostBitsOfBase = 256;
constexpr std::size_t mostBitsOfPower = 100'000;

/// The gcd of the coefficients, but for the constant.
Rational contentOf(const Polynomial& term) {
  Rational content = term.linear().content();
  for (const auto& each : term.products())
    content = gcd(content, each.second);
  return content;
}

/// Of p and its opposite -p - 1, only one has a symbol. It comes with whether it is the opposite.
std::pair<Polynomial, bool> boundaryOf(const Polynomial& argument) {
  const Polynomial tight = tightened(argument);
  const bool isOpposite =
      (tight.isLinear() ? tight.linear().terms()[0].coefficient : tight.products().begin()->second) < 0;
  return {isOpposite ? -tight - 1 : tight, isOpposite};
}

Rational constantOf(const Polynomial& term, const Term& place) {
  if (!term.isConstant())
    throw InputError("'" + place.name() + "' needs a constant");
  return term.constant();
}

} // namespace

Polynomial power(const Polynomial& base, std::size_t exponent) {
  if (base.constant().bits() * exponent > mostBitsOfPower)
    throw OutOfBudget();
  Polynomial result = 1;
  for (std::size_t i = 0; i < exponent; ++i)
    result = product(result, base);
  return result;
}

Polynomial tightened(const Polynomial& term) {
  if (hasRealSymbols(term))
    throw Rejection("there is no rule for cases on a logarithm, a power, a root or a maximum");
  const Rational content = contentOf(term);
  const Polynomial scaled = content.isZero() || content == 1 ? term : term * (1 / content);
  return scaled.constant().isInteger() ? scaled : scaled + (scaled.constant().floor() - scaled.constant());
}

bool hasSymbols(const Polynomial& term) {
  return term.dimension() > firstSymbol;
}

bool hasRealSymbols(const Polynomial& term) {
  return term.dimension() > firstRealSymbol;
}

std::optional<Rational> wholePower(const Rational& base, const Rational& exponent) {
  const auto count = exponent.abs().toInt();
  if (!count || *count > greatestExponent)
    return std::nullopt;
  return power(exponent < 0 ? 1 / base : base, static_cast<std::size_t>(*count)).constant();
}

Polynomial product(const Polynomial& a, const Polynomial& b) {
  spend(a.termCount() * b.termCount());
  Polynomial plain = a * b;
  if (!hasSymbols(a) || !hasSymbols(b))
    return plain;
  Polynomial result;
  for (auto [monomial, coefficient] : plain.terms()) {
    for (auto factor = monomial.lower_bound(firstSymbol); factor != monomial.lower_bound(firstRealSymbol); ++factor)
      factor->second = 1;
    result += Polynomial(monomial, coefficient);
  }
  return result;
}

Polynomial rewritten(const Polynomial& term, const std::function<std::optional<Polynomial>(Var)>& value) {
  std::map<Var, Polynomial> values;
  std::vector<Var> variables;
  term.forEachVariable([&](Var variable) { variables.push_back(variable); });
  spend(1 + variables.size());
  sortUnique(variables);
  for (const Var variable : variables)
    if (auto found = value(variable))
      values.emplace(variable, std::move(*found));
  if (values.empty())
    return term;
  Polynomial result;
  for (auto [monomial, coefficient] : term.terms()) {
    Polynomial part = coefficient;
    // Symbols come first, since most of them are 0.
    for (auto factor = monomial.rbegin(); factor != monomial.rend() && part != 0; ++factor)
      if (const auto found = values.find(factor->first); found != values.end())
        part = product(part, factor->second == 1 ? found->second : power(found->second, factor->second));
    std::erase_if(monomial, [&](const auto& factor) { return values.contains(factor.first); });
    if (part != 0)
      result += monomial.empty() ? part : product(part, Polynomial(monomial, 1));
  }
  return result;
}

Polynomial Terms::step(const Polynomial& argument) {
  if (argument.isConstant())
    return argument.constant() >= 0 ? 1 : 0;
  const auto [boundary, isOpposite] = boundaryOf(argument);
  const auto [entry, isNew] = symbols_.try_emplace(boundary, firstSymbol + arguments_.size());
  if (isNew)
    noteKept(arguments_.emplace_back(boundary));
  const Polynomial symbol = Polynomial::variable(entry->second);
  return isOpposite ? 1 - symbol : symbol;
}

void Terms::noteKept(const Polynomial& operand) {
  if ((kept_ += operand.termCount()) > mostTermsKept)
    throw OutOfBudget();
}

Polynomial Terms::symbolOf(RealSymbol symbol) {
  const auto [entry, isNew] = realSymbols_.try_emplace(symbol, firstRealSymbol + reals_.size());
  if (isNew)
    for (const Polynomial& operand : reals_.emplace_back(std::move(symbol)).operands)
      noteKept(operand);
  return Polynomial::variable(entry->second);
}

Polynomial Terms::real(RealSymbol::Kind kind, const Rational& base, Polynomial operand) {
  if (base <= 1 || hasRealSymbols(operand))
    throw Rejection("a logarithm, a power or a root needs a base above 1, and no other inside it");
  if (base.bits() > mostBitsOfBase)
    throw OutOfBudget();
  if (kind == RealSymbol::Kind::root && (!base.isInteger() || base > greatestExponent))
    throw Rejection("a root needs a small whole base");
  if (operand.isConstant() && kind == RealSymbol::Kind::log && operand.constant() <= 1)
    return 0;
  if (operand.isConstant() && kind == RealSymbol::Kind::power)
    if (const auto known = wholePower(base, operand.constant()))
      return *known;
  return symbolOf({kind, base, {std::move(operand)}});
}

const RealSymbol* Terms::rootIn(const Polynomial& term) const {
  const Var last = term.dimension() - 1;
  const bool isSymbol = hasRealSymbols(term) && term == Polynomial::variable(last);
  return isSymbol && realOf(last).kind == RealSymbol::Kind::root ? &realOf(last) : nullptr;
}

// Positive multiples of a maximum share its symbol.
Polynomial Terms::maximum(std::vector<Polynomial> operands) {
  std::map<Polynomial, Rational> greatest;
  for (const Polynomial& operand : operands) {
    spend(8 * operand.termCount());
    Rational& constant = greatest.try_emplace(operand - operand.constant(), operand.constant()).first->second;
    constant = std::max(constant, operand.constant());
  }
  if (greatest.size() == 1)
    return greatest.begin()->first + greatest.begin()->second;
  Rational content;
  for (const auto& each : greatest)
    content = gcd(content, contentOf(each.first));
  operands = mapped(greatest, [&](const auto& each) { return (each.first + each.second) * (1 / content); });
  std::ranges::sort(operands);
  return symbolOf({RealSymbol::Kind::max, 0, std::move(operands)}) * content;
}

Polynomial Terms::withOperands(Var symbol, std::vector<Polynomial> operands) {
  if (symbol < firstRealSymbol)
    return step(operands[0]);
  const RealSymbol& own = realOf(symbol);
  return own.kind == RealSymbol::Kind::max ? maximum(std::move(operands))
                                           : real(own.kind, own.base, std::move(operands[0]));
}

Polynomial Terms::composed(const Polynomial& term, const std::vector<Polynomial>& values) {
  const auto there = [&](const Polynomial& operand) { return composed(operand, values); };
  return rewritten(term, [&](Var variable) {
    return variable < firstSymbol ? values.at(variable) : withOperands(variable, mapped(operandsOf(variable), there));
  });
}

void Terms::dropLesser(std::vector<Polynomial>& operands, const Decisions& decisions) const {
  const auto isDecided = [&](const Polynomial& gap, bool holds) {
    spend(20 * gap.termCount());
    if (gap.isConstant())
      return (gap.constant() >= 0) == holds;
    const auto [boundary, isOpposite] = boundaryOf(gap);
    const auto symbol = symbols_.find(boundary);
    const auto decided = symbol == symbols_.end() ? decisions.end() : decisions.find(symbol->second);
    return decided != decisions.end() && (decided->second != isOpposite) == holds;
  };
  std::ranges::sort(operands);
  for (std::size_t i = operands.size(); i-- > 0 && !decisions.empty();) {
    spend(operands.size());
    const auto isAbove = [&](const Polynomial& other) {
      return &other != &operands[i] && !hasSymbols(other) &&
             (isDecided(other - operands[i], true) || isDecided(operands[i] - other, false));
    };
    if (!hasSymbols(operands[i]) && any(operands, isAbove))
      operands.erase(operands.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

Polynomial Terms::resolved(const Polynomial& term, const Decisions& decisions) {
  if (!hasSymbols(term))
    return term;
  return rewritten(term, [&](Var variable) -> std::optional<Polynomial> {
    if (variable < firstSymbol)
      return std::nullopt;
    if (const auto decided = decisions.find(variable); decided != decisions.end())
      return decided->second ? 1 : 0;
    auto operands = mapped(operandsOf(variable), [&](const Polynomial& each) { return resolved(each, decisions); });
    dropLesser(operands, decisions);
    if (std::ranges::equal(operands, operandsOf(variable)))
      return std::nullopt;
    return resolved(withOperands(variable, std::move(operands)), decisions);
  });
}

Polynomial Terms::read(const std::string& text, std::size_t count) {
  if (text.size() > longestTerm)
    throw InputError("a term is too long");
  const frontend::Source source("a term", text);
  return read(InfixParser(source).wholeExpression(), [&](std::string_view name) {
    Var variable = 0;
    const auto [end, error] = std::from_chars(name.data() + 1, name.data() + name.size(), variable);
    if (name[0] != 'v' || error != std::errc() || end != name.data() + name.size())
      throw InputError("'" + std::string(name) + "' is no variable");
    if (variable >= count)
      throw Rejection("there is no variable " + std::string(name) + " here");
    return variable;
  });
}

Polynomial Terms::read(const std::string& text, const Names& names) {
  const frontend::Source source("the claim", text);
  return read(InfixParser(source, InfixParser::Dialect::places).wholeExpression(), [&](std::string_view name) {
    if (std::ranges::count(names, name) != 1)
      throw InputError("'" + std::string(name) + "' is not one of the claim's variables");
    return positionOf(names, name).value_or(0);
  });
}

Polynomial Terms::read(const Term& term, const Meaning& variableOf, bool isInside) {
  spend(4);
  if (const auto number = term.kind == Term::Kind::number ? Rational::parse(term.name()) : std::nullopt)
    return *number;
  if (term.kind == Term::Kind::name && !term.text.empty())
    return Polynomial::variable(variableOf(term.text));
  if (term.kind != Term::Kind::application || term.children.empty())
    throw InputError("'" + term.name() + "' is no term");
  const bool isArithmetic = term.is("+") || term.is("-") || term.is("*") || term.is("/") || term.is("max");
  const auto parts = mapped(term.children, [&](const Term& child) {
    const bool isBase = term.is("^") && &child == term.children.data() && term.children.back().children.empty();
    return read(child, variableOf, isInside || !(isArithmetic || isBase));
  });
  if (term.is("max") && !isInside)
    return maximum(parts);
  Polynomial result = parts[0];
  if (parts.size() == 1 && (term.is("step") || term.is("nat")))
    return term.is("step") ? step(result) : nat(result);
  if (parts.size() == 1 && (term.is("-") || term.is("abs")))
    return term.is("-") ? -result : nat(result) + nat(-result);
  if (parts.size() == 1 && term.is("/") && !constantOf(result, term).isZero())
    return 1 / result.constant();
  if (parts.size() == 2 && term.is("^") && parts[1].isConstant() && !parts[1].constant().isInteger())
    if (const auto top = parts[1].constant().numerator().toInt(); top > 0 && top <= greatestExponent)
      return power(real(RealSymbol::Kind::root, parts[1].constant().denominator(), result),
                   static_cast<std::size_t>(top.value_or(0)));
  if (parts.size() == 2 && (term.is("log") || (term.is("^") && result.isConstant() && result.constant() > 1)))
    return real(term.is("log") ? RealSymbol::Kind::log : RealSymbol::Kind::power, constantOf(result, term), parts[1]);
  if (parts.size() == 2 && term.is("^"))
    if (const auto exponent = constantOf(parts[1], term).toInt(); exponent >= 0 && exponent <= greatestExponent)
      return power(result, static_cast<std::size_t>(exponent.value_or(0)));
  if (!term.is("+") && !term.is("*") && !term.is("max") && !term.is("min"))
    throw InputError("there is no rule for '" + term.name() + "' with these operands");
  for (std::size_t i = 1; i < parts.size(); ++i) {
    spend(result.linear().terms().size());
    if (term.is("*"))
      result = product(result, parts[i]);
    else
      result += term.is("+") ? parts[i] : term.is("max") ? nat(parts[i] - result) : -nat(result - parts[i]);
  }
  return result;
}

std::string Terms::textOf(Var variable) const {
  if (variable < firstSymbol)
    return "v" + std::to_string(variable);
  const std::string inside = joined(mapped(operandsOf(variable), [&](const auto& each) { return text(each); }), ", ");
  if (variable < firstRealSymbol || realOf(variable).kind == RealSymbol::Kind::max)
    return (variable < firstRealSymbol ? "step(" : "max(") + inside + ")";
  const std::string base = realOf(variable).base.toString();
  if (realOf(variable).kind == RealSymbol::Kind::root)
    return "((" + inside + ")^(1/" + base + "))";
  return realOf(variable).kind == RealSymbol::Kind::log ? "log(" + base + ", " + inside + ")"
                                                        : "((" + base + ")^(" + inside + "))";
}

std::string Terms::text(const Polynomial& term) const {
  return sumToString(mapped(term.terms(), [&](const auto& each) {
    const Names factors = mapped(each.first, [&](const auto& factor) {
      const auto [variable, exponent] = factor;
      return textOf(variable) + (exponent > 1 ? "^" + std::to_string(exponent) : "");
    });
    return std::pair(each.second, joined(factors, "*"));
  }));
}

} // namespace phasebound::checker
