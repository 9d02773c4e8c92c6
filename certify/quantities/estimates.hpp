// What a leaf owes, as quantities over its variables, and how each is estimated by the quantities of its own node.
#pragma once

#include "certify/quantities/meters.hpp"

#include <deque>

namespace phasebound::certify {

/// A term that is at least a debt.
struct Estimate {
  /// Over the variables of a ledger. No coefficient is negative.
  Polynomial above;
  /// Proves its argument, which is this term less the debt.
  std::function<void(const Polynomial&, Prover&)> prove;
};

/// Its variables cannot be negative. An even one is a quantity of the leaf's node, less the least value that it has at
/// the leaf. An odd one is a debt.
class Ledger {
public:
  /// `own` may grow, until estimates are asked for.
  Ledger(Leaf& its, const std::vector<Quantity>& own) : leaf(its), own_(own) {}

  [[nodiscard]] static bool isDebt(Var variable) { return variable % 2 == 1; }
  /// A quantity of the node that one call folds into, over the leaf's variables.
  [[nodiscard]] Quantity debtFor(const Quantity& quantity, std::size_t call) const;
  /// The quantities that `debt` is first taken apart into, if there are any.
  [[nodiscard]] std::vector<Quantity> partsOf(const Quantity& debt, std::size_t call);

  /// Its variable. Those in its estimates are greater.
  Var addDebt(Quantity debt, std::size_t call);
  [[nodiscard]] Var endOfDebts() const { return 2 * debts_.size() + 1; }
  [[nodiscard]] const std::vector<Estimate>& estimatesOf(Var debt);
  /// The quantity of the leaf's node at this position.
  [[nodiscard]] Polynomial held(std::size_t position);

  [[nodiscard]] Polynomial termOf(const Polynomial& polynomial);
  /// The number of the fact that the variable is at least 0.
  std::size_t have(Var variable, Prover& prover);

  Leaf& leaf;

private:
  struct Debt {
    Quantity quantity;
    std::size_t call = 0;
    std::optional<std::vector<Estimate>> estimates;
  };

  [[nodiscard]] Rational leastExponentOf(const Quantity& power);
  [[nodiscard]] const Rational& leastOf(std::size_t position);
  [[nodiscard]] std::vector<Estimate> ofMeter(const Debt& debt);
  [[nodiscard]] std::optional<Estimate> byMaximum(const Debt& debt, const Meter::Setting& setting,
                                                  std::size_t position);
  [[nodiscard]] std::vector<Estimate> ofLog(const Quantity& debt);
  [[nodiscard]] std::vector<Estimate> ofPower(const Quantity& debt);
  /// A peak of polynomials that is at least `debt`, if a fact that is not linear bounds a result in it.
  [[nodiscard]] std::optional<Quantity> withSizes(const Quantity& debt) const;
  [[nodiscard]] Estimate bySizes(const Quantity& debt, const Quantity& sized);
  [[nodiscard]] Estimate ofProducts(const Quantity& debt);
  [[nodiscard]] std::vector<Estimate> ofPeak(const Quantity& debt);
  [[nodiscard]] std::optional<Estimate> byOne(const Quantity& debt, std::optional<std::size_t> position,
                                              const Rational& factor);
  [[nodiscard]] std::optional<Estimate> bySum(const Quantity& debt, std::vector<Rational>& prices);
  [[nodiscard]] Estimate byCases(Polynomial above, const Quantity& debt, std::vector<Polynomial> lemmas);

  const std::vector<Quantity>& own_;
  std::deque<Debt> debts_;
  std::map<std::size_t, Rational> least_;
};

} // namespace phasebound::certify
