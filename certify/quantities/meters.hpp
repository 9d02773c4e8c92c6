// A meter is a quantity that counts the iterations of a loop which no linear function counts.
#pragma once

#include "certify/nodes/leaf.hpp"
#include "certify/nodes/rankings.hpp"
#include "certify/quantities/quantity.hpp"

namespace phasebound::certify {

class Meter {
public:
  /// What one call of a leaf does to it: it is lowered by 1 from at least 1, not raised, or set afresh.
  enum class Move : std::uint8_t { counted, kept, entered };
  /// A constant and multiples of quantities, over the variables of a leaf.
  struct Setting {
    Rational constant;
    std::vector<std::pair<Rational, Quantity>> summands;
    /// Whether the greatest of the summands can stand for their sum.
    bool isGreatestEnough = false;
  };

  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  virtual ~Meter() = default;

  [[nodiscard]] virtual bool isLogarithmic() const = 0;
  [[nodiscard]] virtual Polynomial termAt(Node version) const = 0;
  /// The call must go to one of its versions.
  [[nodiscard]] virtual Move moveOn(Leaf& leaf, std::size_t call) const = 0;
  /// At least its value after a call that enters.
  [[nodiscard]] virtual Setting settingOn(const Leaf& leaf, std::size_t call) const = 0;

  /// Gives its spare variable, if it has one, a value in the fold. A new variable of the leaf is `next`.
  virtual void setSpare(Leaf& /*leaf*/, std::size_t /*call*/, Var& /*next*/) const {}
  [[nodiscard]] virtual std::vector<Polynomial> ghostFactsAt(Node /*version*/) const { return {}; }
  /// Adds the new variable, and the ghost facts after the call.
  virtual void prepareFold(Leaf& /*leaf*/, std::size_t /*call*/, Prover& /*prover*/) const {}

  /// Adds facts whose sum shows that it is at least 0 at the leaf, or at least 1 if it `isCounted`.
  virtual void haveLeast(Leaf& leaf, bool isCounted, Prover& prover) const = 0;
  /// The same for at least 0 after the call.
  virtual void haveLeastAfter(const Leaf& leaf, std::size_t call, Prover& prover) const = 0;
  /// Proves `goal`: that after the call it is no more than its move allows.
  virtual void proveMove(Leaf& leaf, std::size_t call, const Polynomial& goal, Prover& prover) const = 0;

  /// Of each version that has it, over the variables of its shape.
  std::map<Node, std::vector<Polynomial>> functions;

protected:
  Meter(const Counting& counting, const Versions& versions) : functions(counting.functions) {
    for (auto& [version, own] : functions)
      for (Polynomial& function : own)
        function = function.renamed(versions.shapeOf(version).parameters);
  }

  [[nodiscard]] std::vector<Polynomial> functionsAfter(const Leaf& leaf, std::size_t call) const {
    return mapped(functions.at(leaf.targets[call]), [&](const Polynomial& each) { return leaf.after(each, call); });
  }
};

using Meters = std::vector<std::unique_ptr<Meter>>;

/// What all iterations at `version` do alike, over the parameters of its location. Empty if it has none.
[[nodiscard]] std::vector<Polynomial> updateAt(Node version, const Versions& versions);

/// For a geometric ranking or a closed form, with logarithms to one of `bases`.
[[nodiscard]] Meters ratiosFor(const Counting& counting, const Versions& versions, Leaves& leaves,
                               const std::vector<Rational>& bases, checker::Terms& terms);

} // namespace phasebound::certify
