#include "upperbound/bound/estimate.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "frontend/run/interpreter.hpp"

#include <cmath>

namespace phasebound::upperbound {
namespace {

using Kind = Atom::Kind;

constexpr int sampleCount = 48;
constexpr long double huge = 1e1000L;

long double estimateAt(const LinearExpr& expr, const Sample& inputs) {
  long double sum = expr.constant().toDouble();
  for (const auto& [variable, coefficient] : expr.terms())
    sum += coefficient.toDouble() * inputs[variable];
  return sum;
}

long double estimateAt(const Atom& atom, const Sample& inputs) {
  if (atom.operands.empty()) {
    long double sum = estimateAt(atom.linear, inputs) + estimateAt(atom.polynomial.linear(), inputs);
    for (const auto& [monomial, coefficient] : atom.polynomial.products()) {
      long double term = coefficient.toDouble();
      for (const auto& [variable, exponent] : monomial)
        for (std::size_t i = 0; i < exponent; ++i)
          term *= inputs[variable];
      sum += term;
    }
    return atom.kind == Kind::abs ? std::abs(sum) : std::max(sum, 0.0L);
  }
  const auto values =
      mapped(atom.operands, [&](const Bound& operand) { return upperbound::estimateAt(operand, inputs); });
  const long double base = atom.base.toDouble();
  switch (atom.kind) {
  case Kind::log:
    return std::log(std::max(values[0], 1.0L)) / std::log(base);
  case Kind::power:
  case Kind::series:
    return std::pow(base, values[0]) - (atom.kind == Kind::series ? 1 : 0);
  case Kind::root:
    return std::pow(values[0], base);
  case Kind::logPower:
    return std::pow(values[0], std::log(atom.count.toDouble()) / std::log(base));
  default:
    return atom.kind == Kind::min ? std::ranges::min(values) : std::ranges::max(values);
  }
}

} // namespace

long double estimateAt(const Bound& bound, const Sample& inputs) {
  long double sum = 0;
  for (const auto& [product, coefficient] : bound.terms()) {
    spend(1 + product.size());
    long double term = coefficient.toDouble();
    for (const Atom& atom : product)
      term = std::min(term * std::min(estimateAt(atom, inputs), huge), huge);
    sum += term;
  }
  return sum;
}

std::vector<Sample> samplesOf(std::size_t dimension, long double size) {
  constexpr int steps = 100;
  frontend::Random random; // the default seed, for the same answer each time
  std::vector<Sample> samples(sampleCount);
  for (std::size_t variable = 0; variable < dimension; ++variable)
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i].push_back(std::round(size * frontend::randomBetween(random, i % 3 == 0 ? -steps : 0, steps) / steps));
  return samples;
}

} // namespace phasebound::upperbound
