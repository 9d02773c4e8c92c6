// Generated C functions with structs, arrays, strings, aliased pointers and lists, and their compiled runs.
#pragma once

#include "support/c_programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

struct MemoryRun {
  /// By the names that a bound may have.
  std::map<std::string, Rational> inputs;
  /// Up to its end, or to where it was cut off.
  std::size_t work = 0;
  bool isCutOff = false;
  bool hasOverlappingInputs = false;
};

struct MemoryFunction {
  std::string name;
  std::string text;
  /// Only those without undefined behaviour.
  std::vector<MemoryRun> runs;
};

/// Compiles and runs `driver.c`, which prints a line of names and values for each run, with `end` and `work` among
/// them.
void addCompiledRuns(std::vector<MemoryFunction>& functions, std::size_t runsOfEach);

/// The value at a run of the bound that `claim` has: an answer, or its conditional or relative part. Each symbol is
/// `share` of its value, and `cost(..)` is `whole`. Nothing if the run does not meet its condition.
std::optional<Rational> boundAt(const MemoryRun& run, const Json& answer, const Json& claim, const Rational& whole,
                                int share = 1);
/// The values that a run has for the names of such a bound.
std::string inputsOf(const MemoryRun& run, const Json& answer, const Json& claim);

/// A function for each seed, all in the file `path`, which it compiles with Clang. With `makesInputs`, each passes over
/// its arguments and builds its own.
std::vector<MemoryFunction> compiledMemoryFunctions(const std::string& path, const std::vector<std::size_t>& seeds,
                                                    bool makesInputs = false);

} // namespace phasebound::tests
