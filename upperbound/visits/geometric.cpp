#include "upperbound/visits/geometric.hpp"

#include "upperbound/procedure/charges.hpp"

namespace phasebound::upperbound {
namespace {

constexpr std::size_t mostRates = 8;
constexpr std::size_t mostGeometricSingles = 4;

struct Rates {
  Rational low;
  Rational high;
  friend bool operator==(const Rates&, const Rates&) = default;
};

/// Whether a step sets a variable to a product. Its guard may show that to be a multiple of one factor.
bool setsProduct(const Step& step) {
  return any(step.products, [&](const auto& product) {
    return any(step.updates,
               [&](const LinearExpr& update) { return update.terms().size() == 1 && update.mentions(product.first); });
  });
}

/// Whether a step multiplies a variable, adds two, or chooses a value that its guard ties to a multiple of another.
bool scales(const Step& step) {
  const auto hasFactor = [](const LinearExpr& expr) {
    return any(expr.terms(), [](const auto& term) { return term.coefficient.abs() != 1; });
  };
  const auto isChosen = [&](const LinearExpr& expr) { return expr.dimension() > step.arity; };
  return any(step.updates, hasFactor) || setsProduct(step) ||
         (any(step.updates, isChosen) &&
          any(step.guard, [&](const LinearConstraint& c) { return isChosen(c.expr()) && hasFactor(c.expr()); }));
}

/// The factors that the steps themselves suggest, the fastest first.
std::vector<Rates> ratesOf(const Procedure& procedure, const StepSet& steps) {
  std::vector<Rational> factors{1};
  std::vector<Rational> divisors;
  for (const std::size_t index : steps) {
    const Step& step = procedure.step(index);
    if (setsProduct(step))
      factors.emplace_back(2);
    for (const LinearExpr& update : step.updates)
      for (const auto& term : update.terms())
        if (term.coefficient > 1)
          factors.push_back(term.coefficient);
    for (const LinearConstraint& constraint : step.guard)
      for (const auto& term : constraint.expr().terms())
        if (term.variable >= step.arity && term.coefficient.abs() > 1)
          divisors.push_back(term.coefficient.abs());
  }
  std::vector<Rates> rates;
  for (const Rational& low : factors)
    for (const Rational& high : factors)
      if (low > high)
        appendNew(rates, {low, high});
  for (const Rational& divisor : divisors)
    appendNew(rates, {1, 1 / divisor});
  std::ranges::stable_sort(rates, std::greater(), [](const Rates& some) { return some.low / some.high; });
  rates.resize(std::min(rates.size(), mostRates));
  for (const Rates& usual :
       {Rates{2, 1}, Rates{1, Rational(1) / 2}, Rates{Rational(4) / 3, 1}, Rates{1, Rational(3) / 4}})
    if (usual.low > 1 ? factors.size() > 1 : !divisors.empty())
      appendNew(rates, usual);
  return rates;
}

std::optional<Limit> search(Goal& goal, const StepSet& counted, const Rates& rates) {
  return searchWithCharges(goal.sizes, [&](Charges& charges) {
    FarkasProblem& problem = charges.problem();
    NodeTemplate low(problem);
    NodeTemplate high(problem);
    for (const std::size_t index : goal.loop) {
      const Step& step = goal.procedure.step(index);
      const bool isCounted = contains(counted, index);
      problem.require(step.guard, low.after(step) - low.before(step) * (isCounted ? rates.low : 1));
      problem.require(step.guard, high.before(step) * (isCounted ? rates.high : 1) - high.after(step));
      if (isCounted) {
        problem.require(step.guard, low.before(step) - 1);
        problem.require(step.guard, high.before(step) - low.before(step));
      }
    }
    charges.chargeEntries(high, goal.nodes, goal.loop);
    return [&, low, high](const Point& solution) {
      const NodeFunction function = high.solved(solution);
      auto limit = goal.perEntry(counted, [&](std::size_t entry) -> std::optional<Bound> {
        const Step& step = goal.procedure.step(entry);
        const auto size = goal.sizes.onStep(entry, step.after(function.at(step.target)));
        return size ? std::optional(Bound::log(rates.low / rates.high, size->nat()) + 1) : std::nullopt;
      });
      if (limit) {
        addFunction(*limit, low.solved(solution));
        addFunction(*limit, function);
      }
      return limit;
    };
  });
}

} // namespace

std::optional<Limit> limitByGeometricRanking(Goal& goal) {
  const StepSet scaling = filtered(goal.loop, [&](std::size_t step) { return scales(goal.procedure.step(step)); });
  for (const StepSet& counted : stepSetsToRank(scaling, mostGeometricSingles))
    for (const Rates& rates : ratesOf(goal.procedure, counted))
      if (auto limit = search(goal, counted, rates); goal.isBeatenBy(limit))
        return limit;
  return std::nullopt;
}

} // namespace phasebound::upperbound
