// C's integer types.
#pragma once

#include "core/arithmetic/rational.hpp"

#include <optional>
#include <string>

namespace phasebound::frontend::c {

struct IntegerType {
  std::size_t bits = 0;
  bool isUnsigned = false;
  /// Whether a value stored in it becomes 0 or 1.
  bool mayBeBoolean = false;

  /// The number of its values.
  [[nodiscard]] core::Rational modulus() const { return core::Rational(2).pow(bits); }
  [[nodiscard]] core::Rational least() const { return isUnsigned ? 0 : -modulus() / 2; }
  [[nodiscard]] core::Rational greatest() const { return least() + modulus() - 1; }
  /// The value that `number` is converted to.
  [[nodiscard]] core::Rational wrapped(const core::Rational& number) const {
    if (number.isInteger() && number.bits() < bits && (!isUnsigned || number >= 0))
      return number;
    return remainder(number - least(), modulus()) + least();
  }

  friend bool operator==(const IntegerType&, const IntegerType&) = default;
};

} // namespace phasebound::frontend::c
