#include "upperbound/sums/series.hpp"

#include "core/polyhedra/simplex.hpp"
#include "upperbound/sums/maximum.hpp"

namespace phasebound::upperbound::sums {
namespace {

using Kind = Factor::Kind;

Piece scaled(Piece piece, const Polynomial& factor) {
  piece.value = piece.value * factor;
  return piece;
}

/// The sum of 1 + 1/ratio + 1/ratio^2 + ...
Rational seriesOf(const Rational& ratio) {
  return ratio / (ratio - 1);
}

/// The greatest of `piece` times the logarithm plus 1.
Cost timesLevels(const Piece& piece, Factor logarithm, Var index) {
  return maximised({piece, piece.times(std::move(logarithm))}, {}, index);
}

/// The divisor d is another integer for each index. The sum of the log(b, x/d), each rounded down, counts the pairs
/// with d * b^k <= x. For each k from 1 on there are x/b^k of them. So building a heap is linear.
Cost sumOfLogarithms(const Piece& piece, Factor logarithm, Var index) {
  const Polynomial divisor = std::exchange(logarithm.divisor, 0);
  const Polynomial& top = logarithm.argument;
  return maximised({scaled(piece.where(divisor - 1).where(top), top * (1 / (logarithm.base - 1)))}, {}, index) +
         summed({piece.where(-divisor).times(logarithm)}, index);
}

/// The divisor is another positive integer for each index.
Cost harmonicSum(Piece piece, const Polynomial& divisor, Var index) {
  piece.domain.add(Constraint{divisor - 1});
  const auto [quotient, rest] = divided(piece.value, index, divisor.linear().solvedFor(index));
  const Polynomial whole = quotient * (1 / divisor.linear().coefficient(index));
  // 1 + 1/2 + ... + 1/n is at most 1 + ln(n), and this base is just below e.
  const Piece share = positivePart(rest, piece.domain, piece.factors);
  return summed({positivePart(whole, piece.domain, piece.factors)}, index) +
         maximised(
             {share, share.times({.kind = Kind::log, .argument = divisor, .base = Rational(27) / 10, .count = 1})}, {},
             index);
}

/// The exponent of `power` moves by at least 1 with the index.
Cost geometricSum(const Piece& piece, Factor power, Var index) {
  const Polynomial exponent = power.argument;
  const Rational step = std::min(exponent.linear().coefficient(index).abs().floor(), Rational(16));
  const Rational ratio = power.base.pow(static_cast<std::size_t>(step.toInt().value_or(1)));
  power.kind = Kind::power;
  return maximised({scaled(piece.where(exponent).times(power), seriesOf(ratio))}, {}, index) +
         summed({piece.where(Constraint::positive(-exponent).expr)}, index);
}

/// The sum, where `curve`, which is at least 0, says that the index is at most a root or a quotient.
std::optional<Cost> sumBelowCurve(const Piece& piece, const Polynomial& curve, Var index) {
  const Polynomial k = Polynomial::variable(index);
  const std::vector<Polynomial> parts = coefficientsIn(-curve, index);
  const std::size_t degree = parts.size() - 1;
  const Guard known = straightened(piece.domain, index);
  const Polynomial& top = parts.back();
  if (!isNonNegative(k, known) || !(top.isConstant() ? top.constant() > 0 : isNonNegative(top - 1, known)))
    return std::nullopt;
  Polynomial room = -parts[0];
  // top * (k - shift)^degree <= room. The terms in between are dropped, or else paid for by the shift.
  int shift = 0;
  const auto fits = [&] { return isNonNegative(room - curve - top * (k - shift).pow(degree), known.linear()); };
  if (!fits()) {
    shift = 1;
    room += top;
    if (!fits())
      return std::nullopt;
  }
  Cost result;
  const Guard domain = Range(known, index).shadow();
  const std::vector<Polynomial> coefficients = coefficientsIn(piece.value, index);
  for (std::size_t power = 0; power < coefficients.size(); ++power) {
    const Piece part = scaled(positivePart(coefficients[power], domain, piece.factors).where(room),
                              substituted(partialSum(k.pow(power), index), index, k + shift));
    append(result, degree == 1 ? withSymbolReplaced(part, index, room, {{Kind::inverse, top}})
                               : withSymbolReplaced(
                                     part, index, 1,
                                     {{Kind::root, top.isConstant() ? room * (1 / top.constant()) : room, degree}}));
  }
  return result;
}

/// The sum from `low` to `high`, which are the nearest ends on the piece's domain.
Cost sumBetween(Piece piece, const End& low, const End& high, Var index) {
  // An end that is no integer gets a variable for the integer next to it.
  std::vector<std::tuple<Var, End, int>> rounded;
  const auto integerAt = [&](const End& end, int sign) -> Polynomial {
    if (end.divisor == 1)
      return end.value;
    const Var variable = index + rounded.size();
    const Polynomial gap = (end.value - Polynomial::variable(variable)) * sign;
    piece.domain.add(Constraint{gap});
    piece.domain.add(Constraint::positive(1 - gap));
    rounded.emplace_back(variable, end, sign);
    return Polynomial::variable(variable);
  };
  const Polynomial first = integerAt(low, -1);
  const Polynomial last = integerAt(high, 1);
  const Polynomial sum = partialSum(piece.value, index);
  piece.value = substituted(sum, index, last) - substituted(sum, index, first - 1);
  piece.domain.add(Constraint{last - first});
  if (rounded.empty())
    return {piece};
  if (!tidied(piece.domain))
    return {};
  for (const auto& [variable, end, sign] : rounded)
    piece.value = valueNear(piece, variable, end, sign);
  return maximised({piece}, {}, index);
}

Cost summedPolynomial(Piece piece, Var index) {
  if (const Range curvy(piece.domain, index); !curvy.curved.empty()) {
    if (!any(curvy.upper, [](const End& end) { return end.value.isConstant(); }))
      for (const Polynomial& curve : curvy.curved)
        if (auto sum = sumBelowCurve(piece, curve, index))
          return *sum;
    piece.domain = straightened(piece.domain, index);
    if (!isNonNegative(piece.value, piece.domain))
      throw NoClosedForm();
  }
  const Range range(piece.domain, index);
  if (range.lower.empty() || range.upper.empty())
    throw NoClosedForm();
  Cost result;
  for (std::size_t i = 0; i < range.lower.size(); ++i) {
    for (std::size_t j = 0; j < range.upper.size(); ++j) {
      Guard chamber = range.shadow();
      chamber.add(range.chamber(-1, i));
      chamber.add(range.chamber(1, j));
      if (const auto domain = tidied(chamber))
        append(result, sumBetween({*domain, piece.value, piece.factors}, range.lower[i], range.upper[j], index));
    }
  }
  return result;
}

Cost summedPiece(Piece piece, Var index) {
  if (any(piece.domain.linear(), [&](const LinearConstraint& c) { return c.isEquality() && c.expr().mentions(index); }))
    return maximised({piece}, {}, index);
  for (auto factor = piece.factors.begin(); factor != piece.factors.end(); ++factor) {
    const Factor moving = *factor; // NOLINT(performance-unnecessary-copy-initialization): it outlives its place
    if (moving.divisor.isLinear() && moving.divisor.commonDenominator() == 1 && moving.divisor.mentions(index) &&
        !moving.argument.mentions(index)) {
      piece.factors.erase(factor);
      return sumOfLogarithms(piece, moving, index);
    }
    if (!moving.argument.isLinear() || moving.argument.linear().coefficient(index).abs() < 1)
      continue;
    if (moving.kind == Kind::inverse || moving.kind == Kind::power || moving.kind == Kind::series) {
      piece.factors.erase(factor);
      return moving.kind == Kind::inverse ? harmonicSum(piece, moving.argument, index)
                                          : geometricSum(piece, moving, index);
    }
  }
  Cost result;
  for (const Piece& fixed : withFixedFactors(std::move(piece), index))
    append(result, summedPolynomial(fixed, index));
  return result;
}

} // namespace

Cost summed(const Cost& cost, Var index) {
  Cost result;
  for (const Piece& piece : coalesced(cost))
    append(result, summedPiece(piece, index));
  return coalesced(result);
}

Cost summedSparsely(const Cost& cost, Var index, const Rational& ratio, const Rational& least,
                    const Polynomial& start) {
  const Polynomial size = Polynomial::variable(index);
  Cost result;
  for (Piece piece : cost) {
    piece.domain.add(Constraint{size - least});
    const auto divisor = std::ranges::find_if(piece.factors, [&](const Factor& factor) {
      const LinearExpr& x = factor.argument.linear();
      return factor.kind == Kind::inverse && factor.argument.isLinear() && x.terms().size() == 1 &&
             x.coefficient(index) > 0 && x.constant() >= 0;
    });
    const std::size_t divisors = divisor == piece.factors.end() ? 0 : 1;
    if (divisors > 0) {
      piece.value = piece.value * (1 / divisor->argument.linear().coefficient(index));
      piece.factors.erase(divisor);
    }
    const Rational first = std::max(least, Simplex(piece.domain.linear()).minimum(size.linear()).value_or(least));
    const std::vector<Polynomial> coefficients = coefficientsIn(piece.value, index);
    for (std::size_t power = 0; power < coefficients.size(); ++power) {
      const Piece part = positivePart(coefficients[power], piece.domain, piece.factors);
      if (power == divisors)
        append(result, timesLevels(part, {Kind::log, start == 0 ? size * (1 / first) : size, ratio, 0, start}, index));
      else if (power < divisors)
        append(result, maximised({scaled(part, seriesOf(ratio) / first)}, {}, index));
      else
        append(result, maximised({scaled(part, size.pow(power - divisors) * seriesOf(ratio.pow(power - divisors)))}, {},
                                 index));
    }
  }
  return coalesced(result);
}

Cost withSymbolReplaced(const Piece& piece, Var symbol, const Polynomial& value, const Factors& factors) {
  Cost result;
  Factors repeated = piece.factors;
  const std::vector<Polynomial> coefficients = coefficientsIn(piece.value, symbol);
  for (std::size_t power = 0; power < coefficients.size(); ++power, append(repeated, factors))
    if (coefficients[power] != 0)
      result.push_back(scaled(positivePart(coefficients[power], piece.domain, repeated), value.pow(power)));
  return result;
}

} // namespace phasebound::upperbound::sums
