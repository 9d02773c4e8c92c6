// Bounding a program part by part. Each loop, each recursion and each cost that varies gets a bound from a slice of its
// own, inner loops first, or else a symbol. A loop with a symbol gets a ghost counter, which starts at the symbol each
// time that the loop is reached and must stay positive. So what it does to other variables comes out in terms of it.
#pragma once

#include "driver/answers/relative.hpp"
#include "driver/question.hpp"
#include "frontend/c/integers/arithmetic.hpp"

namespace phasebound::driver {

inline constexpr const char* outOfBudgetReason = "the analysis ran out of its budget";

struct PartsProblem {
  c::PlainGraph plain;
  Names inputs;
  std::vector<Guard> precondition{Guard()};
  /// Of C: what `plain` was made from.
  const c::Code* code = nullptr;
  /// For all slices together.
  Work work = 0;
  /// The function whose loops get their totals.
  std::string totalsOf;
  /// Whether PartsAnswer::anyCall is wanted.
  bool isForCallers = false;
};

struct PartsAnswer {
  /// It may have no symbol.
  RelativeBound own;
  /// It has no inputs, and holds for every call of a C function, also where its arguments overlap.
  std::optional<RelativeBound> anyCall;
  /// Those of the variables that the bounds rest on.
  std::set<std::string> assumptions;
  /// By its line, how often a loop iterates in all.
  std::map<std::size_t, RelativeBound> totals;
  /// Whether it has a symbol that more work would hardly take away.
  bool resists = false;
};

/// Nothing if there is a cost or a cycle that no symbol can stand for.
[[nodiscard]] std::optional<PartsAnswer> boundByParts(PartsProblem problem, const Question& question);

/// What varies in the stack of a C function. Each bound is over the inputs, and by a function's name.
struct FrameParts {
  Names inputs;
  /// The calls of it that are active at once.
  std::map<std::string, upperbound::Bound> depths;
  /// The bytes of its arrays of variable length and of `alloca`, in one call.
  std::map<std::string, upperbound::Bound> growths;
  std::set<std::string> assumptions;
  /// Whether more work may give further bounds.
  bool ranOut = false;
};

/// Those of the depths of `heads`, and of the growths of `growing`, that are found.
[[nodiscard]] FrameParts boundFrames(PartsProblem problem, const Names& heads, const Names& growing,
                                     const Question& question);

} // namespace phasebound::driver
