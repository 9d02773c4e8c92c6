#include "lowerbound/solutions.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/budget.hpp"

namespace phasebound::lowerbound {
namespace {

constexpr int restarts = 5;
constexpr std::size_t spareNodes = 40;
constexpr int valuesPerVariable = 4;

class Search {
public:
  Search(const Guard& guard, std::size_t count, const std::vector<Path::Power>& powers, Random& random)
      : guard_(guard), powers_(powers), random_(random), point_(count) {
    // Once the factors of products have values, the rest is linear.
    std::vector<Var> first;
    for (const Path::Power& power : powers) {
      power.exponent.forEachVariable([&](Var variable) { appendNew(first, variable); });
      appendNew(first, power.symbol);
    }
    for (const Constraint& constraint : guard.nonLinear())
      for (const auto& product : constraint.expr.products())
        for (const auto& factor : product.first)
          appendNew(first, factor.first);
    for (const Var variable : guard.variables())
      appendNew(first, variable);
    order_ = std::move(first);
  }

  std::optional<Point> run() && {
    const Simplex start(solved(guard_.linear()));
    for (; iteration_ < restarts && start.feasible(); ++iteration_) {
      nodesLeft_ = order_.size() + spareNodes;
      if (assign(0, start, guard_.nonLinear()))
        return point_;
    }
    return std::nullopt;
  }

private:
  bool assign(std::size_t next, Simplex known, const std::vector<Constraint>& curved) {
    if (next == order_.size())
      return guard_.holdsAt(point_);
    const Var variable = order_[next];
    for (const Rational& value : candidatesFor(variable, known)) {
      if (nodesLeft_ == 0)
        return false;
      --nodesLeft_;
      spend(20 + order_.size());
      Simplex narrower = known;
      narrower.addZero(LinearExpr::variable(variable) - value);
      Guard rest;
      for (auto [expr, isEquality] : curved) {
        expr.substitute(variable, value);
        rest.add({expr, isEquality});
      }
      narrower.add(rest.linear());
      point_[variable] = value;
      if (narrower.feasible() && assign(next + 1, std::move(narrower), rest.nonLinear()))
        return true;
    }
    return false;
  }

  std::vector<Rational> candidatesFor(Var variable, Simplex& known) {
    for (const Path::Power& power : powers_)
      if (power.symbol == variable) {
        const auto value = valueOf(power, power.exponent.at(point_));
        return value ? std::vector{*value} : std::vector<Rational>();
      }
    const auto least = known.minimum(LinearExpr::variable(variable));
    const auto most = known.maximum(LinearExpr::variable(variable));
    Rational centre = iteration_ == 0 ? 0 : randomBetween(random_, -3 * iteration_, 3 * iteration_);
    centre = least && centre < *least ? least->ceil() + (iteration_ > 1 ? randomBetween(random_, 0, iteration_) : 0)
                                      : centre;
    centre = most && centre > *most ? most->floor() : centre;
    std::vector<Rational> values;
    for (int step = 0; step < 2 * valuesPerVariable && values.size() < valuesPerVariable; ++step)
      if (const Rational value = centre + (step % 2 == 1 ? (step + 1) / 2 : -step / 2);
          value >= least.value_or(value) && value <= most.value_or(value))
        values.push_back(value);
    return values;
  }

  const Guard& guard_;
  const std::vector<Path::Power>& powers_;
  Random& random_;
  std::vector<Var> order_;
  Point point_;
  int iteration_ = 0;
  std::size_t nodesLeft_ = 0;
};

} // namespace

std::optional<Point> integerSolution(const Guard& guard, std::size_t count, const std::vector<Path::Power>& powers,
                                     Random& random) {
  return guard.isFalse() ? std::nullopt : Search(guard, count, powers, random).run();
}

std::optional<Rational> valueOf(const Path::Power& power, const Rational& exponent) {
  constexpr int greatestExponent = 200;
  if (exponent < 0 || exponent > greatestExponent || !exponent.isInteger())
    return std::nullopt;
  return power.base.pow(static_cast<std::size_t>(exponent.toInt().value_or(0)));
}

} // namespace phasebound::lowerbound
