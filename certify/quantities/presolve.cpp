#include "certify/quantities/presolve.hpp"

#include "core/polyhedra/linear_program.hpp"
#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::certify {

using namespace core;

namespace {

/// An unknown is 0 if it lowers a row that nothing raises, and may be if it raises no row that anything lowers.
std::vector<bool> usefulUnknowns(const std::vector<LinearExpr>& rows, std::size_t count) {
  std::vector<bool> isUseful(count, true);
  const auto moves = [&](const LinearExpr& row, int sign) {
    return row.constant().sign() == sign || any(row.terms(), [&](const auto& term) {
             return isUseful[term.variable] && term.coefficient.sign() == sign;
           });
  };
  for (std::vector<bool> before; before != isUseful;) {
    before = isUseful;
    std::vector<bool> helps(count);
    for (const LinearExpr& row : rows) {
      spend(1 + row.terms().size() / 4);
      const bool isRaised = moves(row, 1);
      const bool isLowered = moves(row, -1);
      for (const auto& [unknown, coefficient] : row.terms()) {
        isUseful[unknown] = isUseful[unknown] && isRaised;
        helps[unknown] = helps[unknown] || (isLowered && coefficient > 0);
      }
    }
    for (Var unknown = 0; unknown < count; ++unknown)
      isUseful[unknown] = isUseful[unknown] && helps[unknown];
  }
  return isUseful;
}

} // namespace

std::optional<Point> nonNegativeSolution(const std::vector<LinearExpr>& rows, std::size_t count) {
  const std::vector<bool> isUseful = usefulUnknowns(rows, count);
  LinearProgram program;
  std::vector<LinearExpr> values(count);
  for (Var unknown = 0; unknown < count; ++unknown) {
    if (isUseful[unknown]) {
      const Var own = program.addNonNegative();
      program.penalize(own, 1);
      values[unknown] = LinearExpr::variable(own);
    }
  }
  std::vector<LinearExpr> kept;
  for (const LinearExpr& row : rows)
    if (LinearExpr own = row.composed(values);
        own.constant() < 0 || any(own.terms(), [](const auto& term) { return term.coefficient < 0; }))
      kept.push_back(std::move(own));
  sortUnique(kept);
  for (LinearExpr& row : kept)
    program.requireNonNegative(std::move(row));
  const auto solution = program.solve();
  if (!solution)
    return std::nullopt;
  return mapped(values, [&](const LinearExpr& value) { return value.at(*solution); });
}

} // namespace phasebound::certify
