#include "core/polyhedra/conjunction.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::core {
namespace {

/// 1 if the variable parts are equal, -1 if they are opposite, and 0 otherwise.
int parallelism(const LinearExpr& a, const LinearExpr& b) {
  if (a.terms().size() != b.terms().size() || a.terms()[0].variable != b.terms()[0].variable)
    return 0;
  const int sign = a.terms()[0].coefficient.sign() * b.terms()[0].coefficient.sign();
  const bool same = std::ranges::equal(a.terms(), b.terms(), [&](const auto& x, const auto& y) {
    return x.variable == y.variable && x.coefficient == y.coefficient * sign;
  });
  return same ? sign : 0;
}

} // namespace

LinearConstraint::LinearConstraint(LinearExpr expr, bool isEquality) : expr_(std::move(expr)), isEquality_(isEquality) {
  if (!expr_.isConstant()) {
    const bool flip = isEquality_ && expr_.terms()[0].coefficient.sign() < 0;
    if (const Rational content = expr_.content(); flip || content != 1)
      expr_ *= (flip ? -1 : 1) / content;
    if (!expr_.constant().isInteger())
      expr_ = isEquality_ ? LinearExpr(-1) : expr_.withConstant(expr_.constant().floor());
  }
  if (expr_.isConstant()) {
    expr_ = holdsAt({}) ? 0 : -1;
    isEquality_ = false;
  }
}

LinearConstraint LinearConstraint::positive(const LinearExpr& expr) {
  return nonNegative(-expr).negation()[0];
}

bool LinearConstraint::holdsAt(const Point& point) const {
  const int sign = expr_.at(point).sign();
  return isEquality_ ? sign == 0 : sign >= 0;
}

std::vector<LinearConstraint> LinearConstraint::inequalities() const {
  if (isEquality_)
    return {nonNegative(expr_), nonNegative(-expr_)};
  return {*this};
}

std::vector<LinearConstraint> LinearConstraint::negation() const {
  return mapped(inequalities(), [](const LinearConstraint& half) { return nonNegative(-half.expr_ - 1); });
}

std::string LinearConstraint::toString(const Names& names) const {
  if (expr_.isConstant())
    return isTrue() ? "true" : "false";
  const LinearExpr positives(filtered(expr_.terms(), [](const auto& term) { return term.coefficient > 0; }), 0);
  if (positives.isConstant())
    return (-expr_.withConstant(0)).toString(names) + " <= " + expr_.constant().toString();
  return positives.toString(names) + (isEquality_ ? " = " : " >= ") + (positives - expr_).toString(names);
}

Conjunction::Conjunction(std::initializer_list<LinearConstraint> constraints) {
  for (const LinearConstraint& constraint : constraints)
    add(constraint);
}

Conjunction::Conjunction(const std::vector<LinearConstraint>& constraints) {
  for (const LinearConstraint& constraint : constraints)
    add(constraint);
}

void Conjunction::add(LinearConstraint constraint) {
  if (constraint.isTrue() || isFalse())
    return;
  spend(2 + size() / 4);
  for (std::size_t i = 0; i < size() && !constraint.isFalse();) {
    const LinearConstraint& old = constraints_[i];
    const int sign = parallelism(old.expr(), constraint.expr());
    if (sign == 0) {
      ++i;
      continue;
    }
    // The signs of the new expression where the old one is 0, and the other way around.
    const int newAtOld = (constraint.expr().constant() - old.expr().constant() * sign).sign();
    const int oldAtNew = -sign * newAtOld;
    const bool bothEqualities = old.isEquality() && constraint.isEquality();
    if (bothEqualities ? newAtOld == 0 : !constraint.isEquality() && (old.isEquality() || sign > 0) && newAtOld >= 0)
      return;
    if (old.isEquality() || (oldAtNew < 0 && (constraint.isEquality() || sign < 0))) {
      constraint = LinearConstraint::nonNegative(-1);
    } else if (constraint.isEquality() || sign > 0 || newAtOld == 0) {
      if (!constraint.isEquality() && sign < 0)
        constraint = LinearConstraint::zero(constraint.expr());
      constraints_.erase(constraints_.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
  if (constraint.isFalse())
    constraints_.clear();
  constraints_.push_back(std::move(constraint));
}

void Conjunction::add(const Conjunction& other) {
  for (const LinearConstraint& constraint : other)
    add(constraint);
}

bool Conjunction::holdsAt(const Point& point) const {
  return std::ranges::all_of(constraints_, [&](const LinearConstraint& c) { return c.holdsAt(point); });
}

std::vector<LinearConstraint> Conjunction::inequalities() const {
  std::vector<LinearConstraint> result;
  for (const LinearConstraint& constraint : constraints_)
    append(result, constraint.inequalities());
  return result;
}

std::vector<Var> Conjunction::variables() const {
  std::vector<Var> result;
  for (const LinearConstraint& constraint : constraints_)
    for (const auto& term : constraint.expr().terms())
      result.push_back(term.variable);
  sortUnique(result);
  return result;
}

void Conjunction::substitute(Var variable, const LinearExpr& value) {
  spend(1 + size() / 2);
  std::vector<LinearConstraint> changed;
  std::erase_if(constraints_, [&](const LinearConstraint& constraint) {
    if (!constraint.expr().mentions(variable))
      return false;
    LinearExpr expr = constraint.expr();
    expr.substitute(variable, value);
    changed.push_back(constraint.with(std::move(expr)));
    return true;
  });
  for (LinearConstraint& constraint : changed)
    add(std::move(constraint));
}

Conjunction Conjunction::composed(const std::vector<LinearExpr>& values) const {
  Conjunction result;
  for (const LinearConstraint& constraint : constraints_)
    result.add(constraint.with(constraint.expr().composed(values)));
  return result;
}

Conjunction Conjunction::renamed(const std::vector<Var>& newVariable) const {
  Conjunction result;
  for (const LinearConstraint& constraint : constraints_)
    result.add(constraint.with(constraint.expr().renamed(newVariable)));
  return result;
}

std::string Conjunction::toString(const Names& names) const {
  return isTrue() ? "true" : joined(mapped(constraints_, [&](const auto& c) { return c.toString(names); }), " && ");
}

} // namespace phasebound::core
