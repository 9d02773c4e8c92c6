// An exact, incremental simplex for the many small questions of an analysis: is this guard satisfiable, does it
// entail that constraint, how large can this expression be. They have a dozen rows, where setting up a library's
// solver costs more than the answer. It keeps its basis between questions and pivots by Bland's rule.
#pragma once

#include "core/polyhedra/conjunction.hpp"

#include <memory>
#include <optional>

namespace phasebound::core {

class Tableau;

class Simplex {
public:
  Simplex();
  explicit Simplex(const Conjunction& conjunction);
  Simplex(const Simplex& other);
  Simplex(Simplex&& other) noexcept;
  Simplex& operator=(Simplex other) noexcept;
  ~Simplex();

  void add(const Conjunction& conjunction);
  void add(const LinearConstraint& constraint);
  /// Rows over the rationals, which are not tightened.
  void addNonNegative(const LinearExpr& expr);
  void addZero(const LinearExpr& expr);

  /// Whether there is a rational solution. If not, there is no integer one.
  [[nodiscard]] bool feasible() const { return feasible_; }
  /// Whether a budget ran out in the middle of a pivot. Then it must not be asked again.
  [[nodiscard]] bool wasInterrupted() const { return isPivoting_; }
  /// The extreme values over the rational solutions; nothing if unbounded or infeasible.
  [[nodiscard]] std::optional<Rational> minimum(const LinearExpr& expr);
  [[nodiscard]] std::optional<Rational> maximum(const LinearExpr& expr);
  /// A value that `expr` does not exceed on integer solutions: the maximum, rounded down to what `expr` can take.
  [[nodiscard]] std::optional<Rational> integerMaximum(const LinearExpr& expr);

  /// True only if every integer solution satisfies it.
  [[nodiscard]] bool entails(const LinearConstraint& constraint);
  [[nodiscard]] bool entails(const Conjunction& conjunction);
  [[nodiscard]] bool entailsNonNegative(LinearExpr expr) {
    return entails(LinearConstraint::nonNegative(std::move(expr)));
  }
  /// The value at the current solution, which after `minimum` is an optimal one.
  [[nodiscard]] Rational value(const LinearExpr& expr) const;
  /// That solution, for the variables below `dimension`.
  [[nodiscard]] Point vertex(std::size_t dimension) const;

private:
  void load(const LinearExpr& expr, int sign);
  void addRow(const LinearExpr& expr, int sign);
  /// The minimum of `expr` times `sign`. With `stopsAtMinusOne`, any value up to -1 may stand for a lower one.
  [[nodiscard]] std::optional<Rational> descend(const LinearExpr& expr, int sign, bool stopsAtMinusOne);
  void pivot(std::size_t row, Var entering);
  void define(Var free, std::optional<Var> slack);
  void finishChange();

  /// Null until it is first needed.
  std::unique_ptr<Tableau> tableau_;
  std::size_t slacks_ = 0;
  bool feasible_ = true;
  bool isPivoting_ = false;
};

[[nodiscard]] bool isSatisfiable(const Conjunction& conjunction);

} // namespace phasebound::core
