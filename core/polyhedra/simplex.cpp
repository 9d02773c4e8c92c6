#include "core/polyhedra/simplex.hpp"

#include "core/polyhedra/tableau.hpp"

#include <algorithm>

namespace phasebound::core {

Simplex::Simplex() = default;
Simplex::Simplex(Simplex&& other) noexcept = default;
Simplex::~Simplex() = default;

Simplex::Simplex(const Conjunction& conjunction) {
  add(conjunction);
}

Simplex::Simplex(const Simplex& other)
    : tableau_(other.tableau_ ? other.tableau_->copy() : nullptr), slacks_(other.slacks_), feasible_(other.feasible_),
      isPivoting_(other.isPivoting_) {}

Simplex& Simplex::operator=(Simplex other) noexcept {
  tableau_ = std::move(other.tableau_);
  slacks_ = other.slacks_;
  feasible_ = other.feasible_;
  isPivoting_ = other.isPivoting_;
  return *this;
}

void Simplex::add(const Conjunction& conjunction) {
  for (const bool equalities : {true, false})
    for (const LinearConstraint& constraint : conjunction)
      if (constraint.isEquality() == equalities)
        add(constraint);
}

void Simplex::add(const LinearConstraint& constraint) {
  if (constraint.isEquality())
    addZero(constraint.expr());
  else
    addNonNegative(constraint.expr());
}

void Simplex::addZero(const LinearExpr& expr) {
  load(expr, 1);
  if (const auto free = tableau_->firstFree())
    return define(*free, std::nullopt);
  addRow(expr, 1);
  addRow(expr, -1);
}

void Simplex::addNonNegative(const LinearExpr& expr) {
  addRow(expr, 1);
}

void Simplex::addRow(const LinearExpr& expr, int sign) {
  if (!feasible_)
    return;
  load(expr, sign);
  const Var slack = firstSlack + slacks_++;
  if (const auto free = tableau_->firstFree())
    return define(*free, slack);
  // Raise the new row to 0 while the others stay non-negative.
  while (tableau_->isNegative()) {
    const auto entering = tableau_->firstWithSign(1);
    if (!entering) {
      feasible_ = false;
      return;
    }
    const auto limit = tableau_->firstToReachZero(*entering);
    if (!limit || tableau_->reachesZeroWith(*limit, *entering))
      return pivot(tableau_->keep(slack), *entering);
    pivot(*limit, *entering);
  }
  if (tableau_->firstWithSign(-1))
    tableau_->keep(slack);
}

std::optional<Rational> Simplex::descend(const LinearExpr& expr, int sign, bool stopsAtMinusOne) {
  if (!feasible_)
    return std::nullopt;
  load(expr, sign);
  if (tableau_->firstFree())
    return std::nullopt;
  while (const auto entering = tableau_->firstWithSign(-1)) {
    if (stopsAtMinusOne && tableau_->isNegative() && tableau_->constant() <= -1)
      break;
    const auto limit = tableau_->firstToReachZero(*entering);
    if (!limit)
      return std::nullopt;
    pivot(*limit, *entering);
  }
  return tableau_->constant();
}

std::optional<Rational> Simplex::minimum(const LinearExpr& expr) {
  return descend(expr, 1, false);
}

std::optional<Rational> Simplex::maximum(const LinearExpr& expr) {
  const auto least = descend(expr, -1, false);
  return least ? std::optional(-*least) : std::nullopt;
}

std::optional<Rational> Simplex::integerMaximum(const LinearExpr& expr) {
  const auto most = maximum(expr);
  return most ? std::optional(*most - remainder(*most - expr.constant(), expr.content())) : std::nullopt;
}

bool Simplex::entails(const LinearConstraint& constraint) {
  if (!feasible_)
    return true;
  // The expression takes integer values, so above -1 means at least 0.
  const auto isNonNegative = [&](int sign) { return descend(constraint.expr(), sign, true).value_or(-1) > -1; };
  return isNonNegative(1) && (!constraint.isEquality() || isNonNegative(-1));
}

bool Simplex::entails(const Conjunction& conjunction) {
  return std::ranges::all_of(conjunction, [&](const LinearConstraint& constraint) { return entails(constraint); });
}

Rational Simplex::value(const LinearExpr& expr) const {
  Rational result = expr.constant();
  for (const auto& [variable, coefficient] : expr.terms())
    result += tableau_ ? coefficient * tableau_->valueOf(variable) : 0;
  return result;
}

Point Simplex::vertex(std::size_t dimension) const {
  Point point(dimension);
  for (Var variable = 0; tableau_ && variable < dimension; ++variable)
    point[variable] = tableau_->valueOf(variable);
  return point;
}

void Simplex::load(const LinearExpr& expr, int sign) {
  if (!tableau_)
    tableau_ = wordTableau();
  while (!tableau_->load(expr, sign))
    tableau_ = tableau_->widened();
}

void Simplex::pivot(std::size_t row, Var entering) {
  isPivoting_ = true;
  tableau_->pivot(row, entering);
  finishChange();
}

void Simplex::define(Var free, std::optional<Var> slack) {
  isPivoting_ = true;
  tableau_->define(free, slack);
  finishChange();
}

void Simplex::finishChange() {
  if (tableau_->isFull())
    tableau_ = tableau_->widened();
  isPivoting_ = false;
}

bool isSatisfiable(const Conjunction& conjunction) {
  return Simplex(conjunction).feasible();
}

} // namespace phasebound::core
