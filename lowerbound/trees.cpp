#include "lowerbound/trees.hpp"

namespace phasebound::lowerbound {
namespace {

constexpr int longestStep = 64;

/// What it adds to each variable, if that is a constant and it chooses nothing.
std::optional<Point> shiftOf(const Path& cycle) {
  const auto isOfParameters = [&](const Constraint& each) { return each.expr.dimension() <= cycle.arity; };
  if (!cycle.guard.isLinear() || !all(cycle.guard.constraints(), isOfParameters) || !cycle.powers.empty())
    return std::nullopt;
  Point shift;
  for (Var i = 0; i < cycle.arity; ++i) {
    const Polynomial step = cycle.values[i] - Polynomial::variable(i);
    if (!step.isConstant())
      return std::nullopt;
    shift.push_back(step.constant());
  }
  return shift;
}

/// The greatest base in hundredths with base^-a + base^-b >= 1.
Rational baseFor(std::size_t a, std::size_t b) {
  constexpr int parts = 100;
  Rational base = 2;
  while (base.pow(a) + base.pow(b) < base.pow(a + b))
    base -= Rational(1) / parts;
  return base;
}

/// The tree for a height k has its nodes between the start and k times each corner, and at least base^(k + 1) - 1.
struct Shape {
  std::vector<Point> corners;
  Rational base = 2;
};

/// Two steps in one direction, as in Fibonacci's recursion, stay on a line, where the shorter one gets further.
Shape shapeOf(const Point& a, const Point& b) {
  const auto lengthOf = [](const Point& step) {
    Rational length;
    for (const Rational& each : step)
      length = gcd(length, each);
    return length;
  };
  const auto scaled = [](const Point& step, const Rational& factor) {
    return mapped(step, [&](const Rational& each) { return each * factor; });
  };
  const Rational unit = gcd(lengthOf(a), lengthOf(b));
  if (lengthOf(a).isZero() || lengthOf(b).isZero() || scaled(a, lengthOf(b)) != scaled(b, lengthOf(a)) ||
      std::max(lengthOf(a), lengthOf(b)) / unit > longestStep)
    return {{a, b}};
  const auto stepsOf = [&](const Point& step) {
    return static_cast<std::size_t>((lengthOf(step) / unit).toInt().value_or(1));
  };
  return {{scaled(a, unit / lengthOf(a))}, baseFor(stepsOf(a), stepsOf(b))};
}

} // namespace

std::optional<Witness> withTreeOfCalls(Witness witness, Random& random) {
  const auto a = shiftOf(*witness.branches.at(0));
  const auto b = shiftOf(*witness.branches.at(1));
  if (!a || !b || witness.costOfNode <= 0 || !witness.path.powers.empty())
    return std::nullopt;
  const auto [corners, base] = shapeOf(*a, *b);
  const std::size_t arity = a->size();
  Guard both = witness.branches[0]->guard;
  both.add(witness.branches[1]->guard);
  Path tree{.arity = arity, .count = arity + 1, .guard = both, .values = identity(arity), .counters = {arity}};
  const Polynomial height = Polynomial::variable(arity);
  tree.guard.add(Constraint{height});
  for (const Point& corner : corners)
    tree.guard.add(
        both.composed(mapped(indices(arity), [&](Var i) { return Polynomial::variable(i) + height * corner[i]; })));
  witness.path.append(std::make_shared<const Path>(std::move(tree)));

  Path probe = witness.path;
  probe.values.push_back(std::exchange(probe.cost, Polynomial::variable(probe.count - 1)));
  auto family = familyOf(probe, false, random);
  // The tree is best as high as its guard allows.
  if (family)
    saturate(probe, *family, random);
  witness.path = probe;
  witness.path.cost = probe.values.back();
  witness.path.values.pop_back();
  if (!family || base <= 1 || family->cost.degree() != 1 ||
      all(indices(probe.arity), [&](Var input) { return family->values[input].isConstant(); }))
    return std::nullopt;
  family->power = {1, base, family->cost + 1};
  family->cost = (Polynomial::variable(1) - 1) * witness.costOfNode;
  witness.kind = Witness::Kind::exponential;
  witness.family = std::move(*family);
  return witness;
}

} // namespace phasebound::lowerbound
