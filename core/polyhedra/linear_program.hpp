// Linear programs of hundreds of rows, as Farkas' lemma makes them. The search is in floating point: by a sparse dual
// simplex, and by GLPK where that fills in. The rational point is recovered and checked exactly before it is returned.
// "No solution" is not checked, so it may only ever mean that a search failed.
#pragma once

#include "core/arithmetic/linear_expr.hpp"

#include <memory>
#include <optional>

namespace phasebound::core {

class LinearProgram {
public:
  [[nodiscard]] Var addFree() { return addUnknown(false); }
  [[nodiscard]] Var addNonNegative() { return addUnknown(true); }
  void requireZero(LinearExpr expr) { addRow(std::move(expr), true); }
  void requireNonNegative(LinearExpr expr) { addRow(std::move(expr), false); }
  /// Adds weight * unknown to what is minimised.
  void penalize(Var unknown, const Rational& weight) { weights_[unknown] += weight; }

  /// A point that satisfies every row exactly, and is optimal up to rounding.
  [[nodiscard]] std::optional<Point> solve() const;

  /// While one is in scope, no program is solved twice. An analysis meets the same ones again in each component that a
  /// refinement left alone.
  class Memory {
  public:
    Memory();
    Memory(const Memory&) = delete;
    Memory& operator=(const Memory&) = delete;
    ~Memory();

  private:
    friend class LinearProgram;
    struct Entries;

    std::unique_ptr<Entries> entries_;
    Memory* enclosing_;
  };

private:
  struct Row {
    LinearExpr expr;
    bool isEquality;

    friend bool operator==(const Row&, const Row&) = default;
  };
  class Glpk;
  struct Search;

  Var addUnknown(bool nonNegative);
  void addRow(LinearExpr expr, bool isEquality);
  [[nodiscard]] bool fitsDoubles() const;
  [[nodiscard]] bool holdsAt(const Point& point) const;
  [[nodiscard]] Search searchSparsely() const;
  [[nodiscard]] std::optional<Point> solveExactly() const;
  [[nodiscard]] std::optional<Point> solveAfresh() const;
  [[nodiscard]] std::size_t hash() const;

  std::vector<bool> nonNegative_;
  std::vector<Rational> weights_;
  std::vector<Row> rows_;
  bool contradictory_ = false;
};

} // namespace phasebound::core
