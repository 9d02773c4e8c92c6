// A formula in the notations of other tools.
#pragma once

#include "driver/answers/formula.hpp"

namespace phasebound::driver {

/// In the grammar of bounds.
[[nodiscard]] std::string plainTextOf(const Formula& formula);
/// For `sympy.sympify`, or for Python after `from sympy import *` and a Symbol for each name.
[[nodiscard]] std::string sympyTextOf(const Formula& formula);
/// For the mathematical mode.
[[nodiscard]] std::string latexTextOf(const Formula& formula);
/// The definition of a function `bound` from `inputs` to the reals. A logarithm is only declared.
[[nodiscard]] std::string smtLibTextOf(const Formula& formula, const core::Names& inputs);

} // namespace phasebound::driver
