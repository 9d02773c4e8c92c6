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

class Ratio : public Meter {
public:
  Ratio(const Counting& counting, const Versions& versions, Pace pace, checker::Terms& terms)
      : Meter(counting, versions), pace_(std::move(pace)), terms_(terms) {}

  [[nodiscard]] bool isLogarithmic() const override { return true; }
  [[nodiscard]] Polynomial termAt(Node version) const override {
    return terms_.maximum(casesOf(functions.at(version)));
  }

  [[nodiscard]] Move moveOn(Leaf& leaf, std::size_t call) const override {
    if (!functions.contains(leaf.source))
      return Move::entered;
    const std::vector<Polynomial>& own = functions.at(leaf.source);
    const std::vector<Polynomial> next = functionsAfter(leaf, call);
    if (leaf.proves(next[0] - own[0] * pace_.low) && leaf.proves(own[1] * pace_.high - next[1]) &&
        leaf.proves(own[1] - own[0]) && leaf.proves(own[0] - 1))
      return Move::counted;
    return leaf.proves(next[0] - own[0]) && leaf.proves(own[1] - next[1]) ? Move::kept : Move::entered;
  }

  [[nodiscard]] Setting settingOn(const Leaf& leaf, std::size_t call) const override {
    return {1, {{pace_.iterations, logOf(pace_.base, functionsAfter(leaf, call)[1], terms_)}}};
  }

  void haveLeast(const Leaf& leaf, bool isCounted, Prover& prover) const override {
    const std::vector<Polynomial>& own = functions.at(leaf.source);
    prover.haveAbove(casesOf(own));
    if (!isCounted)
      return;
    prover.have(own[0] - 1);
    prover.have(isOn(own) - 1);
    haveLaw({own[1]}, {own[0]}, prover);
  }

  void haveLeastAfter(const Leaf& leaf, std::size_t call, Prover& prover) const override {
    prover.haveAbove(casesOf(functionsAfter(leaf, call)));
  }

  void proveMove(Leaf& leaf, std::size_t call, const Polynomial& goal, Prover& prover) const override {
    const Move move = moveOn(leaf, call);
    const std::vector<Polynomial> next = functionsAfter(leaf, call);
    const auto conclude = [&] { prover.among(casesOf(next), [&](std::size_t) { prover.combine(goal); }); };
    prover.have(1 - isOn(next));
    haveLaw({next[0]}, {}, prover);
    if (move == Move::entered) {
      haveLaw({next[1]}, {}, prover);
      return conclude();
    }
    const std::vector<Polynomial>& own = functions.at(leaf.source);
    haveLeast(leaf, move == Move::counted, prover);
    if (move == Move::kept) {
      prover.have(isOn(own) - isOn(next));
      haveLaw({own[1]}, {next[1]}, prover);
      haveLaw({next[0]}, {own[0]}, prover);
      return conclude();
    }
    // The logarithm of a number below 1 is 0, so a factor stands on the side where it is above.
    const auto times = [&](const Rational& factor) { return std::vector<Polynomial>(pace_.iterations, factor); };
    std::vector<Polynomial> gains = times(pace_.low);
    append(gains, times(1 / pace_.high));
    prover.haveLaw({.base = pace_.base, .distance = 1, .greater = gains, .lesser = times(pace_.high)});
    haveLaw({next[0]}, {own[0], pace_.low}, prover);
    const auto inCase = [&](bool goesOn) {
      if (goesOn) {
        haveLaw({own[1], pace_.high}, {next[1], 1 / pace_.high}, prover);
      } else {
        prover.have(-isOn(next));
        haveLaw({}, {next[1]}, prover);
      }
      conclude();
    };
    pace_.high >= 1 ? inCase(true) : prover.split(next[1] - 1, inCase);
  }

private:
  [[nodiscard]] Polynomial isOn(const std::vector<Polynomial>& ends) const { return terms_.step(ends[1] - 1); }

  [[nodiscard]] std::vector<Polynomial> casesOf(const std::vector<Polynomial>& ends) const {
    const Polynomial gap = logOf(pace_.base, ends[1], terms_).term - logOf(pace_.base, ends[0], terms_).term;
    return {isOn(ends) + gap * Rational(pace_.iterations), 0};
  }

  void haveLaw(std::vector<Polynomial> greater, std::vector<Polynomial> lesser, Prover& prover) const {
    prover.haveLaw({.base = pace_.base, .greater = std::move(greater), .lesser = std::move(lesser)});
  }

  Pace pace_;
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

/// A tested polynomial is a sum of parts that each iteration multiplies by constants. It stays at least 0 only while
/// the others outweigh the fastest, if that is negative.
std::unique_ptr<Meter> closedFormRatio(Node version, const Polynomial& tested, const Versions& versions,
                                       const std::vector<Rational>& bases, checker::Terms& terms) {
  const std::vector<Polynomial> update = updateAt(version, versions);
  const auto orbit = update.empty() ? std::nullopt : Orbit::of(tested, update);
  const auto form = orbit && orbit->warmUp() == 0 && orbit->period() == 1U ? orbit->closedForm(0, 1) : std::nullopt;
  if (!form || form->size() < 2 || any(*form, [](const Summand& summand) { return summand.power > 0; }))
    return nullptr;
  auto meter = std::make_unique<Ratio>(Counting(), versions, paceOf((*form)[0].base, (*form)[1].base, bases), terms);
  const auto parts = mapped(*form, [&](const Summand& summand) {
    return summand.coefficient.renamed(versions.shapeOf(version).parameters) *
           (*form)[0].coefficient.commonDenominator();
  });
  Polynomial others;
  for (std::size_t i = 1; i < parts.size(); ++i)
    others += terms.nat(parts[i]);
  meter->functions[version] = {-parts[0], others};
  return meter;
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
      for (const Polynomial& each : tested)
        if (auto meter = closedFormRatio(version, each, versions, bases, terms); meter && countedBy(*meter, leaves) > 0)
          meters.push_back(std::move(meter));
    return meters;
  }
  if (!all(counting.functions, [](const auto& each) { return each.second.size() == 2; }))
    return meters;
  constexpr int greatestFactor = 9;
  std::size_t most = 0;
  for (const Rational& ratio : counting.bases.empty() ? std::vector<Rational>{2, Rational(4) / 3} : counting.bases) {
    for (int factor = 0; factor <= greatestFactor; ++factor) {
      const Rational low = factor == 0 ? ratio : factor;
      auto meter = std::make_unique<Ratio>(counting, versions, paceOf(low, low / ratio, bases), terms);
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
