#include "upperbound/refutation.hpp"

#include "core/support/effort.hpp"
#include "frontend/run/interpreter.hpp"
#include "upperbound/bound/value.hpp"

#include <array>

namespace phasebound::upperbound {

namespace {

using frontend::Random;
using frontend::randomBetween;

constexpr std::size_t mostTrials = 600;
constexpr std::size_t mostSteps = 20'000;
constexpr std::size_t mostStates = 200;
constexpr std::array sizes{1, 3, 8, 20, 60, 400};

/// Where a guard changes its mind, if only one variable is far from 0.
std::vector<Rational> thresholdsOf(const frontend::TransitionSystem& system) {
  std::vector<Rational> thresholds{0};
  for (const frontend::Edge& edge : system.edges)
    for (const Constraint& constraint : edge.guard.constraints())
      thresholds.push_back(constraint.expr.constant().abs().ceil());
  sortUnique(thresholds);
  return thresholds;
}

/// Many inputs are 0, so that a term of the bound in one of them does not hide what another lacks.
Point inputsFor(std::size_t trial, std::size_t count, const std::vector<Rational>& thresholds, Random& random) {
  const int size = sizes.at(trial % sizes.size());
  const int zeros = randomBetween(random, 0, 2);
  const bool isNearThresholds = randomBetween(random, 0, 3) == 0;
  Point inputs(count);
  for (Rational& input : inputs) {
    if (trial == 0 || randomBetween(random, 0, 3) < zeros)
      continue;
    input = randomBetween(random, 0, size);
    if (isNearThresholds)
      input += thresholds[random() % thresholds.size()];
    if (randomBetween(random, 0, 3) == 0)
      input = -input;
  }
  return inputs;
}

} // namespace

std::optional<Refutation> refutationOf(const Bound& bound, const frontend::TransitionSystem& system) {
  const frontend::Interpreter interpreter(system);
  const std::vector<Rational> thresholds = thresholdsOf(system);
  const Work start = workSpent();
  for (std::size_t trial = 0; trial < mostTrials && workSpent() - start < effort::refutingSolver; ++trial) {
    Random random(trial);
    const Point inputs = inputsFor(trial, system.inputs().size(), thresholds, random);
    const auto value = attempt(effort::refutingRun, [&] { return valueAt(bound, inputs); }).value_or(std::nullopt);
    if (!value)
      continue;
    // A run may stop anywhere, so one that the budget cuts short counts as far as it came.
    Rational total;
    Rational highest;
    (void)attempt(effort::refutingRun, [&] {
      interpreter.randomRun(inputs, random, mostSteps, [&](const frontend::Move& move) {
        total += system.edges[move.edge].cost.at(move.values);
        highest = std::max(highest, total);
      });
      if (trial % sizes.size() < 2)
        highest = std::max(highest, interpreter.worstCost(inputs, mostStates).value_or(0));
      return true;
    });
    if (highest > *value)
      return Refutation{inputs, highest, *value};
  }
  return std::nullopt;
}

} // namespace phasebound::upperbound
