#include "frontend/c/integers/conditions.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/support/effort.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/integers/probe.hpp"
#include "frontend/run/interpreter.hpp"

namespace phasebound::frontend::c {
namespace {

using Constraints = std::vector<Constraint>;

constexpr std::size_t sampleCount = 64;
constexpr std::ptrdiff_t leastSamplesMet = 6;
constexpr std::size_t mostIterations = 4;
constexpr std::size_t mostInputsOrdered = 4;

Constraints operator+(Constraints a, const Constraints& b) {
  append(a, b);
  return a;
}

class Search {
public:
  Search(const PlainGraph& plain, Wraps wraps) : plain_(plain), watched_(std::move(wraps)) {}

  Constraints run() && {
    for (std::size_t iteration = 0; iteration < mostIterations && !watched_.empty(); ++iteration) {
      Wraps stubborn;
      for (const Breach& breach : breachesOf(plain_, watched_, allowed_, Guard(found_)))
        if (!exclude(breach))
          stubborn.insert(breach.wrap);
      if (stubborn.empty())
        break;
      if (attempt(effort::wrapConditions, [&] { return guess(stubborn); }).value_or(false))
        continue;
      for (const Wrap& wrap : stubborn) {
        watched_.erase(wrap);
        allowed_.insert(wrap);
      }
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] std::ptrdiff_t samplesMeeting(const Constraints& further) const {
    const Guard guard(found_ + further);
    return std::ranges::count_if(samples_, [&](const Point& point) { return guard.holdsAt(point); });
  }

  /// Denies the one thing that the breach needs which usual inputs have least.
  bool exclude(const Breach& breach) {
    const Constraints needs = breach.inputs.constraints();
    if (!maybeSatisfiable(Guard(found_ + needs), plain_.graph.parameters.size()))
      return true;
    Constraints denials;
    for (const auto& [expr, isEquality] : needs) {
      denials.push_back({-expr - 1});
      if (isEquality)
        denials.push_back({expr - 1});
    }
    const auto best = std::ranges::max_element(denials, {}, [&](const Constraint& denial) {
      return std::pair(samplesMeeting({denial}), denial.expr.degree());
    });
    if (best == denials.end() || samplesMeeting({*best}) < leastSamplesMet)
      return false;
    found_.push_back(*best);
    return true;
  }

  /// All inputs are positive, or so small that their sums or products fit, or one is at most another.
  [[nodiscard]] std::vector<Constraints> guesses(const Wraps& wraps) const {
    const std::vector<bool> isRelevant = plain_.graph.loopVariables();
    const std::vector<Var>& parameters = plain_.graph.parameters;
    const auto inputs = filtered(indices(parameters.size()), [&](Var i) { return isRelevant[parameters[i]]; });
    std::size_t bits = plain_.sites[wraps.begin()->site].type.bits;
    for (const Wrap& wrap : wraps)
      bits = std::min(bits, plain_.sites[wrap.site].type.bits);
    std::vector<Constraints> result{mapped(inputs, [](Var i) { return Constraint{Polynomial::variable(i) - 1}; })};
    for (const std::size_t width : {bits - 1, bits / 2, bits / 3}) {
      const Rational most = Rational(2).pow(width) - 2;
      Constraints& box = result.emplace_back();
      for (const Var i : inputs) {
        const IntegerType& type = plain_.types[parameters[i]];
        append(box, within(Polynomial::variable(i), {type.isUnsigned ? std::nullopt : std::optional<Rational>(0),
                                                     most < type.greatest() ? std::optional(most) : std::nullopt}));
      }
    }
    for (const Var i : inputs.size() <= mostInputsOrdered ? inputs : std::vector<Var>())
      for (const Var j : inputs)
        if (i != j)
          result.push_back({{Polynomial::variable(j) - Polynomial::variable(i)}});
    return result;
  }

  [[nodiscard]] std::size_t reachedUnder(const Constraints& further, const Wraps& wraps) const {
    Wraps reached;
    for (const Breach& breach : breachesOf(plain_, wraps, allowed_, Guard(found_ + further)))
      reached.insert(breach.wrap);
    return reached.size();
  }

  bool guess(const Wraps& wraps) {
    for (Constraints guess : guesses(wraps)) {
      if (guess.empty() || samplesMeeting(guess) < leastSamplesMet)
        continue;
      const std::size_t reached = reachedUnder(guess, wraps);
      if (reached == wraps.size())
        continue;
      for (std::size_t i = guess.size(); i-- > 0 && guess.size() > 1;) {
        Constraints fewer = guess;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
        if (reachedUnder(fewer, wraps) <= reached)
          guess = std::move(fewer);
      }
      append(found_, guess);
      return true;
    }
    return false;
  }

  const PlainGraph& plain_;
  const std::vector<Point> samples_ = usualInputs(plain_);
  Wraps watched_;
  Wraps allowed_;
  Constraints found_;
};

} // namespace

std::vector<Constraint> conditionsAgainst(const PlainGraph& plain, const Wraps& wraps) {
  return Guard(Search(plain, wraps).run()).constraints();
}

std::vector<Point> usualInputs(const PlainGraph& plain) {
  constexpr int greatest = 100;
  Random random;
  return mapped(indices(sampleCount), [&](std::size_t) {
    return mapped(plain.graph.parameters, [&](Var input) {
      const IntegerType& type = plain.types[input];
      const Rational value = randomBetween(random, 1, greatest);
      return value <= type.greatest() ? value : core::remainder(value, type.greatest() + 1);
    });
  });
}

} // namespace phasebound::frontend::c
