#include "certify/runs.hpp"

#include "certify/steps/prover.hpp"
#include "core/support/effort.hpp"

namespace phasebound::certify {

using namespace lowerbound;

namespace {

constexpr std::size_t mostMoves = 20'000;

/// Takes paths move by move, on values that may be polynomials, and proves what the checker will ask for.
struct Follower {
  const Course& course;
  /// The program's own. The course has further ones, and further guards where a cost may be negative.
  std::span<const Edge> ownEdges;
  Prover& prover;
  Call at;
  std::size_t count = 0;
  std::vector<checker::Move> moves;
  Polynomial cost;

  void require(const Polynomial& fact) const {
    if (!fact.isConstant())
      prover.prove(fact);
    else if (fact.constant() < 0)
      throw Unproved();
  }

  void take(const Path& path, std::span<const Polynomial> choices) {
    if (path.step)
      return takeEdge(path.step->first, path.step->second, choices);
    auto variables = mapped(course.kept.at(at.target), [&](Var position) { return at.arguments[position]; });
    append(variables, choices);
    for (const Path::Part& part : path.parts) {
      const auto inner = mapped(part.choices, [&](const Polynomial& choice) { return choice.composed(variables); });
      const Polynomial repeats = part.repeats.composed(variables);
      if (const auto index = indexOf(path); index && !(repeats.isConstant() && repeats.constant() <= 2))
        return repeat(path, *index, variables, inner);
      if (!repeats.isConstant())
        throw Unproved();
      for (Rational left = repeats.constant(); left > 0; left -= 1)
        take(*part.inner, inner);
    }
  }

private:
  [[nodiscard]] std::string text(const Polynomial& term) const { return prover.context.terms.text(term); }

  /// Of a loop with polynomials for its closed form: the variable for the index of its last iteration.
  static std::optional<Var> indexOf(const Path& path) {
    const Polynomial last = path.parts[0].repeats - 1;
    const Var index = last.dimension() - 1;
    if (path.parts.size() != 1 || last.isConstant() || last != Polynomial::variable(index) ||
        any(path.powers, [&](const Path::Power& power) { return power.exponent.mentions(index); }))
      return std::nullopt;
    return index;
  }

  void takeEdge(std::size_t index, std::size_t call, std::span<const Polynomial> choices) {
    const Edge& edge = course.system.edges[index];
    if (moves.size() == mostMoves)
      throw Unproved();
    std::vector<Polynomial> values = std::move(at.arguments);
    append(values, choices);
    spend(values.size());
    const auto there = [&](const Polynomial& value) { return value.composed(values); };
    cost += there(edge.cost);
    at = edge.calls.empty() ? Call() : Call{edge.calls[call].target, mapped(edge.calls[call].arguments, there)};
    if (index >= ownEdges.size())
      return;
    for (const Polynomial& fact : checker::factsOf(ownEdges[index].guard.constraints()))
      require(there(fact));
    moves.push_back({index, call, mapped(choices, [&](const Polynomial& choice) { return text(choice); })});
  }

  void repeat(const Path& loop, Var index, std::vector<Polynomial> variables, std::span<const Polynomial> choices) {
    const std::vector<Var>& kept = course.kept[at.target];
    const Polynomial iterations = variables[index] + 1;
    const Polynomial done = Polynomial::variable(count);
    const auto after = [&](const Polynomial& value, const Polynomial& some) {
      variables[index] = some - 1;
      return value.composed(variables);
    };
    const auto requireAt = [&](const Polynomial& some) {
      for (std::size_t i = 0; i < kept.size(); ++i)
        for (const int sign : {1, -1})
          require((after(loop.values[i], some) - at.arguments[kept[i]]) * sign);
    };
    const auto moveTo = [&](const Polynomial& some) {
      for (Var position = 0; position < at.arguments.size(); ++position) {
        const auto i = positionOf(kept, position);
        at.arguments[position] = i ? after(loop.values[*i], some) : Polynomial::variable(count++);
      }
    };
    checker::Move::Loop move{text(iterations), Names(at.arguments.size()), text(after(loop.cost, done))};
    for (std::size_t i = 0; i < kept.size(); ++i)
      move.arguments[kept[i]] = text(after(loop.values[i], done));
    const std::size_t position = moves.size();
    moves.emplace_back();
    require(iterations);
    requireAt(0);
    const std::size_t before = count++;
    {
      const Prover::Scope scope(prover);
      prover.assume({done, iterations - done - 1});
      const Polynomial spent = std::exchange(cost, after(loop.cost, done) - after(loop.cost, done + 1));
      moveTo(done);
      take(*loop.parts[0].inner, choices);
      requireAt(done + 1);
      require(cost);
      cost = spent + after(loop.cost, iterations) - after(loop.cost, 0);
    }
    count = before;
    moveTo(iterations);
    move.length = moves.size() - position - 1;
    moves[position].loop = std::move(move);
  }
};

Follower alongPath(const Witness& witness, const std::vector<Polynomial>& values, std::size_t count,
                   const checker::Program& program, Prover& prover) {
  const auto inputs = std::span(values).first(witness.path.arity);
  Follower path{.course = *witness.course,
                .ownEdges = program.system.edges,
                .prover = prover,
                .at = {witness.course->system.entry, {inputs.begin(), inputs.end()}},
                .count = count};
  path.take(witness.path, std::span(values).subspan(inputs.size()));
  return path;
}

} // namespace

checker::Lasso lassoOf(const Witness& witness, const checker::Program& program, bool costs) {
  const Path& cycle = *witness.cycle;
  const Point point = witness.family.at(0).value_or(Point());
  if (point.size() < witness.path.count)
    throw Unproved();
  checker::Terms terms;
  checker::Lasso lasso;
  Prover prover(terms, &lasso.steps);
  const std::vector<Polynomial> values(point.begin(), point.end());
  Follower stem = alongPath(witness, values, 0, program, prover);

  const auto choices = std::span(values).last(cycle.count - cycle.arity);
  auto variables = mapped(witness.course->kept[witness.head], Polynomial::variable);
  append(variables, choices);
  const auto set = checker::factsOf(witness.recurrentSet.composed(variables).constraints());
  for (const Polynomial& fact : set)
    stem.require(fact.composed(stem.at.arguments));
  prover.assume(set);
  const std::size_t count = stem.at.arguments.size();
  Follower iteration{.course = *witness.course,
                     .ownEdges = program.system.edges,
                     .prover = prover,
                     .at = {witness.head, identity(count)},
                     .count = count};
  iteration.take(cycle, choices);
  for (const Polynomial& fact : set)
    iteration.require(fact.composed(iteration.at.arguments));
  if (costs)
    iteration.require(iteration.cost * Polynomial(iteration.cost.commonDenominator()) - 1);
  lasso.stem = std::move(stem.moves);
  lasso.set = mapped(set, [&](const Polynomial& fact) { return terms.text(fact); });
  lasso.cycle = std::move(iteration.moves);
  return lasso;
}

checker::Runs runsOf(const Witness& witness, const checker::Program& program, const std::vector<Guard>& precondition) {
  const Family& family = witness.family;
  if (family.power)
    throw Unproved();
  checker::Terms terms;
  checker::Runs runs;
  Prover prover(terms, &runs.steps);
  prover.assume({Polynomial::variable(0) - family.first});
  const auto isMet = [&](const Guard& guard) {
    runs.steps.clear();
    const Follower start{*witness.course, {}, prover};
    return attempt(effort::caseOfRuns, [&] {
      for (const Polynomial& fact : checker::factsOf(guard.constraints()))
        start.require(fact.composed(family.values));
      return true;
    });
  };
  while (!isMet(precondition.at(runs.assumed)))
    if (++runs.assumed == precondition.size())
      throw Unproved();
  Follower path = alongPath(witness, family.values, 1, program, prover);
  path.require(path.cost - family.cost);
  runs.moves = std::move(path.moves);
  return runs;
}

} // namespace phasebound::certify
