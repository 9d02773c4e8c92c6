// What the exact simplex computes on. Each row has a basic variable in terms of the others, which are all 0. A
// *definition* is the row of one of the problem's own variables, which have no sign. A *slack row* is non-negative, and
// over slack variables alone. The *working row* is the constraint that is being added, or the objective.
#pragma once

#include "core/arithmetic/linear_expr.hpp"

#include <memory>
#include <optional>

namespace phasebound::core {

/// Slack variables are numbered from here, so they sort after the problem's own.
inline constexpr Var firstSlack = Var{1} << 48U;

class Tableau {
public:
  struct Row {
    Var basic;
    LinearExpr value;
  };

  Tableau() = default;
  Tableau(const Tableau&) = default;
  Tableau& operator=(const Tableau&) = delete;
  virtual ~Tableau() = default;

  [[nodiscard]] virtual std::unique_ptr<Tableau> copy() const = 0;
  /// The same rows in numbers of any size. It has to take over once this one `isFull`, or cannot `load`.
  [[nodiscard]] virtual std::unique_ptr<Tableau> widened() const = 0;
  [[nodiscard]] virtual bool isFull() const = 0;

  /// Makes `expr` times `sign` the working row. False if it does not fit.
  [[nodiscard]] virtual bool load(const LinearExpr& expr, int sign) = 0;
  /// The least of the problem's own variables in the working row.
  [[nodiscard]] virtual std::optional<Var> firstFree() const = 0;
  /// The least variable whose coefficient in the working row has this sign.
  [[nodiscard]] virtual std::optional<Var> firstWithSign(int sign) const = 0;
  [[nodiscard]] virtual bool isNegative() const = 0;
  [[nodiscard]] virtual Rational constant() const = 0;
  [[nodiscard]] virtual Rational valueOf(Var variable) const = 0;

  /// The slack row that first falls to 0 as `entering` rises. Of several, it is that of the least variable.
  [[nodiscard]] virtual std::optional<std::size_t> firstToReachZero(Var entering) const = 0;
  /// Whether the working row has risen to 0 by then.
  [[nodiscard]] virtual bool reachesZeroWith(std::size_t row, Var entering) const = 0;

  /// Makes `entering` the basic variable of a slack row.
  virtual void pivot(std::size_t row, Var entering) = 0;
  /// The working row becomes the slack row of `slack`, whose position this returns.
  virtual std::size_t keep(Var slack) = 0;
  /// The working row equals `slack`, or without one 0. Solved for `free`, it becomes a definition.
  virtual void define(Var free, std::optional<Var> slack) = 0;
};

/// A dense one in machine words, for few variables and small numbers.
[[nodiscard]] std::unique_ptr<Tableau> wordTableau();
/// A sparse one in rational numbers.
[[nodiscard]] std::unique_ptr<Tableau> rationalTableau(std::vector<Tableau::Row> definitions,
                                                       std::vector<Tableau::Row> slackRows, LinearExpr working);

} // namespace phasebound::core
