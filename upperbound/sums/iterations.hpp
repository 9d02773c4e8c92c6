// The cost of a loop is the sum, over k, of what an iteration can cost in the states that k iterations lead to.
#pragma once

#include "upperbound/sums/path_summary.hpp"
#include "upperbound/sums/rules.hpp"

namespace phasebound::upperbound::sums {

class Iterations {
public:
  /// The iterations that begin with one edge from the header.
  struct Branch {
    /// Covers those that are cut short too.
    Choice cost;
    /// The ways back to the header.
    std::vector<PathSummary> summaries;
  };

  Iterations(std::vector<Branch> branches, const Switches& disabled, Extras extras);

  /// The cost of all iterations, if a rule finds it.
  [[nodiscard]] std::optional<Sum> sum();
  /// The cost of `last` after any number of complete iterations.
  [[nodiscard]] Cost after(const Choice& last);
  /// The same with the cost of those iterations, where each edge has a linear cost. What one iteration saves then pays
  /// for another, or for `last`.
  [[nodiscard]] std::optional<Cost> amortised(const Choice& last);
  /// Path summaries with every run of one iteration or more.
  [[nodiscard]] const std::vector<PathSummary>& repetitions();

  /// Whether `sum` counts an iteration of at least `amount` in each state where `guard` can hold. A run that leaves the
  /// loop from there has paid that much already.
  [[nodiscard]] bool couldPay(const Rational& amount, const Conjunction& guard, std::size_t arity) const;
  [[nodiscard]] const Choice& worstIteration() const { return worst_; }
  [[nodiscard]] bool changes(const Piece& piece) const;
  [[nodiscard]] std::size_t summaryCount() const { return iterations_.size(); }

private:
  [[nodiscard]] std::vector<PathSummary> closures(const std::vector<bool>& isCounted, bool usesPowers);
  [[nodiscard]] Cost arithmeticSum(const std::vector<PathSummary>& closures, const Choice& iteration) const;
  [[nodiscard]] std::optional<Cost> sumByBranch();
  [[nodiscard]] std::optional<Sum> geometricSum();
  [[nodiscard]] std::optional<Sum> sumOnScale(const std::vector<PathSummary>& steps, const LinearExpr& measure,
                                              std::size_t period);
  void findGains();

  std::vector<Branch> branches_;
  const Switches& disabled_;
  bool followsStarts_;
  std::vector<PathSummary> iterations_;
  std::vector<Var> changed_;
  Choice worst_;
  /// What holds after an iteration.
  Conjunction post_ = Conjunction::contradiction();
  /// Variables times 1 or -1, and the most that all iterations add to each.
  std::vector<LinearExpr> counters_;
  std::vector<Cost> gains_;
  std::optional<std::vector<PathSummary>> repetitions_;
};

/// For choosing a rule: the degree of a cost, and its number of logarithms.
[[nodiscard]] std::pair<double, std::size_t> roughGrowth(const Cost& cost);

} // namespace phasebound::upperbound::sums
