// How a ledger estimates a maximum of linear functions: by a constant, by one quantity of its node, or by a sum of
// them.
#include "certify/quantities/estimates.hpp"
#include "core/ranking/farkas.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostByOne = 4;
constexpr std::size_t mostByOneAtStart = 8;

/// The factors by which `own` may estimate `debt`: those that make two of their operands parallel.
std::vector<Rational> factorsFor(const Quantity& debt, const Quantity& own) {
  std::vector<Rational> factors;
  for (const Polynomial& operand : debt.operands)
    for (const Polynomial& lower : own.operands)
      if (const auto& terms = lower.linear().terms(); !terms.empty())
        if (const Rational factor = operand.linear().coefficient(terms[0].variable) / terms[0].coefficient;
            factor > 0 && (operand - lower * factor).isConstant())
          appendNew(factors, factor);
  return factors;
}

} // namespace

/// Each lemma, if there are any, is what rounding shows of the operand at its position.
Estimate Ledger::byCases(Polynomial above, const Quantity& debt, std::vector<Polynomial> lemmas) {
  const auto prove = [this, above, operands = debt.operands, lemmas = std::move(lemmas)](const Polynomial& goal,
                                                                                         Prover& prover) {
    above.forEachVariable([&](Var variable) {
      haveOperands(own_[variable / 2], prover);
      if (lemmas.empty())
        have(variable, prover);
    });
    prover.among(operands, [&](std::size_t i) {
      if (prover.combines(goal))
        return;
      if (!lemmas.empty())
        prover.have(lemmas[i]);
      prover.combine(goal);
    });
  };
  return {std::move(above), prove};
}

/// By a multiple of the quantity at `position`, if there is one, and a constant.
std::optional<Estimate> Ledger::byOne(const Quantity& debt, std::optional<std::size_t> position,
                                      const Rational& factor) {
  const std::vector<Polynomial> none{0};
  std::vector<std::pair<Rational, Polynomial>> gaps;
  for (const Polynomial& operand : debt.operands) {
    std::optional<std::pair<Rational, Polynomial>> least;
    for (const Polynomial& lower : position ? own_[*position].operands : none) {
      const Polynomial gap = operand - lower * factor;
      if (const auto& most = leaf.greatest(gap.linear()); most && (!least || *most < least->first))
        least = {*most, *most - gap};
    }
    if (!least)
      return std::nullopt;
    gaps.push_back(std::move(*least));
  }
  return byCases((position ? held(*position) * factor : 0) + std::ranges::max(gaps).first, debt,
                 mapped(gaps, [](const auto& gap) { return gap.second; }));
}

/// By the cheapest sum of quantities. Those that it takes become more expensive.
std::optional<Estimate> Ledger::bySum(const Quantity& debt, std::vector<Rational>& prices) {
  FarkasProblem problem;
  const LinearExpr constant = problem.nonNegative(Rational(1) / 64);
  std::map<std::size_t, LinearExpr> factors;
  for (std::size_t i = 0; i < own_.size(); ++i)
    if (own_[i].kind == Quantity::Kind::peak)
      factors[i] = problem.nonNegative(prices[i]);
  for (const Polynomial& operand : debt.operands) {
    if (operand == 0)
      continue;
    Template sum = Template(constant, 1) - operand.linear();
    for (const auto& [i, factor] : factors) {
      LinearExpr left = factor;
      for (const Polynomial& lower : own_[i].operands) {
        const LinearExpr share = lower.isConstant() ? LinearExpr() : problem.nonNegative(0);
        sum += Template(share, lower.linear() - leastOf(i));
        left -= share;
      }
      problem.require({}, Template(left, 1));
    }
    problem.require(leaf.guard.linear(), sum);
  }
  const auto solution = problem.solve();
  if (!solution)
    return std::nullopt;
  LinearExpr above = constant.at(*solution);
  for (const auto& [i, factor] : factors) {
    above += LinearExpr::variable(2 * i, factor.at(*solution));
    prices[i] *= factor.at(*solution).isZero() ? 1 : 8;
  }
  return byCases(above, debt, {});
}

std::vector<Estimate> Ledger::ofPeak(const Quantity& debt) {
  const auto directionsOf = [](const std::vector<Polynomial>& operands) {
    return mapped(operands, [](const Polynomial& operand) { return operand.linear().terms(); });
  };
  const bool isTurned = leaf.source == 0 || directionsOf(debt.before) != directionsOf(debt.operands);
  // An iteration that passes a quantity on as it is pays for it with that.
  const bool isKept = !isTurned && contains(leaf.targets, leaf.source) && debt.before == debt.operands;
  // By counters, by parallel quantities, and by the others.
  std::array<std::vector<Estimate>, 3> groups;
  for (std::size_t i = 0; i < own_.size(); ++i) {
    if (own_[i].kind != Quantity::Kind::peak || (isKept && own_[i].term != debt.term))
      continue;
    const std::vector<Rational> factors = factorsFor(debt, own_[i]);
    for (const Rational& factor : factors.empty() ? std::vector<Rational>{1} : factors)
      if (auto estimate = byOne(debt, i, factor))
        groups[debt.isCounter && own_[i].isCounter ? 0 : factors.empty() ? 2 : 1].push_back(std::move(*estimate));
  }
  const bool isMet = !isTurned && !(groups[0].empty() && groups[1].empty());
  const auto fixed = byOne(debt, std::nullopt, 1);
  std::vector<Estimate> estimates;
  for (std::vector<Estimate>& group : groups) {
    const auto gapOf = [&](const Estimate& each) {
      const LinearExpr::Term& term = each.above.linear().terms()[0];
      return each.above.constant() - term.coefficient * leastOf(term.variable / 2);
    };
    std::ranges::stable_sort(group, {}, gapOf);
    std::erase_if(group,
                  [&](const Estimate& each) { return fixed && each.above.constant() >= fixed->above.constant(); });
    group.resize(std::min(group.size(), leaf.source == 0 ? mostByOneAtStart : mostByOne));
    append(estimates, group);
  }
  if (fixed)
    estimates.push_back(*fixed);
  std::vector<Rational> prices(own_.size(), 1);
  for (int iteration = 0; iteration < (leaf.source == 0 ? 4 : 3) && !isMet; ++iteration) {
    auto sum = bySum(debt, prices);
    if (!sum || sum->above.isConstant())
      break;
    if (!contains(mapped(estimates, &Estimate::above), sum->above))
      estimates.push_back(std::move(*sum));
  }
  return estimates;
}

} // namespace phasebound::certify
