#include "upperbound/sums/pieces.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"

#include <cmath>

namespace phasebound::upperbound::sums {
namespace {

using Kind = Factor::Kind;

constexpr int widestExtension = 4;
constexpr int greatestExponent = 4000;

/// At least the factor's value, for a constant argument.
Rational constantValue(const Factor& factor) {
  const Rational x = std::max(factor.argument.constant(), Rational(0));
  Rational result;
  switch (factor.kind) {
  case Kind::log:
    for (Rational power = factor.base; power <= x; power *= factor.base)
      result += 1;
    return x > 1 ? result + factor.count : result;
  case Kind::root:
    for (Rational step = Rational(2).pow(x.bits()); step >= 1; step = step / 2)
      if ((result + step).pow(static_cast<std::size_t>(factor.base.toInt().value_or(1))) <= x)
        result += step;
    return result;
  case Kind::logPower:
    result = x.isZero() ? 0 : 1;
    for (Rational power = 1; power < x; power *= factor.base)
      result *= factor.count;
    return result;
  case Kind::inverse:
    return 1 / std::max(x, Rational(1));
  case Kind::power:
  case Kind::series:
    break;
  }
  if (x > greatestExponent)
    throw NoClosedForm();
  return factor.base.pow(static_cast<std::size_t>(x.ceil().toInt().value_or(0))) -
         (factor.kind == Kind::series ? 1 : 0);
}

/// With coprime integer coefficients, as a linear constraint has.
Constraint tightened(const Constraint& constraint) {
  Rational content;
  for (const auto& [monomial, coefficient] : constraint.expr.terms())
    if (!monomial.empty())
      content = gcd(content, coefficient);
  if (content.isZero() || constraint.isEquality)
    return constraint;
  const Polynomial scaled = constraint.expr * (1 / content);
  return {scaled - scaled.constant() + scaled.constant().floor()};
}

bool vanishesOn(const Polynomial& value, const Conjunction& domain) {
  return reducedBy(domain, value) == 0;
}

/// A piece with a solver for its linear domain.
struct Entry {
  Piece piece;
  std::vector<LinearConstraint> sides = piece.domain.linear().inequalities();
  Simplex solver{piece.domain.linear()};
  /// A rational point of the domain. Most pieces do not merge, and it shows that without a linear program.
  Point vertex;

  [[nodiscard]] bool mayLieIn(const Entry& other) const {
    return all(other.sides, [&](const LinearConstraint& side) { return side.expr().at(vertex) > -1; });
  }
};

/// Whether `narrow` is 0 on the rest of the domain of `wide`, which includes its own.
bool extendsTo(Entry& narrow, Entry& wide) {
  return narrow.mayLieIn(wide) &&
         all(narrow.sides,
             [&](const LinearConstraint& side) {
               const auto most = wide.solver.integerMaximum(-side.expr());
               if (!most || *most > widestExtension)
                 return false;
               for (Rational step = 1; step <= *most; step += 1) {
                 Conjunction slice = wide.piece.domain.linear();
                 slice.add(LinearConstraint::zero(side.expr() + step));
                 if (!vanishesOn(narrow.piece.value, slice) && !slice.isFalse())
                   return false;
               }
               return true;
             }) &&
         narrow.solver.entails(wide.piece.domain.linear());
}

/// The union of the two domains, if they lie on both sides of a boundary and it is convex.
std::optional<Conjunction> unionOf(Entry& a, Entry& b) {
  for (const LinearConstraint& boundary : a.sides) {
    if (boundary.expr().at(b.vertex) >= 0)
      continue;
    const LinearConstraint opposite = boundary.negation()[0];
    if (!b.solver.entails(opposite))
      continue;
    Conjunction hull;
    for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
      for (const LinearConstraint& side : own->sides)
        if (const auto most = other->solver.integerMaximum(-side.expr()); most && *most <= 1)
          hull.add(side.with(side.expr() + std::max(*most, Rational(0))));
    }
    if (Simplex(hull & Conjunction{boundary}).entails(a.piece.domain.linear()) &&
        Simplex(hull & Conjunction{opposite}).entails(b.piece.domain.linear()))
      return hull;
  }
  return std::nullopt;
}

std::optional<Piece> merged(Entry& a, Entry& b) {
  const Piece& first = a.piece;
  const Piece& second = b.piece;
  if (first.factors != second.factors || first.domain.nonLinear() != second.domain.nonLinear())
    return std::nullopt;
  if (first.domain == second.domain || extendsTo(a, b))
    return Piece{second.domain, first.value + second.value, first.factors};
  if (first.value.at(a.vertex) == second.value.at(a.vertex) &&
      vanishesOn(first.value - second.value, first.domain.linear()))
    if (const auto hull = unionOf(a, b))
      return Piece{first.domain.withLinear(*hull), second.value, first.factors};
  return std::nullopt;
}

std::string factorText(const Factor& factor, const Names& names) {
  const std::string x = factor.argument.toString(names);
  const std::string base = factor.base.isInteger() ? factor.base.toString() : "(" + factor.base.toString() + ")";
  switch (factor.kind) {
  case Kind::log:
    return "*log(" + factor.base.toString() + ", " +
           (factor.divisor == 0 ? x : "(" + x + ")/(" + factor.divisor.toString(names) + ")") + ")";
  case Kind::root:
    return "*(" + x + ")^(1/" + base + ")";
  case Kind::logPower:
    return "*(" + x + ")^log(" + factor.base.toString() + ", " + factor.count.toString() + ")";
  case Kind::power:
    return "*" + base + "^(" + x + ")";
  case Kind::series:
    return "*(" + base + "^(" + x + ") - 1)";
  case Kind::inverse:
    break;
  }
  return "/(" + x + ")";
}

} // namespace

bool Piece::mentions(Var variable) const {
  return value.mentions(variable) || contains(domain.variables(), variable) || any(factors, [&](const Factor& factor) {
           return factor.argument.mentions(variable) || factor.divisor.mentions(variable);
         });
}

std::size_t Piece::dimension() const {
  std::size_t result = std::max(value.dimension(), dimensionOf(domain));
  for (const Factor& factor : factors)
    result = std::max({result, factor.argument.dimension(), factor.divisor.dimension()});
  return result;
}

Piece Piece::composed(const std::vector<Polynomial>& values) const {
  Piece result{domain.composed(values), value.composed(values), factors};
  for (Factor& factor : result.factors) {
    factor.argument = factor.argument.composed(values);
    factor.divisor = factor.divisor.composed(values);
  }
  return result;
}

void Piece::substitute(Var variable, const Polynomial& by) {
  domain = substituted(domain, variable, by);
  value.substitute(variable, by);
  for (Factor& factor : factors) {
    factor.argument.substitute(variable, by);
    factor.divisor.substitute(variable, by);
  }
}

Piece Piece::where(const Polynomial& expr) const {
  Piece result = *this;
  result.domain.add(Constraint{expr});
  return result;
}

Piece Piece::times(Factor factor) const {
  Piece result = *this;
  result.factors.push_back(std::move(factor));
  return result;
}

Piece positivePart(const Polynomial& value, Guard domain, Factors factors) {
  domain.add(Constraint{value});
  return {std::move(domain), value, std::move(factors)};
}

std::optional<Guard> tidied(const Guard& domain) {
  const Conjunction& linear = domain.linear();
  std::vector<Constraint> others;
  for (const auto& [expr, isEquality] : domain.nonLinear())
    others.push_back(tightened({reducedBy(linear, expr), isEquality}));
  const Guard rewritten(others);
  std::vector<LinearConstraint> constraints = minimized(linear & rewritten.linear()).constraints();
  std::ranges::sort(constraints);
  const Guard plain{Conjunction(constraints)};
  if (plain.isFalse())
    return std::nullopt;
  Guard result = plain;
  others = rewritten.nonLinear();
  sortUnique(others);
  for (const Constraint& constraint : others) {
    const bool hasStronger = any(others, [&](const Constraint& other) {
      const Polynomial gap = constraint.expr - other.expr;
      return gap.isConstant() && gap.constant() > 0;
    });
    if (constraint.isEquality || !(hasStronger || isNonNegative(constraint.expr, plain)))
      result.add(constraint);
  }
  if (any(result.nonLinear(), [&](const Constraint& c) { return isNonNegative(-c.expr - 1, plain); }) ||
      (!result.isLinear() && !maybeSatisfiable(result, dimensionOf(result))))
    return std::nullopt;
  return result;
}

std::optional<Piece> tidied(Piece piece) {
  if (piece.value == 0)
    return std::nullopt;
  // Where a linear value is 0, the piece might as well not be.
  if (piece.value.isLinear())
    piece.domain.add(Constraint::positive(piece.value));
  auto domain = tidied(piece.domain);
  if (!domain)
    return std::nullopt;
  // A constraint that only says that the value is positive is not needed where it cannot be negative.
  piece.domain = domain->linear();
  for (const Constraint& constraint : domain->nonLinear()) {
    const Constraint positive = tightened({piece.value - 1});
    const Polynomial gap = positive.expr - constraint.expr;
    if (constraint.isEquality || !gap.isConstant() || gap.constant() > 0 ||
        !isNonNegative(piece.value, domain->linear()))
      piece.domain.add(constraint);
  }
  std::erase_if(piece.factors, [&](Factor& factor) {
    factor.argument = reducedBy(piece.domain.linear(), factor.argument);
    if (factor.argument.isConstant())
      piece.value = piece.value * constantValue(factor);
    return factor.argument.isConstant();
  });
  std::ranges::sort(piece.factors);
  return vanishesOn(piece.value, piece.domain.linear()) ? std::nullopt : std::optional(std::move(piece));
}

Cost coalesced(const Cost& cost) {
  if (cost.size() == 1) {
    const auto only = tidied(cost[0]);
    return only ? Cost{*only} : Cost();
  }
  std::size_t dimension = 0;
  for (const Piece& piece : cost)
    dimension = std::max(dimension, piece.dimension());
  std::vector<Entry> entries;
  for (const Piece& piece : cost) {
    for (std::optional<Piece> next = tidied(piece); next;) {
      Entry entry{*std::exchange(next, std::nullopt)};
      entry.vertex = entry.solver.vertex(dimension);
      const auto partner = std::ranges::find_if(entries, [&](Entry& other) {
        spend(4);
        return (next = merged(entry, other)) || (next = merged(other, entry));
      });
      if (partner == entries.end()) {
        entries.push_back(std::move(entry));
      } else {
        entries.erase(partner);
        next = tidied(*next);
      }
    }
  }
  return mapped(entries, &Entry::piece);
}

Cost restricted(Cost cost, const Guard& domain) {
  for (Piece& piece : cost)
    piece.domain.add(domain);
  return coalesced(cost);
}

Cost operator+(Cost a, const Cost& b) {
  append(a, b);
  return a;
}

std::map<Factors, Cost> byFactors(const Cost& cost) {
  std::map<Factors, Cost> groups;
  for (const Piece& piece : cost)
    groups[piece.factors].push_back({piece.domain, piece.value});
  return groups;
}

std::string toString(const Cost& cost, const Names& names) {
  const Names texts = mapped(cost, [&](const Piece& piece) {
    std::string text = piece.value.toString(names);
    if (!piece.factors.empty() && piece.value.terms().size() > 1)
      text = "(" + text + ")";
    for (const Factor& factor : piece.factors)
      text += factorText(factor, names);
    if (text.starts_with("1*"))
      text.erase(0, 2);
    if (piece.domain.isTrue())
      return text;
    text += " if " + piece.domain.toString(names);
    return cost.size() > 1 ? "(" + text + ")" : text;
  });
  return texts.empty() ? "0" : joined(texts, " + ");
}

} // namespace phasebound::upperbound::sums
