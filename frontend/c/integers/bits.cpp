// Masks and shifts by a variable. A mask of low bits is a remainder, and so exact. Of the others only the size of the
// result is known, and only for operands that are not negative.
#include "frontend/c/integers/numbers.hpp"

namespace phasebound::frontend::c {
namespace {

using enum Value::Kind;

/// The counts of a shift are told apart up to these. A higher one gives no limit, as the end of a type gives none.
const std::vector<int> countEnds{4, 8, 16};
const std::vector<int> countEndsOfSizes{4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24};

Polynomial x(Var variable) {
  return Polynomial::variable(variable);
}

Rational remainderOf(const Rational& number, const Rational& modulus) {
  return number - (number / modulus).floor() * modulus;
}

/// The least 2^k - 1 that is at least `number`.
Rational onesOver(const Rational& number) {
  Rational power = 1;
  while (power <= number)
    power *= 2;
  return power - 1;
}

Rational folded(Value::Kind kind, Rational a, Rational b, const IntegerType& type) {
  Rational result;
  Rational weight = 1;
  for (std::size_t bit = 0; bit < type.bits; ++bit, weight *= 2, a = (a / 2).floor(), b = (b / 2).floor()) {
    const Rational ones = remainderOf(a, 2) + remainderOf(b, 2);
    if (kind == bitAnd ? ones == 2 : kind == bitOr ? ones > 0 : ones == 1)
      result += weight;
  }
  return type.wrapped(result);
}

} // namespace

Numbers::Number Numbers::masked(const Number& number, const Rational& mask, const IntegerType& type) {
  if (number.low >= 0 && number.high <= mask)
    return number;
  number.value.forEachVariable([&](Var used) { fresh_.erase(used); });
  const Var whole = newVariable("_quotient", type);
  const Var rest = newVariable("_masked", type);
  const Polynomial low = Polynomial::variable(rest);
  emit({.chosen = {whole, rest},
        .guard = {{number.value - Polynomial::variable(whole) * (mask + 1) - low, true}, {low}, {mask - low}},
        .choosesExactly = true},
       newNode());
  return {low, 0, mask};
}

Numbers::Number Numbers::bitwise(const Value& value) {
  const IntegerType& type = value.type;
  Number a = operand(value, 0, false);
  Number b = operand(value, 1, false);
  if (a.value.isConstant() && b.value.isConstant()) {
    const Rational result = folded(value.kind, a.value.constant(), b.value.constant(), type);
    return {result, result, result};
  }
  if (a.value.isConstant())
    std::swap(a, b);
  if (value.kind == bitAnd && b.value.isConstant()) {
    const Rational& mask = b.value.constant();
    if (mask >= 0 && onesOver(mask) == mask) {
      const auto place = a.low >= 0 && a.high > mask ? aroundRing(value, a, mask + 1) : std::nullopt;
      return place ? *place : masked(a, mask, type);
    }
    if (const Rational cleared = type.wrapped(-mask - 1); cleared >= 0 && onesOver(cleared) == cleared)
      return {a.value - masked(a, cleared, type).value, a.low - remainderOf(a.low, cleared + 1), a.high};
  }
  Value::Cases cases;
  if (value.kind != bitAnd) {
    cases.push_back({{x(0)}, {x(1)}, {x(2)}, {x(1) + x(2) - x(0)}});
    if (value.kind == bitOr)
      append(cases[0], std::array{Constraint{x(0) - x(1)}, Constraint{x(0) - x(2)}});
  } else {
    cases.push_back({{x(0)}, {x(1) - x(0)}, {x(2) - x(0)}});
  }
  // A negative operand of `&` keeps no limit of its own, but that of the other.
  for (const Var own : {Var{1}, Var{2}}) {
    if ((own == 1 ? a : b).low >= 0)
      continue;
    if (value.kind == bitAnd)
      cases.push_back({{-x(own) - 1}, {x(0)}, {x(3 - own) - x(0)}});
    else
      cases.push_back({{-x(own) - 1}});
  }
  if (value.kind == bitAnd && a.low < 0 && b.low < 0)
    cases.push_back({{-x(1) - 1}, {-x(2) - 1}, {x(1) - x(0)}, {x(2) - x(0)}});
  Number result = chosenBy(cases, {a, b}, type);
  if (a.low >= 0 && b.low >= 0)
    return {result.value, 0, value.kind == bitAnd ? std::min(a.high, b.high) : onesOver(std::max(a.high, b.high))};
  if (value.kind == bitAnd && (a.low >= 0 || b.low >= 0))
    return {result.value, 0, a.low >= 0 ? a.high : b.high};
  return result;
}

Numbers::Number Numbers::shiftedByVariable(const Value& value, const Number& number, const Number& count) {
  const IntegerType& type = value.type;
  const auto power = [](int exponent) { return Rational(2).pow(static_cast<std::size_t>(exponent)); };
  const Rational widest = type.bits - 1;
  Value::Cases cases;
  if (number.low < 0)
    cases.push_back({{-x(1) - 1}});
  if (value.kind == shiftRight) {
    cases.push_back({{x(0)}, {x(1) - x(0)}, {-x(2)}});
    cases.push_back({{x(0)}, {x(1) - x(0) * 2}, {x(2) - 1}});
    const Number result = chosenBy(cases, {number, count}, type);
    return number.low < 0 ? result : Number{result.value, 0, number.high};
  }
  if (number.low < 0)
    return arbitrary(type);
  int first = 0;
  for (int last : tellsCountsApart&& number.value.isConstant() ? countEndsOfSizes : countEnds) {
    last = count.high < last ? static_cast<int>(count.high.toInt().value_or(0)) : last;
    if (last < first || last > widest || number.high * power(last) > type.greatest())
      break;
    cases.push_back({{x(2) - first}, {last - x(2)}, {x(0) - x(1) * power(first)}, {x(1) * power(last) - x(0)}});
    first = last + 1;
  }
  if (cases.empty())
    return arbitrary(type);
  const bool isCovered = count.low >= 0 && count.high < first;
  if (count.high >= first)
    cases.push_back({{x(2) - first}});
  if (count.low < 0)
    cases.push_back({{-x(2) - 1}});
  const Number result = chosenBy(cases, {number, count}, type);
  return isCovered ? Number{result.value, number.low, number.high * power(first - 1)} : result;
}

} // namespace phasebound::frontend::c
