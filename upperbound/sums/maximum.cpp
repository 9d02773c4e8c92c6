#include "upperbound/sums/maximum.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "upperbound/sums/cells.hpp"

namespace phasebound::upperbound::sums {
namespace {

/// Finds pieces without the variables from `dimension` on, the greatest of which is at least a given piece.
class Maximiser {
public:
  explicit Maximiser(std::size_t dimension) : dimension_(dimension) {}

  /// Unless `isExact`, the domain has solutions at which the value may be negative.
  void add(Piece piece, bool isExact) {
    while (true) {
      auto domain = tidied(piece.domain);
      if (!domain)
        return;
      piece.domain = std::move(*domain);
      if (const auto definition = definitionIn(piece.domain, dimension_)) {
        piece.substitute(definition->first, definition->second);
        continue;
      }
      piece.value = reducedBy(piece.domain.linear(), piece.value);
      if (piece.value.isLinear() && piece.value.dimension() <= dimension_) {
        found_.push_back(positivePart(piece.value, projected(piece.domain, dimension_)));
        return;
      }
      const auto idle = filtered(piece.domain.variables(), [&](Var variable) {
        return variable >= dimension_ && !piece.value.mentions(variable);
      });
      if (idle.empty())
        break;
      const Var variable = std::ranges::min(idle, {}, [&](Var v) {
        const Range range(piece.domain, v);
        return range.lower.size() * range.upper.size();
      });
      isExact = isExact && !piece.value.isLinear() && Range(piece.domain, variable).isExact();
      piece.domain = Range(straightened(piece.domain, variable), variable).shadow();
    }
    if (piece.value.dimension() <= dimension_)
      found_.push_back(isExact ? piece : positivePart(piece.value, piece.domain));
    else if (piece.value.isLinear())
      addLinear(piece);
    else
      addAtEnds(std::move(piece), isExact);
  }

  [[nodiscard]] Cost greatestFound() const {
    Cost result;
    for (const Piece& piece : found_)
      result = greatest(result, coalesced({piece}));
    return result;
  }

private:
  /// The value becomes a variable, so that projection finds its upper ends.
  void addLinear(const Piece& piece) {
    const Rational scale = piece.value.commonDenominator();
    std::vector<Var> moved = indices(piece.dimension());
    for (Var variable = dimension_; variable < moved.size(); ++variable)
      ++moved[variable];
    Guard domain = piece.domain.renamed(moved);
    domain.add({piece.value.renamed(moved) * scale - Polynomial::variable(dimension_), true});
    domain.add(Constraint{Polynomial::variable(dimension_)});
    const Range range(straightened(projected(domain, dimension_ + 1), dimension_), dimension_);
    if (range.upper.empty() && tidied(range.shadow()))
      throw NoClosedForm();
    for (std::size_t i = 0; i < range.upper.size(); ++i) {
      const Polynomial& top = range.upper[i].value;
      Guard chamber = range.shadow();
      chamber.add(range.chamber(1, i));
      found_.push_back(positivePart((top.isConstant() ? top.constant().floor() : top) * (1 / scale), chamber));
    }
  }

  void addAtEnds(Piece piece, bool isExact) {
    const Var variable = piece.value.dimension() - 1;
    const Polynomial next = Polynomial::variable(variable) + 1;
    isExact = isExact && Range(piece.domain, variable).curved.empty();
    piece.domain = straightened(piece.domain, variable);
    const Polynomial rise = substituted(piece.value, variable, next) - piece.value;
    Guard inside = piece.domain;
    inside.add(substituted(piece.domain, variable, next));
    for (const int sign : {1, -1}) {
      if (isNonNegative(rise * sign, inside)) {
        addAtEnds(piece, variable, sign, isExact);
        return;
      }
    }
    if (!rise.isLinear() && rise.mentions(variable))
      throw NoClosedForm();
    addAtEnds(piece.where(rise), variable, 1, isExact);
    addAtEnds(piece.where(Constraint::positive(-rise).expr), variable, -1, isExact);
  }

  void addAtEnds(const Piece& piece, Var variable, int sign, bool isExact) {
    const Range range(piece.domain, variable);
    if (range.ends(sign).empty() && tidied(piece.domain))
      throw NoClosedForm();
    for (std::size_t i = 0; i < range.ends(sign).size(); ++i) {
      const End& end = range.ends(sign)[i];
      Piece part = piece;
      part.domain.add(range.chamber(sign, i));
      if (end.divisor == 1) {
        part.substitute(variable, end.value);
      } else {
        part.domain.add(Constraint::positive(1 + (Polynomial::variable(variable) - end.value) * sign));
        part.value = valueNear(part, variable, end, sign);
      }
      add(std::move(part), isExact);
    }
  }

  std::size_t dimension_;
  Cost found_;
};

Cost maximisedCells(const std::vector<Cell>& cells, std::size_t dimension) {
  Maximiser maximiser(dimension);
  for (const Cell& cell : cells)
    if (cell.values[0] != 0)
      maximiser.add({cell.domain, cell.values[0]}, true);
  return maximiser.greatestFound();
}

} // namespace

Cost maximised(const Cost& cost, const Guard& context, std::size_t dimension) {
  Cost fixed;
  for (const Piece& piece : restricted(cost, context))
    append(fixed, withFixedFactors(piece, dimension));
  Cost result;
  for (const auto& group : byFactors(fixed)) {
    const Cost& pieces = group.second;
    auto together = pieces.size() == 1 ? std::nullopt : attempt(effort::maximisingCells, [&] {
      return maximisedCells(cellsOf({pieces}, context), dimension);
    });
    if (!together) {
      together.emplace();
      for (const Piece& piece : pieces)
        append(*together, maximisedCells({{piece.domain, {piece.value}}}, dimension));
    }
    for (Piece& piece : *together)
      result.push_back({std::move(piece.domain), std::move(piece.value), group.first});
  }
  return coalesced(result);
}

Cost withFixedFactors(Piece piece, std::size_t dimension) {
  while (const auto definition = piece.factors.empty() ? std::nullopt : definitionIn(piece.domain, dimension)) {
    // The variable keeps its constraint, so the piece stays the same function.
    Piece rewritten = piece;
    rewritten.substitute(definition->first, definition->second);
    if (rewritten.factors == piece.factors)
      break;
    piece.factors = std::move(rewritten.factors);
  }
  for (Factor& factor : piece.factors)
    if (factor.divisor.dimension() > dimension)
      factor.divisor = 0;
  const auto open = std::ranges::find_if(piece.factors,
                                         [&](const Factor& factor) { return factor.argument.dimension() > dimension; });
  if (open == piece.factors.end())
    return {piece};
  Factor factor = *open;
  piece.factors.erase(open);
  if (factor.kind == Factor::Kind::inverse) {
    const auto least =
        factor.argument.isLinear() ? Simplex(piece.domain.linear()).minimum(factor.argument.linear()) : std::nullopt;
    piece.value = piece.value * (1 / std::max(least.value_or(1), Rational(1)));
    return withFixedFactors(std::move(piece), dimension);
  }
  Cost result;
  const Cost tops = maximised({positivePart(factor.argument)}, piece.domain, dimension);
  for (const Cell& cell : cellsOf({tops})) {
    factor.argument = cell.values[0];
    Piece part = piece.times(factor);
    part.domain.add(cell.domain);
    if (auto kept = tidied(std::move(part)))
      append(result, withFixedFactors(std::move(*kept), dimension));
  }
  return result;
}

Polynomial valueNear(const Piece& piece, Var variable, const End& end, int sign) {
  // value = atEnd + (variable - end) * slope, where the first factor is below 1 and has the opposite of `sign`.
  const auto [slope, atEnd] = divided(piece.value, variable, end.value);
  if (isNonNegative(slope * sign, piece.domain))
    return atEnd;
  const Rational farthest = 1 - 1 / end.divisor;
  if (isNonNegative(slope * -sign, piece.domain)) {
    const Polynomial beyond = end.value - farthest * sign;
    if (const auto [other, atBeyond] = divided(piece.value, variable, beyond);
        isNonNegative(other * -sign, piece.domain))
      return atBeyond;
  }
  Polynomial size = 1;
  for (const LinearConstraint& side : Range(piece.domain.linear(), variable).shadow().linear().inequalities())
    size += side.expr();
  for (std::size_t degree = 0; degree <= slope.degree(); ++degree) {
    LinearProgram program;
    const Var scale = program.addNonNegative();
    program.penalize(scale, 1);
    requireNonNegative(program, piece.domain, {slope * sign, {{scale, size.pow(degree)}}});
    if (const auto solution = program.solve())
      return atEnd + size.pow(degree) * ((*solution)[scale] * farthest);
  }
  throw NoClosedForm();
}

std::pair<Polynomial, Polynomial> divided(const Polynomial& dividend, Var variable, const Polynomial& root) {
  const std::vector<Polynomial> coefficients = coefficientsIn(dividend, variable);
  Polynomial quotient;
  Polynomial carried = coefficients.back();
  for (std::size_t power = coefficients.size() - 1; power-- > 0;) {
    quotient = quotient * Polynomial::variable(variable) + carried;
    carried = carried * root + coefficients[power];
  }
  return {quotient, carried};
}

} // namespace phasebound::upperbound::sums
