// What the translation of a function can learn from the program, as digests. While the digest of the program and those
// of a function and of all that it may call stay the same, so does its translation.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// Of what is known of the whole, without any function's body or any line.
[[nodiscard]] std::string digestOfFacts(const Unit& unit);
/// Of its tree, of where its calls lead, and of the global variables that it names, with their initialisers.
[[nodiscard]] std::string digestOfFunction(const Unit& unit, const std::string& function);
/// Of every node of the program.
[[nodiscard]] std::string digestOfWhole(const Unit& unit);

} // namespace phasebound::frontend::c
