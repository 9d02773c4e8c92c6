// Gives Clang the sizes, signs and layouts that another compiler has measured.
#pragma once

#include "frontend/c/tree/dialect.hpp"

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>

namespace phasebound::frontend::c {

// In the order in which Clang sets itself up.
void setLanguage(const Dialect& dialect, clang::LangOptions& language);
void setSizes(const Dialect& dialect, clang::TargetInfo& target);
/// What no option of a target covers. The consumer must see each record that is parsed.
[[nodiscard]] std::unique_ptr<clang::ASTConsumer> layoutsOf(const Dialect& dialect, clang::ASTContext& context);

} // namespace phasebound::frontend::c
