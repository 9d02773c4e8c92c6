#include "certify/language.hpp"

#include "core/support/containers.hpp"

namespace phasebound::certify {

using core::all;
using core::contains;
using upperbound::Atom;
using upperbound::Bound;

bool isPiecewise(const Bound& bound) {
  using enum Atom::Kind;
  return all(bound.terms(), [](const auto& term) {
    return all(term.first, [](const Atom& atom) {
      return contains(std::array{nat, Atom::Kind::abs, max, min, natOfProduct}, atom.kind) &&
             all(atom.operands, isPiecewise);
    });
  });
}

bool hasRules(const Bound& bound) {
  using enum Atom::Kind;
  return all(bound.terms(), [](const auto& term) {
    return all(term.first, [](const Atom& atom) {
      if (atom.kind == max)
        return all(atom.operands, hasRules);
      return isPiecewise(contains(std::array{Atom::Kind::log, power, series, root}, atom.kind)
                             ? atom.operands[0]
                             : Bound(upperbound::Product{atom}));
    });
  });
}

std::optional<Bound> piecewiseAbove(const Bound& bound) {
  Bound sum;
  for (const auto& [atoms, coefficient] : bound.terms()) {
    Bound term = coefficient;
    for (const Atom& atom : atoms) {
      const Bound own(upperbound::Product{atom});
      const bool isBelowOperand = atom.kind == Atom::Kind::log || (atom.kind == Atom::Kind::root && atom.base < 1);
      const auto factor = isPiecewise(own) ? own : isBelowOperand ? piecewiseAbove(atom.operands[0]) : std::nullopt;
      if (!factor)
        return std::nullopt;
      term = term * *factor;
    }
    sum += term;
  }
  return sum;
}

} // namespace phasebound::certify
