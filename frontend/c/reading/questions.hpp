// Asks a compiler with GCC's options about itself, as clangd does. It only ever gets text that is written here.
#pragma once

#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

struct Description {
  std::string target;
  Dialect dialect;
};

/// `command` is the compiler and its flags. Its macros, folders and measures, or else its errors.
[[nodiscard]] std::pair<std::optional<Description>, std::string> describe(const Words& command);

/// Adds its answers to feature tests such as `__has_attribute(packed)`.
void askTests(const Words& command, const std::set<std::string>& tests, Dialect& dialect);

/// The expressions that `describe` has it evaluate. Beside those that set Clang up, some only check the result.
[[nodiscard]] const Words& measuredExpressions();

} // namespace phasebound::frontend::c
