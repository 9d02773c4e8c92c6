#include "upperbound/sums/rounds.hpp"

#include "core/polyhedra/cover.hpp"
#include "core/polyhedra/join.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "upperbound/sums/closure.hpp"
#include "upperbound/sums/elimination.hpp"
#include "upperbound/sums/measures.hpp"
#include "upperbound/sums/series.hpp"

#include <cmath>

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t mostBranchesApart = 6;
constexpr std::size_t mostRoundsPaired = 3;
constexpr std::size_t mostRepetitions = 6;
constexpr std::size_t mostCounters = 3;

/// The cost of `round` at the end of `closure`, over the parameters and the variable after them.
Cost indexedCost(Passage closure, const Choice& round) {
  ++closure.arity;
  return before(closure, round).restricted();
}

Passage where(Passage passage, const Polynomial& nonNegative) {
  passage.guard.add(Constraint{nonNegative});
  return passage;
}

bool movesByConstants(const Passage& round) {
  return all(indices(round.arity), [&](Var v) { return (round.values[v] - Polynomial::variable(v)).isConstant(); });
}

/// The smaller where that can be told, and else `a`.
Cost smaller(const Cost& a, const Cost& b) {
  if (roughGrowth(a) != roughGrowth(b) && any(a + b, [](const Piece& piece) { return !piece.factors.empty(); }))
    return roughGrowth(a) < roughGrowth(b) ? a : b;
  return attempt(effort::otherSumOfLoop, [&] { return least(a, b); }).value_or(roughGrowth(b) < roughGrowth(a) ? b : a);
}

} // namespace

Rounds::Rounds(std::vector<Branch> branches, const Switches& disabled, bool followsCounters)
    : branches_(std::move(branches)), disabled_(disabled), dearest_(dearest(mapped(branches_, &Branch::cost))) {
  for (const Branch& branch : branches_)
    append(rounds_, branch.passages);
  changed_ = changedBy(rounds_);
  for (const Passage& round : rounds_)
    post_ = join(post_, round.postcondition(), Domain::directions);
  if (followsCounters)
    findGains();
}

bool Rounds::changes(const Piece& piece) const {
  return any(changed_, [&](Var variable) { return piece.mentions(variable); });
}

bool Rounds::couldPay(const Rational& amount, const Conjunction& guard, std::size_t arity) const {
  std::vector<Conjunction> paying;
  for (const Branch& branch : branches_)
    if (branch.cost.guard.isLinear() && any(branch.cost.cost, [&](const Piece& piece) {
          return piece.dimension() == 0 && piece.factors.empty() && piece.value.constant() >= amount;
        }))
      paying.push_back(branch.cost.guard.linear());
  return amount > 0 && covers(paying, project(guard, arity));
}

std::optional<Sum> Rounds::sum() {
  Sum result{rule::summation, dearest_.restricted()};
  if (rounds_.empty() || result.each.empty()) {
    result.total = result.each;
    return result;
  }
  auto total = attempt(effort::sumOfLoop,
                       [&] { return arithmeticSum(closures(std::vector(rounds_.size(), true), true), dearest_); });
  const bool areAlike =
      all(branches_, [&](const Branch& branch) { return branch.cost.cost == branches_[0].cost.cost; });
  if (branches_.size() > 1 && branches_.size() <= mostBranchesApart && (!total || !areAlike))
    if (const auto apart = attempt(total ? effort::otherSumOfLoop : effort::sumOfLoop, [&] {
                             return sumByBranch();
                           }).value_or(std::nullopt))
      total = total ? smaller(*total, *apart) : apart;
  if (auto geometric = geometricSum(); geometric && (!total || smaller(*total, geometric->total) != *total)) {
    geometric->each = result.each;
    return geometric;
  }
  if (!total)
    return std::nullopt;
  result.total = std::move(*total);
  return result;
}

std::vector<Passage> Rounds::closures(const std::vector<bool>& isCounted, bool usesPowers) {
  const Passage closure = closureOf(rounds_, isCounted, usesPowers);
  return mapped(cellsOf(gains_), [&](const Cell& cell) {
    Passage part = closure;
    part.guard.add(cell.domain);
    for (std::size_t i = 0; i < counters_.size(); ++i)
      part.guard.add(Constraint{counters_[i] + cell.values[i] - Polynomial(counters_[i]).composed(closure.values)});
    return part;
  });
}

Cost Rounds::arithmeticSum(const std::vector<Passage>& closures, const Choice& round) const {
  Cost total;
  for (Passage closure : closures) {
    const Var index = closure.arity;
    const Polynomial k = Polynomial::variable(index);
    closure.guard.add(dearest_.guard);
    // Where the test comes at the end of a round, only what holds after one ends the loop.
    const Passage later = where(closure, k - 1).endingIn(round.guard);
    const Guard possible = projected(later.guard, index + 1);
    if (Simplex(possible.linear()).entails(projected(later.endingIn(post_).guard, index + 1).linear()))
      append(total, summed(indexedCost(closure, round), index));
    else
      append(total, summed(indexedCost(where(closure, -k), round) + indexedCost(later.endingIn(post_), round), index));
  }
  return coalesced(total);
}

std::optional<Cost> Rounds::sumByBranch() {
  Cost total;
  for (const Branch& branch : branches_) {
    std::vector<bool> isCounted;
    for (const Branch& other : branches_)
      isCounted.insert(isCounted.end(), other.passages.size(), &other == &branch);
    if (!branch.cost.cost.empty())
      append(total, arithmeticSum(closures(isCounted, true), branch.cost));
  }
  return coalesced(total);
}

std::optional<Sum> Rounds::geometricSum() {
  if (disabled_.contains(rule::geometricSum) || any(rounds_, movesByConstants))
    return std::nullopt;
  const std::vector<LinearExpr> measures = measuresOf(rounds_);
  for (const LinearExpr& measure : measures)
    if (auto found = sumOnScale(rounds_, measure, 1))
      return found;
  if (rounds_.size() > mostRoundsPaired)
    return std::nullopt;
  std::vector<Passage> pairs;
  for (const Passage& first : rounds_)
    for (const Passage& second : rounds_)
      if (auto both = attempt(effort::otherSumOfLoop, [&] { return followed(first, second); }); !both)
        return std::nullopt;
      else if (*both)
        pairs.push_back(std::move(**both));
  for (const LinearExpr& measure : measures)
    if (auto found = sumOnScale(pairs, measure, 2))
      return found;
  return std::nullopt;
}

// Each of `steps` is `period` rounds. So the rounds fall into that many sequences, along which the scale moves.
std::optional<Sum> Rounds::sumOnScale(const std::vector<Passage>& steps, const LinearExpr& measure,
                                      std::size_t period) {
  const auto scale = scaleOf(steps, measure);
  if (!scale)
    return std::nullopt;
  Polynomial function = scale->function;
  const std::size_t arity = rounds_[0].arity;
  const auto leastWhere = [&](const Guard& known) {
    const auto starts = mapped(branches_, [&](const Branch& branch) {
      return Passage::idle(arity).endingIn(branch.cost.guard).endingIn(known);
    });
    return leastOver(starts, [&](const Passage&) { return function; }).value_or(0);
  };
  const bool setsFirstApart = leastWhere({}) <= 0;
  const Guard known = setsFirstApart ? post_ : Conjunction();
  const Rational least = leastWhere(known);
  const auto fall =
      leastOver(rounds_, [&](const Passage& round) { return function - function.composed(round.values); });
  if (least <= 0 || (!scale->grows && fall.value_or(-1) < 0))
    return std::nullopt;
  const auto total = attempt(effort::sumOfLoop, [&] {
    Cost pieces = setsFirstApart ? dearest_.restricted() : Cost();
    for (Passage closure : closures(std::vector(rounds_.size(), true), false)) {
      // The scale takes the place of the number of rounds.
      std::vector<Polynomial> moved = identity(closure.count);
      moved[arity] = closure.newVariable();
      closure.guard = closure.guard.composed(moved);
      for (Polynomial& value : closure.values)
        value = value.composed(moved);
      closure.guard.add({Polynomial::variable(arity) - function.composed(closure.values), true});
      closure.guard.add(dearest_.guard);
      if (!scale->grows)
        closure.guard.add(Constraint{function - Polynomial::variable(arity)});
      for (Piece piece : summedSparsely(indexedCost(closure.endingIn(known), dearest_), arity, scale->ratio, least)) {
        piece.value = piece.value * Rational(period);
        pieces.push_back(std::move(piece));
      }
    }
    return coalesced(pieces);
  });
  return total ? std::optional(Sum{.rule = rule::geometricSum, .each = {}, .total = *total, .measure = scale->function})
               : std::nullopt;
}

void Rounds::findGains() {
  if (rounds_.empty())
    return;
  const Passage closure = closureOf(rounds_, std::vector(rounds_.size(), true));
  for (const Var variable : changed_) {
    const auto increase = [&](const Passage& round) { return round.values[variable] - Polynomial::variable(variable); };
    if (closure.values[variable].mentions(variable))
      continue;
    for (const int sign : {1, -1}) {
      const auto gain = attempt(effort::otherSumOfLoop, [&] {
        const auto choices = mapped(
            rounds_, [&](const Passage& round) { return before(round, {}, {positivePart(increase(round) * sign)}); });
        return arithmeticSum({closure}, dearest(choices));
      });
      if (gain && counters_.size() < mostCounters && !gain->empty() &&
          all(*gain, [](const Piece& piece) { return piece.factors.empty(); })) {
        counters_.push_back(LinearExpr::variable(variable, sign));
        gains_.push_back(*gain);
      }
    }
  }
}

const std::vector<Passage>& Rounds::repetitions() {
  if (repetitions_)
    return *repetitions_;
  std::vector<Passage> found;
  if (!rounds_.empty()) {
    Guard start = rounds_[0].precondition();
    for (const Passage& round : rounds_)
      start = sharedPart(start, round.precondition());
    const auto lasts = rounds_.size() > mostRepetitions ? std::vector{hullOf(rounds_)} : rounds_;
    const Passage earlier = closureOf(rounds_, std::vector(rounds_.size(), true));
    for (const Cell& cell : cellsOf(gains_)) {
      for (const Passage& last : lasts) {
        auto whole = followed(earlier, last);
        if (!whole)
          continue;
        whole->guard.add(start);
        whole->guard.add(cell.domain);
        for (std::size_t i = 0; i < counters_.size(); ++i)
          whole->guard.add(
              Constraint{counters_[i] + cell.values[i] - Polynomial(counters_[i]).composed(whole->values)});
        found.push_back(std::move(*whole));
      }
    }
  }
  return repetitions_.emplace(std::move(found));
}

Cost Rounds::after(const Choice& last) {
  if (last.cost.empty())
    return {};
  std::vector<Choice> choices{last};
  for (const Passage& passage : repetitions())
    choices.push_back(before(passage, last));
  return dearest(std::move(choices)).restricted();
}

std::optional<Cost> Rounds::amortised(const Choice& last) {
  if (!all(rounds_, [](const Passage& round) { return round.spent.has_value(); }))
    return std::nullopt;
  std::vector<Choice> choices{last};
  const Choice anywhere{{}, last.restricted()};
  for (const Passage& passage : repetitions())
    choices.push_back(before(passage, anywhere, {positivePart(passage.spent.value_or(0))}));
  return dearest(std::move(choices)).restricted();
}

std::pair<double, std::size_t> roughGrowth(const Cost& cost) {
  constexpr double exponential = 1000;
  std::pair<double, std::size_t> greatest{0, 0};
  for (const Piece& piece : cost) {
    std::pair own{static_cast<double>(piece.value.degree()), std::size_t{0}};
    for (const auto& [kind, argument, base, count] : piece.factors) {
      const auto degree = static_cast<double>(argument.degree());
      if (kind == Factor::Kind::log)
        ++own.second;
      else if (kind == Factor::Kind::root)
        own.first += degree / base.toDouble();
      else if (kind == Factor::Kind::logPower)
        own.first += degree * std::log(count.toDouble()) / std::log(base.toDouble());
      else
        own.first += kind == Factor::Kind::inverse ? -0.5 : exponential;
    }
    greatest = std::max(greatest, own);
  }
  return greatest;
}

} // namespace phasebound::upperbound::sums
