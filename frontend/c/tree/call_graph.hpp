// Who calls whom, and how large each function would be with all its callees inlined.
#pragma once

#include "core/support/graph.hpp"
#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// A loop or a call in a function's own body. Its marks stay the same when its lines move.
struct Landmark {
  std::size_t line = 0;
  /// Empty for a loop, and `*` for a call through a pointer.
  std::string callee;
  /// The loops around it, and itself if it is one.
  std::size_t depth = 0;
  /// Of its head or its arguments, and of all of it.
  std::uint32_t headMark = 0;
  std::uint32_t mark = 0;
};

[[nodiscard]] std::vector<Landmark> landmarksOf(const Unit& unit, const std::string& function);

class CallGraph {
public:
  /// In nodes of syntax and in loops. Neither grows past a billion.
  struct Size {
    std::size_t nodes = 0;
    std::size_t loops = 0;

    Size& operator+=(const Size& other);
  };

  struct Function {
    std::string name;
    /// Once for each call.
    std::vector<core::Node> callees;
    Size own;
    /// A recursion counts as a loop, or a wide one as a loop for each function. Its functions count once.
    Size whole;
    /// The most calls in a chain that begins here. Those within a recursion do not count.
    std::size_t depth = 0;
    /// Whether it is one of so many functions that call each other that they are not all analysed together. Only a few
    /// heads are, which lie on all cycles. The others see the heads by their summaries.
    bool isInWideRecursion = false;
    bool isHead = false;
  };

  /// `roots` come first, and then all that they may run.
  CallGraph(const Unit& unit, const std::vector<std::string>& roots);

  std::vector<Function> functions;
  /// Callers come before their callees.
  core::Components components;

private:
  void findHeads(const std::vector<core::Node>& members);
};

} // namespace phasebound::frontend::c
