#include "certify/quantities/estimates.hpp"

#include "core/polyhedra/handelman.hpp"

#include <ranges>

namespace phasebound::certify {
namespace {

constexpr int farthestLog = 12;

bool hasProducts(const Quantity& quantity) {
  return quantity.kind == Quantity::Kind::peak && !all(quantity.operands, &Polynomial::isLinear);
}

/// The products of an operand as products of peaks of single variables, and the peak of its linear part. `name` gives
/// the variable of each peak.
Polynomial productsAbove(const Polynomial& operand, checker::Terms& terms,
                         const std::function<Polynomial(Quantity)>& name) {
  Polynomial sum = name(peakOf({operand.linear()}, terms));
  for (const auto& [monomial, coefficient] : operand.products()) {
    const auto odd = std::ranges::count_if(monomial, [](const auto& factor) { return factor.second % 2 == 1; });
    if (odd == 0 && coefficient < 0)
      continue;
    Polynomial product = coefficient.abs();
    for (const auto& [variable, exponent] : monomial) {
      const Polynomial own = Polynomial::variable(variable) * Rational(coefficient.sign());
      const bool setsSign = odd == 1 && exponent % 2 == 1;
      product = product * name(peakOf(setsSign ? std::vector{own} : std::vector{own, -own}, terms)).pow(exponent);
    }
    sum += product;
  }
  return sum;
}

/// Its steps do not count.
std::size_t degreeIn(const Polynomial& term) {
  std::size_t degree = 0;
  for (const auto& each : term.terms())
    degree = std::max(degree, degreeOf({each.first.begin(), each.first.lower_bound(checker::firstSymbol)}));
  return degree;
}

} // namespace

Quantity Ledger::debtFor(const Quantity& quantity, std::size_t call) const {
  Quantity debt = quantity;
  debt.before = quantity.operands;
  debt.term = leaf.after(quantity.term, call);
  for (Polynomial& operand : debt.operands)
    operand = leaf.after(operand, call);
  return debt;
}

std::vector<Quantity> Ledger::partsOf(const Quantity& debt, std::size_t call) {
  std::vector<Quantity> parts;
  if (debt.meter != nullptr && debt.meter->moveOn(leaf, call) == Meter::Move::entered)
    parts = mapped(debt.meter->settingOn(leaf, call).summands, [](const auto& summand) { return summand.second; });
  const Quantity whole = withSizes(debt).value_or(debt);
  for (const Polynomial& operand : hasProducts(whole) ? whole.operands : std::vector<Polynomial>())
    (void)productsAbove(operand, leaf.terms, [&](Quantity part) {
      parts.push_back(std::move(part));
      return Polynomial(1);
    });
  return parts;
}

Var Ledger::addDebt(Quantity debt, std::size_t call) {
  debts_.push_back({std::move(debt), call});
  return 2 * debts_.size() - 1;
}

Rational Ledger::leastExponentOf(const Quantity& power) {
  return std::clamp((-leaf.greatest(-power.operands[0].linear()).value_or(0)).floor(), Rational(0),
                    Rational(checker::greatestExponent));
}

const Rational& Ledger::leastOf(std::size_t position) {
  if (least_.contains(position))
    return least_[position];
  const Quantity& own = own_[position];
  if (own.kind == Quantity::Kind::power)
    return least_[position] = checker::wholePower(own.base, leastExponentOf(own)).value_or(1) - 1;
  Rational least;
  for (const Polynomial& operand : own.kind == Quantity::Kind::peak ? own.operands : std::vector<Polynomial>())
    least = std::max(least, -leaf.greatest(-operand.linear()).value_or(0));
  for (std::size_t call = 0; own.meter != nullptr && call < leaf.targets.size(); ++call)
    if (own.meter->functions.contains(leaf.targets[call]) && own.meter->moveOn(leaf, call) == Meter::Move::counted)
      least = 1;
  return least_[position] = least;
}

Polynomial Ledger::held(std::size_t position) {
  return Polynomial::variable(2 * position) + leastOf(position);
}

Polynomial Ledger::termOf(const Polynomial& polynomial) {
  return withTerms(polynomial, [&](Var variable) {
    return isDebt(variable) ? debts_[variable / 2].quantity.term : own_[variable / 2].term - leastOf(variable / 2);
  });
}

std::size_t Ledger::have(Var variable, Prover& prover) {
  const Polynomial fact = termOf(Polynomial::variable(variable));
  if (const auto known = positionOf(prover.context.facts, fact))
    return *known;
  const Quantity& quantity = isDebt(variable) ? debts_[variable / 2].quantity : own_[variable / 2];
  const Rational least = (quantity.term - fact).constant();
  if (quantity.kind == Quantity::Kind::power) {
    prover.haveLaw({.kind = checker::RealSymbol::Kind::power,
                    .base = quantity.base,
                    .distance = isDebt(variable) ? 0 : leastExponentOf(quantity),
                    .greater = {leaf.terms.nat(quantity.operands[0])}});
    return prover.have(fact, [&] { prover.combine(fact); });
  }
  if (quantity.meter == nullptr)
    haveOperands(quantity, prover);
  else if (isDebt(variable))
    quantity.meter->haveLeastAfter(leaf, debts_[variable / 2].call, prover);
  else
    quantity.meter->haveLeast(leaf, least > 0, prover);
  return prover.have(fact, [&] {
    const auto highest = std::ranges::find_if(quantity.operands, [&](const Polynomial& operand) {
      return least > 0 && leaf.greatest(-operand.linear()) == -least;
    });
    if (highest == quantity.operands.end())
      return prover.combine(fact);
    const std::size_t lesser = prover.have(*highest - least);
    prover.finish({{1, {lesser}}, {1, {prover.have(quantity.term - *highest)}}});
  });
}

const std::vector<Estimate>& Ledger::estimatesOf(Var debt) {
  Debt& own = debts_[debt / 2];
  if (!own.estimates && own.quantity.kind == Quantity::Kind::root) {
    own.estimates.emplace();
    if (const auto position = positionOf(mapped(own_, &Quantity::term), own.quantity.term))
      own.estimates->push_back({held(*position)});
  }
  if (const auto sized = own.estimates ? std::nullopt : withSizes(own.quantity)) {
    own.estimates = ofPeak(own.quantity);
    own.estimates->push_back(bySizes(own.quantity, *sized));
  }
  if (!own.estimates) {
    const Quantity& quantity = own.quantity;
    own.estimates = quantity.term.isConstant()               ? std::vector<Estimate>{{quantity.term}}
                    : quantity.kind == Quantity::Kind::power ? ofPower(quantity)
                    : quantity.meter != nullptr              ? ofMeter(own)
                    : quantity.kind == Quantity::Kind::log   ? ofLog(quantity)
                    : hasProducts(quantity)                  ? std::vector{ofProducts(quantity)}
                                                             : ofPeak(quantity);
  }
  return *own.estimates;
}

std::vector<Estimate> Ledger::ofMeter(const Debt& debt) {
  const Meter* meter = debt.quantity.meter;
  const Meter::Move move = meter->moveOn(leaf, debt.call);
  Polynomial above;
  std::vector<Estimate> estimates;
  if (move == Meter::Move::entered) {
    const Meter::Setting setting = meter->settingOn(leaf, debt.call);
    for (std::size_t position = 0; setting.isGreatestEnough && position < own_.size(); ++position)
      if (auto estimate = byMaximum(debt, setting, position))
        estimates.push_back(std::move(*estimate));
    above = setting.constant;
    for (const auto& [factor, quantity] : setting.summands)
      above += LinearExpr::variable(addDebt(quantity, debt.call), factor);
  } else {
    above = held(static_cast<std::size_t>(std::ranges::find(own_, meter, &Quantity::meter) - own_.begin())) -
            (move == Meter::Move::counted ? 1 : 0);
  }
  estimates.push_back({above, [this, meter, call = debt.call](const Polynomial& goal, Prover& prover) {
                         meter->proveMove(leaf, call, goal, prover);
                       }});
  return estimates;
}

/// By the claim's maximum at `position`, if each logarithm of the setting is within a constant of one of its parts.
std::optional<Estimate> Ledger::byMaximum(const Debt& debt, const Meter::Setting& setting, std::size_t position) {
  const Quantity& maximum = own_[position];
  std::vector<std::pair<Polynomial, Estimate>> lemmas;
  Rational gap;
  for (const auto& summand : setting.summands) {
    const Rational& factor = summand.first;
    const auto isInPart = [&](const Estimate& estimate) {
      const auto& terms = estimate.above.linear().terms();
      return terms.size() == 1 && any(maximum.compoundParts, [&](const Polynomial& part) {
               return part.linear().coefficient(terms[0].variable / 2) >= factor * terms[0].coefficient;
             });
    };
    const std::vector<Estimate> estimates = filtered(ofLog(summand.second), isInPart);
    if (estimates.empty())
      return std::nullopt;
    gap = std::max(gap, estimates[0].above.constant() * factor);
    lemmas.emplace_back(termOf(estimates[0].above) - summand.second.term, estimates[0]);
  }
  const auto prove = [this, &debt, &maximum, lemmas](const Polynomial& goal, Prover& prover) {
    for (const auto& lemma : lemmas) {
      lemma.second.above.forEachVariable([&](Var variable) { have(variable, prover); });
      prover.have(lemma.first, [&] { lemma.second.prove(lemma.first, prover); });
    }
    prover.haveAbove(maximum.parts);
    debt.quantity.meter->proveMove(leaf, debt.call, goal, prover);
  };
  return Estimate{held(position) + setting.constant + gap, prove};
}

/// By each power of the node whose exponent is within a constant of the debt's.
std::vector<Estimate> Ledger::ofPower(const Quantity& debt) {
  std::vector<Estimate> estimates;
  const LinearExpr& owed = debt.operands[0].linear();
  const auto add = [&](const Polynomial& series, const LinearExpr& exponent) {
    const auto gap = leaf.greatest(owed - exponent);
    if (!gap)
      return;
    const Rational atZero = std::min(leaf.greatest(-exponent).value_or(0), Rational(0));
    const Rational rise = std::max({*gap, atZero, Rational(-checker::greatestExponent)}).ceil();
    const auto factor = checker::wholePower(debt.base, rise);
    if (!factor)
      return;
    const checker::GrowthLaw law{.kind = checker::RealSymbol::Kind::power,
                                 .base = debt.base,
                                 .distance = -rise,
                                 .greater = {leaf.terms.nat(exponent)},
                                 .lesser = {leaf.terms.nat(owed)}};
    estimates.push_back({(series + 1) * *factor - 1, [law](const Polynomial& goal, Prover& prover) {
                           prover.haveLaw(law);
                           prover.combine(goal);
                         }});
  };
  add(0, 0);
  for (std::size_t i = 0; i < own_.size(); ++i)
    if (own_[i].kind == Quantity::Kind::power && own_[i].base == debt.base)
      add(held(i), own_[i].operands[0].linear());
  return estimates;
}

std::vector<Estimate> Ledger::ofLog(const Quantity& debt) {
  std::vector<Estimate> estimates;
  const auto addNearest = [&](const Polynomial& above, std::vector<Polynomial> greater, int farthest) {
    checker::GrowthLaw law{.base = debt.base, .greater = std::move(greater), .lesser = debt.operands};
    const auto fails = [&](int distance) {
      law.distance = -distance;
      return !leaf.proves(law.premise(leaf.terms));
    };
    int distance = 0;
    if (fails(0)) {
      if (fails(farthest))
        return false;
      distance = *std::ranges::partition_point(std::views::iota(1, farthest), fails);
    }
    law.distance = -distance;
    estimates.push_back({above + distance, [law](const Polynomial& goal, Prover& prover) {
                           prover.haveLaw(law);
                           prover.combine(goal);
                         }});
    return true;
  };
  const bool isHeld = contains(mapped(own_, &Quantity::term), debt.term);
  const bool isIteration = contains(leaf.targets, leaf.source);
  if (!isHeld || !isIteration)
    addNearest(0, {}, checker::greatestExponent);
  for (std::size_t i = 0; i < own_.size(); ++i) {
    if (own_[i].term == debt.term)
      estimates.push_back({held(i)});
    else if (own_[i].kind == Quantity::Kind::log && own_[i].base == debt.base && (!isHeld || !isIteration))
      if (const std::size_t times = degreeIn(debt.operands[0]);
          !addNearest(held(i), own_[i].operands, farthestLog) && times > degreeIn(own_[i].operands[0]))
        addNearest(held(i) * Rational(times), std::vector(times, own_[i].operands[0]), farthestLog);
  }
  return estimates;
}

std::optional<Quantity> Ledger::withSizes(const Quantity& debt) const {
  if (debt.kind != Quantity::Kind::peak || hasProducts(debt) || leaf.guard.isLinear())
    return std::nullopt;
  Conjunction linear = leaf.guard.linear();
  const Definitions definitions = takeDefinitions(linear);
  const auto raised = [&](const Polynomial& operand) {
    const Polynomial plain = underDefinitions(operand, definitions);
    Polynomial result = plain;
    for (const auto& [fact, isEquality] : leaf.guard.constraints()) {
      // A result is newer than the arguments that bound it.
      const Var last = fact.dimension() - 1;
      const Rational own = fact.linear().coefficient(last);
      if (!fact.isLinear() && own < 0 && plain.linear().coefficient(last) > 0 &&
          !(fact - LinearExpr::variable(last, own)).mentions(last))
        result += fact * (-result.linear().coefficient(last) / own);
    }
    return result.isLinear() ? operand : result;
  };
  const std::vector<Polynomial> operands = mapped(debt.operands, raised);
  return operands == debt.operands ? std::nullopt : std::optional(peakOf(operands, leaf.terms));
}

Estimate Ledger::bySizes(const Quantity& debt, const Quantity& sized) {
  return {Polynomial::variable(addDebt(sized, 0)),
          [owed = debt.operands, above = sized.operands](const Polynomial& goal, Prover& prover) {
            prover.haveAbove(above);
            prover.among(owed, [&](std::size_t) { prover.combine(goal); });
          }};
}

Estimate Ledger::ofProducts(const Quantity& debt) {
  std::map<Polynomial, Var> named;
  const auto name = [&](Quantity part) {
    const Polynomial term = part.term;
    if (!named.contains(term))
      named[term] = addDebt(std::move(part), 0);
    return Polynomial::variable(named[term]);
  };
  Polynomial above;
  for (const Polynomial& operand : debt.operands)
    above += productsAbove(operand, leaf.terms, name);
  return {above, [](const Polynomial& goal, Prover& prover) { prover.prove(goal); }};
}

} // namespace phasebound::certify
