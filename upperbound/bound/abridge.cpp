#include "upperbound/bound/abridge.hpp"

#include "core/support/containers.hpp"
#include "core/support/effort.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/rewrite.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"

#include <cmath>

namespace phasebound::upperbound {
namespace {

constexpr std::size_t longestText = 120;
constexpr double worthOfFitting = 8;

using Step = Bound (*)(const Bound&);

/// The terms that set the class, and the others.
std::pair<Bound, Bound> leadingAndRest(const Bound& bound) {
  std::pair<Bound, Bound> parts;
  const Growth growth = bound.growth();
  for (const auto& [product, coefficient] : bound.terms())
    (growthOf(product) == growth ? parts.first : parts.second) += Bound(product, coefficient);
  return parts;
}

/// Atoms that differ by a constant become one.
Bound withoutShifts(const Bound& bound) {
  return rewritten(bound, [](const LinearExpr& expr) { return Bound::nat(expr.withConstant(0)) + expr.constant(); });
}

Bound withWholeNumbers(const Bound& bound) {
  auto [result, rest] = leadingAndRest(bound);
  for (const auto& [product, coefficient] : rest.terms())
    result += Bound(product, coefficient.ceil());
  return result;
}

/// With each maximum as the greatest coefficient of each term.
Bound withoutMaxima(const Bound& bound) {
  Bound result;
  for (const auto& [product, coefficient] : bound.terms()) {
    Bound term = coefficient;
    for (const Atom& atom : product) {
      std::map<Product, Rational> greatest;
      if (atom.kind != Atom::Kind::max)
        greatest[{atom}] = 1;
      for (const Bound& operand :
           atom.kind == Atom::Kind::max ? mapped(atom.operands, withoutMaxima) : std::vector<Bound>())
        for (const auto& [inner, factor] : operand.terms())
          greatest[inner] = std::max(greatest[inner], factor);
      Bound sum;
      for (const auto& [inner, factor] : greatest)
        sum += Bound(inner, factor);
      term = term * sum;
    }
    result += term;
  }
  return result;
}

/// With one term for nat(x) and nat(-x).
Bound byAbsoluteValues(const Bound& bound) {
  return rewritten(withoutMaxima(bySingleVariables(bound)), [](const LinearExpr& expr) {
    return Bound(Product{{Atom::Kind::abs, LinearExpr::variable(expr.terms()[0].variable)}});
  });
}

/// Every atom becomes the greatest of them.
Bound inGreatestAtom(const Bound& bound) {
  if (bound.isConstant() || bound.growth().isExponential)
    return bound;
  Bound size;
  const Bound plain = withoutMaxima(bySingleVariables(bound));
  (void)plain.substituted([&](const LinearExpr& expr) { return size = Bound::max(size, Bound::nat(expr)); });
  return withWholeNumbers(rewritten(plain, [&](const LinearExpr&) { return size; }));
}

/// Each term goes to one of the class below `bound`'s that has its atoms, which are natural numbers, and more.
Bound withRestFolded(const Bound& bound) {
  const auto [leading, rest] = leadingAndRest(bound);
  const auto isNatural = [](const Atom& atom) {
    return (atom.kind == Atom::Kind::nat || atom.kind == Atom::Kind::abs || atom.kind == Atom::Kind::max) &&
           atom.linear.constant().isInteger() && all(atom.operands, [](const Bound& operand) {
             return operand.terms().size() == 1 && operand.terms().begin()->second == 1 &&
                    all(operand.terms().begin()->first, [](const Atom& inner) {
                      return inner.kind <= Atom::Kind::abs && inner.linear.constant().isInteger();
                    });
           });
  };
  Bound result = leading;
  for (const auto& term : rest.terms()) {
    Product highest = term.first;
    for (const auto& other : rest.terms())
      if (other.first.size() > highest.size() && std::ranges::includes(other.first, term.first) &&
          all(other.first, [&](const Atom& atom) { return isNatural(atom) && contains(term.first, atom); }))
        highest = other.first;
    result += Bound(highest, term.second);
  }
  return result;
}

template <Step step>
Bound onRest(const Bound& bound) {
  const auto [leading, rest] = leadingAndRest(bound);
  return leading + step(rest);
}

/// At least log(base, operand), as a multiple of log(2, size) and a constant. `size` is at least each variable.
Bound plainLog(const Atom& atom, const Bound& size) {
  const Bound operand =
      rewritten(withoutMaxima(bySingleVariables(atom.operands[0])), [&](const LinearExpr&) { return size; });
  Rational sum;
  std::size_t degree = 0;
  for (const auto& [product, coefficient] : operand.terms()) {
    if (!all(product, [&](const Atom& factor) { return Bound(Product{factor}) == size; }))
      return Bound(Product{atom});
    sum += coefficient;
    degree = std::max(degree, product.size());
  }
  // The base to this power is at least 2.
  const Rational steps = Bound::log(atom.base, 16).constant() / 4;
  return Bound::log(2, size) * (steps * degree) + Bound::log(atom.base, sum);
}

Bound withLogsIn(const Bound& bound, const Bound& size) {
  Bound result;
  for (const auto& [product, coefficient] : bound.terms()) {
    Bound term = coefficient;
    for (const Atom& atom : product) {
      Bound factor = atom.kind == Atom::Kind::log ? plainLog(atom, size) : Bound(Product{atom});
      if (atom.kind == Atom::Kind::max) {
        factor = {};
        for (const Bound& operand : atom.operands)
          factor = Bound::max(factor, withLogsIn(operand, size));
      }
      term = term * factor;
    }
    result += term;
  }
  return result;
}

void includeLogOperands(const Bound& bound, Bound& size) {
  for (const auto& term : bound.terms()) {
    for (const Atom& atom : term.first) {
      for (const Bound& operand : atom.operands) {
        if (atom.kind == Atom::Kind::log)
          (void)withoutMaxima(bySingleVariables(operand)).substituted([&](const LinearExpr& expr) {
            return size = Bound::max(size, Bound::nat(expr));
          });
        else
          includeLogOperands(operand, size);
      }
    }
  }
}

/// All logarithms become multiples of one.
Bound withOneLog(const Bound& bound) {
  Bound size;
  includeLogOperands(bound, size);
  return size.isZero() ? bound : withLogsIn(bound, size);
}

Bound inOneExponential(const Bound& bound) {
  return bound.growth().isExponential ? inOneAtom(bound, bound).inOnePower() : bound;
}

} // namespace

Bound abridged(const Bound& bound, const Names& names, bool keepsLeadingTerms) {
  const auto length = [&](const Bound& some) { return toString(some, names).size(); };
  if (length(bound) <= longestText)
    return bound;
  const std::vector<std::vector<Step>> beginnings{{},
                                                  {withoutShifts},
                                                  {withoutMaxima},
                                                  {withOneLog},
                                                  {withoutShifts, withoutMaxima},
                                                  {bySingleVariables},
                                                  {withOneLog, bySingleVariables},
                                                  {byAbsoluteValues},
                                                  {withOneLog, inGreatestAtom},
                                                  {inOneExponential}};
  const std::vector<std::vector<Step>> endings{{withWholeNumbers},
                                               {onRest<withoutShifts>, withWholeNumbers},
                                               {onRest<byAbsoluteValues>, withWholeNumbers},
                                               {onRest<inGreatestAtom>},
                                               {onRest<inGreatestAtom>, withRestFolded}};
  const auto applied = [&](const std::vector<Step>& steps, Bound result) {
    return attempt(effort::abridging, [&] {
      for (const Step step : steps)
        result = step(result);
      return result;
    });
  };
  // What a formula costs its reader: a factor in its values is weighed against its excess length.
  const auto priceOf = [&](const Bound& some) {
    const double excess = std::max(1.0, static_cast<double>(length(some)) / longestText);
    return typicalRatio(some, bound, bound.growth().isExponential ? 4 : 1e6) *
           std::sqrt(typicalRatio(some, bound, 30)) * (excess > 1 ? worthOfFitting * std::pow(excess, 4) : 1);
  };
  Bound best = bound;
  double lowest = priceOf(bound);
  for (const std::vector<Step>& beginning : beginnings) {
    const auto begun = applied(beginning, bound);
    for (std::size_t i = 0; begun && i < endings.size(); ++i) {
      const auto next = applied(endings[i], *begun);
      if (!next || next->growth() != bound.growth() || (keepsLeadingTerms && typicalRatio(*next, bound, 1e30) > 1.0001))
        continue;
      if (const double price = priceOf(*next); price < lowest) {
        best = *next;
        lowest = price;
      }
      if (length(*next) <= longestText)
        break;
    }
  }
  return best;
}

} // namespace phasebound::upperbound
