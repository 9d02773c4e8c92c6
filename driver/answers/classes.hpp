// Complexity classes as people and other tools write them.
#pragma once

#include "upperbound/bound/growth.hpp"

namespace phasebound::driver {

/// In lower case, without blanks, and with one spelling of powers and logarithms.
[[nodiscard]] std::string plainClassText(std::string text);

/// Of such a text: "2", "o(n^2)", "o(n^(1/2))", "o(sqrt(n))", "o(n^1.5)" or "o(n^log(2,3))", with "logn", "log^2n" or
/// "*log(n)^2".
[[nodiscard]] std::optional<upperbound::Growth> growthIn(const std::string& text);

} // namespace phasebound::driver
