#include "upperbound/sums/formula.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/sums/cells.hpp"
#include "upperbound/sums/fitting.hpp"
#include "upperbound/sums/maximum.hpp"

#include <set>

namespace phasebound::upperbound::sums {
namespace {

using Kind = Factor::Kind;

std::vector<Var> variablesIn(const Piece& piece) {
  std::vector<Var> variables = piece.domain.variables();
  piece.value.forEachVariable([&](Var variable) { variables.push_back(variable); });
  sortUnique(variables);
  return variables;
}

/// The piece as a polynomial in nat(side + 1) for the sides of its domain, if each term has them all.
std::optional<Bound> inItsSides(const Piece& piece) {
  const std::size_t first = piece.dimension();
  std::vector<LinearExpr> sides;
  for (const LinearConstraint& side : piece.domain.linear())
    sides.push_back(side.expr() + 1);
  if (!piece.domain.isLinear() || any(piece.domain.linear(), &LinearConstraint::isEquality))
    return std::nullopt;
  Polynomial value = piece.value;
  std::vector<LinearExpr> equations = sides;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const LinearExpr equation = equations[i] - LinearExpr::variable(first + i);
    const Var pivot = equation.terms()[0].variable;
    if (pivot >= first)
      return std::nullopt;
    value.substitute(pivot, equation.solvedFor(pivot));
    for (LinearExpr& later : equations)
      later.substitute(pivot, equation.solvedFor(pivot));
  }
  Bound result;
  for (const auto& [monomial, coefficient] : value.terms()) {
    if (coefficient.isZero())
      continue;
    if (coefficient < 0 || monomial.size() != sides.size() || (!monomial.empty() && monomial.begin()->first < first))
      return std::nullopt;
    Bound term = coefficient;
    for (const auto& [variable, exponent] : monomial)
      term = term * Bound::nat(sides[variable - first]).pow(exponent);
    result += term;
  }
  return result;
}

/// A formula that equals the piece, at least when both are rounded down.
std::optional<Bound> exactly(const Piece& piece) {
  if (auto bound = inItsSides(piece))
    return bound;
  const Guard positive({Constraint{piece.value - 1}});
  if (!piece.value.isConstant() &&
      all(piece.domain.constraints(),
          [&](const Constraint& constraint) {
            return !constraint.isEquality && isNonNegative(constraint.expr, positive);
          }) &&
      (piece.value.isLinear() || !piece.domain.isLinear()))
    return Bound::natOf(piece.value);
  return std::nullopt;
}

void keepPreferred(std::optional<Bound>& best, const std::optional<Bound>& other) {
  if (other && (!best || isPreferred(*other, *best)))
    best = other;
}

Bound alone(const Piece& piece) {
  std::optional<Bound> best = exactly(piece);
  if (!best)
    best = fitted({{piece.domain.linear(), piece.value}});
  if (!best || !piece.domain.isLinear() || piece.domain.isTrue())
    keepPreferred(best, Bound::natOf(piece.value));
  return best.value_or(0);
}

/// The greatest of the formulas for its cells.
Bound cellByCell(const Cost& cost) {
  Bound greatest;
  for (const Cell& cell : cellsOf({cost}))
    if (cell.values[0] != 0)
      greatest = Bound::max(greatest, alone({cell.domain, cell.values[0]}));
  return greatest;
}

Bound together(const Cost& cost) {
  Bound plain;
  Cost rest;
  for (const Piece& piece : cost) {
    if (const auto bound = exactly(piece))
      plain += *bound;
    else
      rest.push_back(piece);
  }
  const auto hasLinearDomain = [](const Piece& piece) { return piece.domain.isLinear(); };
  if (cost.size() == 1)
    return rest.empty() ? plain : alone(rest[0]);
  std::optional<Bound> best;
  if (rest.empty())
    best = plain;
  if (all(cost, hasLinearDomain) && (!rest.empty() || textLengthOf(plain) > 40))
    keepPreferred(best, fitted(cost));
  if (!best && rest.size() > 1 && rest.size() < cost.size() && all(rest, hasLinearDomain))
    if (const auto bound = fitted(rest))
      best = plain + *bound;
  if (!best) {
    best = plain;
    for (const Piece& piece : rest)
      *best += alone(piece);
    if (rest.size() > 1)
      keepPreferred(best, attempt(effort::formulaOption, [&] { return plain + cellByCell(rest); }));
  }
  return best.value_or(0);
}

/// A constraint that is not linear is often only an invariant, so it also tries without those.
Bound inOneFormula(const Cost& cost) {
  std::optional<Bound> best = together(cost);
  const Cost straight = mapped(cost, [](const Piece& piece) {
    return piece.domain.isLinear() || !isNonNegative(piece.value, piece.domain.linear())
               ? piece
               : Piece{piece.domain.linear(), piece.value};
  });
  if (straight != cost)
    keepPreferred(best, together(coalesced(straight)));
  return best.value_or(0);
}

/// The sums of pieces that share no variable with the others.
std::vector<Cost> independentParts(const Cost& cost) {
  std::vector<std::pair<std::vector<Var>, Cost>> parts;
  for (const Piece& piece : cost) {
    std::pair<std::vector<Var>, Cost> whole{variablesIn(piece), {piece}};
    std::erase_if(parts, [&](const auto& part) {
      if (!any(part.first, [&](Var variable) { return contains(whole.first, variable); }))
        return false;
      append(whole.first, part.first);
      append(whole.second, part.second);
      return true;
    });
    parts.push_back(std::move(whole));
  }
  return mapped(parts, [](const auto& part) { return part.second; });
}

/// At least `cost`, without the variables that only choose between its pieces.
Cost withoutSelectors(const Cost& cost) {
  std::size_t dimension = 0;
  for (const Piece& piece : cost)
    dimension = std::max(dimension, piece.dimension());
  std::vector<Var> order = indices(dimension);
  const auto selectors = std::ranges::stable_partition(order, [&](Var variable) {
    return any(cost, [&](const Piece& piece) { return piece.value.mentions(variable); });
  });
  const std::size_t kept = dimension - selectors.size();
  std::vector<Polynomial> position(dimension);
  for (std::size_t i = 0; i < dimension; ++i)
    position[order[i]] = Polynomial::variable(i);
  Cost settled;
  Cost open;
  for (const Piece& piece : cost)
    (piece.composed(position).dimension() > kept ? open : settled).push_back(piece.composed(position));
  const auto greatest =
      open.empty() ? std::nullopt : attempt(effort::formulaOption, [&] { return maximised(open, {}, kept); });
  if (!greatest)
    return cost;
  return coalesced(mapped(settled + *greatest,
                          [&](const Piece& piece) { return piece.composed(mapped(order, Polynomial::variable)); }));
}

/// At least the same, with the factors of different pieces as alike as simple means allow.
Cost withPlainFactors(const Cost& cost) {
  Cost result;
  for (Cost open = cost; !open.empty();) {
    Piece piece = std::move(open.back());
    open.pop_back();
    for (Factor& each : piece.factors) {
      each.divisor = 0;
      // b^(x - 1) is b^x / b.
      while (each.kind == Kind::power && each.argument.constant() == -1 && isNonNegative(each.argument, piece.domain)) {
        each.argument += 1;
        piece.value = piece.value * (1 / each.base);
      }
    }
    const auto factor = std::ranges::find_if(piece.factors, [](const Factor& f) {
      const Rational scale = f.argument.linear().content();
      return f.kind == Kind::inverse ||
             (f.kind == Kind::log && f.argument.isLinear() && scale != 1 && scale * f.base >= 1);
    });
    if (factor == piece.factors.end()) {
      result.push_back(std::move(piece));
      continue;
    }
    Factor old = *factor;
    piece.factors.erase(factor);
    if (old.kind == Kind::inverse) {
      const auto least =
          old.argument.isLinear() ? Simplex(piece.domain.linear()).minimum(old.argument.linear()) : std::nullopt;
      piece.value = piece.value * (1 / std::max(least.value_or(1), Rational(1)));
      open.push_back(std::move(piece));
      continue;
    }
    // log(c*x) is at most log(x) plus log(c) rounded up.
    const Rational scale = old.argument.linear().content();
    old.argument = old.argument * (1 / scale);
    Rational levels;
    for (Rational power = 1; power < scale; power *= old.base)
      levels += 1;
    open.push_back(piece.times(old));
    piece.value = piece.value * levels;
    open.push_back(std::move(piece));
  }
  return coalesced(result);
}

Bound formulaOf(const Factors& factors) {
  Bound product = 1;
  for (std::size_t i = 0, repeats = 1; i < factors.size(); i += repeats) {
    const auto& [kind, argument, base, count, divisor] = factors[i];
    repeats = static_cast<std::size_t>(std::ranges::count(factors, factors[i]));
    const Bound x = Bound::natOf(argument);
    if (kind == Kind::root)
      product = product * Bound::root(x, repeats / base);
    else if (kind == Kind::power)
      product = product * Bound::power(base.pow(repeats), x);
    else if (kind == Kind::log)
      product = product * Bound::log(base, x).pow(repeats);
    else
      product =
          product * (kind == Kind::series ? Bound::series(base, x) : Bound::logPower(x, base, count)).pow(repeats);
  }
  return product;
}

} // namespace

Bound formulaOf(const Cost& cost) {
  Bound sum;
  for (const auto& [factors, pieces] : byFactors(withPlainFactors(cost))) {
    Bound coefficient;
    for (const Cost& part : independentParts(pieces))
      for (const Cost& smaller : independentParts(withoutSelectors(part)))
        coefficient += inOneFormula(smaller);
    sum += coefficient * formulaOf(factors);
  }
  return sum;
}

} // namespace phasebound::upperbound::sums
