#include "lowerbound/acceleration.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/positivity.hpp"
#include "core/recurrence/power_sums.hpp"

namespace phasebound::lowerbound {
namespace {

class Accelerator {
public:
  /// `quotients` must be integers in each iteration.
  Accelerator(const std::shared_ptr<const Path>& cycle, int variant, std::vector<Polynomial> quotients = {})
      : cycle_(*cycle), quotients_(std::move(quotients)), variant_(variant), index_(cycle_.count),
        closed_(identity(cycle_.count)),
        result_{
            .arity = cycle_.arity, .count = cycle_.count + 1, .powers = cycle_.powers, .counters = cycle_.counters} {
    // The index is that of the last iteration, counted from 0.
    result_.guard.add(Constraint{Polynomial::variable(index_)});
    result_.counters.push_back(index_);
    result_.parts = {{cycle,
                      {closed_.begin() + static_cast<std::ptrdiff_t>(cycle_.arity), closed_.end()},
                      Polynomial::variable(index_) + 1}};
  }

  std::optional<Path> run() && {
    if (!findClosedForms() || any(cycle_.powers, [&](const Path::Power& power) {
          return power.exponent.composed(closed_) != power.exponent;
        }))
      return std::nullopt;
    for (const auto& [expr, isEquality] : cycle_.guard.constraints())
      if (!holdThroughout(expr) || (isEquality && !holdThroughout(-expr)))
        return std::nullopt;
    const Polynomial cost = cycle_.cost.composed(closed_);
    if (hasOwnPower(cost) || !maybeSatisfiable(result_.guard, result_.count))
      return std::nullopt;
    result_.cost = partialSum(cost, index_);
    result_.values = mapped(cycle_.values, [&](const Polynomial& value) { return value.composed(closed_); });
    if (!all(quotients_, [&](const Polynomial& each) { return each.composed(closed_).commonDenominator() == 1; }))
      return std::nullopt;
    for (const Var rest : rests_)
      chooseSmall(rest);
    return std::move(result_);
  }

private:
  bool findClosedForms() {
    std::vector<Var> open =
        filtered(indices(cycle_.arity), [&](Var v) { return cycle_.values[v] != Polynomial::variable(v); });
    while (!open.empty()) {
      const auto solved = std::ranges::find_if(open, [&](Var variable) { return solve(variable, open); });
      if (solved == open.end())
        return false;
      open.erase(solved);
    }
    return true;
  }

  bool solve(Var variable, const std::vector<Var>& open) {
    const std::vector<Polynomial> parts = coefficientsIn(cycle_.values[variable], variable);
    if (parts.size() > 2 || any(open, [&](Var other) { return parts[0].mentions(other); }) ||
        (parts.size() == 2 && !parts[1].isConstant()))
      return false;
    const Polynomial start = Polynomial::variable(variable);
    const Polynomial added = parts[0].composed(closed_);
    if (hasOwnPower(added))
      return false;
    if (parts.size() == 1) {
      closed_[variable] = substituted(added, index_, Polynomial::variable(index_) - 1);
      result_.guard.add({start - substituted(added, index_, -1), true});
    } else if (parts[1] == 1) {
      closed_[variable] = start + partialSum(added, index_) - added;
    } else if (const Rational& base = parts[1].constant(); base > 1) {
      // The variable plus this shift is multiplied by the base in each iteration.
      Polynomial shift;
      for (Polynomial term = added * (1 / (base - 1)); term != 0; term = differenceOf(term) * (1 / (base - 1)))
        shift += term;
      closed_[variable] = (start + substituted(shift, index_, 0)) * powerOf(base) - shift;
    } else if (base > 0 && (1 / base).isInteger() && !added.mentions(index_) && !quotients_.empty()) {
      // Its distance from the value that it tends to is rest * divisor in the last iteration.
      const Polynomial limit = added * (1 / (1 - base));
      const Polynomial power = powerOf(1 / base);
      const Polynomial last = Polynomial::variable(rests_.emplace_back(result_.count++)) * (1 / base);
      closed_[variable] = limit + last;
      result_.guard.add({start - limit - last * power, true});
      return limit.commonDenominator() == 1;
    } else {
      return false;
    }
    return true;
  }

  /// With a constant for it, the guard is linear in the power.
  void chooseSmall(Var rest) {
    for (const int value : {1, -1, 2, 4, 16, 256}) {
      if (maybeSatisfiable(substituted(result_.guard, rest, value), result_.count))
        return result_.choose(rest, value);
    }
  }

  Polynomial powerOf(const Rational& base) {
    const auto [entry, isNew] = symbols_.try_emplace(base, result_.count);
    if (isNew) {
      result_.powers.push_back({result_.count++, base, Polynomial::variable(index_)});
      result_.guard.add(Constraint{Polynomial::variable(entry->second) - Polynomial::variable(index_) - 1});
    }
    return Polynomial::variable(entry->second);
  }

  [[nodiscard]] Polynomial differenceOf(const Polynomial& value) const {
    return substituted(value, index_, Polynomial::variable(index_) + 1) - value;
  }

  [[nodiscard]] bool hasOwnPower(const Polynomial& value) const { return value.dimension() > index_ + 1; }

  bool holdThroughout(const Polynomial& expr) {
    const Polynomial last = expr.composed(closed_);
    result_.guard.add(Constraint{expr});
    if (hasOwnPower(last)) {
      // It is monotone if it is linear in one power, and has no other part that moves.
      const Var symbol = last.dimension() - 1;
      const std::vector<Polynomial> parts = coefficientsIn(last, symbol);
      if (parts.size() != 2 || any(parts, [&](const Polynomial& part) { return part.dimension() > index_; })) {
        if (isNonNegative(expr.composed(nextValues()), cycle_.guard))
          return true;
        // A line less a multiple of a power is concave.
        if (parts.size() != 2 || parts[1].dimension() > index_ || hasOwnPower(parts[0]) ||
            differenceOf(parts[0]).mentions(index_))
          return false;
        result_.guard.add(Constraint{-parts[1]});
      }
      result_.guard.add(Constraint{last});
      return true;
    }
    // Newton's differences at iteration 0, from the first on.
    std::vector<Polynomial> differences;
    for (Polynomial rest = last; rest.mentions(index_);) {
      rest = differenceOf(rest);
      differences.push_back(substituted(rest, index_, 0));
    }
    // Before it turns, it rises for as long as its difference is not negative.
    if (variant_ == 0 && differences.size() > 1 && differences.back().isConstant() && differences.back().constant() < 0)
      return holdThroughout(expr.composed(nextValues()) - expr);
    const bool rises = differences.size() > 1 &&
                       (differences.back().isConstant() ? differences.back().constant() > 0 : variant_ % 2 == 0);
    for (std::size_t order = rises ? 0 : 1; order < differences.size(); ++order)
      result_.guard.add(Constraint{rises ? differences[order] : -differences[order]});
    const bool isImplied = differences.empty() || rises ||
                           (differences.size() == 1 && differences[0].isConstant() && differences[0].constant() > 0);
    if (!isImplied)
      result_.guard.add(Constraint{last});
    return true;
  }

  [[nodiscard]] std::vector<Polynomial> nextValues() const {
    std::vector<Polynomial> values = identity(cycle_.count);
    std::ranges::copy(cycle_.values, values.begin());
    return values;
  }

  const Path& cycle_;
  std::vector<Polynomial> quotients_;
  int variant_;
  Var index_;
  /// The variables at the start of the iteration with that index.
  std::vector<Polynomial> closed_;
  Path result_;
  std::map<Rational, Var> symbols_;
  std::vector<Var> rests_;
};

/// A chosen variable that is at most a fraction of what moves, such as the quotient of `n / 2`, and that fraction.
std::optional<std::pair<Var, Polynomial>> quotientIn(const Path& cycle) {
  for (Var variable = cycle.arity; variable < cycle.count; ++variable) {
    for (const auto& [expr, isEquality] : cycle.guard.constraints()) {
      const Rational& slope = expr.linear().coefficient(variable);
      if (!expr.isLinear() || contains(cycle.counters, variable) || (isEquality ? slope.abs() <= 1 : slope >= -1))
        continue;
      const Polynomial end = Polynomial::variable(variable) - expr * (1 / slope);
      if (end.dimension() <= cycle.arity && any(indices(cycle.arity), [&](Var each) {
            return end.mentions(each) && cycle.values[each].mentions(variable);
          }))
        return std::pair(variable, end);
    }
  }
  return std::nullopt;
}

} // namespace

Path withChoicesMade(Path cycle, int variant, bool takesSmallSteps, Random& random) {
  cycle.chooseDetermined();
  for (Var variable = cycle.count; variable-- > cycle.arity;) {
    if (any(cycle.powers,
            [&](const Path::Power& power) { return power.symbol == variable || power.exponent.mentions(variable); }))
      continue;
    const bool isCounter = contains(cycle.counters, variable);
    std::vector<Polynomial> ends;
    std::optional<Polynomial> least;
    // A value that is chosen for the next iteration must also let that one start.
    std::vector<Constraint> limits = cycle.guard.constraints();
    for (const Constraint& limit : variant > 0 ? cycle.guard.constraints() : std::vector<Constraint>())
      if (limit.expr.dimension() <= cycle.arity && limit.expr.isLinear())
        limits.push_back({limit.expr.composed(cycle.values)});
    for (const auto& [expr, isEquality] : limits) {
      const Rational& slope = expr.linear().coefficient(variable);
      const Polynomial end = Polynomial::variable(variable) - expr * slope;
      if (slope.abs() != 1 || end.mentions(variable))
        continue;
      bool moves = false;
      end.forEachVariable(
          [&](Var used) { moves = moves || (used < cycle.arity && cycle.values[used] != Polynomial::variable(used)); });
      if (variant > 0 ? !end.isConstant() : moves && (!isCounter || slope < 0))
        ends.push_back(end);
      else if (variant == 0 && !isCounter && end.isConstant())
        least = end;
    }
    // A step of a constant size keeps the number of iterations linear.
    if (least && takesSmallSteps)
      ends.push_back(*least);
    // A parameter that is multiplied by 1 has a closed form.
    if (!isCounter && any(indices(cycle.arity), [&](Var each) {
          return cycle.values[each] == Polynomial::variable(each) * Polynomial::variable(variable);
        }))
      ends.emplace_back(1);
    if (variant > 0)
      std::ranges::rotate(ends, ends.begin() + static_cast<std::ptrdiff_t>(random() % (ends.size() + 1)));
    if (variant > 0 && random() % 4 == 0)
      ends.clear();
    for (const Polynomial& end : ends) {
      if (maybeSatisfiable(substituted(cycle.guard, variable, end), cycle.count)) {
        cycle.choose(variable, end);
        break;
      }
    }
  }
  cycle.chooseDetermined();
  return cycle;
}

std::optional<Path> accelerated(const std::shared_ptr<const Path>& cycle, int variant) {
  if (const auto quotient = cycle->powers.empty() ? quotientIn(*cycle) : std::nullopt) {
    Path exact = *cycle;
    exact.choose(quotient->first, quotient->second);
    if (auto loop = Accelerator(std::make_shared<const Path>(std::move(exact)), variant, {quotient->second}).run())
      return loop;
  }
  return Accelerator(cycle, variant).run();
}

} // namespace phasebound::lowerbound
