// Several files as one program.
#pragma once

#include "frontend/c/tree/syntax.hpp"

namespace phasebound::frontend::c {

/// One tree with the declarations of all `files`, as a linker would join them. Where several files have a function of
/// one name, each is called `name@label` after its file, and a call from another file goes to none of them. Twins,
/// which several files get from one header, become one function.
[[nodiscard]] Syntax joinedFiles(std::vector<Syntax> files, const std::vector<std::string>& labels);

} // namespace phasebound::frontend::c
