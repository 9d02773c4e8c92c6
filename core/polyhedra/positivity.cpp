#include "core/polyhedra/positivity.hpp"

#include "core/polyhedra/handelman.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/containers.hpp"

namespace phasebound::core {
namespace {

/// Whether it is negative at the vertex where `solver` stands, and that is an integer solution of `domain`.
bool failsAtVertex(const Polynomial& polynomial, const Guard& domain, const Simplex& solver) {
  const Point vertex = solver.vertex(std::max(dimensionOf(domain), polynomial.dimension()));
  return all(vertex, &Rational::isInteger) && polynomial.at(vertex) < 0 && domain.holdsAt(vertex);
}

} // namespace

void requireNonNegative(LinearProgram& program, const Guard& domain, OpenPolynomial polynomial) {
  (void)requireCombination(program, domain, std::move(polynomial));
}

bool isNonNegative(const Polynomial& polynomial, const Guard& domain) {
  Simplex solver(domain.linear());
  if (!solver.feasible())
    return true;
  const Polynomial plain = reducedBy(domain.linear(), polynomial);
  if (plain.isLinear() && solver.entailsNonNegative(plain.linear()))
    return true;
  if (plain.isLinear() && domain.isLinear())
    return false;
  if (failsAtVertex(polynomial, domain, solver))
    return false;
  LinearProgram program;
  requireNonNegative(program, domain, {plain});
  if (program.solve())
    return true;
  if (domain.isLinear())
    return false;
  Guard opposite = domain;
  opposite.add(Constraint::positive(-plain));
  return !maybeSatisfiable(opposite, dimensionOf(opposite));
}

std::size_t dimensionOf(const Guard& guard) {
  std::size_t dimension = 0;
  for (const LinearConstraint& constraint : guard.linear())
    dimension = std::max(dimension, constraint.expr().dimension());
  for (const Constraint& constraint : guard.nonLinear())
    dimension = std::max(dimension, constraint.expr.dimension());
  return dimension;
}

std::vector<Polynomial> coefficientsIn(const Polynomial& polynomial, Var variable) {
  std::vector<Polynomial> coefficients(1);
  for (auto [monomial, coefficient] : polynomial.terms()) {
    const auto factor = monomial.extract(variable);
    const std::size_t power = factor.empty() ? 0 : factor.mapped();
    coefficients.resize(std::max(coefficients.size(), power + 1));
    coefficients[power] += Polynomial(monomial, coefficient);
  }
  return coefficients;
}

Polynomial substituted(Polynomial polynomial, Var variable, const Polynomial& value) {
  polynomial.substitute(variable, value);
  return polynomial;
}

Guard substituted(const Guard& guard, Var variable, const Polynomial& value) {
  Guard result;
  for (auto& [expr, isEquality] : guard.constraints())
    result.add({substituted(std::move(expr), variable, value), isEquality});
  return result;
}

Polynomial reducedBy(const Conjunction& domain, Polynomial polynomial) {
  if (!any(domain, &LinearConstraint::isEquality))
    return polynomial;
  Conjunction rest = domain;
  return underDefinitions(std::move(polynomial), takeDefinitions(rest));
}

} // namespace phasebound::core
