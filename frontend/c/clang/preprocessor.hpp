// Gives Clang's preprocessor the macros, headers and feature tests of another compiler.
#pragma once

#include "frontend/c/tree/dialect.hpp"

#include <clang/Frontend/CompilerInvocation.h>
#include <clang/Lex/Preprocessor.h>

#include <set>

namespace phasebound::frontend::c {

/// Those of a compiler's headers that only wrap its own built-in functions, such as `immintrin.h`, give way to Clang's.
void useHeadersOf(const Dialect& dialect, clang::CompilerInvocation& invocation);

/// A feature test for which the dialect has no answer gives 0, and is added to `openTests`.
void imitatePreprocessor(const Dialect& dialect, clang::Preprocessor& preprocessor, std::set<std::string>& openTests);

/// Macros for the types and address spaces that are keywords in GCC alone.
void defineKeywordsOfGcc(clang::Preprocessor& preprocessor);

} // namespace phasebound::frontend::c
