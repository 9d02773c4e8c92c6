// Runs that a program has. Moves are taken on values that may be polynomials, and each guard on the way is proved.
#include "checker/entailment.hpp"
#include "checker/rules.hpp"
#include "core/support/budget.hpp"

namespace phasebound::checker {
namespace {

constexpr std::size_t deepestLoop = 16;
constexpr std::size_t mostTermsInState = 100'000;

Polynomial polynomialOf(Polynomial term) {
  if (hasSymbols(term))
    throw Rejection("a value of a run is no polynomial");
  return term;
}

/// In each variable, a polynomial of degree d is whole everywhere if it is so at 0, 1, ..., d.
Polynomial integerOf(Polynomial term) {
  if (polynomialOf(term).commonDenominator() == 1)
    return term;
  std::vector<Var> variables;
  term.forEachVariable([&](Var variable) { variables.push_back(variable); });
  sortUnique(variables);
  if (term.isConstant() || variables.size() > deepestLoop)
    throw Rejection("a choice or a number of iterations may be no integer");
  for (std::size_t value = 0; value <= term.degree(); ++value)
    (void)integerOf(rewritten(term, [&](Var variable) {
      return variable == variables[0] ? std::optional<Polynomial>(Rational(value)) : std::nullopt;
    }));
  return term;
}

struct Runner {
  const Program& program;
  Cursor& cursor;
  Call at;
  std::size_t count = 0;
  Polynomial cost;

  /// A constant needs no steps.
  void require(const Polynomial& fact, const char* what) {
    if (!fact.isConstant())
      cursor.prove(fact, count, what);
    else if (fact.constant() < 0)
      throw Rejection(std::string("it does not follow that ") + what);
  }

  void take(std::span<const Move> moves, std::size_t depth = 0) {
    while (!moves.empty()) {
      const Move& move = moves[0];
      const std::size_t length = move.loop ? move.loop->length : 0;
      if (length >= moves.size() || depth > deepestLoop)
        throw InputError("a loop is longer than its moves, or lies too deep");
      move.loop ? repeat(*move.loop, moves.subspan(1, length), depth) : takeEdge(move);
      moves = moves.subspan(1 + length);
      if (State{count, {at}, cost}.size() > mostTermsInState)
        throw OutOfBudget();
    }
  }

private:
  [[nodiscard]] Terms& terms() const { return cursor.context.terms; }

  void takeEdge(const Move& move) {
    const std::vector<frontend::Edge>& edges = program.system.edges;
    if (move.edge >= edges.size() || edges[move.edge].source != at.target ||
        (move.call >= edges[move.edge].calls.size() && move.call > 0) ||
        move.choices.size() != edges[move.edge].auxiliaries.size())
      throw Rejection("edge " + std::to_string(move.edge) + " does not go on from here with these choices");
    const frontend::Edge& edge = edges[move.edge];
    std::vector<Polynomial> values = std::move(at.arguments);
    for (const std::string& choice : move.choices)
      values.push_back(integerOf(terms().read(choice, count)));
    spend(values.size() + cost.termCount());
    const auto there = [&](const Polynomial& value) { return terms().composed(value, values); };
    for (const Polynomial& fact : factsOf(edge.guard.constraints()))
      require(there(fact), "the next edge can be taken");
    // A negative cost counts as 0, so each cost is at least its term.
    cost += edge.cost.isConstant() && edge.cost.constant() < 0 ? 0 : there(edge.cost);
    // After an edge without a call, the run is at no location.
    at = edge.calls.empty() ? Call{frontend::LocationId(program.outgoing.size())}
                            : Call{edge.calls[move.call].target, mapped(edge.calls[move.call].arguments, there)};
  }

  /// By induction, the loop's terms are the state after each number of iterations.
  void repeat(const Move::Loop& loop, std::span<const Move> iteration, std::size_t depth) {
    const Polynomial iterations = integerOf(terms().read(loop.iterations, count));
    if (loop.arguments.size() != at.arguments.size())
      throw Rejection("a loop has another number of arguments");
    const Var index = count;
    const auto read = [&](const std::string& text) { return polynomialOf(terms().read(text, index + 1)); };
    const auto after = [&](const Polynomial& term, const Polynomial& some) {
      return rewritten(term, [&](Var variable) { return variable == index ? std::optional(some) : std::nullopt; });
    };
    const auto known = mapped(loop.arguments, [&](const std::string& text) {
      return text.empty() ? std::nullopt : std::optional(read(text));
    });
    const auto requireAt = [&](const Polynomial& some) {
      for (std::size_t i = 0; i < known.size(); ++i)
        for (const int sign : known[i] ? std::vector{1, -1} : std::vector<int>())
          require((after(known[i].value_or(0), some) - at.arguments[i]) * sign, "the loop has these arguments");
    };
    const auto moveTo = [&](const Polynomial& some) {
      spend(20 * known.size());
      at.arguments =
          mapped(known, [&](const auto& term) { return term ? after(*term, some) : Polynomial::variable(count++); });
    };
    const Polynomial total = read(loop.cost);
    const Polynomial done = Polynomial::variable(index);
    const frontend::LocationId head = at.target;
    require(iterations, "a number of iterations is not negative");
    requireAt(0);
    {
      const Context::Scope scope(cursor.context);
      append(cursor.context.facts, std::array{done, iterations - done - 1});
      const Polynomial before = std::exchange(cost, after(total, done) - after(total, done + 1));
      ++count;
      moveTo(done);
      take(iteration, depth + 1);
      if (at.target != head)
        throw Rejection("an iteration ends at another location");
      requireAt(done + 1);
      require(cost, "an iteration costs so much");
      cost = before + after(total, iterations) - after(total, 0);
    }
    count = index;
    moveTo(iterations);
  }
};

} // namespace

void checkLasso(const Program& program, const Lasso& lasso, const Point& inputs, bool costs, Terms& terms) {
  if (program.isSequential || !all(inputs, &Rational::isInteger))
    throw Rejection("it needs a transition system and integer inputs");
  Cursor cursor(lasso.steps, terms);
  cursor.checkAll("the run", [&] {
    Runner stem{program, cursor, {program.system.entry, {inputs.begin(), inputs.end()}}};
    stem.take(lasso.stem);
    const std::size_t count = stem.at.arguments.size();
    const auto set = mapped(lasso.set, [&](const std::string& text) { return terms.read(text, count); });
    for (const Polynomial& term : set)
      stem.require(terms.composed(term, stem.at.arguments), "the stem leads into the set");

    cursor.context.facts = set;
    Runner cycle{.program = program, .cursor = cursor, .at = {stem.at.target, identity(count)}, .count = count};
    cycle.take(lasso.cycle);
    // A loop may have no iteration.
    std::size_t own = 0;
    while (own < lasso.cycle.size() && lasso.cycle[own].loop)
      own += 1 + lasso.cycle[own].loop.value_or(Move::Loop()).length;
    if (own == lasso.cycle.size() || cycle.at.target != stem.at.target)
      throw Rejection("the cycle has no edge outside its loops, or ends at another location");
    for (const Polynomial& term : set)
      cycle.require(terms.composed(term, cycle.at.arguments), "the cycle leads into the set");
    if (costs)
      cycle.require(cycle.cost * Polynomial(cycle.cost.commonDenominator()) - 1, "the cycle has a cost above 0");
  });
}

void checkFamily(const Program& program, const Runs& runs, const ClaimedFamily& family,
                 const std::vector<Guard>& precondition, Terms& terms) {
  const auto read = [&](const std::string& text) { return polynomialOf(terms.read(text, Names{family.parameter})); };
  const auto inputs = mapped(family.inputs, [&](const std::string& text) { return integerOf(read(text)); });
  const Polynomial cost = read(family.cost);
  const Monomial highest = cost.isConstant() ? Monomial() : Monomial{{0, cost.degree()}};
  const bool grows = any(cost.terms(), [&](const auto& term) { return term.first == highest && term.second > 0; });
  if (!grows || (family.degree ? *family.degree > cost.degree() || !all(inputs, &Polynomial::isLinear)
                               : cost.isConstant() || !all(inputs, &Polynomial::isConstant)))
    throw Rejection("its family is not of the class that is claimed");
  if (program.isSequential || runs.assumed >= precondition.size())
    throw Rejection("it needs a transition system and a case of the assumption");
  Cursor cursor(runs.steps, terms);
  cursor.context.facts = {Polynomial::variable(0) - family.first};
  cursor.checkAll("the runs", [&] {
    Runner runner{.program = program, .cursor = cursor, .at = {program.system.entry, inputs}, .count = 1};
    for (const Polynomial& fact : factsOf(precondition[runs.assumed].constraints()))
      runner.require(terms.composed(fact, inputs), "the inputs meet the assumption");
    runner.take(runs.moves);
    runner.require(runner.cost - cost, "the runs cost so much");
  });
}

} // namespace phasebound::checker
