#include "upperbound/sums/unfolding.hpp"

#include "upperbound/sums/measures.hpp"
#include "upperbound/sums/regions.hpp"

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t longestPath = 1200;
constexpr std::size_t mostBits = 256;

class Unfolding {
public:
  Unfolding(const crs::CostRelations& relations, std::size_t mostSteps) : program_(relations), mostSteps_(mostSteps) {}

  /// `states` has no parameters, so the same states are the same key however they were reached.
  Rational worstFrom(Node node, const PathSummary& states, std::size_t depth, std::size_t steps) {
    auto key = std::tuple(node, states.guard, states.values);
    if (const auto known = known_.find(key); known != known_.end())
      return known->second;
    spend(100);
    if (depth > longestPath || steps > mostSteps_ || any(states.values, isHuge))
      throw NoClosedForm();
    Rational worst;
    for (const std::size_t index : program_.definitions[node]) {
      const crs::Equation& equation = program_.equation(index);
      const auto after = [&](const std::vector<Polynomial>& values) {
        return followed(
            states,
            {.arity = equation.arity, .count = equation.variableCount(), .guard = equation.guard, .values = values});
      };
      const auto paying = after({equation.cost});
      if (!paying)
        continue;
      const auto least = leastOver({*paying}, [](const PathSummary& summary) { return -summary.values[0]; });
      if (!least)
        throw NoClosedForm();
      Rational sum = std::max(-*least, Rational(0));
      for (const crs::Call& call : equation.calls)
        if (const auto next = program_.definitions[call.target].empty() ? std::nullopt : after(call.arguments))
          sum += worstFrom(call.target, *next, depth + 1, steps + (next->count > 0 ? 1 : 0));
      worst = std::max(worst, sum);
    }
    return known_[std::move(key)] = worst;
  }

private:
  static bool isHuge(const Polynomial& value) {
    return any(value.terms(), [](const auto& term) { return term.second.bits() > mostBits; });
  }

  Program program_;
  std::size_t mostSteps_;
  std::map<std::tuple<Node, Guard, std::vector<Polynomial>>, Rational> known_;
};

} // namespace

std::optional<Rational> worstOfAllPaths(const crs::CostRelations& relations, std::size_t mostSteps, Work work) {
  const std::size_t count = relations.relations[relations.entry].parameters.size();
  return attempt(work, [&] {
    return Unfolding(relations, mostSteps)
        .worstFrom(relations.entry, {.arity = 0, .count = count, .guard = {}, .values = identity(count)}, 0, 0);
  });
}

} // namespace phasebound::upperbound::sums
