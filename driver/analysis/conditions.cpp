#include "driver/analysis/conditions.hpp"

#include "cfr/recipes.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "core/support/names.hpp"
#include "core/support/stages.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/model.hpp"
#include "frontend/transform/entry.hpp"
#include "frontend/transform/simplify.hpp"
#include "lowerbound/search.hpp"

#include <deque>

namespace phasebound::driver {
namespace {

using lowerbound::WitnessSearch;
constexpr std::size_t mostConstraints = 3;
constexpr std::size_t mostCandidates = 14;

class ConditionSearch {
public:
  ConditionSearch(const TransitionSystem& system, const Question& question)
      : system_(simplified(system)), question_(question) {
    quick_.iterations = std::min<std::size_t>(quick_.iterations.value_or(1), 1);
  }

  /// A loop that runs while two values differ, and brings them closer by several at once, ends if their distance is a
  /// multiple of that.
  [[nodiscard]] std::optional<Congruence> strideToEquality() const {
    const auto loops = filtered(
        system_.edges, [](const Edge& edge) { return edge.calls.size() == 1 && edge.calls[0].target == edge.source; });
    for (const Edge& loop : loops) {
      for (const LinearConstraint& test : loop.guard.linear()) {
        const LinearExpr distance = test.expr() + 1;
        const auto entry = std::ranges::find_if(system_.edges, [&](const Edge& edge) {
          return edge.source == system_.entry && edge.calls.size() == 1 && edge.calls[0].target == loop.source;
        });
        const bool goesOnBehind = any(loops, [&](const Edge& other) {
          return other.source == loop.source &&
                 contains(other.guard.linear().constraints(), LinearConstraint::positive(-distance));
        });
        if (!goesOnBehind || distance.dimension() > loop.arity || entry == system_.edges.end())
          continue;
        const Polynomial stride = distance - Polynomial(distance).composed(loop.calls[0].arguments);
        const Polynomial first = Polynomial(distance).composed(entry->calls[0].arguments);
        if (stride.isConstant() && stride.constant() > 1 && first.isLinear() && !first.isConstant() &&
            first.dimension() <= entry->arity)
          return Congruence{first.linear(), stride.constant()};
      }
    }
    return std::nullopt;
  }

  /// Leaves the best so far in `found`, should the budget run out.
  void run(std::optional<Conjunction>& found) {
    std::deque<Conjunction> open{{}};
    for (std::size_t tried = 0; tried < mostCandidates && !open.empty(); ++tried, open.pop_front()) {
      const Conjunction condition = open.front();
      WitnessSearch search(assuming(system_, {condition}), WitnessSearch::Aim::cost);
      search.improve(effort::conditionWitness, {Witness::Kind::unbounded, 0});
      const auto& witness = search.best();
      std::vector<LinearConstraint> candidates;
      if (witness && witness->kind >= Witness::Kind::unbounded) {
        for (const LinearConstraint& need : witness->shadowOnInputs())
          append(candidates, need.negation());
      } else if (const auto growth = condition.isTrue() ? std::nullopt : growthUnder(condition)) {
        if (*growth > upperbound::Growth() || (!found && entersALoop(condition)))
          found = condition;
        if (*growth > upperbound::Growth())
          break;
      } else if (condition.isTrue()) {
        open.push_back(allPositive());
      }
      // People expect their inputs to be positive.
      const Point usual(system_.inputs().size(), 7);
      std::ranges::stable_partition(candidates, [&](const LinearConstraint& each) { return each.holdsAt(usual); });
      for (const LinearConstraint& candidate : candidates)
        if (const Conjunction next = minimized(condition & Conjunction{candidate});
            !next.isFalse() && next.size() <= mostConstraints && !contains(open, next))
          open.push_back(next);
    }
    if (found)
      weaken(*found);
  }

private:
  [[nodiscard]] std::optional<upperbound::Growth> growthUnder(const Conjunction& condition) const {
    upperbound::SolverOptions solver{question_.ranking, question_.refinement.disabled, false};
    solver.disabled.insert({"summation", "unfolding"});
    solver.isContentWithAnyBound = true;
    const auto bound = attempt(effort::conditionCandidate, [&] {
                         return upperbound::analyse(assuming(system_, {condition}), quick_, solver).solution.bound;
                       }).value_or(std::nullopt);
    return bound ? std::optional(bound->growth()) : std::nullopt;
  }

  /// Whether a run takes a loop twice. Otherwise the condition only keeps runs out.
  [[nodiscard]] bool entersALoop(const Conjunction& condition) const {
    const TransitionSystem system = assuming(system_, {condition});
    const Interpreter interpreter(system);
    Random random; // the default seed, for the same answer each time
    return any(indices(24), [&](std::size_t) {
      const Point inputs = mapped(system.inputs(), [&](const auto&) { return Rational(randomBetween(random, -2, 6)); });
      std::vector<std::size_t> edges;
      interpreter.randomRun(inputs, random, 50, [&](const Move& move) { edges.push_back(move.edge); });
      return std::set(edges.begin(), edges.end()).size() + 1 < edges.size();
    });
  }

  [[nodiscard]] Conjunction allPositive() const {
    const std::vector<Var> used = [&] {
      std::vector<Var> variables;
      for (const Edge& edge : system_.edges)
        if (edge.source == system_.entry)
          for (const Call& call : edge.calls)
            for (const Polynomial& argument : call.arguments)
              argument.forEachVariable([&](Var variable) { variables.push_back(variable); });
      return filtered(variables, [&](Var variable) { return variable < system_.inputs().size(); });
    }();
    return Conjunction(
        mapped(used, [](Var variable) { return LinearConstraint::positive(LinearExpr::variable(variable)); }));
  }

  /// Drops each constraint that a bound does not need, and lets the others go one further if they can.
  void weaken(Conjunction& condition) const {
    // What it says of each input alone may be enough.
    Conjunction apart;
    Simplex known(condition);
    for (Var input = 0; input < system_.inputs().size(); ++input)
      for (const int sign : {1, -1})
        if (const auto least = known.minimum(LinearExpr::variable(input, sign)))
          apart.add(LinearConstraint::nonNegative(LinearExpr::variable(input, sign) - *least));
    const bool relates = any(condition, [](const LinearConstraint& each) { return each.expr().terms().size() > 1; });
    if (relates && !apart.isTrue() && apart.size() <= mostConstraints && growthUnder(apart))
      condition = apart;
    for (const LinearConstraint& constraint : std::vector(condition.constraints())) {
      const Conjunction others(
          filtered(condition.constraints(), [&](const auto& other) { return other != constraint; }));
      const Conjunction wider = others & Conjunction{constraint.with(constraint.expr() + 1)};
      if (!others.isTrue() && growthUnder(others))
        condition = others;
      else if (!constraint.isEquality() && constraint.expr().constant() == -1 && growthUnder(wider))
        condition = wider;
    }
  }

  TransitionSystem system_;
  const Question& question_;
  cfr::Options quick_ = question_.refinement;
};

std::optional<ConditionalBound> solvedUnder(const Guard& condition, const std::optional<Congruence>& congruence,
                                            const Input& input, Question question, const SolveUnder& solve) {
  const std::string text = condition.toString(input.system.inputs());
  question.assumption = Value{question.assumption ? text + " && (" + question.assumption->text + ")" : text};
  Input under = input;
  for (Guard& guard : under.precondition)
    guard.add(condition);
  under.system = assuming(input.system, {condition});
  if (congruence) {
    Edge& entry = under.system.edges.back();
    entry.auxiliaries.push_back(UniqueNames(input.system.inputs()).take("quotient"));
    entry.guard.add({congruence->expr - LinearExpr::variable(entry.arity, congruence->modulus), true});
    // A precondition cannot say this, so the search for witnesses would not keep to it.
    question.refinement.disabled.insert(witnessesName);
  }
  auto analysis = attempt(effort::conditionalBound, [&] { return solve(under, question); });
  if (!analysis || !analysis->solution.bound)
    return std::nullopt;
  return ConditionalBound{.condition = condition, .analysis = std::move(*analysis), .congruence = congruence};
}

} // namespace

std::optional<ConditionalBound> conditionalBoundOf(const Input& input, const Question& question,
                                                   const SolveUnder& solve) {
  const Stage stage("conditions");
  if (question.refinement.disabled.contains(conditionsName) || input.isRelations || input.system.inputs().empty() ||
      (input.model && (!input.model->obstacles().empty() || input.model->isLoopSlice())))
    return std::nullopt;
  std::optional<Conjunction> found;
  std::optional<Congruence> congruence;
  (void)attempt(effort::conditionSearch, [&] {
    // The ends of types would make conditions of their own.
    ConditionSearch search(
        input.model ? withGraph(input, input.model->graph(c::Limits::few), question).system : input.system, question);
    congruence = search.strideToEquality();
    search.run(found);
    return true;
  });
  auto best = found && found->size() <= mostConstraints + 1 ? solvedUnder(*found, std::nullopt, input, question, solve)
                                                            : std::nullopt;
  if (!congruence || (best && !best->analysis.solution.bound.value_or(0).isConstant()))
    return best;
  auto strided = solvedUnder(Guard({Constraint{congruence->expr}}), congruence, input, question, solve);
  return strided ? strided : best;
}

} // namespace phasebound::driver
