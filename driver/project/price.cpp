#include "driver/project/price.hpp"

#include "upperbound/bound/shorten.hpp"

namespace phasebound::driver {
namespace {

using namespace frontend;
using upperbound::Atom;

/// Each doubles the paths through a call.
constexpr std::size_t mostAtoms = 6;

/// The least integer that is at least `value`, whose variables are the operands.
c::Value above(const Polynomial& value, std::vector<c::Value> operands) {
  const Rational unit = value.commonDenominator();
  const Polynomial excess =
      (Polynomial::variable(0) - value.renamed(mapped(indices(operands.size()), [](Var each) { return each + 1; }))) *
      unit;
  return c::Value::among(
      {unit == 1 ? std::vector<Constraint>{{excess, true}} : std::vector<Constraint>{{excess}, {unit - 1 - excess}}},
      std::move(operands));
}

c::Value overInputs(const Polynomial& value) {
  std::vector<Var> position(value.dimension());
  std::vector<Var> used;
  value.forEachVariable([&](Var input) { appendNew(used, input); });
  for (std::size_t i = 0; i < used.size(); ++i)
    position[used[i]] = i;
  return above(value.renamed(position), mapped(used, [](Var input) { return c::Value::read(input); }));
}

std::optional<c::Value> valueOf(const Atom& atom, bool mayCoarsen) {
  using enum Atom::Kind;
  if (atom.kind == nat || atom.kind == natOfProduct)
    return c::Value::greater(overInputs(atom.kind == nat ? atom.linear : atom.polynomial), c::Value::of(0));
  if (atom.kind == Atom::Kind::abs)
    return c::Value::greater(overInputs(atom.linear), overInputs(-atom.linear));
  const bool isBelowOperand = (atom.kind == Atom::Kind::log && atom.base >= 2) || (atom.kind == root && atom.base < 1);
  if (atom.kind != max && atom.kind != min && !(mayCoarsen && isBelowOperand))
    return std::nullopt;
  std::optional<c::Value> result;
  for (const upperbound::Bound& operand : atom.operands) {
    auto price = priceOf(operand, mayCoarsen);
    if (!price)
      return std::nullopt;
    const c::Value value = above(price->work, std::move(price->atoms));
    result = !result ? value : atom.kind == min ? c::Value::lesser(*result, value) : c::Value::greater(*result, value);
  }
  return result;
}

} // namespace

std::optional<c::Price> priceOf(const upperbound::Bound& bound, bool mayCoarsen, std::size_t inputCount,
                                const std::vector<Symbol>& symbols) {
  c::Price price{.symbols = symbols};
  std::vector<Atom> atoms;
  std::vector<Atom> ofSymbols;
  for (Var i = 0; i < symbols.size(); ++i)
    ofSymbols.push_back({Atom::Kind::nat, LinearExpr::variable(inputCount + i)});
  for (const auto& term : bound.terms()) {
    for (const Atom& atom : term.first) {
      if (contains(atoms, atom) || contains(ofSymbols, atom))
        continue;
      const bool hasSymbol =
          any(variablesOf(upperbound::Bound(upperbound::Product{atom})), [&](Var each) { return each >= inputCount; });
      auto value = hasSymbol ? std::nullopt : valueOf(atom, mayCoarsen);
      if (!value || (atoms.size() == mostAtoms && !mayCoarsen))
        return std::nullopt;
      atoms.push_back(atom);
      price.atoms.push_back(std::move(*value));
    }
  }
  append(atoms, ofSymbols);
  for (const auto& [product, coefficient] : bound.terms()) {
    Polynomial term = coefficient;
    for (const Atom& atom : product)
      term = term * Polynomial::variable(positionOf(atoms, atom).value_or(0));
    price.work += term;
  }
  return price;
}

} // namespace phasebound::driver
