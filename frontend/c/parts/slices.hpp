// A small program whose worst cost is one quantity of a large one: the iterations of a loop any one time that it is
// reached, the calls during one recursion, or the greatest value of an expression.
//
//     ──▶ context ──▶ copy of the loop ──▶ end        Only the copy costs. The context is the whole program, in which
//          ╰──◀──╯                                    a call is a jump that a run may take or pass by.
//
// Both are cut down to what the quantity depends on (Weiser 1981). A test that is left out may go either way, so the
// slice has more runs than the program, and a bound of its cost is one of the quantity.
#pragma once

#include "frontend/c/parts/nesting.hpp"

namespace phasebound::frontend::c {

enum class Breadth : std::uint8_t {
  /// The tests by which a loop may end, if they are on a value that moves.
  narrow,
  /// All tests of the loop, all that say something of a value that is needed, and those of the loops that move one.
  wide,
};

struct Slice {
  /// Its parameters are those of the program, and then the symbols.
  PlainGraph plain;
  /// The program's variable for each of its own.
  std::vector<Var> origins;
};

class Slicing {
public:
  /// `plain` may gain counters later, as long as its actions keep their positions.
  Slicing(const PlainGraph& plain, const Nesting& nesting, std::size_t inputCount);

  /// `counter` is the loop's own, which must not bound it.
  [[nodiscard]] Slice ofLoop(std::size_t nest, std::size_t loop, std::optional<Var> counter, Breadth breadth) const;
  [[nodiscard]] Slice ofCalls(Node entry, Breadth breadth) const;
  /// The calls of the procedure that are active at once. A recursive call is a jump that a run may take or pass by.
  [[nodiscard]] Slice ofDepth(Node entry, Breadth breadth) const;
  /// Of `value`, where `action` begins.
  [[nodiscard]] Slice ofValue(std::size_t action, const Polynomial& value, Breadth breadth) const;

private:
  class Builder;

  [[nodiscard]] Slice ofRecursion(Node entry, Breadth breadth, bool descends) const;

  const PlainGraph& plain_;
  const Nesting& nesting_;
  std::size_t inputCount_;
  std::vector<bool> moves_;
  /// By node: whether it decides if its innermost nest goes on.
  std::vector<bool> isLoopTest_;
  /// The actions that call each procedure.
  std::map<Node, std::vector<std::size_t>> callers_;
  std::map<std::size_t, const Site*> sites_;
};

} // namespace phasebound::frontend::c
