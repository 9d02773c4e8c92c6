#include "support/evaluator.hpp"

#include "phasebound/core/polyhedra/projection.hpp"
#include "phasebound/core/polyhedra/simplex.hpp"
#include "phasebound/core/support/budget.hpp"

namespace phasebound::tests {

namespace {

using namespace frontend;

/// What evaluations of one call can do.
struct Outcomes {
  /// The highest cost for each tuple of outputs. An output that nothing constrains has no value.
  std::map<std::vector<std::optional<Rational>>, Rational> complete;
  Rational highest;
};

class Evaluator {
public:
  Evaluator(const crs::CostRelations& relations, int reach)
      : relations_(relations), definitions_(relations.definitions()), reach_(reach) {}

  const Outcomes& outcomesOf(crs::RelationId relation, const Point& inputs) {
    if (const auto known = memory_.find({relation, inputs}); known != memory_.end())
      return known->second;
    constexpr int deepest = 60;
    if (++depth_ > deepest)
      throw OutOfBudget();
    Outcomes outcomes;
    const std::vector<Var> positions = relations_.relations[relation].inputs();
    for (const std::size_t index : definitions_[relation]) {
      const crs::Equation& equation = relations_.equations[index];
      std::vector<Polynomial> values = identity(equation.variableCount());
      for (std::size_t i = 0; i < positions.size(); ++i)
        values[positions[i]] = inputs[i];
      proceed({equation, values, equation.guard.composed(values)}, 0, outcomes);
    }
    --depth_;
    return memory_[{relation, inputs}] = std::move(outcomes);
  }

private:
  struct State {
    const crs::Equation& equation;
    std::vector<Polynomial> values;
    Guard guard;
    Rational cost;
  };

  /// Calls `next` for each way to give the variables of `wanted` values.
  void choose(const State& state, const std::vector<Polynomial>& wanted,
              const std::function<void(const State&)>& next) const {
    Simplex known(state.guard.linear());
    if (!known.feasible())
      return;
    for (const Polynomial& each : wanted) {
      const Polynomial value = each.composed(state.values);
      if (value.isConstant())
        continue;
      const Var variable = value.dimension() - 1;
      const Rational low = known.minimum(LinearExpr::variable(variable)).value_or(-reach_).ceil();
      const Rational high = known.maximum(LinearExpr::variable(variable)).value_or(std::max(low, Rational(reach_)));
      for (Rational chosen = std::min(low, high.floor()); chosen <= high; chosen += 1) {
        std::vector<Polynomial> values = state.values;
        values[variable] = chosen;
        choose({state.equation, values, state.guard.composed(values), state.cost}, wanted, next);
      }
      return;
    }
    next(state);
  }

  void finish(const State& state, Outcomes& outcomes) const {
    std::vector<Polynomial> wanted = mapped(state.guard.variables(), Polynomial::variable);
    choose(state, wanted, [&](const State& done) {
      const auto outputs = mapped(relations_.relations[done.equation.source].outputs, [&](Var output) {
        return done.values[output].isConstant() ? std::optional(done.values[output].constant()) : std::nullopt;
      });
      Rational& best = outcomes.complete.try_emplace(outputs, done.cost).first->second;
      best = std::max(best, done.cost);
    });
  }

  void proceed(const State& start, std::size_t stage, Outcomes& outcomes) {
    const crs::Equation& equation = start.equation;
    choose(start, {equation.cost}, [&](State state) {
      if (stage == 0)
        state.cost = equation.cost.composed(state.values).constant();
      // The guard's other variables must have values too, for the equation to apply at all.
      if (!isSatisfiable(solved(state.guard.linear())))
        return;
      if (stage == equation.calls.size()) {
        finish(state, outcomes);
        for (const auto& entry : outcomes.complete)
          outcomes.highest = std::max(outcomes.highest, entry.second);
        return;
      }
      const Call& call = equation.calls[stage];
      const auto inputs =
          mapped(relations_.relations[call.target].inputs(), [&](Var position) { return call.arguments[position]; });
      choose(state, inputs, [&](const State& ready) { descend(ready, inputs, stage, outcomes); });
    });
  }

  void descend(const State& state, const std::vector<Polynomial>& inputs, std::size_t stage, Outcomes& outcomes) {
    const Call& call = state.equation.calls[stage];
    const std::vector<Var>& positions = relations_.relations[call.target].outputs;
    const Outcomes& inner = outcomesOf(
        call.target, mapped(inputs, [&](const Polynomial& value) { return value.composed(state.values).constant(); }));
    if (state.guard.variables().empty())
      outcomes.highest = std::max(outcomes.highest, state.cost + inner.highest);
    for (const auto& [outputs, cost] : inner.complete) {
      State next{state.equation, state.values, state.guard, state.cost + cost};
      for (std::size_t i = 0; i < outputs.size(); ++i)
        if (const auto& output = outputs[i])
          next.guard.add({call.arguments[positions[i]].composed(state.values) - *output, true});
      proceed(next, stage + 1, outcomes);
    }
  }

  const crs::CostRelations& relations_;
  std::vector<std::vector<std::size_t>> definitions_;
  int reach_;
  int depth_ = 0;
  std::map<std::pair<std::size_t, Point>, Outcomes> memory_;
};

} // namespace

Rational worstEvaluation(const crs::CostRelations& relations, const Point& inputs, int reach) {
  return Evaluator(relations, reach).outcomesOf(relations.entry, inputs).highest;
}

} // namespace phasebound::tests
