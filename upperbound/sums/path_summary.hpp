// What a part of a run does to the variables. A path summary has every such run, and may have more.
#pragma once

#include "frontend/system.hpp"
#include "upperbound/sums/cells.hpp"

namespace phasebound::upperbound::sums {

struct PathSummary {
  /// `symbol` stands for base^exponent.
  struct Power {
    Var symbol;
    Rational base;
    Polynomial exponent;
  };

  /// The variables below `arity` are the parameters at the start. The others, below `count`, take any values.
  std::size_t arity = 0;
  std::size_t count = 0;
  Guard guard;
  /// The parameters at the end.
  std::vector<Polynomial> values;
  /// The cost of the path, if each of its edges has a linear cost that is a natural number.
  std::optional<Polynomial> spent;
  std::vector<Power> powers;

  /// The summary that changes nothing.
  [[nodiscard]] static PathSummary idle(std::size_t arity) {
    return {.arity = arity, .count = arity, .guard = {}, .values = identity(arity), .spent = 0};
  }
  [[nodiscard]] Polynomial newVariable() { return Polynomial::variable(count++); }
  /// The same runs, as far as they end where `condition` holds.
  [[nodiscard]] PathSummary endingIn(const Guard& condition) const;
  /// What holds at its start, and at its end.
  [[nodiscard]] Guard precondition() const;
  [[nodiscard]] Conjunction postcondition() const;
  /// The linear facts about `expressions`, which are over its variables. Variable i of the result is expressions[i].
  [[nodiscard]] Conjunction factsOn(const std::vector<Polynomial>& expressions) const;
};

/// One after the other. Nothing if they cannot follow each other.
[[nodiscard]] std::optional<PathSummary> followed(const PathSummary& first, const PathSummary& second);

/// A summary with the runs of all of them, which have the same start and end.
[[nodiscard]] PathSummary hullOf(const std::vector<PathSummary>& summaries);

/// Takes `summary`, pays `own`, which is over its variables, and goes on with `rest`.
[[nodiscard]] Choice before(const PathSummary& summary, const Choice& rest, const Cost& own = {});

} // namespace phasebound::upperbound::sums
