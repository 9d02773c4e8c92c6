// A formula as a tree, for programs that take a bound and for claims. Unlike a Bound it may subtract and round.
#pragma once

#include "core/arithmetic/polynomial.hpp"
#include "core/support/containers.hpp"

namespace phasebound::driver {

struct Formula {
  enum class Kind : std::uint8_t {
    number,
    variable,
    add,
    subtract,
    negate,
    multiply,
    divide,
    power,
    nat,
    abs,
    max,
    min,
    log,
    floor,
    ceil
  };

  Kind kind = Kind::number;
  /// The digits of a number, or the name of a variable.
  std::string text;
  /// A logarithm has its base first.
  std::vector<Formula> operands;

  /// As JSON has it, which for a function is also its name in the text.
  [[nodiscard]] std::string kindName() const;
  /// Without repetitions.
  [[nodiscard]] core::Names variables() const;
};

/// Reads the text of a bound. `origin` names it in an InputError, which a name that is not among `names` gives too.
[[nodiscard]] Formula parseFormulaTree(const std::string& origin, const std::string& text, const core::Names& names);

/// Numbers that its value lies between. Nothing if that is too large to write down.
[[nodiscard]] std::optional<std::pair<core::Rational, core::Rational>>
rangeAt(const Formula& formula, const core::Names& names, const core::Point& values);

} // namespace phasebound::driver
