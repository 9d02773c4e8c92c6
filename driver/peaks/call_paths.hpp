// The depth of calls and the stack, as the heaviest chain of calls. A chain passes each recursion once. Inside one it
// falls into segments from one head to the next, so it weighs at most
//
//     the way to the first head  +  for each head, depth(head) * its heaviest segment  +  the heaviest way out
#pragma once

#include "driver/answers/path.hpp"
#include "driver/input/input.hpp"
#include "driver/relative/parts.hpp"
#include "frontend/c/peaks/call_tree.hpp"

namespace phasebound::driver {

class CallPaths {
public:
  CallPaths(const File& file, const Names& roots, const Question& question);

  /// Whether it reaches a recursion without a limit, or a frame that grows.
  [[nodiscard]] bool varies(const std::string& function) const;
  /// The heads of those recursions, and the functions with those frames.
  [[nodiscard]] std::pair<Names, Names> varyingBelow(const std::string& function) const;

  /// What is known of the calls that one function makes.
  struct Context {
    FrameParts parts;
    /// The functions that `parts` says nothing of. Some have a constant for any call.
    std::map<std::string, std::optional<Rational>> opaque;
  };

  struct Deepest {
    RelativeBound bound;
    std::vector<PathStep> path;
    /// The share of the bound that a caller need not add to its own frame.
    Rational once;
    std::set<std::string> assumptions;
    std::set<std::string> uncounted;
  };

  /// Without a context, what varies is a symbol.
  [[nodiscard]] Deepest deepestFrom(const std::string& function, const Context* context) const;

private:
  class Pass;
  struct Link;

  /// The heaviest of some chains. Its variables are those of `variables_`.
  struct Chain {
    upperbound::Bound bound;
    /// Its value at large inputs, which decides the path that is shown.
    double weight = 0;
    std::shared_ptr<const Link> path;
  };

  /// What holds for all functions of a component of the calls, with all that they call.
  struct Facts {
    bool varies = false;
    std::set<std::string> assumptions;
    std::set<std::string> uncounted;
  };

  [[nodiscard]] Facts factsOf(std::size_t component) const;
  [[nodiscard]] bool isOpenHead(Node function) const;
  /// The variable for a symbol, or for an input, which has only a name.
  [[nodiscard]] Var variableFor(const Symbol& symbol) const;
  [[nodiscard]] RelativeBound named(const upperbound::Bound& bound, const Names& inputs) const;

  std::shared_ptr<const Project> project_;
  std::shared_ptr<const c::Knowledge> knowledge_;
  bool countsBytes_;
  c::CallTree tree_;
  std::map<std::string, Node> nodes_;
  std::vector<Facts> facts_;
  /// By function, for any call of it.
  std::vector<Chain> chains_;
  mutable std::vector<Symbol> variables_;
  mutable std::map<std::string, Var> positions_;
};

} // namespace phasebound::driver
