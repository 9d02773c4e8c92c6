// The meter of a multiphase function f1..fd is a spare variable r, the iterations that are left. After r more
// iterations, fd is at most
//
//     the sum over j < d of C(r, j) * f(d-j), minus C(r, d),
//
// and the invariant says that this is not positive. So r is at least 1 while fd is positive.
#pragma once

#include "certify/quantities/meters.hpp"

namespace phasebound::certify {

class Fuel : public Meter {
public:
  /// It takes the spare variable that is the `slot`-th from the end. An iteration needs fd to be at least `least`.
  Fuel(const Counting& counting, const Versions& versions, std::size_t slot, Rational least = 1);

  [[nodiscard]] bool isLogarithmic() const override { return false; }
  [[nodiscard]] Polynomial termAt(Node version) const override { return Polynomial::variable(variables_.at(version)); }
  [[nodiscard]] Move moveOn(Leaf& leaf, std::size_t call) const override;
  [[nodiscard]] Setting settingOn(const Leaf& leaf, std::size_t call) const override;
  void setSpare(Leaf& leaf, std::size_t call, Var& next) const override;
  [[nodiscard]] std::vector<Polynomial> ghostFactsAt(Node version) const override;
  void prepareFold(Leaf& leaf, std::size_t call, Prover& prover) const override;
  void haveLeast(Leaf& leaf, bool isCounted, Prover& prover) const override;
  void haveLeastAfter(const Leaf& /*leaf*/, std::size_t /*call*/, Prover& /*prover*/) const override {}
  void proveMove(Leaf& leaf, std::size_t call, const Polynomial& goal, Prover& prover) const override;

protected:
  /// At least 0 if no more than `iterations` are left.
  [[nodiscard]] static Polynomial roomOf(const Polynomial& iterations, const std::vector<Polynomial>& phases);
  /// What a call that enters adds to its new variable.
  [[nodiscard]] virtual Rational shiftOn(const Leaf& /*leaf*/) const { return 0; }
  /// Adds the new variable in `iterations`, and the ghost facts.
  virtual void enter(const Leaf& leaf, const Polynomial& iterations, const std::vector<Polynomial>& phases,
                     Prover& prover) const;

private:
  /// What must be at least 0 for each phase.
  [[nodiscard]] std::vector<Polynomial> fallsOn(const Leaf& leaf, std::size_t call, bool isCounted) const;

  std::map<Node, Var> variables_;
  Rational least_;
};

/// For the loops that are entered from the start, whose test is a polynomial in the number of iterations, and which one
/// of the `claimed` roots bounds. They take the spare variables from `slot` on, and below `slots`.
[[nodiscard]] Meters rootsFor(const Versions& versions, Leaves& leaves, const std::vector<Quantity>& claimed,
                              std::size_t slot, std::size_t slots);

} // namespace phasebound::certify
