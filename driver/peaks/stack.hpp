// The answer for the depth of calls or the stack of a C function. The chains of calls give a formula, in which slices
// bound what varies. A small function is also solved as a whole, which sees where a chain cannot be taken.
#pragma once

#include "driver/analysis/answering.hpp"
#include "driver/peaks/call_paths.hpp"
#include "driver/relative/written_out.hpp"

namespace phasebound::driver {

/// How one function sees those that it may call.
struct StackCallees {
  /// Whether there is too much of them to be solved as a whole.
  bool areLarge = false;
  /// Those that slices do not follow, each with its constant for any call if it has one.
  std::map<std::string, std::optional<AnyCall>> opaque;
};

struct StackAnswer {
  Answered answered;
  /// What any call of it adds to its caller's stack, if that is a constant.
  std::optional<AnyCall> anyCall;
};

[[nodiscard]] StackAnswer stackOf(const CallPaths& paths, const File& file, const std::string& function,
                                  const StackCallees& callees, const Question& question);

} // namespace phasebound::driver
