#include "upperbound/sums/iterations.hpp"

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
constexpr std::size_t mostIterationsPaired = 3;
constexpr std::size_t mostRepetitions = 6;
constexpr std::size_t mostCounters = 3;

/// The cost of `iteration` at the end of `closure`, over the parameters and the variable after them.
Cost indexedCost(PathSummary closure, const Choice& iteration) {
  ++closure.arity;
  return before(closure, iteration).restricted();
}

PathSummary where(PathSummary summary, const Polynomial& nonNegative) {
  summary.guard.add(Constraint{nonNegative});
  return summary;
}

bool movesByConstants(const PathSummary& iteration) {
  return all(indices(iteration.arity),
             [&](Var v) { return (iteration.values[v] - Polynomial::variable(v)).isConstant(); });
}

/// The smaller where that can be told, and else `a`.
Cost smaller(const Cost& a, const Cost& b) {
  if (roughGrowth(a) != roughGrowth(b) && any(a + b, [](const Piece& piece) { return !piece.factors.empty(); }))
    return roughGrowth(a) < roughGrowth(b) ? a : b;
  return attempt(effort::otherSumOfLoop, [&] { return least(a, b); }).value_or(roughGrowth(b) < roughGrowth(a) ? b : a);
}

} // namespace

Iterations::Iterations(std::vector<Branch> branches, const Switches& disabled, Extras extras)
    : branches_(std::move(branches)), disabled_(disabled), followsStarts_(extras.followsStarts),
      worst_(worstOf(mapped(branches_, &Branch::cost))) {
  for (const Branch& branch : branches_)
    append(iterations_, branch.summaries);
  changed_ = changedBy(iterations_);
  for (const PathSummary& iteration : iterations_)
    post_ = join(post_, iteration.postcondition(), Domain::directions);
  if (extras.followsCounters)
    findGains();
}

bool Iterations::changes(const Piece& piece) const {
  return any(changed_, [&](Var variable) { return piece.mentions(variable); });
}

bool Iterations::couldPay(const Rational& amount, const Conjunction& guard, std::size_t arity) const {
  std::vector<Conjunction> paying;
  for (const Branch& branch : branches_)
    if (branch.cost.guard.isLinear() && any(branch.cost.cost, [&](const Piece& piece) {
          return piece.dimension() == 0 && piece.factors.empty() && piece.value.constant() >= amount;
        }))
      paying.push_back(branch.cost.guard.linear());
  return amount > 0 && covers(paying, project(guard, arity));
}

std::optional<Sum> Iterations::sum() {
  Sum result{rule::summation, worst_.restricted()};
  if (iterations_.empty() || result.each.empty()) {
    result.total = result.each;
    return result;
  }
  auto total = attempt(effort::sumOfLoop,
                       [&] { return arithmeticSum(closures(std::vector(iterations_.size(), true), true), worst_); });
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

std::vector<PathSummary> Iterations::closures(const std::vector<bool>& isCounted, bool usesPowers) {
  const PathSummary closure = closureOf(iterations_, isCounted, usesPowers);
  return mapped(cellsOf(gains_), [&](const Cell& cell) {
    PathSummary part = closure;
    part.guard.add(cell.domain);
    for (std::size_t i = 0; i < counters_.size(); ++i)
      part.guard.add(Constraint{counters_[i] + cell.values[i] - Polynomial(counters_[i]).composed(closure.values)});
    return part;
  });
}

Cost Iterations::arithmeticSum(const std::vector<PathSummary>& closures, const Choice& iteration) const {
  Cost total;
  for (PathSummary closure : closures) {
    const Var index = closure.arity;
    const Polynomial k = Polynomial::variable(index);
    closure.guard.add(worst_.guard);
    // Where the test comes at the end of an iteration, only what holds after one ends the loop.
    const PathSummary later = where(closure, k - 1).endingIn(iteration.guard);
    const Guard possible = projected(later.guard, index + 1);
    if (Simplex(possible.linear()).entails(projected(later.endingIn(post_).guard, index + 1).linear()))
      append(total, summed(indexedCost(closure, iteration), index));
    else
      append(total,
             summed(indexedCost(where(closure, -k), iteration) + indexedCost(later.endingIn(post_), iteration), index));
  }
  return coalesced(total);
}

std::optional<Cost> Iterations::sumByBranch() {
  Cost total;
  for (const Branch& branch : branches_) {
    std::vector<bool> isCounted;
    for (const Branch& other : branches_)
      isCounted.insert(isCounted.end(), other.summaries.size(), &other == &branch);
    if (!branch.cost.cost.empty())
      append(total, arithmeticSum(closures(isCounted, true), branch.cost));
  }
  return coalesced(total);
}

std::optional<Sum> Iterations::geometricSum() {
  if (disabled_.contains(rule::geometricSum) || any(iterations_, movesByConstants))
    return std::nullopt;
  const std::vector<LinearExpr> measures = measuresOf(iterations_);
  for (const LinearExpr& measure : measures)
    if (auto found = sumOnScale(iterations_, measure, 1))
      return found;
  if (iterations_.size() > mostIterationsPaired)
    return std::nullopt;
  std::vector<PathSummary> pairs;
  for (const PathSummary& first : iterations_)
    for (const PathSummary& second : iterations_)
      if (auto both = attempt(effort::otherSumOfLoop, [&] { return followed(first, second); }); !both)
        return std::nullopt;
      else if (*both)
        pairs.push_back(std::move(**both));
  for (const LinearExpr& measure : measures)
    if (auto found = sumOnScale(pairs, measure, 2))
      return found;
  return std::nullopt;
}

// Each of `steps` is `period` iterations. So the iterations fall into that many sequences, along which the scale moves.
std::optional<Sum> Iterations::sumOnScale(const std::vector<PathSummary>& steps, const LinearExpr& measure,
                                          std::size_t period) {
  const auto scale = scaleOf(steps, measure);
  if (!scale)
    return std::nullopt;
  Polynomial function = scale->function;
  const std::size_t arity = iterations_[0].arity;
  const auto leastWhere = [&](const Guard& known) {
    const auto starts = mapped(branches_, [&](const Branch& branch) {
      return PathSummary::idle(arity).endingIn(branch.cost.guard).endingIn(known);
    });
    return leastOver(starts, [&](const PathSummary&) { return function; }).value_or(0);
  };
  const bool setsFirstApart = leastWhere({}) <= 0;
  const Guard known = setsFirstApart ? post_ : Conjunction();
  const Rational least = leastWhere(known);
  const auto fall = leastOver(
      iterations_, [&](const PathSummary& iteration) { return function - function.composed(iteration.values); });
  if (least <= 0 || (!scale->grows && fall.value_or(-1) < 0))
    return std::nullopt;
  const Polynomial start = followsStarts_ && scale->grows && !setsFirstApart && period == 1 ? function : 0;
  const auto total = attempt(effort::sumOfLoop, [&] {
    Cost pieces = setsFirstApart ? worst_.restricted() : Cost();
    for (PathSummary closure : closures(std::vector(iterations_.size(), true), false)) {
      // The scale takes the place of the number of iterations.
      std::vector<Polynomial> moved = identity(closure.count);
      moved[arity] = closure.newVariable();
      closure.guard = closure.guard.composed(moved);
      for (Polynomial& value : closure.values)
        value = value.composed(moved);
      closure.guard.add({Polynomial::variable(arity) - function.composed(closure.values), true});
      closure.guard.add(worst_.guard);
      if (!scale->grows)
        closure.guard.add(Constraint{function - Polynomial::variable(arity)});
      for (Piece piece :
           summedSparsely(indexedCost(closure.endingIn(known), worst_), arity, scale->ratio, least, start)) {
        piece.value = piece.value * Rational(period);
        pieces.push_back(std::move(piece));
      }
    }
    return coalesced(pieces);
  });
  return total ? std::optional(Sum{.rule = rule::geometricSum,
                                   .each = {},
                                   .total = *total,
                                   .measure = scale->function,
                                   .grows = scale->grows})
               : std::nullopt;
}

void Iterations::findGains() {
  if (iterations_.empty())
    return;
  const PathSummary closure = closureOf(iterations_, std::vector(iterations_.size(), true));
  for (const Var variable : changed_) {
    const auto increase = [&](const PathSummary& iteration) {
      return iteration.values[variable] - Polynomial::variable(variable);
    };
    if (closure.values[variable].mentions(variable))
      continue;
    for (const int sign : {1, -1}) {
      const auto gain = attempt(effort::otherSumOfLoop, [&] {
        const auto choices = mapped(iterations_, [&](const PathSummary& iteration) {
          return before(iteration, {}, {positivePart(increase(iteration) * sign)});
        });
        return arithmeticSum({closure}, worstOf(choices));
      });
      if (gain && counters_.size() < mostCounters && !gain->empty() &&
          all(*gain, [](const Piece& piece) { return piece.factors.empty(); })) {
        counters_.push_back(LinearExpr::variable(variable, sign));
        gains_.push_back(*gain);
      }
    }
  }
}

const std::vector<PathSummary>& Iterations::repetitions() {
  if (repetitions_)
    return *repetitions_;
  std::vector<PathSummary> found;
  if (!iterations_.empty()) {
    Guard start = iterations_[0].precondition();
    for (const PathSummary& iteration : iterations_)
      start = sharedPart(start, iteration.precondition());
    const auto lasts = iterations_.size() > mostRepetitions ? std::vector{hullOf(iterations_)} : iterations_;
    const PathSummary earlier = closureOf(iterations_, std::vector(iterations_.size(), true));
    for (const Cell& cell : cellsOf(gains_)) {
      for (const PathSummary& last : lasts) {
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

Cost Iterations::after(const Choice& last) {
  if (last.cost.empty())
    return {};
  std::vector<Choice> choices{last};
  for (const PathSummary& summary : repetitions())
    choices.push_back(before(summary, last));
  return worstOf(std::move(choices)).restricted();
}

std::optional<Cost> Iterations::amortised(const Choice& last) {
  if (!all(iterations_, [](const PathSummary& iteration) { return iteration.spent.has_value(); }))
    return std::nullopt;
  std::vector<Choice> choices{last};
  const Choice anywhere{{}, last.restricted()};
  for (const PathSummary& summary : repetitions())
    choices.push_back(before(summary, anywhere, {positivePart(summary.spent.value_or(0))}));
  return worstOf(std::move(choices)).restricted();
}

std::pair<double, std::size_t> roughGrowth(const Cost& cost) {
  constexpr double exponential = 1000;
  std::pair<double, std::size_t> greatest{0, 0};
  for (const Piece& piece : cost) {
    std::pair own{static_cast<double>(piece.value.degree()), std::size_t{0}};
    for (const auto& [kind, argument, base, count, divisor] : piece.factors) {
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
