#include "certify/quantities/fuel.hpp"

namespace phasebound::certify {
namespace {

Polynomial binomial(const Polynomial& top, std::size_t count) {
  Polynomial result = 1;
  for (std::size_t i = 0; i < count; ++i)
    result = result * (top - Rational(i)) * (1 / Rational(i + 1));
  return result;
}

/// Proves a polynomial in `variable`, from the fact that this is at least `least`, which has the number `fact`.
void proveFrom(const Polynomial& goal, Var variable, const Rational& least, std::size_t fact, Prover& prover) {
  const Polynomial own = Polynomial::variable(variable);
  const auto shifted = withTerms(goal, [&](Var) { return own + least; }).terms();
  if (all(shifted, [](const auto& term) { return term.second >= 0; }))
    return prover.finish(mapped(shifted, [&](const auto& term) {
      return checker::Step::Product{term.second, std::vector(degreeOf(term.first), fact)};
    }));
  prover.write({.kind = StepKind::split, .term = prover.context.terms.text(own - least - 1)});
  const std::size_t side = prover.context.facts.size();
  {
    const checker::Context::Scope scope(prover.context);
    prover.context.decide(own - least - 1, true);
    proveFrom(goal, variable, least + 1, side, prover);
  }
  prover.finish({}, {{fact, side}});
}

/// `known` is a fact, and a variable less a constant.
std::size_t haveFrom(const Polynomial& goal, const Polynomial& known, Prover& prover) {
  const std::size_t fact = prover.have(known);
  return prover.have(goal, [&] { proveFrom(goal, known.dimension() - 1, -known.constant(), fact, prover); });
}

} // namespace

Fuel::Fuel(const Counting& counting, const Versions& versions, std::size_t slot, Rational least)
    : Meter(counting, versions), least_(std::move(least)) {
  for (const auto& each : functions)
    variables_[each.first] = versions.shapeOf(each.first).variables - 1 - slot;
}

Meter::Move Fuel::moveOn(Leaf& leaf, std::size_t call) const {
  const auto holds = [&](const Polynomial& goal) { return leaf.proves(goal); };
  if (!functions.contains(leaf.source))
    return Move::entered;
  if (holds(functions.at(leaf.source).back() - least_) && all(fallsOn(leaf, call, true), holds))
    return Move::counted;
  return all(fallsOn(leaf, call, false), holds) ? Move::kept : Move::entered;
}

Meter::Setting Fuel::settingOn(const Leaf& leaf, std::size_t call) const {
  const auto phases = functionsAfter(leaf, call);
  Setting setting{Rational(2 * phases.size() - 2)};
  for (std::size_t i = 0; i < phases.size(); ++i)
    setting.summands.emplace_back(phases.size() - i, peakOf({phases[i]}, leaf.terms));
  return setting;
}

void Fuel::setSpare(Leaf& leaf, std::size_t call, Var& next) const {
  const Move move = moveOn(leaf, call);
  leaf.folds[call].values[variables_.at(leaf.targets[call])] =
      move == Move::entered ? Polynomial::variable(next++) + shiftOn(leaf)
                            : termAt(leaf.source) - (move == Move::counted ? 1 : 0);
}

std::vector<Polynomial> Fuel::ghostFactsAt(Node version) const {
  return {termAt(version), roomOf(termAt(version), functions.at(version))};
}

void Fuel::prepareFold(Leaf& leaf, std::size_t call, Prover& prover) const {
  const Move move = moveOn(leaf, call);
  const Polynomial left = leaf.after(termAt(leaf.targets[call]), call);
  if (move == Move::entered)
    return enter(leaf, left, functionsAfter(leaf, call), prover);
  haveLeast(leaf, move == Move::counted, prover);
  prover.have(roomOf(left, functionsAfter(leaf, call)), [&] {
    const auto falls = fallsOn(leaf, call, move == Move::counted);
    std::vector<checker::Step::Product> products{{1, {prover.have(ghostFactsAt(leaf.source)[1])}}};
    for (std::size_t j = 0; j < falls.size(); ++j)
      products.push_back({1, {haveFrom(binomial(left, j), left, prover), prover.have(falls[falls.size() - 1 - j])}});
    prover.finish(std::move(products));
  });
}

void Fuel::haveLeast(Leaf& leaf, bool isCounted, Prover& prover) const {
  if (!isCounted)
    return;
  const Polynomial iterations = termAt(leaf.source);
  prover.have(iterations - 1, [&] {
    const std::size_t last = prover.have(functions.at(leaf.source).back() - least_);
    const auto facts = mapped(ghostFactsAt(leaf.source), [&](const Polynomial& fact) { return prover.have(fact); });
    prover.write({.kind = StepKind::split, .term = leaf.terms.text(iterations - 1)});
    const std::size_t side = prover.context.facts.size();
    prover.finish({{1, {side}}});
    prover.write({.kind = StepKind::absurd});
    prover.finish({{1 / least_, {last}}, {1 / least_, {facts[1]}}}, {{facts[0], side}});
  });
}

void Fuel::proveMove(Leaf& leaf, std::size_t call, const Polynomial& goal, Prover& prover) const {
  for (const Polynomial& phase : functionsAfter(leaf, call))
    prover.have(peakOf({phase}, leaf.terms).term - leaf.terms.nat(phase));
  prover.combine(goal);
}

Polynomial Fuel::roomOf(const Polynomial& iterations, const std::vector<Polynomial>& phases) {
  Polynomial room = binomial(iterations, phases.size());
  for (std::size_t j = 0; j < phases.size(); ++j)
    room += -binomial(iterations, j) * phases[phases.size() - 1 - j];
  return room;
}

std::vector<Polynomial> Fuel::fallsOn(const Leaf& leaf, std::size_t call, bool isCounted) const {
  const std::vector<Polynomial>& before = functions.at(leaf.source);
  const std::vector<Polynomial> after = functionsAfter(leaf, call);
  return mapped(indices(before.size()), [&](std::size_t i) {
    return before[i] - after[i] + (!isCounted ? 0 : i == 0 ? -1 : before[i - 1]);
  });
}

// From r >= 2d - 2 on, C(r, j)/(j + 1) rises with j up to d - 1.
void Fuel::enter(const Leaf& /*leaf*/, const Polynomial& iterations, const std::vector<Polynomial>& phases,
                 Prover& prover) const {
  checker::Terms& terms = prover.context.terms;
  const std::size_t depth = phases.size();
  const Rational least = 2 * depth - 2;
  Polynomial sum;
  for (std::size_t i = 0; i < depth; ++i)
    sum += terms.nat(phases[i]) * Rational(depth - i);
  prover.write({.kind = StepKind::floor, .term = terms.text(sum + least)});
  append(prover.context.facts, checker::floorFacts(sum + least, iterations.dimension() - 1, terms));
  for (const Polynomial& phase : phases)
    prover.have(terms.nat(phase));
  const Polynomial spare = iterations - least;
  prover.have(spare, [&] {
    prover.write({.kind = StepKind::split, .term = terms.text(spare)});
    prover.finish({{1, {prover.context.facts.size()}}});
    prover.context.decide(spare, false);
    prover.write({.kind = StepKind::absurd});
    prover.combine(-1);
  });
  prover.have(iterations, [&] { prover.combine(iterations); });
  prover.have(roomOf(iterations, phases), [&] {
    const Polynomial top = binomial(iterations, depth - 1) * (1 / Rational(depth));
    const Polynomial excess = iterations - Rational(depth - 1) - sum;
    std::vector<checker::Step::Product> products{
        {1, {prover.have(excess, [&] { prover.combine(excess); }), haveFrom(top, spare, prover)}}};
    for (std::size_t j = 0; j < depth; ++j) {
      const Polynomial& phase = phases[depth - 1 - j];
      const Polynomial own = binomial(iterations, j);
      products.push_back({1, {haveFrom(top * Rational(j + 1) - own, spare, prover), prover.have(terms.nat(phase))}});
      products.push_back({1, {haveFrom(own, spare, prover), prover.have(terms.nat(phase) - phase)}});
    }
    prover.finish(std::move(products));
  });
}

} // namespace phasebound::certify
