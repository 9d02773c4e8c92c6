// Finds the steps that show a term to be at least 0: cases on its symbols, cuts for the integers, and the multipliers
// of Farkas and Handelman. It keeps the same facts as the checker will, and a simplex beside them.
#pragma once

#include "certify/steps/real_symbols.hpp"
#include "checker/context.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/budget.hpp"

namespace phasebound::certify {

using namespace core;
using StepKind = checker::Step::Kind;

/// Like a spent budget, it ends the nearest `attempt`.
struct Unproved : NotApplicable {};

class Prover {
public:
  /// Without `steps` it only goes through the cases, and proves nothing.
  Prover(checker::Terms& terms, checker::Steps* steps) : context(terms), steps_(steps) {}

  /// Forgets, at its end, what was assumed while it was in scope.
  class Scope {
  public:
    explicit Scope(Prover& prover) : prover_(prover), facts_(prover.context) {
      prover.known_.push_back(prover.known_.back());
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { prover_.known_.pop_back(); }

  private:
    Prover& prover_;
    checker::Context::Scope facts_;
  };

  void assume(const std::vector<Polynomial>& facts);
  /// Lets the search use a fact without symbols that was proved.
  void note(const Polynomial& fact);
  [[nodiscard]] const Guard& guard() const { return known_.back().guard; }
  /// False only if the facts have no solution.
  [[nodiscard]] bool isPossible() const { return known_.back().simplex.feasible(); }
  /// Whether the facts tell on which side of `boundary` they are.
  [[nodiscard]] bool decides(const Polynomial& boundary);
  /// The argument of a symbol of the resolved `term`, with no symbol in it.
  [[nodiscard]] std::optional<Polynomial> boundaryIn(const Polynomial& term) const;

  void write(checker::Step step);
  /// Calls `each` for the sides of `boundary` that are possible: first where it is at least 0.
  void split(const Polynomial& boundary, const std::function<void(bool)>& each);
  /// Closes a case that cannot arise.
  void dismiss();
  void prove(const Polynomial& goal);
  /// Whether all were proved. If not, no step is left of them.
  [[nodiscard]] bool provesAll(const checker::Step& first, const std::vector<Polynomial>& goals);
  /// Proves a fact, and gives its number.
  std::size_t have(const Polynomial& fact);
  /// The same, where `proof` writes the steps.
  std::size_t have(const Polynomial& fact, const std::function<void()>& proof);
  void haveLaw(const checker::GrowthLaw& law);
  /// Adds that the maximum is at least each operand.
  void haveAbove(const std::vector<Polynomial>& operands);
  /// Calls `each` for each operand, with the fact that it is the maximum.
  void among(const std::vector<Polynomial>& operands, const std::function<void(std::size_t)>& each);
  /// Whether `goal` was proved as a sum of facts, with no look into any symbol.
  [[nodiscard]] bool combines(const Polynomial& goal) { return byCombination(goal, true); }
  void combine(const Polynomial& goal);
  void finish(std::vector<checker::Step::Product> products,
              std::vector<std::pair<std::size_t, std::size_t>> equalities = {});

  checker::Context context;

private:
  struct Known {
    Guard guard;
    Simplex simplex;
  };

  [[nodiscard]] Names textsOf(const std::vector<Polynomial>& terms) const;
  bool byCombination(const Polynomial& goal, bool usesSymbols = false);
  bool byIntegers(const Polynomial& goal);
  void byProducts(const Polynomial& goal);
  void refuteLinearly(std::size_t depth);
  [[nodiscard]] std::optional<LinearExpr> cut();
  std::size_t haveSimply(const Polynomial& fact);
  std::size_t haveWhole(const Polynomial& number);

  checker::Steps* steps_;
  std::deque<Known> known_{1};
};

/// Visits each variable of `term`, also inside its symbols.
void forEachVariableIn(const Polynomial& term, const checker::Terms& terms, const std::function<void(Var)>& visit);

} // namespace phasebound::certify
