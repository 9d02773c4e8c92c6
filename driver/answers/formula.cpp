#include "driver/answers/formula.hpp"

#include "frontend/text/infix_parser.hpp"

#include <cmath>

namespace phasebound::driver {
namespace {

using namespace core;
using Interval = std::pair<Rational, Rational>;
using frontend::Term;

const Names formulaKinds{"number", "variable", "add", "subtract", "negate", "multiply", "divide", "power",
                         "nat",    "abs",      "max", "min",      "log",    "floor",    "ceil"};

class FormulaReader {
public:
  FormulaReader(const frontend::Source& source, const Names& names) : source_(source), names_(names) {}

  [[nodiscard]] Formula read(const Term& term) const {
    using enum Formula::Kind;
    const std::vector<Term>& parts = term.children;
    if (term.kind == Term::Kind::number)
      return numberIn(term);
    if (term.kind == Term::Kind::name && !contains(names_, term.text))
      source_.fail(term.offset, "'" + term.name() + "' is no input of the program" + suggestion(term.name(), names_));
    if (term.kind == Term::Kind::name)
      return {variable, term.name()};
    if (term.kind == Term::Kind::application && (term.is("+") || term.is("*")) && !parts.empty())
      return chain(term);
    const auto position = positionOf(formulaKinds, term.is("^") ? "power" : term.is("-") ? "negate" : term.name());
    const auto kind = Formula::Kind(position.value_or(0));
    const std::size_t count = kind == power || kind == log ? 2 : 1;
    if (term.kind != Term::Kind::application || (kind < nat && !term.is("^") && !term.is("-")) ||
        (kind == max || kind == min ? parts.empty() : parts.size() != count))
      source_.fail(term.offset, "expected a formula of + - * / ^, nat, abs, max, min, log(base, ..), floor and ceil");
    Formula result{kind, "", mapped(parts, [&](const Term& part) { return read(part); })};
    if (kind == log && constantIn(result.operands[0]).value_or(0) <= 1)
      source_.fail(parts[0].offset, "the base of a logarithm is a constant above 1");
    return result;
  }

private:
  static std::optional<Rational> constantIn(const Formula& formula) {
    const auto range = formula.variables().empty() ? rangeAt(formula, {}, {}) : std::nullopt;
    return range && range->first == range->second ? std::optional(range->first) : std::nullopt;
  }

  [[nodiscard]] Formula numberIn(const Term& term) const {
    const auto value = Rational::parse(term.name());
    if (!value)
      source_.fail(term.offset, "this is no number");
    const Formula top{Formula::Kind::number, value->numerator().toString()};
    return value->isInteger()
               ? top
               : Formula{Formula::Kind::divide, "", {top, {Formula::Kind::number, value->denominator().toString()}}};
  }

  /// The parser has `a - b` as the sum of a and -b, and `a / b` as the product of a and 1/b.
  [[nodiscard]] Formula chain(const Term& term) const {
    using enum Formula::Kind;
    const Formula::Kind own = term.is("+") ? add : multiply;
    Formula result = read(term.children[0]);
    for (std::size_t i = 1; i < term.children.size(); ++i) {
      const Term& part = term.children[i];
      const bool inverts = part.is(own == add ? "-" : "/") && part.children.size() == 1;
      Formula next = read(inverts ? part.children[0] : part);
      if (inverts && own == multiply && constantIn(next).value_or(0).isZero())
        source_.fail(part.offset, "'/' needs a constant divisor other than 0");
      if (inverts || result.kind != own)
        result = {inverts ? (own == add ? subtract : divide) : own, "", {result}};
      result.operands.push_back(std::move(next));
    }
    return result;
  }

  const frontend::Source& source_;
  const Names& names_;
};

/// With a margin far above the error of a few operations in floating point.
std::optional<Interval> around(double low, double high) {
  constexpr double margin = 1e-9;
  constexpr double greatest = 1e300;
  constexpr int bits = 52;
  if (!(std::abs(low) < greatest && std::abs(high) < greatest))
    return std::nullopt;
  const auto exact = [](double value) {
    int exponent = 0;
    const Rational digits(static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), bits + 1)));
    const Rational scale = Rational(2).pow(static_cast<std::size_t>(std::abs(exponent - bits - 1)));
    return exponent > bits ? digits * scale : digits / scale;
  };
  return Interval{exact(low - margin * (1 + std::abs(low))), exact(high + margin * (1 + std::abs(high)))};
}

Interval productOf(const Interval& a, const Interval& b) {
  return std::minmax({a.first * b.first, a.first * b.second, a.second * b.first, a.second * b.second});
}

std::optional<Interval> powerOf(const Interval& base, const Interval& exponent) {
  constexpr std::size_t mostBits = 100'000;
  if (const auto count = exponent.first == exponent.second ? exponent.first.toInt() : std::nullopt;
      count && *count >= 0 &&
      static_cast<std::size_t>(*count) < mostBits / (1 + std::max(base.first.bits(), base.second.bits()))) {
    Interval result{1, 1};
    for (std::int64_t i = 0; i < *count; ++i)
      result = productOf(result, base);
    return result;
  }
  if (base.first < 0)
    return std::nullopt;
  const auto at = [](const Rational& a, const Rational& b) { return std::pow(a.toDouble(), b.toDouble()); };
  const auto [low, high] = std::minmax({at(base.first, exponent.first), at(base.first, exponent.second),
                                        at(base.second, exponent.first), at(base.second, exponent.second)});
  return around(low, high);
}

} // namespace

std::string Formula::kindName() const {
  return formulaKinds.at(static_cast<std::size_t>(kind));
}

Names Formula::variables() const {
  Names names = kind == Kind::variable ? Names{text} : Names();
  for (const Formula& operand : operands)
    for (const std::string& name : operand.variables())
      appendNew(names, name);
  return names;
}

Formula parseFormulaTree(const std::string& origin, const std::string& text, const Names& names) {
  const frontend::Source source(origin, text);
  return FormulaReader(source, names)
      .read(frontend::InfixParser(source, frontend::InfixParser::Dialect::places).wholeExpression());
}

std::optional<Interval> rangeAt(const Formula& formula, const Names& names, const Point& values) {
  using Kind = Formula::Kind;
  if (formula.kind <= Kind::variable) {
    const Rational value = formula.kind == Kind::number
                               ? Rational::parse(formula.text).value_or(0)
                               : values.at(positionOf(names, formula.text).value_or(names.size()));
    return Interval{value, value};
  }
  std::vector<Interval> parts;
  for (const Formula& operand : formula.operands) {
    const auto range = rangeAt(operand, names, values);
    if (!range)
      return std::nullopt;
    parts.push_back(*range);
  }
  auto [low, high] = parts[0];
  const auto logarithm = [&](const Rational& of) {
    return std::log(std::max(of, Rational(1)).toDouble()) / std::log(parts[0].first.toDouble());
  };
  switch (formula.kind) {
  case Kind::subtract:
    return Interval{low - parts[1].second, high - parts[1].first};
  case Kind::negate:
    return Interval{-high, -low};
  case Kind::divide:
    return productOf(parts[0], {1 / parts[1].first, 1 / parts[1].first});
  case Kind::power:
    return powerOf(parts[0], parts[1]);
  case Kind::nat:
    return Interval{std::max(low, Rational()), std::max(high, Rational())};
  case Kind::abs:
    return Interval{std::max({low, -high, Rational()}), std::max(-low, high)};
  case Kind::log:
    return parts[1].second <= 1 ? Interval() : around(logarithm(parts[1].first), logarithm(parts[1].second));
  case Kind::floor:
    return Interval{low.floor(), high.floor()};
  case Kind::ceil:
    return Interval{low.ceil(), high.ceil()};
  default:
    break;
  }
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const auto& [first, second] = parts[i];
    std::tie(low, high) = formula.kind == Kind::add        ? Interval{low + first, high + second}
                          : formula.kind == Kind::multiply ? productOf({low, high}, parts[i])
                          : formula.kind == Kind::max      ? Interval{std::max(low, first), std::max(high, second)}
                                                           : Interval{std::min(low, first), std::min(high, second)};
  }
  return Interval{low, high};
}

} // namespace phasebound::driver
