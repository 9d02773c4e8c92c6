// C's integer types, by the names that Clang prints. Sizes are those of the machine that runs the analysis.
#pragma once

#include "phasebound/core/arithmetic/rational.hpp"

#include <optional>
#include <string>

namespace phasebound::frontend::c {

struct IntegerType {
  std::size_t bits = 0;
  bool isUnsigned = false;
  /// Whether a value stored in it becomes 0 or 1. The name `bool` may be such a type or an enumeration.
  bool mayBeBoolean = false;

  /// The number of its values.
  [[nodiscard]] core::Rational modulus() const { return core::Rational(2).pow(bits); }
  [[nodiscard]] core::Rational least() const { return isUnsigned ? 0 : -modulus() / 2; }
  [[nodiscard]] core::Rational greatest() const { return least() + modulus() - 1; }
};

[[nodiscard]] std::optional<IntegerType> integerType(const std::string& name);
/// In bytes, for numbers, pointers and arrays of them.
[[nodiscard]] std::optional<core::Rational> sizeOf(const std::string& type);
[[nodiscard]] bool hasQualifier(const std::string& type, const std::string& qualifier);

} // namespace phasebound::frontend::c
