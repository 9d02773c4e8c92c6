// A value of C that has no side effects: an integer, a pointer to data, or anything else, which is not followed.
#pragma once

#include "frontend/c/tree/types.hpp"
#include "frontend/system.hpp"

namespace phasebound::frontend::c {

inline constexpr IntegerType truthType{.bits = 1, .isUnsigned = true, .mayBeBoolean = true};
/// For positions, lengths and costs, which have no type of C and never wrap around.
inline constexpr IntegerType measureType{.bits = 128};
/// No object is larger.
inline constexpr IntegerType lengthType{.bits = 63, .isUnsigned = true};
/// For bytes that are requested, which may be a product of sizes.
inline constexpr IntegerType amountType{.bits = 256, .isUnsigned = true};

// Causes of an arbitrary value, for the user.
inline constexpr const char* fromMemory = "a value from memory";
inline constexpr const char* fromDevice = "a volatile value";
inline constexpr const char* fromPointer = "a pointer that is not followed, or a floating-point value";

/// A size, an offset or a distance in memory.
using Bytes = std::int64_t;

struct Pointee {
  /// 0 if it is not known.
  Bytes size = 1;
  /// Whether each address of one is a multiple of its size.
  bool isAligned = true;
  /// The name of its record, if it is one.
  std::string record;
  std::string type;
};

/// How a load or a store goes to memory.
struct Access {
  /// 0 if it is not known.
  Bytes size = 0;
  /// The record and the name of a member.
  std::string field;
  /// Whether it may go to an object of any type, as through a union.
  bool isUntyped = false;
  /// Of what is volatile, and of a bit-field, no value is kept.
  bool isFollowed = true;
  /// Whether it is a bit-field that is neither volatile nor in a union. Only as a variable is its value kept.
  bool isBitField = false;
};

/// The offsets `least`, `least + step`, ... up to `greatest`. A single one has the step 0.
struct Offsets {
  Bytes least = 0;
  Bytes greatest = 0;
  Bytes step = 0;

  [[nodiscard]] bool isExact() const { return least == greatest; }
  friend std::strong_ordering operator<=>(const Offsets&, const Offsets&) = default;
};

struct Value {
  enum class Kind : std::uint8_t {
    /// Any value of its type, anew each time. A pointer may lead wherever other files can reach.
    arbitrary,
    /// The same for a value that the program does determine: of memory, a pointer or floating point.
    lost,
    constant,
    variable,
    convert,
    add,
    subtract,
    multiply,
    divide,
    remainder,
    shiftLeft,
    shiftRight,
    bitAnd,
    bitOr,
    bitXor,
    /// Any value that meets one of the `cases`. In them it is variable 0, and the operands follow.
    constrained,

    // These are gone once memory has become variables.
    /// With a `constant` of 1, it tells that a search has failed.
    null,
    /// Of the object `variable`.
    address,
    /// The address at `offsets` from the operand. `name` is how C gets there, such as `.size`.
    member,
    /// A pointer plus an integer. With an `extent`, it stays in the array of that size that the pointer begins. If it
    /// `fits`, it is not NULL.
    advance,
    /// The same address, as another type of pointer.
    recast,
    /// Any address at `offsets` from the operand.
    near,
    /// Any of the operands.
    oneOf,
    /// What the operand points to.
    load,
    /// The difference of two pointers.
    distance,
    /// The number of characters from a pointer up to the first zero.
    length,
  };

  using Cases = std::vector<std::vector<Constraint>>;

  Kind kind = Kind::arbitrary;
  /// It has no bits for what is no integer.
  IntegerType type;
  Rational constant;
  Var variable = 0;
  std::vector<Value> operands;
  /// Whether a signed result wraps around. Otherwise its overflow is undefined.
  bool wraps = false;
  std::size_t line = 0;
  /// What an arbitrary or lost value is, for the user.
  const char* cause = "an arbitrary value";
  /// Whether the program can give an arbitrary or constrained value each value that it may have.
  bool isInput = false;
  /// Whether the result of an operation or a conversion is known to lie in its type.
  bool fits = false;
  /// Whether a conversion gives the size of an object, which a negative number that has wrapped around cannot be.
  bool isSize = false;
  Cases cases;

  /// Of a pointer.
  std::optional<Pointee> pointee;
  Access access;
  Offsets offsets;
  Bytes extent = 0;
  std::string name;

  [[nodiscard]] bool isInteger() const { return type.bits != 0; }
  [[nodiscard]] bool isPointer() const { return pointee.has_value(); }

  [[nodiscard]] static Value of(const Rational& number, const IntegerType& type = measureType) {
    return {.kind = Kind::constant, .type = type, .constant = number};
  }
  [[nodiscard]] static Value read(Var variable, const IntegerType& type = measureType) {
    return {.kind = Kind::variable, .type = type, .variable = variable};
  }
  [[nodiscard]] static Value among(Cases cases, std::vector<Value> operands, const IntegerType& type = measureType) {
    return {.kind = Kind::constrained, .type = type, .operands = std::move(operands), .cases = std::move(cases)};
  }
  /// A sum, difference or product of integers of any types, as in mathematics.
  [[nodiscard]] static Value ideal(Kind kind, const Value& a, const Value& b) {
    return {.kind = kind, .type = measureType, .operands = {a, b}, .fits = true};
  }
  [[nodiscard]] static Value greater(const Value& a, const Value& b) { return extreme(a, b, 1); }
  [[nodiscard]] static Value lesser(const Value& a, const Value& b) { return extreme(a, b, -1); }

  /// A pointer of `kind` that is made from this one.
  [[nodiscard]] Value derived(Kind how, const Pointee& to, const Offsets& by = {}) const {
    return {.kind = how, .operands = {*this}, .pointee = to, .offsets = by};
  }

  /// As a value of `target`, which is not `_Bool` unless this is.
  [[nodiscard]] Value as(const IntegerType& target) const {
    if (type == target && !isPointer())
      return *this;
    if (!isInteger() || target.bits == 0)
      return {.kind = Kind::lost, .type = target, .cause = "an address or a floating-point value"};
    return {.kind = Kind::convert, .type = target, .operands = {*this}, .line = line};
  }

  /// The same where `target` is known to hold it.
  [[nodiscard]] Value fitting(const IntegerType& target) const {
    return {.kind = Kind::convert, .type = target, .operands = {*this}, .fits = true};
  }

  /// As a pointer to `target`.
  [[nodiscard]] Value as(const Pointee& target) const {
    if (!pointee)
      return {.kind = Kind::lost, .pointee = target};
    return pointee->size == target.size && pointee->type == target.type ? *this : derived(Kind::recast, target);
  }

  template <class Visit>
  void forEach(const Visit& visit) {
    visit(*this);
    for (Value& operand : operands)
      operand.forEach(visit);
  }

  template <class Visit>
  void forEach(const Visit& visit) const {
    visit(*this);
    for (const Value& operand : operands)
      operand.forEach(visit);
  }

private:
  [[nodiscard]] static Value extreme(const Value& a, const Value& b, int sign) {
    const auto [result, x, y] = std::array{Polynomial::variable(0), Polynomial::variable(1), Polynomial::variable(2)};
    Value value = among({{{result - x, true}, {(x - y) * sign}}, {{result - y, true}, {(y - x) * sign - 1}}}, {a, b});
    value.isInput = true;
    return value;
  }
};

} // namespace phasebound::frontend::c
