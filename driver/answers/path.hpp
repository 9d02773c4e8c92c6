// The chain of calls on which the depth or the stack is greatest.
#pragma once

#include <string>

namespace phasebound::driver {

/// The technique that adds up frames along the calls.
inline constexpr const char* callPathsName = "call-paths";

struct PathStep {
  /// Empty for what a run takes beside its frames.
  std::string function;
  /// A formula for what one call of it adds.
  std::string amount;
  /// In a recursion, a formula for how many calls of it are active. Otherwise it is empty.
  std::string times;
  /// Where the amount is not simply the function's own frame, what it is.
  std::string note;
  /// Of a function with a body.
  std::string file;
  std::size_t line = 0;
};

// For core/support/wire.hpp.
template <class Fields>
void listFields(Fields& fields, PathStep& step) {
  fields.each(step.function, step.amount, step.times, step.note, step.file, step.line);
}

} // namespace phasebound::driver
