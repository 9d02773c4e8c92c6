#pragma once

#include "frontend/c/integers/arithmetic.hpp"

namespace phasebound::frontend::c {

/// Works out values, and writes the actions that this takes. It stands at a node, and each action moves it on.
class Numbers {
public:
  Numbers(PlainGraph& result, bool isFirstTranslation) : result_(result), isFirstTranslation_(isFirstTranslation) {}

  /// The value itself, which lies in its type.
  Polynomial exact(const Value& value) { return fitted(congruent(value), value).value; }

  Node newNode();
  Var newVariable(const std::string& name, const IntegerType& type);
  void emit(Action action, Node target);

  Node at = 0;
  std::size_t line = 0;
  /// Whether a shift of a constant has more cases for its count. That pays where the result is a size.
  bool tellsCountsApart = false;

private:
  /// A value, and what the types tell of its range.
  struct Number {
    Polynomial value;
    Rational low;
    Rational high;
  };

  /// A number that equals the value modulo 2^bits.
  Number congruent(const Value& value);
  Number fitted(Number number, const Value& value);
  Number operand(const Value& value, std::size_t index, bool mayBeCongruent);
  Number ringOperation(const Value& value);
  Number division(const Value& value);
  Number constrained(const Value& value);
  // bits.cpp
  Number bitwise(const Value& value);
  Number masked(const Number& number, const Rational& mask, const IntegerType& type);
  Number shiftedByVariable(const Value& value, const Number& number, const Number& count);
  /// A new variable, which is variable 0 of the cases. The operands follow.
  Number chosenBy(const Value::Cases& cases, const std::vector<Number>& operands, const IntegerType& type);

  Number arbitrary(const IntegerType& type, bool isInput = false);
  Number quotient(const Number& dividend, const Rational& divisor, bool roundsDown, const IntegerType& type);
  /// The remainder of a step around a ring buffer, as in `(i + 1) % 64`. Whether it passes the end is a case of its
  /// own.
  /// Nothing for any other `value`, whose first operand is `number`.
  std::optional<Number> aroundRing(const Value& value, const Number& number, const Rational& size);
  Number byVariable(bool isRemainder, const Number& dividend, const Number& divisor, const IntegerType& type);
  void choose(Var variable, std::vector<std::vector<Constraint>> cases, bool isExact = false);

  PlainGraph& result_;
  bool isFirstTranslation_;
  /// The variables that hold an arbitrary value, and are read once.
  std::set<Var> fresh_;
};

} // namespace phasebound::frontend::c
