// Generated C functions that take and give back blocks, frames and ticks, and what their compiled runs hold at most.
#pragma once

#include "support/c_memory_programs.hpp"

namespace phasebound::tests {

/// Functions for each seed, all in the file `peaks.c`. Among the inputs of a run are its symbols, and what it has
/// reached of `depth`, `heap`, `allocated`, `held` and `ticks`. With `isForStack` they have arrays, and no blocks.
std::vector<MemoryFunction> compiledPeakFunctions(const std::vector<std::size_t>& seeds, bool isForStack);

/// Builds `peaks.c` by `command` and with `-fstack-usage`, and gives each run that ends its `stack`. The others go.
std::vector<MemoryFunction> withMeasuredStacks(std::vector<MemoryFunction> functions, const std::string& command);

/// What is known of the functions that `peaks.c` only declares, as arguments.
std::vector<std::string> statedFramesOfDriver();

} // namespace phasebound::tests
