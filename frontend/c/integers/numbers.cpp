#include "frontend/c/integers/numbers.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

using enum Value::Kind;

constexpr std::size_t greatestDegree = 16;
constexpr std::size_t mostTerms = 400;
/// An unsigned constant this close to 2^bits is added as the negative number that it was most likely written as. Both
/// give the same result.
constexpr int longestStepBack = 1 << 16;

std::optional<Rational> shiftFactor(const Polynomial& count, const IntegerType& type) {
  const auto bits = count.isConstant() ? count.constant().toInt() : std::nullopt;
  if (!bits || *bits < 0 || std::cmp_greater_equal(*bits, type.bits))
    return std::nullopt;
  return Rational(2).pow(static_cast<std::size_t>(*bits));
}

} // namespace

Node Numbers::newNode() {
  result_.graph.nodes.push_back("line_" + std::to_string(line));
  return result_.graph.nodes.size() - 1;
}

Var Numbers::newVariable(const std::string& name, const IntegerType& type) {
  result_.graph.variables.push_back(name);
  result_.types.push_back(type);
  return result_.types.size() - 1;
}

void Numbers::emit(Action action, Node target) {
  spend(20 + action.chosen.size());
  action.source = std::exchange(at, target);
  action.target = target;
  action.line = line;
  result_.graph.actions.push_back(std::move(action));
}

void Numbers::choose(Var chosen, std::vector<std::vector<Constraint>> cases, bool isExact) {
  const Node start = at;
  const Node end = newNode();
  for (std::vector<Constraint>& guard : cases) {
    at = start;
    // An equality leaves no choice.
    const bool isDetermined =
        any(guard, [&](const Constraint& each) { return each.isEquality && each.expr.mentions(chosen); });
    emit({.chosen = {chosen}, .guard = std::move(guard), .choosesExactly = isExact || isDetermined}, end);
  }
}

Numbers::Number Numbers::arbitrary(const IntegerType& type, bool isInput) {
  const Var any = newVariable("_any", type);
  fresh_.insert(any);
  choose(any, {{}}, isInput);
  return {Polynomial::variable(any), type.least(), type.greatest()};
}

Numbers::Number Numbers::fitted(Number number, const Value& value) {
  const IntegerType& type = value.type;
  if (number.value.isConstant()) {
    const Rational wrapped = type.wrapped(number.value.constant());
    return {wrapped, wrapped, wrapped};
  }
  if (type.least() <= number.low && number.high <= type.greatest())
    return number;
  if (any(number.value.linear().terms(), [&](const LinearExpr::Term& term) {
        return fresh_.contains(term.variable) && result_.types[term.variable].bits >= type.bits;
      }))
    return arbitrary(type);
  const Var fitting = newVariable("_fitted", type);
  result_.sites.push_back({.action = result_.graph.actions.size(),
                           .variable = fitting,
                           .type = type,
                           .low = number.low,
                           .high = number.high,
                           .line = value.line == 0 ? line : value.line});
  emit({.assignments = {{fitting, number.value}}}, newNode());
  return {Polynomial::variable(fitting), type.least(), type.greatest()};
}

Numbers::Number Numbers::operand(const Value& value, std::size_t index, bool mayBeCongruent) {
  Number number = congruent(value.operands[index]);
  return mayBeCongruent ? std::move(number) : fitted(std::move(number), value.operands[index]);
}

Numbers::Number Numbers::congruent(const Value& value) {
  switch (value.kind) {
  case constant:
    return {value.constant, value.constant, value.constant};
  case variable:
    return {Polynomial::variable(value.variable), value.type.least(), value.type.greatest()};
  case convert: {
    Number number = operand(value, 0, !value.fits && value.type.bits <= value.operands[0].type.bits);
    if (value.isSize && number.low < 0 && number.low >= -value.type.modulus() / 2 &&
        number.high <= value.type.greatest() && !number.value.isConstant()) {
      number.value.forEachVariable([&](Var used) { fresh_.erase(used); });
      const Node start = at;
      emit({.guard = {{-number.value - 1}}}, newNode());
      at = start;
      emit({.guard = {{number.value}}}, newNode());
      return {number.value, 0, number.high};
    }
    if (value.fits)
      return {number.value, std::max(number.low, value.type.least()), std::min(number.high, value.type.greatest())};
    return number;
  }
  case bitAnd:
  case bitOr:
  case bitXor:
    return bitwise(value);
  case Value::Kind::constrained:
    return constrained(value);
  case add:
  case subtract:
  case multiply:
  case shiftLeft:
    return ringOperation(value);
  case divide:
  case Value::Kind::remainder:
  case shiftRight:
    return division(value);
  default:
    return arbitrary(value.type, value.isInput);
  }
}

Numbers::Number Numbers::chosenBy(const Value::Cases& cases, const std::vector<Number>& operands,
                                  const IntegerType& type) {
  const Var chosen = newVariable("_chosen", type);
  std::vector<Polynomial> values{Polynomial::variable(chosen)};
  for (const Number& each : operands) {
    values.push_back(each.value);
    each.value.forEachVariable([&](Var used) { fresh_.erase(used); });
  }
  const Node start = at;
  const Node end = newNode();
  for (const std::vector<Constraint>& each : cases) {
    at = start;
    auto guard =
        mapped(each, [&](const Constraint& part) { return Constraint{part.expr.composed(values), part.isEquality}; });
    if (!Guard(guard).isFalse())
      emit({.chosen = {chosen}, .guard = std::move(guard)}, end);
  }
  at = end;
  return {values[0], type.least(), type.greatest()};
}

Numbers::Number Numbers::constrained(const Value& value) {
  const auto operands = mapped(indices(value.operands.size()), [&](std::size_t i) { return operand(value, i, false); });
  const std::size_t before = result_.graph.actions.size();
  Number result = chosenBy(value.cases, operands, value.type);
  for (std::size_t i = before; i < result_.graph.actions.size(); ++i)
    result_.graph.actions[i].choosesExactly = value.isInput;
  // A table gives a range.
  if (operands.empty() && value.cases.size() == 1)
    for (const Constraint& end : value.cases[0])
      if (const Rational& slope = end.expr.linear().coefficient(0); slope.abs() == 1 && !end.isEquality)
        (slope > 0 ? result.low : result.high) = -end.expr.constant() * slope;
  return result;
}

Numbers::Number Numbers::ringOperation(const Value& value) {
  const IntegerType& type = value.type;
  const bool wraps = !value.fits && (type.isUnsigned || value.wraps);
  Number a = operand(value, 0, wraps);
  Number b = operand(value, 1, wraps && value.kind != shiftLeft);
  for (Number* step : {value.kind == add ? &a : &b, &b})
    if (const Rational back = step->low - type.modulus();
        type.isUnsigned && step->value.isConstant() && back < 0 && -back <= longestStepBack && -back < step->low)
      *step = {back, back, back};
  if (value.kind == shiftLeft) {
    const auto factor = shiftFactor(b.value, type);
    if (!factor)
      return b.value.isConstant() ? arbitrary(type) : shiftedByVariable(value, fitted(a, value.operands[0]), b);
    b = {*factor, *factor, *factor};
  }

  Number result;
  if (value.kind == add) {
    result = {a.value + b.value, a.low + b.low, a.high + b.high};
  } else if (value.kind == subtract) {
    result = {a.value - b.value, a.low - b.high, a.high - b.low};
  } else if (a.value.degree() + b.value.degree() <= greatestDegree &&
             a.value.termCount() * b.value.termCount() <= mostTerms) {
    const auto [low, high] = std::ranges::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    result = {a.value * b.value, low, high};
  } else {
    return arbitrary(type);
  }
  if (wraps || (type.least() <= result.low && result.high <= type.greatest()))
    return result;
  // Shifting a bit into the sign is undefined too, but compilers define it, and programs rely on that.
  if (value.kind == shiftLeft && a.high * b.high < type.modulus() && a.low >= 0)
    return result;
  if (!value.fits) {
    result_.mayOverflow = true;
    result_.overflows.emplace(at, std::pair(result.value, type));
  }
  return {result.value, std::max(result.low, type.least()), std::min(result.high, type.greatest())};
}

Numbers::Number Numbers::division(const Value& value) {
  const Number a = operand(value, 0, false);
  const Number b = operand(value, 1, false);
  a.value.forEachVariable([&](Var used) { fresh_.erase(used); });
  if (value.kind == shiftRight) {
    const auto factor = shiftFactor(b.value, value.type);
    if (factor)
      return quotient(a, *factor, true, value.type);
    return b.value.isConstant() ? arbitrary(value.type) : shiftedByVariable(value, a, b);
  }
  if (b.low <= 0 && b.high >= 0) {
    result_.divisors.emplace(at, b.value);
    emit({}, newNode());
  }
  if (!b.value.isConstant())
    return byVariable(value.kind != divide, a, b, value.type);
  const Rational& divisor = b.value.constant();
  if (divisor.isZero())
    return arbitrary(value.type);
  if (const auto place = value.kind == divide ? std::nullopt : aroundRing(value, a, divisor))
    return *place;
  const Number whole = quotient(a, divisor.abs(), a.low >= 0, value.type);
  if (value.kind == divide)
    return divisor > 0 ? whole : Number{-whole.value, -whole.high, -whole.low};
  const Rational most = divisor.abs() - 1;
  return {a.value - whole.value * divisor.abs(), a.low >= 0 ? 0 : -most, most};
}

std::optional<Numbers::Number> Numbers::aroundRing(const Value& value, const Number& number, const Rational& size) {
  const auto bare = [](const Value* each) {
    while (each->kind == convert)
      each = &each->operands.at(0);
    return each;
  };
  const Value* sum = bare(&value.operands.at(0));
  const Value* step = sum->kind == add ? bare(&sum->operands.at(1)) : sum;
  if (isFirstTranslation_ || size <= 2 || sum->kind != add || number.value.isConstant() || step->kind != constant ||
      (step->constant != 1 && step->constant != size - 1))
    return std::nullopt;
  number.value.forEachVariable([&](Var used) { fresh_.erase(used); });
  const Var laps = newVariable("_quotient", value.type);
  const Polynomial whole = Polynomial::variable(laps);
  const Polynomial rest = number.value - whole * size;
  std::vector<std::vector<Constraint>> cases;
  for (const Constraint& lap : {Constraint{whole, true}, Constraint{whole - 1, true}, Constraint{whole - 2}})
    cases.push_back({lap, {rest}, {size - 1 - rest}});
  if (number.low < 0)
    cases.push_back({{-number.value - 1}, {-rest}, {size - 1 + rest}});
  choose(laps, std::move(cases), true);
  return Number{rest, number.low < 0 ? 1 - size : 0, size - 1};
}

/// By a positive constant. C rounds a quotient toward zero, and a shift downward.
Numbers::Number Numbers::quotient(const Number& dividend, const Rational& divisor, bool roundsDown,
                                  const IntegerType& type) {
  const auto rounded = [&](const Rational& number) {
    return roundsDown || number >= 0 ? (number / divisor).floor() : (number / divisor).ceil();
  };
  const Polynomial& value = dividend.value;
  if (value.isConstant())
    return {rounded(value.constant()), rounded(value.constant()), rounded(value.constant())};
  const Var whole = newVariable("_quotient", type);
  const Polynomial rest = value - Polynomial::variable(whole) * divisor;
  if (roundsDown)
    choose(whole, {{{rest}, {divisor - 1 - rest}}}, true);
  else
    choose(whole, {{{value}, {rest}, {divisor - 1 - rest}}, {{-value - 1}, {-rest}, {divisor - 1 + rest}}}, true);
  return {Polynomial::variable(whole), rounded(dividend.low), rounded(dividend.high)};
}

/// Only the range of the result is known, and only for operands that are not negative.
Numbers::Number Numbers::byVariable(bool isRemainder, const Number& dividend, const Number& divisor,
                                    const IntegerType& type) {
  const Var chosen = newVariable(isRemainder ? "_remainder" : "_quotient", type);
  const Polynomial result = Polynomial::variable(chosen);
  const Polynomial& a = dividend.value;
  const Polynomial& b = divisor.value;
  std::vector<std::vector<Constraint>> cases{{{a}, {-b}}};
  if (dividend.low < 0)
    cases.push_back({{-a - 1}});
  if (isRemainder) {
    cases.push_back({{a}, {b - a - 1}, {result - a, true}});
    cases.push_back({{result}, {b - result - 1}, {a - b - result}});
  } else {
    cases.push_back({{a}, {b - 1, true}, {result - a, true}});
    cases.push_back({{result}, {b - 2}, {a - result * 2}});
  }
  choose(chosen, std::move(cases));
  return {result, type.least(), type.greatest()};
}

} // namespace phasebound::frontend::c
