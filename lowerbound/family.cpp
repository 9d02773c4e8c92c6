#include "lowerbound/family.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/positivity.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/budget.hpp"
#include "lowerbound/solutions.hpp"

namespace phasebound::lowerbound {
namespace {

constexpr int triesWithProducts = 5;
constexpr int latestStartWithPower = 12;
constexpr int mostDoublings = 40;

/// The sign for large n, where the power outgrows every polynomial.
int eventualSign(const Polynomial& value) {
  return coefficientsIn(coefficientsIn(value, 1).back(), 0).back().constant().sign();
}

bool takesIntegers(const Polynomial& value) {
  if (value.mentions(1))
    return value.commonDenominator() == 1;
  return all(indices(value.degree() + 1), [&](std::size_t n) { return value.at({n}).isInteger(); });
}

class Builder {
public:
  /// With `isGeometric`, the ray moves with the power of `path`, whose exponent must be a variable.
  Builder(const Path& path, bool fixesParameters, Random& random, bool isGeometric = false)
      : path_(path), fixesParameters_(fixesParameters), isGeometric_(isGeometric), random_(random),
        constraints_(path.guard.constraints()), isLate_(path.count) {
    for (const Path::Power& power : path.powers)
      isLate_[isGeometric ? power.exponent.dimension() - 1 : power.symbol] = true;
    for (Var variable = path.arity; variable < path.count; ++variable)
      for (const Constraint& constraint : constraints_)
        if (!(isGeometric && path.isPower(variable)) && endOf(constraint, variable) &&
            (!constraint.expr.isLinear() || hasLate(constraint.expr)))
          isLate_[variable] = true;
    for (const LinearConstraint& constraint : path.guard.linear())
      if (!hasLate(constraint.expr()))
        early_.add(constraint);
  }

  std::optional<Family> run() && {
    const bool isPlain = path_.guard.isLinear() && path_.powers.empty();
    std::optional<Family> best;
    for (int attempt = 0; attempt < (isPlain ? 1 : triesWithProducts) && !(best && attempt > 1); ++attempt) {
      const Point direction = directionOf(attempt);
      if (all(direction, &Rational::isZero) && attempt == 0)
        return std::nullopt;
      // Where the whole guard has a solution, the ray starts there.
      auto start =
          isPlain || attempt % 2 == 1 ? std::nullopt : integerSolution(path_.guard, path_.count, path_.powers, random_);
      start = start ? start : integerSolution(early_, path_.count, {}, random_);
      if (!start)
        return std::nullopt;
      auto family = along(*start, direction, 1);
      if (!family && contains(isLate_, true))
        family = along(*start, direction, 12);
      if (family && (!best || std::pair(family->isExponential(), family->growth()) >
                                  std::pair(best->isExponential(), best->growth())))
        best = std::move(family);
    }
    return best;
  }

private:
  [[nodiscard]] bool hasLate(const Polynomial& expr) const {
    bool found = false;
    expr.forEachVariable([&](Var variable) { found = found || isLate_[variable]; });
    return found;
  }

  /// The end that `constraint` sets for its last variable, and the sign of the side that is allowed.
  static std::optional<std::pair<Polynomial, int>> endOf(const Constraint& constraint, Var variable) {
    const Rational& slope = constraint.expr.linear().coefficient(variable);
    if (slope.isZero() || constraint.expr.dimension() != variable + 1)
      return std::nullopt;
    const Polynomial end = Polynomial::variable(variable) - constraint.expr * (1 / slope);
    return end.mentions(variable) ? std::nullopt
                                  : std::optional(std::pair(end, constraint.isEquality ? -1 : slope.sign()));
  }

  /// A direction in which as many constraints as possible come loose.
  Point directionOf(int attempt) {
    Simplex cone;
    for (Var parameter = 0; fixesParameters_ && parameter < path_.arity; ++parameter)
      cone.addZero(LinearExpr::variable(parameter));
    for (const Path::Power& power : path_.powers)
      if (isGeometric_)
        cone.addZero(LinearExpr::variable(power.symbol) - 1);
      else if (attempt % 2 == 1 && power.exponent.isLinear())
        cone.addZero(power.exponent.linear().withConstant(0));
    std::vector<LinearExpr> wishes;
    for (const LinearConstraint& constraint : early_) {
      const LinearExpr row = constraint.expr().withConstant(0);
      (cone.*(constraint.isEquality() ? &Simplex::addZero : &Simplex::addNonNegative))(row);
      if (!constraint.isEquality())
        wishes.push_back(row);
    }
    std::ranges::stable_partition(wishes, [&](const LinearExpr& row) {
      return row.terms().size() == 1 && contains(path_.counters, row.terms()[0].variable);
    });
    const auto wishFor = [&](Var variable) {
      if (!isLate_[variable] && (attempt < 2 || random_() % 4 != 0))
        wishes.push_back(LinearExpr::variable(variable, attempt == 0 || random_() % 2 == 0 ? 1 : -1));
    };
    for (const Constraint& constraint : constraints_)
      if (!constraint.expr.isLinear() || hasLate(constraint.expr))
        constraint.expr.forEachVariable(wishFor);
    path_.cost.forEachVariable(wishFor);
    if (attempt > 1)
      std::ranges::rotate(wishes, wishes.begin() + static_cast<std::ptrdiff_t>(random_() % (wishes.size() + 1)));
    if (!cone.feasible())
      return Point(path_.count);
    for (const LinearExpr& wish : wishes) {
      spend(10 + wishes.size());
      if (!cone.maximum(wish))
        cone.addNonNegative(wish - (attempt > 1 ? randomBetween(random_, 1, 3) : 1));
    }
    Point direction = mapped(indices(path_.count), [&](Var v) { return cone.value(LinearExpr::variable(v)); });
    Rational unit;
    for (const Rational& value : direction)
      unit = gcd(unit, value);
    return unit.isZero() ? direction : mapped(direction, [&](const Rational& value) { return value / unit; });
  }

  std::optional<Family> along(const Point& start, const Point& direction, int pace) {
    Family family{.isGeometric = isGeometric_};
    // The first parameter that moves is best a plain multiple of n.
    Rational shift;
    if (const auto moving = std::ranges::find_if_not(direction, &Rational::isZero);
        moving != direction.end() && !isGeometric_)
      shift = (start[static_cast<std::size_t>(moving - direction.begin())] / (*moving * pace)).floor();
    if (isGeometric_ && direction[path_.powers[0].symbol] * pace != 1)
      return std::nullopt;
    const LinearExpr way =
        isGeometric_ ? LinearExpr::variable(1) - start[path_.powers[0].symbol] : LinearExpr::variable(0) - shift;
    family.values =
        mapped(indices(path_.count), [&](Var v) { return Polynomial(start[v] + way * (direction[v] * pace)); });
    for (Var variable = path_.arity; variable < path_.count; ++variable)
      if (isLate_[variable] && !assignLate(variable, family))
        return std::nullopt;
    family.cost = path_.cost.composed(family.values);
    if (family.cost.isConstant() || eventualSign(family.cost) <= 0)
      return std::nullopt;
    std::vector<Polynomial> conditions;
    for (const auto& [expr, isEquality] : constraints_) {
      conditions.push_back(expr.composed(family.values));
      spend(10 * conditions.back().termCount());
      if (isEquality ? conditions.back() != 0 : eventualSign(conditions.back()) < 0)
        return std::nullopt;
    }
    return findFirst(family, conditions, shift) ? std::optional(family) : std::nullopt;
  }

  bool assignLate(Var variable, Family& family) const {
    if (isGeometric_ && path_.powers[0].exponent == Polynomial::variable(variable)) {
      family.values[variable] = Polynomial::variable(0);
      family.power = {1, path_.powers[0].base, Polynomial::variable(0)};
      return true;
    }
    for (const Path::Power& power : path_.powers) {
      if (power.symbol != variable)
        continue;
      const Polynomial exponent = power.exponent.composed(family.values);
      if (power.exponent.dimension() > variable || exponent.mentions(1) || eventualSign(exponent) < 0)
        return false;
      if (exponent.isConstant()) {
        const auto value = valueOf(power, exponent.constant());
        family.values[variable] = value.value_or(0);
        return value.has_value();
      }
      family.values[variable] = Polynomial::variable(1);
      return !std::exchange(family.power, Path::Power{1, power.base, exponent});
    }
    // The least upper end, or without one the greatest lower end.
    std::optional<std::pair<Polynomial, int>> nearest;
    for (const Constraint& constraint : constraints_) {
      auto end = endOf(constraint, variable);
      if (!end)
        continue;
      end->first = end->first.composed(family.values);
      if (!nearest || end->second < nearest->second ||
          (end->second == nearest->second && eventualSign(end->first - nearest->first) == end->second))
        nearest = std::move(end);
    }
    if (!nearest)
      return false;
    const Rational& constant = nearest->first.constant();
    family.values[variable] = nearest->first - constant + (nearest->second < 0 ? constant.floor() : constant.ceil());
    return takesIntegers(family.values[variable]);
  }

  bool findFirst(Family& family, const std::vector<Polynomial>& conditions, const Rational& shift) const {
    for (int step = 0; step < (family.power ? latestStartWithPower : mostDoublings); ++step) {
      family.first = std::max(shift, Rational(0)) +
                     (family.power || step < 4 ? step : Rational(2).pow(static_cast<std::size_t>(step) - 2));
      const auto point = family.at(family.first);
      if (point && path_.guard.holdsAt(*point) &&
          (family.power || all(conditions, [&](const Polynomial& condition) {
             return all(substituted(condition, 0, Polynomial::variable(0) + family.first).terms(),
                        [](const auto& term) { return term.second >= 0; });
           })))
        return true;
    }
    return false;
  }

  const Path& path_;
  bool fixesParameters_;
  bool isGeometric_;
  Random& random_;
  std::vector<Constraint> constraints_;
  /// Whether a variable gets its value from those before it, and not from the ray.
  std::vector<bool> isLate_;
  Conjunction early_;
};

/// In `i += step`, the step is a factor of the number of iterations. With one small value for it, the guard is linear.
std::optional<Path> withFactorsFixed(const Path& path, Random& random) {
  const auto point = integerSolution(path.guard, path.count, path.powers, random);
  if (!point)
    return std::nullopt;
  Path result{
      .arity = path.arity, .count = path.count, .cost = path.cost, .powers = path.powers, .counters = path.counters};
  std::vector<Polynomial> values = identity(path.count);
  for (const Constraint& constraint : path.guard.nonLinear())
    for (const auto& product : constraint.expr.products())
      for (const auto& [factor, exponent] : product.first)
        if (!contains(path.counters, factor) && !path.isPower(factor)) {
          values[factor] = (*point)[factor];
          result.guard.add({Polynomial::variable(factor) - values[factor], true});
        }
  result.guard.add(path.guard.composed(values));
  return result;
}

} // namespace

std::optional<Point> Family::at(const Rational& n) const {
  const auto value = power ? valueOf(*power, power->exponent.at({n})) : 0;
  if (!value)
    return std::nullopt;
  return mapped(values, [&](const Polynomial& each) { return each.at({n, *value}); });
}

std::pair<Rational, std::size_t> Family::growth() const {
  if (!isGeometric)
    return {Rational(cost.degree()) / inputDegree, 0};
  const std::vector<Polynomial> byPower = coefficientsIn(cost, 1);
  return {byPower.size() - 1, byPower.back().degree()};
}

std::optional<Family> geometricFamilyOf(const Path& path, Random& random) {
  if (path.powers.size() != 1)
    return std::nullopt;
  const Polynomial& exponent = path.powers[0].exponent;
  if (exponent.dimension() <= path.arity || exponent != Polynomial::variable(exponent.dimension() - 1))
    return std::nullopt;
  const auto narrower = path.guard.isLinear() ? std::optional(path) : withFactorsFixed(path, random);
  auto family = narrower ? Builder(*narrower, false, random, true).run() : std::nullopt;
  const bool grows = family && any(indices(path.arity), [&](Var input) { return family->values[input].mentions(1); });
  return grows ? family : std::nullopt;
}

std::optional<Family> rootFamilyOf(const Path& path, Random& random) {
  const auto start = path.powers.empty() && !path.guard.isLinear() ? integerSolution(path.guard, path.count, {}, random)
                                                                   : std::nullopt;
  if (!start)
    return std::nullopt;
  std::size_t degree = 0;
  std::vector<bool> isFactor(path.count);
  for (const Constraint& constraint : path.guard.nonLinear()) {
    degree = std::max(degree, constraint.expr.degree());
    for (const auto& product : constraint.expr.products())
      for (const auto& factor : product.first)
        isFactor[factor.first] = true;
  }
  // Of the factors, only the counters move. Each other variable has an unknown coefficient for each power of n.
  const Polynomial n = Polynomial::variable(0);
  Family family{.values = mapped(indices(path.count), [&](Var v) {
                  return (*start)[v] + (isFactor[v] && contains(path.counters, v) ? n : 0);
                })};
  const std::vector<Polynomial> known = family.values;
  for (std::size_t power = 1; power <= degree; ++power) {
    Guard coefficients;
    for (const auto& [expr, isEquality] : path.guard.constraints()) {
      std::vector<Polynomial> parts = coefficientsIn(expr.composed(known), 0);
      parts.resize(degree + 1);
      const auto open = filtered(expr.linear().terms(), [&](const auto& term) { return !isFactor[term.variable]; });
      coefficients.add({LinearExpr(open, parts[power].constant()), isEquality});
    }
    const auto solution = integerSolution(coefficients, path.count, {}, random);
    if (!solution)
      return std::nullopt;
    for (Var v = 0; v < path.count; ++v)
      family.values[v] += isFactor[v] ? 0 : n.pow(power) * (*solution)[v];
  }
  family.cost = path.cost.composed(family.values);
  for (Var input = 0; input < path.arity; ++input)
    family.inputDegree = std::max(family.inputDegree, family.values[input].degree());
  const bool isRoot = family.inputDegree > 1 && !family.cost.isConstant() && eventualSign(family.cost) > 0;
  return isRoot ? std::optional(family) : std::nullopt;
}

std::optional<Family> familyOf(const Path& path, bool fixesParameters, Random& random) {
  auto family = Builder(path, fixesParameters, random).run();
  if (family || path.guard.isLinear())
    return family;
  const auto narrower = withFactorsFixed(path, random);
  return narrower ? Builder(*narrower, fixesParameters, random).run() : std::nullopt;
}

void saturate(Path& path, Family& family, Random& random) {
  for (const Var counter : path.powers.empty() ? std::vector(path.counters) : std::vector<Var>()) {
    for (const auto& [expr, isEquality] : path.guard.constraints()) {
      const Polynomial end = expr + Polynomial::variable(counter);
      if (!contains(path.counters, counter) || !end.isLinear() || end.mentions(counter) || end.isConstant() ||
          !maybeSatisfiable(substituted(path.guard, counter, end), path.count))
        continue;
      Path longer = path;
      longer.choose(counter, end);
      if (auto found = familyOf(longer, false, random); found && found->cost.degree() >= family.cost.degree()) {
        path = std::move(longer);
        family = std::move(*found);
      }
    }
  }
}

} // namespace phasebound::lowerbound
