// Generated C functions with waits, probes, hooks and recursion that data drives. Their compiled runs record the value
// of each symbol.
#pragma once

#include "support/c_memory_programs.hpp"

namespace phasebound::tests {

/// A function for each seed, all in the file `symbols.c`. A run has its symbols among its inputs, but for those that
/// are 0.
std::vector<MemoryFunction> compiledSymbolFunctions(const std::vector<std::size_t>& seeds);

} // namespace phasebound::tests
