// A header gives each file that includes it a copy of its functions. Copies that mean the same are twins.
#pragma once

#include "frontend/c/tree/syntax.hpp"

#include <map>

namespace phasebound::frontend::c {

/// For each included function of `file`, by its symbol: a hash of its place and its body after preprocessing, with the
/// functions and constants of the same file that it names. One that names a variable of its own file, which may change
/// or whose address it takes, has no twin. Neither has a constructor. So its hash also holds the file's `number`.
[[nodiscard]] std::map<std::string, std::size_t> fingerprintsOf(const Syntax& file, std::size_t number);

} // namespace phasebound::frontend::c
