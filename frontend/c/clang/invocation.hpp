// From the flags of a request to the options of Clang's compiler.
#pragma once

#include "frontend/c/tree/messages.hpp"

#include <clang/Frontend/CompilerInstance.h>

namespace phasebound::frontend::c {

/// Notes in `reading` which target and which optional flags it took. Null if Clang refuses the others.
[[nodiscard]] std::shared_ptr<clang::CompilerInvocation>
invocationFor(const ParseRequest& request, clang::DiagnosticConsumer& errors, Reading& reading);

} // namespace phasebound::frontend::c
