// What the functions of the C library may do beside their job, by the C standard, POSIX, and the sources of glibc, musl
// and newlib. Each function here takes a symbol as the linker sees it.
#pragma once

#include "frontend/c/tree/syntax.hpp"

namespace phasebound::frontend::c {

/// The function that the symbol is a version of: `__builtin___memcpy_chk` is `memcpy`, `__isoc99_sscanf` is `sscanf`.
[[nodiscard]] std::string plainName(std::string symbol);
/// Whether it is a version of `_FORTIFY_SOURCE`, which ends the run if its check fails.
[[nodiscard]] bool isCheckingVersion(const std::string& symbol);
/// The name of the callee as the program spells it. A header of the system may have given it another symbol.
[[nodiscard]] std::string spelledName(const std::string& symbol, const Syntax& call);

/// Whether it calls no function whose address it has got. A stream may still have functions of its own.
[[nodiscard]] bool neverCallsBack(const std::string& symbol, bool isKnownToClang);
/// The same with those of POSIX.
[[nodiscard]] bool neverCallsBack(const std::string& symbol, const Syntax& call);

/// Whether it is one of the functions on strings and memory that take nothing from the heap.
[[nodiscard]] bool neverAllocates(const std::string& symbol);
[[nodiscard]] bool usesStream(const std::string& symbol);
/// Whether it makes a stream, or a conversion of `printf`, that runs functions of the program.
[[nodiscard]] bool customisesStreams(const std::string& symbol);
[[nodiscard]] bool maySetErrno(const std::string& symbol);
/// The variables that the library stores to by their names, also where the program defines them.
[[nodiscard]] bool isLibraryVariable(const std::string& symbol);

/// The symbols that a call may go on to by name, and that a program may define in the library's place: its allocator,
/// the system calls of newlib, and the wrapper that the linker's `--wrap` puts in.
[[nodiscard]] std::vector<std::string> replaceableCalleesOf(const std::string& symbol, const Syntax& call);

} // namespace phasebound::frontend::c
