#include "certify/steps/real_symbols.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::certify {
namespace {

constexpr int farthest = 8;

/// The greatest distance for which the premise of a GrowthLaw is seen to hold.
std::optional<Rational> distanceOf(const checker::RealSymbol& greater, const Polynomial& lesser, Simplex& known) {
  if (greater.kind != checker::RealSymbol::Kind::log) {
    const Polynomial gap = greater.operands[0] - lesser;
    const auto least = gap.isLinear() ? known.minimum(gap.linear()) : std::nullopt;
    return least >= -farthest ? std::optional(std::min(least.value_or(0).floor(), Rational(farthest))) : std::nullopt;
  }
  const auto holds = [&](const Polynomial& term) { return term.isLinear() && known.entailsNonNegative(term.linear()); };
  std::optional<Rational> found;
  for (int distance = -farthest; distance <= farthest; ++distance) {
    const Rational factor = checker::wholePower(greater.base, distance).value_or(1);
    if (!(holds(greater.operands[0] - lesser * factor) || holds(1 - lesser * factor)) ||
        (distance > 0 && !holds(greater.operands[0] - factor)))
      break;
    found = distance;
  }
  return found;
}

} // namespace

RealSymbols::RealSymbols(const std::vector<Polynomial>& sources, const Guard& known, checker::Terms& terms)
    : domain(known) {
  for (const Polynomial& source : sources)
    source.forEachVariable([&](Var variable) {
      if (variable >= checker::firstRealSymbol)
        symbols_.push_back(variable);
      else
        firstVariable_ = std::max(firstVariable_, variable + 1);
    });
  sortUnique(symbols_);
  if (symbols_.empty())
    return;
  for (const Constraint& constraint : known.constraints())
    firstVariable_ = std::max(firstVariable_, constraint.expr.dimension());
  std::vector<checker::RealSymbol> all = mapped(symbols_, [&](Var symbol) { return terms.realOf(symbol); });
  using enum checker::RealSymbol::Kind;
  for (const Var symbol : symbols_) {
    const checker::RealSymbol& own = terms.realOf(symbol);
    if (own.kind == max || own.kind == root)
      throw OutOfBudget();
    appendNew(all, checker::RealSymbol{own.kind, own.base, {own.kind == log ? 1 : 0}});
  }
  Simplex simplex(known.linear());
  for (const checker::RealSymbol& greater : all) {
    for (const checker::RealSymbol& lesser : all) {
      if (greater == lesser || greater.kind != lesser.kind || greater.base != lesser.base)
        continue;
      if (const Polynomial& own = greater.operands[0]; greater.kind == log && greater.base == harmonicBase() &&
                                                       own.isLinear() && own - lesser.operands[0] == 1 &&
                                                       simplex.entailsNonNegative(own.linear() - 2)) {
        divisors.push_back(greater);
        domain.add(Constraint{withVariables(checker::harmonicFact(greater.base, own, terms))});
      }
      if (const auto distance = distanceOf(greater, lesser.operands[0], simplex)) {
        lemmas.push_back({greater.kind, greater.base, *distance, greater.operands, lesser.operands});
        // A guard would round the constant down, as if the values were whole.
        LinearExpr fact = withVariables(lemmas.back().conclusion(terms)).linear();
        fact = fact * (1 / fact.content());
        domain.add(Constraint{fact.withConstant(fact.constant().ceil())});
      }
    }
  }
}

void RealSymbols::forbidRounding(const Combination& parts, LinearProgram& program) const {
  for (const Combination::Product& product : parts.products)
    if (product.seed && parts.seeds[*product.seed].isWhole &&
        checker::hasSymbols(withSymbols(parts.seeds[*product.seed].source)))
      program.requireZero(LinearExpr::variable(product.unknown));
}

Polynomial RealSymbols::withVariables(const Polynomial& term) const {
  return checker::rewritten(term, [&](Var variable) {
    const auto position = positionOf(symbols_, variable);
    return position ? std::optional(Polynomial::variable(firstVariable_ + *position)) : std::nullopt;
  });
}

Polynomial RealSymbols::withSymbols(const Polynomial& term) const {
  return checker::rewritten(term, [&](Var variable) {
    return symbols_.empty() || variable < firstVariable_
               ? std::nullopt
               : std::optional(Polynomial::variable(symbols_.at(variable - firstVariable_)));
  });
}

} // namespace phasebound::certify
