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

  /// One more than the greatest value of an unsigned type.
  [[nodiscard]] core::Rational modulus() const { return core::Rational(2).pow(bits); }
};

[[nodiscard]] std::optional<IntegerType> integerType(const std::string& name);
/// In bytes, for numbers, pointers and arrays of them.
[[nodiscard]] std::optional<core::Rational> sizeOf(const std::string& type);
[[nodiscard]] bool hasQualifier(const std::string& type, const std::string& qualifier);

} // namespace phasebound::frontend::c
