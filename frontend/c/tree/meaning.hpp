// What a C function is taken to mean: what costs, and how its integers behave.
#pragma once

#include <cstdint>
#include <string>

namespace phasebound::frontend::c {

struct CostModel {
  enum class Kind : std::uint8_t {
    steps,     ///< Loop iterations, backward jumps and calls.
    ticks,     ///< The arguments of `tick`.
    variable,  ///< What is added to `variable`.
    loop,      ///< The iterations and backward jumps on `line`.
    work,      ///< The steps, and what the C library's string, memory and sorting functions do.
    depth,     ///< The functions that are active at once.
    stack,     ///< The bytes of their frames.
    heap,      ///< The bytes that have been requested from an allocator and not yet freed, at any one time.
    allocated, ///< All bytes that are requested.
    held,      ///< Those that are not freed when the function returns.
  };
  Kind kind = Kind::steps;
  std::string variable;
  std::size_t line = 0;
  /// Whether negative ticks, or a fall of the variable, give back. The cost is then the highest level of a run.
  bool isPeak = false;

  [[nodiscard]] bool countsSteps() const { return kind == Kind::steps || kind == Kind::work; }
  [[nodiscard]] bool countsFrames() const { return kind == Kind::depth || kind == Kind::stack; }
  [[nodiscard]] bool countsHeap() const { return kind == Kind::heap || kind == Kind::allocated || kind == Kind::held; }
  [[nodiscard]] bool givesBack() const {
    return countsFrames() || kind == Kind::heap || kind == Kind::held ||
           (isPeak && (kind == Kind::ticks || kind == Kind::variable));
  }
};

enum class Integers : std::uint8_t {
  c,            ///< Unsigned arithmetic wraps around, and conversions narrow.
  mathematical, ///< Nothing does.
};

} // namespace phasebound::frontend::c
