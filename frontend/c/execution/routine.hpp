// A function's nodes in a line, such that runs which part meet again as early as they can (Bourdoncle 1993). Each loop
// ends with a position of its own, where runs wait until all have finished the iteration:
//
//     before  ( head  body  ( head  body  wait )  body  wait )  after
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c::execution {

struct Routine {
  struct Loop {
    std::size_t head = 0;
    std::size_t wait = 0;
    std::optional<std::size_t> enclosing;
  };
  struct Position {
    /// In `code`. A run may take any.
    std::vector<std::size_t> instructions;
    /// The innermost.
    std::optional<std::size_t> loop;
  };

  explicit Routine(Code function);

  Code code;
  std::vector<Position> positions;
  std::vector<Loop> loops;
  /// By node.
  std::vector<std::size_t> positionOf;
};

} // namespace phasebound::frontend::c::execution
