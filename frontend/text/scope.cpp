#include "frontend/text/scope.hpp"

#include "frontend/text/infix_parser.hpp"
#include "frontend/transform/auxiliaries.hpp"

namespace phasebound::frontend {
namespace {

using Kind = Term::Kind;

constexpr std::size_t mostCases = 4096;
constexpr std::size_t mostConstraints = 500'000;
constexpr std::size_t greatestDegree = 64;
constexpr std::size_t mostTermProducts = 100'000;
constexpr std::size_t mostBits = 100'000;

std::size_t bitsOf(const Polynomial& polynomial) {
  std::size_t bits = polynomial.constant().bits();
  for (const auto& term : polynomial.linear().terms())
    bits = std::max(bits, term.coefficient.bits());
  for (const auto& product : polynomial.products())
    bits = std::max(bits, product.second.bits());
  return bits;
}

std::size_t sizeOf(const Formula& formula) {
  std::size_t size = 0;
  for (const auto& conjunction : formula)
    size += conjunction.size();
  return size;
}

bool isRelation(std::string_view name) {
  return name == "=" || name == "distinct" || name == "<" || name == "<=" || name == ">" || name == ">=";
}

/// `difference RELATION 0`, or its negation.
Formula compared(std::string_view relation, const Polynomial& difference, bool isPositive) {
  if (relation == "=" || relation == "distinct") {
    if ((relation == "=") == isPositive)
      return {{{difference, true}}};
    return {{Constraint::positive(-difference)}, {Constraint::positive(difference)}};
  }
  const Polynomial greater = (relation[0] == '>') == isPositive ? difference : -difference;
  const bool isStrict = (relation.size() == 1) == isPositive;
  return {{isStrict ? Constraint::positive(greater) : Constraint{greater}}};
}

} // namespace

Scope::Scope(const Source& source, Rules rules, const Names& names) : Scope(source, rules) {
  for (const std::string& name : names)
    declare(name);
}

Var Scope::declare(const std::string& name) {
  return variables_[name] = declareHidden(name);
}

Var Scope::declareHidden(const std::string& hint) {
  names_.push_back(hint);
  return names_.size() - 1;
}

void Scope::declareParameters(const std::vector<Term>& parameters, std::vector<Constraint>& constraints) {
  // Twice among the parameters it can be no name.
  if (std::ranges::count(parameters, "_", &Term::text) > 1)
    rules_.hasWildcard = true;
  std::vector<std::pair<Var, const Term*>> patterns;
  for (const Term& parameter : parameters) {
    if (parameter.kind == Kind::name && !variables_.contains(parameter.name()) &&
        !(rules_.hasWildcard && parameter.text == "_"))
      declare(parameter.name());
    else
      patterns.emplace_back(declareHidden("Arg" + std::to_string(names_.size() + 1)), &parameter);
  }
  for (const auto& [parameter, pattern] : patterns)
    constraints.push_back({Polynomial::variable(parameter) - polynomial(*pattern), true});
}

void Scope::truncate(std::size_t count) {
  definitions_.clear();
  divisions_.clear();
  inexact_.reset();
  for (; names_.size() > count; names_.pop_back())
    if (const auto entry = variables_.find(names_.back()); entry != variables_.end() && entry->second >= count)
      variables_.erase(entry);
}

Polynomial Scope::variable(const Term& term) {
  const std::string name = term.name();
  if (const Binding* binding = bindingOf(name))
    return binding->value;
  if (const auto known = variables_.find(name); known != variables_.end())
    return Polynomial::variable(known->second);
  if (!rules_.declaresOnUse)
    source_->fail(term.offset, "'" + name + "' is no variable here" + suggestion(name, names_));
  return Polynomial::variable(rules_.hasWildcard && name == "_" ? declareHidden("Any") : declare(name));
}

Polynomial Scope::number(const Term& term) const {
  const auto value = term.text.size() < mostBits ? Rational::parse(term.name()) : std::nullopt;
  if (!value || !(rules_.allowsFractions || value->isInteger()))
    source_->fail(term.offset, "this is no integer, or has too many digits");
  return *value;
}

Polynomial Scope::product(const Polynomial& a, const Polynomial& b, const Term& term) const {
  if (a.degree() + b.degree() > greatestDegree || a.termCount() * b.termCount() > mostTermProducts ||
      (bitsOf(a) + bitsOf(b) > mostBits && std::min(bitsOf(a), bitsOf(b)) > 1))
    source_->fail(term.offset, "this polynomial is too large; the highest degree is " + std::to_string(greatestDegree) +
                                   ", and a product may have " + std::to_string(mostTermProducts) + " terms and " +
                                   std::to_string(mostBits) + " bits in a number");
  return a * b;
}

Polynomial Scope::power(const Term& term) {
  const Polynomial base = polynomial(term.children[0]);
  const Polynomial exponent = polynomial(term.children[1]);
  const auto count = exponent.isConstant() ? exponent.constant().toInt() : std::nullopt;
  if (rules_.hasTheory && (!exponent.isConstant() || exponent.constant() < 0))
    return exponential(base, exponent, term);
  if (!count || *count < 0 || *count > static_cast<std::int64_t>(mostBits))
    source_->fail(term.children[1].offset, "an exponent must be a constant from 0 to " + std::to_string(mostBits));
  Polynomial result = 1;
  for (std::int64_t i = 0; i < *count; ++i)
    result = product(result, base, term);
  return result;
}

Polynomial Scope::quotient(const Term& term) {
  if (!rules_.allowsFractions)
    source_->fail(term.offset,
                  "division '/' is not supported; state a quotient q with a guard such as 2*q <= x && x <= 2*q + 1");
  const Polynomial divisor = polynomial(term.children.back());
  if (!divisor.isConstant() || divisor.constant().isZero())
    source_->fail(term.offset, "'/' needs a constant divisor other than 0");
  return (term.children.size() == 1 ? 1 : polynomial(term.children[0])) * (1 / divisor.constant());
}

Polynomial Scope::polynomial(const Term& term) {
  if (term.kind == Kind::number)
    return number(term);
  if (auto value = rules_.hasTheory ? valueInTheory(term) : std::nullopt)
    return std::move(*value);
  if (term.kind == Kind::name)
    return variable(term);
  const std::size_t count = term.children.size();
  if (term.kind != Kind::application || count == 0 || isRelation(term.text) || term.is("and") || term.is("or"))
    source_->fail(term.offset, "expected an arithmetic expression");
  if (term.is("^") && count == 2)
    return power(term);
  if (term.is("/") && count <= 2)
    return quotient(term);
  if (!term.is("+") && !term.is("-") && !term.is("*"))
    source_->fail(term.offset, "'" + term.name() + "' is not supported in an expression");
  Polynomial result = polynomial(term.children[0]);
  for (std::size_t i = 1; i < count; ++i) {
    const Polynomial next = polynomial(term.children[i]);
    result = term.is("*") ? product(result, next, term) : std::move(result) + (term.is("+") ? next : -next);
  }
  return term.is("-") && count == 1 ? -result : result;
}

Polynomial Scope::argument(const Term& term, std::vector<Constraint>& constraints) {
  Polynomial value = polynomial(term);
  if (!rules_.allowsFractions || value.commonDenominator() == 1)
    return value;
  Polynomial whole = Polynomial::variable(declareHidden("Q"));
  append(constraints, std::array{Constraint::positive(whole - value + 1), Constraint::positive(value - whole + 1)});
  return whole;
}

Formula Scope::combined(std::vector<Formula> parts, bool isConjunction, const Term& term) const {
  Formula result(isConjunction ? 1 : 0);
  for (Formula& part : parts) {
    if ((isConjunction ? result.size() * part.size() : result.size() + part.size()) > mostCases)
      source_->fail(term.offset, "this guard has more than " + std::to_string(mostCases) + " cases");
    if (isConjunction && result.size() * part.size() > 1 &&
        sizeOf(result) * part.size() + result.size() * sizeOf(part) > mostConstraints)
      source_->fail(term.offset,
                    "the cases of this guard have more than " + std::to_string(mostConstraints) + " constraints");
    if (!isConjunction) {
      std::ranges::move(part, std::back_inserter(result));
    } else if (part.size() == 1) {
      for (auto& conjunction : result)
        append(conjunction, part[0]);
    } else {
      for (const auto& left : std::exchange(result, {})) {
        for (const auto& right : part)
          append(result.emplace_back(left), right);
      }
      std::erase_if(result, [](const auto& conjunction) { return Guard(conjunction).isFalse(); });
    }
  }
  return result;
}

Formula Scope::comparison(const Term& term, bool isPositive) {
  if (term.children.size() < 2)
    source_->fail(term.offset, "'" + term.name() + "' needs two operands");
  const auto values = mapped(term.children, [&](const Term& child) { return polynomial(child); });
  if (values.size() == 2)
    return compared(term.text, values[0] - values[1], isPositive);
  std::vector<Formula> parts;
  for (std::size_t i = 0; i < values.size(); ++i)
    for (std::size_t j = i + 1; j < values.size() && (j == i + 1 || term.is("distinct")); ++j)
      parts.push_back(compared(term.text, values[i] - values[j], isPositive));
  return combined(std::move(parts), isPositive, term);
}

Formula Scope::formula(const Term& term, bool isPositive) {
  const std::size_t count = term.children.size();
  if (count == 0 && (term.is("true") || term.is("TRUE") || term.is("false") || term.is("FALSE")))
    return Formula((term.is("true") || term.is("TRUE")) == isPositive ? 1 : 0);
  if (auto own = rules_.hasTheory ? formulaInTheory(term, isPositive) : std::nullopt)
    return std::move(*own);
  if (term.kind == Kind::list || (term.kind == Kind::application && (term.is("and") || term.is("or"))))
    return combined(mapped(term.children, [&](const Term& child) { return formula(child, isPositive); }),
                    term.is("or") != isPositive, term);
  if (term.kind != Kind::application || term.is("+") || term.is("-") || term.is("*") || term.is("^"))
    source_->fail(term.offset, "expected a condition, such as x >= 0");
  if (isRelation(term.text))
    return comparison(term, isPositive);
  if (term.is("not") && count == 1)
    return formula(term.children[0], !isPositive);
  if (term.is("=>") && count == 2)
    return combined({formula(term.children[0], !isPositive), formula(term.children[1], isPositive)}, !isPositive, term);
  if (term.is("exists") && count == 2 && term.children[0].kind == Kind::list)
    return quantified(term, isPositive);
  source_->fail(term.offset, "'" + term.name() + "' is not supported in a condition");
}

std::vector<Edge> Scope::edges(Edge edge, Formula guard, const std::vector<Constraint>& further,
                               const Term& rule) const {
  edge.auxiliaries.assign(names_.begin() + static_cast<std::ptrdiff_t>(edge.arity), names_.end());
  edge.lines = {source_->lineAt(rule.offset)};
  std::vector<Edge> result;
  if (!definitions_.empty()) {
    std::vector<Formula> parts = definitions_;
    parts.insert(parts.begin(), std::move(guard));
    guard = combined(std::move(parts), true, rule);
  }
  for (auto& constraints : guard) {
    edge.isExact = !inexact_ || std::erase_if(constraints, [&](const Constraint& each) {
                                  return each.expr.mentions(*inexact_);
                                }) == 0;
    append(constraints, further);
    result.push_back(withGuard(edge, std::move(constraints)));
  }
  return result;
}

std::vector<Guard> parseFormula(const std::string& origin, const std::string& text, const Names& names) {
  const Source source(origin, text);
  Scope scope(source, {.declaresOnUse = false, .allowsFractions = true}, names);
  const Term term = InfixParser(source, InfixParser::Dialect::places).wholeExpression();
  const Formula formula = scope.formula(term);
  if (scope.names().size() != names.size())
    source.fail(term.offset, "'exists' is not supported here");
  return mapped(formula, [](const auto& constraints) { return Guard(constraints); });
}

} // namespace phasebound::frontend
