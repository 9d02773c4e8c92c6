// Logarithms and powers in one case of a proof. Each becomes a variable, of which the facts of that case tell how it
// compares with the others.
#pragma once

#include "checker/entailment.hpp"
#include "core/polyhedra/handelman.hpp"

namespace phasebound::certify {

using namespace core;

/// That of the logarithm by which summation bounds a harmonic sum.
[[nodiscard]] inline Rational harmonicBase() {
  return Rational(27) / 10;
}

class RealSymbols {
public:
  /// Those of `sources`, which have no other symbols, where `known` holds.
  RealSymbols(const std::vector<Polynomial>& sources, const Guard& known, checker::Terms& terms);

  [[nodiscard]] Polynomial withVariables(const Polynomial& term) const;
  [[nodiscard]] Polynomial withSymbols(const Polynomial& term) const;

  /// Leaves out the products that hold only if the symbols are whole.
  void forbidRounding(const Combination& parts, LinearProgram& program) const;

  std::vector<checker::GrowthLaw> lemmas;
  /// The logarithms for which checker::harmonicFact holds.
  std::vector<checker::RealSymbol> divisors;
  /// What is known and what the lemmas add, with variables.
  Guard domain;

private:
  std::vector<Var> symbols_;
  Var firstVariable_ = 0;
};

} // namespace phasebound::certify
