#pragma once

#include "frontend/c/tree/types.hpp"

namespace phasebound::frontend::c {

// These read a type's name alone, with the sizes of this machine. For a node of a program, its Facts are exact.
[[nodiscard]] std::optional<IntegerType> integerType(const std::string& name);
/// In bytes, for numbers, pointers and arrays of them.
[[nodiscard]] std::optional<core::Rational> sizeOf(const std::string& type);
[[nodiscard]] bool hasQualifier(const std::string& type, const std::string& qualifier);

} // namespace phasebound::frontend::c
