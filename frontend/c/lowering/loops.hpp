// Marks where each loop of a function is reached and where it iterates, and keeps it within a known limit.
#pragma once

#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/lowering/jumps.hpp"

namespace phasebound::frontend::c {

class Loops {
public:
  /// Of the function that `out` writes.
  Loops(Writer& out, Expressions& expressions, const Knowledge& knowledge);

  [[nodiscard]] const Jumps& jumps() const { return jumps_; }
  /// The loop of the backward jumps to the label with this id. Null if there are none.
  [[nodiscard]] const Syntax* loopAt(const std::string& label) const;

  /// Goes on to `target`, and thereby reaches `loops` anew.
  void reach(const std::vector<const Syntax*>& loops, Node target);
  void iterate(const Syntax& loop);

private:
  struct Own {
    std::size_t position = 0;
    const Expression* stated = nullptr;
    /// See floatingPointLimit.
    std::optional<Rational> proved;
    /// The iterations that are left of either.
    std::optional<Var> left;
    std::size_t line = 0;
  };

  Writer& out_;
  Expressions& expressions_;
  const Knowledge& knowledge_;
  Jumps jumps_;
  std::map<std::size_t, std::size_t> loopsOnLine_;
  std::map<const Syntax*, Own> loops_;
};

} // namespace phasebound::frontend::c
