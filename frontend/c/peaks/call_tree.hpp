// All calls that may be active at once: also those of functions without a body, and what these call back.
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/peaks/guards.hpp"

namespace phasebound::frontend::c {

class CallTree {
public:
  struct Call {
    /// A function without a body that is active, or empty.
    std::string outside;
    /// One with a body. With `outside`, that calls it back.
    std::optional<Node> callee;
    std::size_t line = 0;
  };

  struct Function {
    std::string name;
    std::vector<Call> calls;
    /// Why it may make other calls too. Empty if it cannot.
    std::string obstacle;
    bool growsFrame = false;
    std::set<std::string> assumptions;
    std::set<std::string> uncounted;
  };

  struct Recursion {
    /// Every cycle of calls has one of them.
    std::vector<Node> heads;
    /// The limit that the code itself sets on the active calls of all heads together.
    std::optional<DepthGuard> guard;
  };

  /// `roots` come first, and then all that they may run. With `countsBytes`, so do the calls that the compiler adds.
  CallTree(const Unit& unit, const Names& roots, const Knowledge& knowledge, bool countsBytes, bool findsGuards);

  /// All that it may call, and itself. Callees come before their callers.
  [[nodiscard]] std::vector<Node> below(Node function) const;

  std::vector<Function> functions;
  Graph graph{0};
  /// Callers come before their callees.
  Components components;
  /// By component.
  std::map<std::size_t, Recursion> recursions;
};

/// The functions that no other calls by name, outside of their own recursion: `main`, tasks, handlers, and what only
/// the project's users call.
[[nodiscard]] std::set<std::string> entryPointsOf(const Unit& unit, const Names& functions);

} // namespace phasebound::frontend::c
