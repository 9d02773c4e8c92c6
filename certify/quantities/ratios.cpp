// The meter of a loop that goes on while 1 <= low <= high, where each iteration multiplies low by more than high. It is
// the logarithm of high/low, plus 1.
#include "certify/quantities/meters.hpp"
#include "core/recurrence/closed_form.hpp"

namespace phasebound::certify {
namespace {

struct Pace {
  /// An iteration multiplies low by at least this, and high by at most that.
  Rational low;
  Rational high;
  Rational base;
  /// So many iterations divide the ratio by the base.
  std::size_t iterations = 1;
};

/// Its functions are a low and a high end for each pace. With several, the loop goes on while any pair allows it.
class Ratio : public Meter {
public:
  Ratio(const Counting& counting, const Versions& versions, std::vector<Pace> paces, checker::Terms& terms)
      : Meter(counting, versions), paces_(std::move(paces)), terms_(terms) {}

  [[nodiscard]] bool isLogarithmic() const override { return true; }
  [[nodiscard]] Polynomial termAt(Node version) const override {
    return terms_.maximum(casesOf(functions.at(version)));
  }

  [[nodiscard]] Move moveOn(Leaf& leaf, std::size_t call) const override {
    if (!functions.contains(leaf.source))
      return Move::entered;
    const std::vector<Ends> own = endsOf(functions.at(leaf.source));
    const std::vector<Ends> next = endsOf(functionsAfter(leaf, call));
    const auto pairs = indices(own.size());
    if (all(pairs, [&](std::size_t i) { return falls(leaf, own[i], next[i]); }) &&
        any(own, [&](const Ends& ends) { return leaf.proves(ends.high - ends.low); }))
      return Move::counted;
    return all(pairs, [&](std::size_t i) { return stays(leaf, own[i], next[i]) || falls(leaf, own[i], next[i]); })
               ? Move::kept
               : Move::entered;
  }

  [[nodiscard]] Setting settingOn(const Leaf& leaf, std::size_t call) const override {
    Setting setting{.constant = 1, .isGreatestEnough = paces_.size() > 1};
    for (const Ends& ends : endsOf(functionsAfter(leaf, call)))
      setting.summands.emplace_back(ends.pace.iterations, logOf(ends.pace.base, ends.high, terms_));
    return setting;
  }

  void haveLeast(Leaf& leaf, bool isCounted, Prover& prover) const override {
    prover.haveAbove(casesOf(functions.at(leaf.source)));
    for (const Ends& ends : isCounted ? endsOf(functions.at(leaf.source)) : std::vector<Ends>()) {
      if (!leaf.proves(ends.high - ends.low))
        continue;
      prover.have(ends.low - 1);
      prover.have(isOn(ends) - 1);
      return haveLaw(ends, {ends.high}, {ends.low}, prover);
    }
  }

  void haveLeastAfter(const Leaf& leaf, std::size_t call, Prover& prover) const override {
    prover.haveAbove(casesOf(functionsAfter(leaf, call)));
  }

  void proveMove(Leaf& leaf, std::size_t call, const Polynomial& goal, Prover& prover) const override {
    const Move move = moveOn(leaf, call);
    const std::vector<Ends> next = endsOf(functionsAfter(leaf, call));
    for (const Ends& ends : next) {
      prover.have(1 - isOn(ends));
      haveLaw(ends, {ends.low}, {}, prover);
      if (move == Move::entered)
        haveLaw(ends, {ends.high}, {}, prover);
    }
    if (move != Move::entered)
      haveLeast(leaf, move == Move::counted, prover);
    prover.among(casesOf(functionsAfter(leaf, call)), [&](std::size_t i) {
      if (move == Move::entered || i == next.size())
        return prover.combine(goal);
      const Ends own = endsOf(functions.at(leaf.source))[i];
      prover.have(isOn(own) - isOn(next[i]));
      if (move == Move::counted || !stays(leaf, own, next[i]))
        return proveFall(own, next[i], goal, prover);
      haveLaw(own, {own.high}, {next[i].high}, prover);
      haveLaw(own, {next[i].low}, {own.low}, prover);
      prover.combine(goal);
    });
  }

private:
  struct Ends {
    Polynomial low;
    Polynomial high;
    Pace pace;
  };

  [[nodiscard]] std::vector<Ends> endsOf(const std::vector<Polynomial>& own) const {
    return mapped(indices(paces_.size()), [&](std::size_t i) { return Ends{own[2 * i], own[2 * i + 1], paces_[i]}; });
  }

  static bool falls(Leaf& leaf, const Ends& own, const Ends& next) {
    return leaf.proves(next.low - own.low * own.pace.low) && leaf.proves(own.high * own.pace.high - next.high) &&
           leaf.proves(own.low - 1);
  }

  static bool stays(Leaf& leaf, const Ends& own, const Ends& next) {
    return leaf.proves(next.low - own.low) && leaf.proves(own.high - next.high);
  }

  void proveFall(const Ends& own, const Ends& next, const Polynomial& goal, Prover& prover) const {
    const Pace& pace = own.pace;
    // The logarithm of a number below 1 is 0, so a factor stands on the side where it is above.
    const auto times = [&](const Rational& factor) { return std::vector<Polynomial>(pace.iterations, factor); };
    std::vector<Polynomial> gains = times(pace.low);
    append(gains, times(1 / pace.high));
    prover.haveLaw({.base = pace.base, .distance = 1, .greater = gains, .lesser = times(pace.high)});
    haveLaw(own, {next.low}, {own.low, pace.low}, prover);
    const auto inCase = [&](bool goesOn) {
      if (goesOn) {
        haveLaw(own, {own.high, pace.high}, {next.high, 1 / pace.high}, prover);
      } else {
        prover.have(-isOn(next));
        haveLaw(own, {}, {next.high}, prover);
      }
      prover.combine(goal);
    };
    pace.high >= 1 ? inCase(true) : prover.split(next.high - 1, inCase);
  }

  [[nodiscard]] Polynomial isOn(const Ends& ends) const { return terms_.step(ends.high - 1); }

  /// The last is 0.
  [[nodiscard]] std::vector<Polynomial> casesOf(const std::vector<Polynomial>& own) const {
    std::vector<Polynomial> cases = mapped(endsOf(own), [&](const Ends& ends) {
      const Rational& base = ends.pace.base;
      const Polynomial gap = logOf(base, ends.high, terms_).term - logOf(base, ends.low, terms_).term;
      return isOn(ends) + gap * Rational(ends.pace.iterations);
    });
    cases.emplace_back(0);
    return cases;
  }

  static void haveLaw(const Ends& ends, std::vector<Polynomial> greater, std::vector<Polynomial> lesser,
                      Prover& prover) {
    prover.haveLaw({.base = ends.pace.base, .greater = std::move(greater), .lesser = std::move(lesser)});
  }

  std::vector<Pace> paces_;
  checker::Terms& terms_;
};

/// With the base that gives the least count, or with its own if there is none.
Pace paceOf(const Rational& low, const Rational& high, const std::vector<Rational>& bases) {
  constexpr std::size_t mostIterations = 8;
  for (std::size_t iterations = 1; iterations <= mostIterations; ++iterations)
    for (auto base = bases.rbegin(); base != bases.rend(); ++base)
      if ((low / high).pow(iterations) >= *base)
        return {.low = low, .high = high, .base = *base, .iterations = iterations};
  return {low, high, low / high};
}

std::size_t countedBy(const Meter& meter, Leaves& leaves) {
  std::size_t count = 0;
  for (auto& [edge, leaf] : leaves)
    for (std::size_t call = 0; call < leaf.targets.size(); ++call)
      count +=
          meter.functions.contains(leaf.targets[call]) && meter.moveOn(leaf, call) == Meter::Move::counted ? 1U : 0U;
  return count;
}

/// The functions and paces of a Ratio.
struct Race {
  std::vector<Polynomial> ends;
  std::vector<Pace> paces;
};

/// A tested polynomial is a sum of parts that each iteration multiplies by constants. It stays at least 0 only while
/// the others outweigh the fastest, if that is negative.
Race raceOf(Node version, const Polynomial& tested, const Versions& versions, const std::vector<Rational>& bases,
            checker::Terms& terms) {
  const std::vector<Polynomial> update = updateAt(version, versions);
  const auto orbit = update.empty() ? std::nullopt : Orbit::of(tested, update);
  const auto form = orbit && orbit->warmUp() == 0 && orbit->period() == 1U ? orbit->closedForm(0, 1) : std::nullopt;
  if (!form || form->size() < 2 || any(*form, [](const Summand& summand) { return summand.power > 0; }))
    return {};
  const auto parts = mapped(*form, [&](const Summand& summand) {
    return summand.coefficient.renamed(versions.shapeOf(version).parameters) *
           (*form)[0].coefficient.commonDenominator();
  });
  Polynomial others;
  for (std::size_t i = 1; i < parts.size(); ++i)
    others += terms.nat(parts[i]);
  return {{-parts[0], others}, {paceOf((*form)[0].base, (*form)[1].base, bases)}};
}

/// One for each test that ends some iterations, and one for all of them if that ends more.
Meters closedFormRatios(Node version, const std::vector<Polynomial>& tested, const Versions& versions, Leaves& leaves,
                        const std::vector<Rational>& bases, checker::Terms& terms) {
  Meters meters;
  std::size_t most = 0;
  const auto addIfAbove = [&](const Race& race, std::size_t least) {
    auto meter = std::make_unique<Ratio>(Counting(), versions, race.paces, terms);
    meter->functions[version] = race.ends;
    const std::size_t count = race.paces.empty() ? 0 : countedBy(*meter, leaves);
    if (count <= least)
      return false;
    most = std::max(most, count);
    meters.push_back(std::move(meter));
    return true;
  };
  Race joint;
  for (const Polynomial& each : tested) {
    if (const Race race = raceOf(version, each, versions, bases, terms); addIfAbove(race, 0)) {
      append(joint.ends, race.ends);
      append(joint.paces, race.paces);
    }
  }
  if (meters.size() > 1)
    addIfAbove(joint, most);
  return meters;
}

} // namespace

std::vector<Polynomial> updateAt(Node version, const Versions& versions) {
  std::vector<Polynomial> update;
  for (const Edge& edge : versions.system.edges) {
    if (edge.source != version || edge.calls.size() != 1 || edge.calls[0].target != version)
      continue;
    if (update.empty())
      update = edge.calls[0].arguments;
    for (Var i = 0; i < edge.arity; ++i)
      if (update[i] != edge.calls[0].arguments[i] || update[i].dimension() > edge.arity)
        update[i] = Polynomial::variable(edge.arity + i);
  }
  return update;
}

Meters ratiosFor(const Counting& counting, const Versions& versions, Leaves& leaves, const std::vector<Rational>& bases,
                 checker::Terms& terms) {
  Meters meters;
  if (counting.rule == "closed-form") {
    for (const auto& [version, tested] : counting.functions)
      std::ranges::move(closedFormRatios(version, tested, versions, leaves, bases, terms), std::back_inserter(meters));
    return meters;
  }
  if (!all(counting.functions, [](const auto& each) { return each.second.size() == 2; }))
    return meters;
  constexpr int greatestFactor = 9;
  std::size_t most = 0;
  for (const Rational& ratio : counting.bases.empty() ? std::vector<Rational>{2, Rational(4) / 3} : counting.bases) {
    for (int factor = 0; factor <= greatestFactor; ++factor) {
      const Rational low = factor == 0 ? ratio : factor;
      auto meter = std::make_unique<Ratio>(counting, versions, std::vector{paceOf(low, low / ratio, bases)}, terms);
      if (const std::size_t count = countedBy(*meter, leaves); count > most) {
        most = count;
        meters.clear();
        meters.push_back(std::move(meter));
      }
    }
  }
  return meters;
}

} // namespace phasebound::certify
