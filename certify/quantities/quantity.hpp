// A term that cannot be negative. A polynomial in such terms, with positive coefficients, rises with each of them, so
// a proof can estimate them one at a time and needs no cases on all of them together.
#pragma once

#include "certify/steps/prover.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::certify {

class Meter;

struct Quantity {
  enum class Kind : std::uint8_t { peak, log, root, power, meter };

  Kind kind = Kind::peak;
  Polynomial term;
  /// A peak is at least each of them. They have no symbols, and the last is 0. A logarithm, a root or a power has its
  /// one operand.
  std::vector<Polynomial> operands;
  Rational base;
  const Meter* meter = nullptr;
  /// Whether it counts the iterations of a loop of its node.
  bool isCounter = false;
  /// Of a debt: its operands at the node that it is owed to.
  std::vector<Polynomial> before;

  // Of an atom of the claim. Any other peak is the maximum of its operands.
  bool isClaimed = false;
  /// The terms that it is the maximum of, and which of them is at least each operand.
  std::vector<Polynomial> parts;
  std::vector<std::size_t> partOfOperand;
  /// Those of its parts that are no peak, over the positions of the claim's quantities.
  std::vector<Polynomial> compoundParts;
};

/// The maximum of `operands` and 0.
[[nodiscard]] Quantity peakOf(std::vector<Polynomial> operands, checker::Terms& terms);
[[nodiscard]] Quantity logOf(const Rational& base, const Polynomial& operand, checker::Terms& terms);
/// base^nat(exponent) - 1.
[[nodiscard]] Quantity powerOf(const Rational& base, const LinearExpr& exponent, checker::Terms& terms);

/// Adds the facts that a peak is at least each of its operands, or that a logarithm or a root is at least 0.
void haveOperands(const Quantity& quantity, Prover& prover);

/// Whether it is a peak of the claim that is an integer for all inputs.
[[nodiscard]] bool isWhole(const Quantity& quantity);
/// Proves the square of such a quantity, less the quantity.
void proveBelowSquare(const Quantity& quantity, Prover& prover);

/// `bound` over the positions in `quantities`, which gets its atoms. Throws Unproved if one is of another kind.
[[nodiscard]] Polynomial overQuantities(const upperbound::Bound& bound, const Names& variables,
                                        std::vector<Quantity>& quantities, checker::Terms& terms);

/// `polynomial`, with the term that `termOf` gives for each of its variables.
[[nodiscard]] Polynomial withTerms(const Polynomial& polynomial, const std::function<Polynomial(Var)>& termOf);

} // namespace phasebound::certify
