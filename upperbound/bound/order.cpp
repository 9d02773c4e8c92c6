#include "upperbound/bound/order.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/support/effort.hpp"
#include "frontend/run/interpreter.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::upperbound {

namespace {

using Kind = Atom::Kind;

constexpr int samples = 300;

/// Each atom after the atoms inside it.
void collectAtoms(const Bound& bound, std::vector<Atom>& atoms) {
  for (const auto& term : bound.terms()) {
    for (const Atom& atom : term.first) {
      for (const Bound& operand : atom.operands)
        collectAtoms(operand, atoms);
      appendNew(atoms, atom);
    }
  }
}

class Cases {
public:
  Cases(const Bound& a, const Bound& b) : a_(a), b_(b) {
    collectAtoms(a, atoms_);
    collectAtoms(b, atoms_);
    for (const Atom& atom : atoms_)
      dimension_ = std::max({dimension_, atom.linear.dimension(), atom.polynomial.dimension()});
  }

  [[nodiscard]] bool areRational() const {
    return all(atoms_, [](const Atom& atom) { return atom.base.isZero(); });
  }

  /// Whether a <= b wherever `known` holds, which fixes the values of the first `next` atoms.
  bool hold(Guard known, std::size_t next) {
    if (next == atoms_.size()) {
      known.add(Constraint::positive(valueOf(a_) - valueOf(b_)));
      return !maybeSatisfiable(known, dimension_);
    }
    if (!maybeSatisfiable(known, dimension_))
      return true;
    const Atom& atom = atoms_[next];
    const std::vector<Polynomial> candidates =
        atom.operands.empty()
            ? std::vector<Polynomial>{atom.polynomial + atom.linear, atom.kind == Kind::abs ? -atom.linear : 0}
            : mapped(atom.operands, [&](const Bound& operand) { return valueOf(operand); });
    return all(candidates, [&](const Polynomial& extreme) {
      Guard narrower = known;
      for (const Polynomial& other : candidates)
        narrower.add({atom.kind == Kind::min ? other - extreme : extreme - other});
      values_[atom] = extreme;
      return hold(std::move(narrower), next + 1);
    });
  }

private:
  [[nodiscard]] Polynomial valueOf(const Bound& bound) const {
    Polynomial sum;
    for (const auto& [product, coefficient] : bound.terms()) {
      Polynomial term = coefficient;
      for (const Atom& atom : product)
        term = term * values_.at(atom);
      sum += term;
    }
    return sum;
  }

  const Bound& a_;
  const Bound& b_;
  std::vector<Atom> atoms_;
  std::size_t dimension_ = 0;
  std::map<Atom, Polynomial> values_;
};

/// The two without the terms that they share.
std::pair<Bound, Bound> cancelled(const Bound& a, const Bound& b) {
  const auto rest = [](const Bound& own, const Bound& other) {
    Bound result;
    for (const auto& [product, coefficient] : own.terms())
      result += Bound(product, coefficient - (other.terms().contains(product) ? other.terms().at(product) : 0));
    return result;
  };
  return {rest(a, b), rest(b, a)};
}

} // namespace

bool isProvedAtMost(const Bound& a, const Bound& b) {
  const auto [left, right] = cancelled(a, b);
  Cases cases(left, right);
  return right.covers(left) ||
         (cases.areRational() && attempt(effort::orderOfBounds, [&] { return cases.hold({}, 0); }).value_or(false));
}

Order orderOf(const Bound& a, const Bound& b, std::size_t inputCount) {
  Order order{isProvedAtMost(a, b), isProvedAtMost(b, a)};
  const auto [left, right] = cancelled(a, b);
  // An irrational value is rounded up a little, so it must differ by more than that.
  const Rational margin = Cases(left, right).areRational() ? 1 : Rational(1001) / 1000;
  frontend::Random random; // the default seed, for the same answer each time
  for (int i = 0;
       i < samples && !((order.smallerAt || order.isProvedNoSmaller) && (order.largerAt || order.isProvedNoLarger));
       ++i) {
    const int size = std::array{1, 3, 10, 100, 10'000}.at(static_cast<std::size_t>(i * 5 / samples));
    const Point inputs = mapped(indices(inputCount), [&](std::size_t) {
      return Rational(frontend::randomBetween(random, i % 3 == 0 ? 0 : -size, size));
    });
    const auto first = valueAt(left, inputs);
    const auto second = valueAt(right, inputs);
    if (first && second && *first * margin < *second && !order.smallerAt)
      order.smallerAt = inputs;
    if (first && second && *second * margin < *first && !order.largerAt)
      order.largerAt = inputs;
  }
  return order;
}

} // namespace phasebound::upperbound
