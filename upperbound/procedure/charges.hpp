// Steering a search for functions toward a small bound. Wherever the function is set or may rise, the linear program
// is charged for the variables that bound that amount, by their class times the class of the step's visits. The
// charges only guide: the bound itself is worked out from the function afterwards.
#pragma once

#include "core/ranking/ranking.hpp"
#include "upperbound/procedure/sizes.hpp"

namespace phasebound::upperbound {

class Charges {
public:
  explicit Charges(Sizes& sizes) : sizes_(sizes) {}

  [[nodiscard]] FarkasProblem& problem() { return problem_; }

  /// Charges for `value`, over the variables of `step`, which is paid `times`. Returns what bounds it.
  Template charge(std::size_t step, const Template& value, Growth times);
  /// Charges for the value of `function` on each step into `nodes` that is not among `inner`.
  void chargeEntries(NodeTemplate& function, const std::vector<Node>& nodes, const StepSet& inner);

  /// Finds the true classes of the variables that `solution` relies on. True if one was not as presumed, so that
  /// another search may do better.
  bool learn(const Point& solution);

private:
  struct Use {
    std::size_t step;
    Var variable;
    int sign;
    LinearExpr factor;
  };

  Sizes& sizes_;
  FarkasProblem problem_;
  std::vector<Use> uses_;
};

/// The steps into `nodes` that are not among `inner`. Both are sorted.
[[nodiscard]] StepSet entriesOf(const Procedure& procedure, const std::vector<Node>& nodes, const StepSet& inner);

/// Runs `search` with new charges until it has nothing to learn, and returns its best result. `search` sets up the
/// problem and returns a function from its solution to an optional result with a `growth()`.
template <class Search>
[[nodiscard]] auto searchWithCharges(Sizes& sizes, const Search& search) {
  constexpr int mostIterations = 3;
  std::invoke_result_t<std::invoke_result_t<Search, Charges&>, const Point&> best;
  for (int iteration = 0; iteration < mostIterations; ++iteration) {
    Charges charges(sizes);
    const auto evaluate = search(charges);
    const auto solution = charges.problem().solve();
    if (!solution)
      break;
    if (auto result = evaluate(*solution); result && (!best || result->growth() < best->growth()))
      best = std::move(result);
    if ((best && best->growth() <= Growth::linear()) || !charges.learn(*solution))
      break;
  }
  return best;
}

} // namespace phasebound::upperbound
