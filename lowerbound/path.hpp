// A path is a set of real runs between two locations: for every solution of its guard, its parts can be taken one
// after the other, and lead to its values at its cost. So it under-approximates, where an invariant over-approximates.
#pragma once

#include "frontend/system.hpp"

#include <memory>

namespace phasebound::lowerbound {

using namespace frontend;

struct Path {
  /// Another path, taken `repeats` times with the same values for its own variables.
  struct Part {
    std::shared_ptr<const Path> inner;
    std::vector<Polynomial> choices;
    Polynomial repeats = 1;
  };
  /// `symbol` stands for base^exponent.
  struct Power {
    Var symbol = 0;
    Rational base;
    Polynomial exponent;
  };

  /// The variables below `arity` are the parameters at the start that matter. The others, below `count`, are chosen.
  std::size_t arity = 0;
  std::size_t count = 0;
  Guard guard;
  std::vector<Polynomial> values;
  Polynomial cost;
  std::vector<Power> powers;
  /// The variables that count iterations.
  std::vector<Var> counters;
  std::vector<Part> parts;
  /// Of a path without parts: the edge that it is, and the call that it goes on at.
  std::optional<std::pair<std::size_t, std::size_t>> step;

  [[nodiscard]] static Path idle(std::size_t arity) {
    return {.arity = arity, .count = arity, .guard = {}, .values = identity(arity)};
  }
  /// Goes on with `next`. Returns the constraints that this adds.
  Guard append(const std::shared_ptr<const Path>& next);
  /// Keeps the runs in which a chosen variable has this value, which must be an integer.
  void choose(Var variable, const Polynomial& value);
  /// Chooses each variable that an equality determines.
  void chooseDetermined();
  [[nodiscard]] bool isPower(Var variable) const;
  /// The sorted lines of its edges.
  [[nodiscard]] std::vector<std::size_t> linesIn(const TransitionSystem& system) const;
};

/// A system, with the parameters of each location that can reach a guard or a cost.
struct Course {
  TransitionSystem system;
  std::vector<std::vector<Var>> kept;

  explicit Course(TransitionSystem whole);
  /// One call of one edge. The other calls stop at once, as any run may.
  [[nodiscard]] Path pathOf(std::size_t edge, std::size_t call) const;
};

} // namespace phasebound::lowerbound
