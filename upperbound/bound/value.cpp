#include "phasebound/upperbound/bound/value.hpp"

#include "phasebound/core/support/containers.hpp"

#include <cmath>

namespace phasebound::upperbound {
namespace {

using Kind = Atom::Kind;

constexpr std::size_t mostPowerBits = 100'000;
constexpr double typicalInput = 15;
constexpr double hugeMagnitude = 1e200;

Rational roundedUp(double value) {
  constexpr int precision = 1'000'000;
  return Rational(static_cast<std::int64_t>(std::ceil(value * precision * (1 + 1e-12)))) / precision;
}

Rational logarithm(const Rational& base, Rational value) {
  Rational whole;
  for (; value >= base; value = value / base)
    whole += 1;
  return value <= 1 ? whole : whole + roundedUp(std::log(value.toDouble()) / std::log(base.toDouble()));
}

std::optional<Rational> atomValue(const Atom& atom, const Point& inputs) {
  if (atom.operands.empty())
    return atom.kind == Kind::abs ? atom.linear.at(inputs).abs() : std::max(atom.linear.at(inputs), Rational(0));
  Rational greatest;
  for (const Bound& operand : atom.operands) {
    const auto value = valueAt(operand, inputs);
    if (!value)
      return std::nullopt;
    greatest = std::max(greatest, *value);
  }
  if (atom.kind != Kind::power)
    return atom.kind == Kind::max ? greatest : logarithm(atom.base, greatest);
  if (greatest * atom.base.bits() > mostPowerBits)
    return std::nullopt;
  Rational whole = atom.base.pow(static_cast<std::size_t>(greatest.floor().toInt().value_or(0)));
  if (greatest.isInteger())
    return whole;
  const bool fitsDouble = atom.base.bits() < 32;
  return whole *
         (fitsDouble ? roundedUp(std::pow(atom.base.toDouble(), (greatest - greatest.floor()).toDouble())) : atom.base);
}

/// Takes each input to be of the typical size, and more often positive than not.
double atomMagnitude(const Atom& atom) {
  if (atom.operands.empty()) {
    double up = 0;
    double down = 0;
    for (const auto& term : atom.linear.terms())
      (term.coefficient > 0 || atom.kind == Kind::abs ? up : down) += term.coefficient.abs().toDouble();
    const double constant = atom.linear.constant().toDouble();
    return std::max(typicalInput * (up > 0 ? up / (1 + down / 2) : down / 4) + constant / (down > 0 ? 2 : 1),
                    1 / (2 + std::abs(constant)));
  }
  const auto values = mapped(atom.operands, magnitudeOf);
  const double greatest = std::ranges::max(values);
  if (atom.kind == Kind::max)
    return greatest * (1 + static_cast<double>(values.size()) / 50);
  const double base = atom.base.toDouble();
  return atom.kind == Kind::log ? std::log1p(greatest) / std::log(base) : std::pow(base, greatest);
}

} // namespace

std::optional<Rational> valueAt(const Bound& bound, const Point& inputs) {
  Rational sum;
  for (const auto& [product, coefficient] : bound.terms()) {
    Rational term = coefficient;
    for (const Atom& atom : product) {
      const auto factor = atomValue(atom, inputs);
      if (!factor)
        return std::nullopt;
      term *= *factor;
    }
    sum += term;
  }
  return sum;
}

double magnitudeOf(const Bound& bound) {
  double sum = 0;
  for (const auto& [product, coefficient] : bound.terms()) {
    double term = coefficient.toDouble();
    for (const Atom& atom : product)
      term = std::min(term * atomMagnitude(atom), hugeMagnitude);
    sum += term;
  }
  return sum;
}

bool isTighter(const Bound& a, const Bound& b) {
  return a.growth() != b.growth() ? a.growth() < b.growth() : magnitudeOf(a) < magnitudeOf(b);
}

} // namespace phasebound::upperbound
