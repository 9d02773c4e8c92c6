// What the solver finds, and why it holds.
#pragma once

#include "upperbound/bound/bound.hpp"

#include <memory>
#include <set>

namespace phasebound::upperbound {

struct Inference;

/// One visit bound or sum, in the input's own names and lines.
struct Derivation {
  /// A function or polynomial of a relation's parameters.
  struct Function {
    std::string location;
    std::string text;
  };
  /// An equation whose visits are bounded.
  struct Counted {
    std::string location;
    std::vector<std::size_t> lines;
    /// The guard, with the invariant.
    std::string condition;
    /// What each visit takes from the bound.
    Rational weight;
  };
  /// An equation that sets a function or raises it, by at most `amount` each time.
  struct Increase {
    std::vector<std::size_t> lines;
    std::string amount;
  };

  std::string technique;
  std::vector<Function> functions;
  std::vector<Counted> counted;
  std::vector<Increase> increases;
  /// Over the parameters of `procedure`. It is at least the sum of weight * visits over `counted`, or for a
  /// sum, the cost of the loop.
  std::string bound;
  std::string procedure;
  /// The techniques that bounded the sizes behind the increases.
  std::set<std::string> sizeTechniques;
  /// The data that the texts above were written from.
  std::shared_ptr<const Inference> inference;

  [[nodiscard]] std::vector<std::size_t> lines() const;
};

/// The outcome for one strongly connected component.
struct LoopOutcome {
  std::set<std::string> origins;
  /// Of its cost, or Growth::none().
  Growth growth;
  /// Without a bound: the lines that have none, and why.
  std::vector<std::size_t> lines;
  std::string reason;
  /// Otherwise `reason` is about something else on those lines.
  bool isLoop = true;
};

struct Solution {
  /// Over the entry's parameters.
  std::optional<Bound> bound;
  std::vector<LoopOutcome> loops;
  std::vector<Derivation> derivations;
  /// Whether the bound comes from summation, whose leading terms are often exact.
  bool isSummed = false;
  /// Whether the solver has bounded some of the loops of that sum.
  bool isPartlySummed = false;
};

} // namespace phasebound::upperbound
