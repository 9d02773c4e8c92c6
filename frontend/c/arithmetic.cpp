#include "phasebound/frontend/c/translator.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t greatestDegree = 16;
constexpr std::size_t mostTerms = 400;

/// In unsigned arithmetic, a constant in the upper half of the range is most likely a negative one that was converted.
/// Both readings give the same result wherever that does not wrap around.
Polynomial asStep(const Polynomial& operand, const IntegerType& type) {
  const bool isHigh = type.isUnsigned && operand.isConstant() && operand.constant() * 2 >= type.modulus();
  return isHigh ? operand - type.modulus() : operand;
}

std::optional<Rational> bitwise(const std::string& operation, const Rational& left, const Rational& right) {
  const auto a = left.toInt();
  const auto b = right.toInt();
  if (!a || !b || *a < 0 || *b < 0)
    return std::nullopt;
  const auto x = static_cast<std::size_t>(*a);
  const auto y = static_cast<std::size_t>(*b);
  if (operation == "&" || operation == "|")
    return operation == "&" ? x & y : x | y;
  return operation == "^" ? std::optional<Rational>(x ^ y) : std::nullopt;
}

} // namespace

Polynomial Translator::compute(const std::string& operation, const Polynomial& left, const Polynomial& right,
                               const std::string& type) {
  const auto integer = integerType(type);
  if (!integer)
    return arbitrary(type);
  if (operation == "+" || operation == "-")
    return fitted(asStep(left, *integer) + asStep(right, *integer) * (operation == "+" ? 1 : -1), type);
  if (operation == "*" && left.degree() + right.degree() <= greatestDegree &&
      left.termCount() * right.termCount() <= mostTerms)
    return fitted(asStep(left, *integer) * asStep(right, *integer), type);
  if ((operation == "/" || operation == "%") && !right.isConstant())
    return byVariable(operation == "%", left, right);
  if ((operation == "/" || operation == "%") && right != 0) {
    const Polynomial whole = quotient(left, right.constant().abs(), integer->isUnsigned);
    return operation == "/" ? whole * right.constant().sign() : left - whole * right.constant().abs();
  }
  if (const auto count = right.constant().toInt(); (operation == "<<" || operation == ">>") && right.isConstant() &&
                                                   count && *count >= 0 && std::cmp_less(*count, integer->bits)) {
    const Rational factor = Rational(2).pow(static_cast<std::size_t>(*count));
    return operation == "<<" ? fitted(left * factor, type) : quotient(left, factor, true);
  }
  if (left.isConstant() && right.isConstant())
    if (const auto result = bitwise(operation, left.constant(), right.constant()))
      return *result;
  return unmodelled(type);
}

/// By a positive constant. C rounds a quotient toward zero, and a shift downward.
Polynomial Translator::quotient(const Polynomial& dividend, const Rational& divisor, bool roundsDown) {
  if (dividend.isConstant()) {
    const Rational exact = dividend.constant() / divisor;
    return roundsDown || exact >= 0 ? exact.floor() : exact.ceil();
  }
  const Var whole = newVariable("_quotient", "int");
  const Polynomial rest = dividend - Polynomial::variable(whole) * divisor;
  const Node here = at_;
  const Node end = newNode();
  if (roundsDown) {
    emit({.chosen = {whole}, .guard = {{rest}, {divisor - 1 - rest}}}, end);
  } else {
    emit({.chosen = {whole}, .guard = {{dividend}, {rest}, {divisor - 1 - rest}}}, end);
    at_ = here;
    emit({.chosen = {whole}, .guard = {{-dividend - 1}, {-rest}, {divisor - 1 + rest}}}, end);
  }
  return Polynomial::variable(whole);
}

/// Only the range of the result is known, and only for operands that are not negative.
Polynomial Translator::byVariable(bool isRemainder, const Polynomial& dividend, const Polynomial& divisor) {
  const Var variable = newVariable(isRemainder ? "_remainder" : "_quotient", "int");
  Polynomial result = Polynomial::variable(variable);
  std::vector<std::vector<Constraint>> cases{{{-dividend - 1}}, {{dividend}, {-divisor}}};
  if (isRemainder) {
    cases.push_back({{dividend}, {divisor - dividend - 1}, {result - dividend, true}});
    cases.push_back({{result}, {divisor - result - 1}, {dividend - divisor - result}});
  } else {
    cases.push_back({{dividend}, {divisor - 1, true}, {result - dividend, true}});
    cases.push_back({{result}, {divisor - 2}, {dividend - result * 2}});
  }
  const Node here = at_;
  const Node end = newNode();
  for (auto& guard : cases) {
    at_ = here;
    emit({.chosen = {variable}, .guard = std::move(guard)}, end);
  }
  return result;
}

Polynomial Translator::fitted(const Polynomial& value, const std::string& type) {
  const auto integer = integerType(type);
  return integer && integer->isUnsigned ? watched(value, *integer) : value;
}

Polynomial Translator::converted(const Polynomial& value, const std::string& from, const std::string& to) {
  const auto source = integerType(from);
  const auto target = integerType(to);
  if (!source || !target || target->mayBeBoolean ||
      (target->least() <= source->least() && source->greatest() <= target->greatest()))
    return value;
  return source->isUnsigned || target->isUnsigned ? watched(value, *target) : value;
}

/// A constant is brought into the range of `type`. Any other value is taken to be there, and noted for a warning.
Polynomial Translator::watched(const Polynomial& value, const IntegerType& type) {
  if (value.isConstant())
    return remainder(value.constant() - type.least(), type.modulus()) + type.least();
  const Var variable = newVariable("_unsigned", "int");
  draft_.unsignedValues.push_back({draft_.graph.actions.size(), variable, type.least(), type.greatest(), true});
  assign(variable, value);
  return Polynomial::variable(variable);
}

} // namespace phasebound::frontend::c
