#include "driver/certificates/comparing.hpp"

#include "certify/steps/prover.hpp"
#include "core/support/effort.hpp"
#include "core/support/names.hpp"
#include "driver/answers/notation.hpp"
#include "frontend/c/model.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::driver {
namespace {

std::optional<checker::Steps> stepsFor(const std::string& goal, const Names& facts, const Names& names,
                                       const std::vector<Guard>& cases) try {
  return attempt(effort::comparingFormulas, [&] {
    checker::Terms terms;
    checker::Steps steps;
    for (const Guard& guard : cases) {
      certify::Prover prover(terms, &steps);
      prover.assume(checker::factsOf(guard.constraints()));
      prover.assume(mapped(facts, [&](const std::string& fact) { return terms.read(fact, names); }));
      prover.prove(terms.read(goal, names));
    }
    return steps;
  });
} catch (const InputError&) {
  return std::nullopt;
} catch (const checker::Rejection&) {
  return std::nullopt;
}

/// Each floor and ceiling becomes a further integer variable, which `facts` keep within 1 of its operand.
Formula withoutRounding(Formula formula, Names& names, Names& facts) {
  for (Formula& operand : formula.operands)
    operand = withoutRounding(std::move(operand), names, facts);
  if (formula.kind != Formula::Kind::floor && formula.kind != Formula::Kind::ceil)
    return formula;
  checker::Terms terms;
  const std::string operand = plainTextOf(formula.operands[0]);
  const Polynomial term = terms.read(operand, names);
  if (checker::hasRealSymbols(term))
    throw NotApplicable();
  const Rational gap = 1 - 1 / term.commonDenominator();

  const std::string name = names.emplace_back(UniqueNames(names).take("rounded"));
  const std::string distance =
      formula.kind == Formula::Kind::floor ? "(" + operand + ") - " + name : name + " - (" + operand + ")";
  append(facts, Names{distance, gap.toString() + " - (" + distance + ")"});
  return {Formula::Kind::variable, name};
}

/// At most `formula`, without the ceilings that only raise it, and if it `lowersFloors` with t - 1 for such floors.
Formula withoutCeilings(Formula formula, bool lowersFloors) {
  using enum Formula::Kind;
  const auto numbers = static_cast<std::size_t>(std::ranges::count(formula.operands, number, &Formula::kind));
  const bool rises = contains(std::array{add, max, min, nat, ceil, floor}, formula.kind) ||
                     (formula.kind == multiply && numbers + 1 == formula.operands.size());
  const bool risesInFirst = formula.kind == subtract || (formula.kind == divide && formula.operands[1].kind == number);
  for (std::size_t i = 0; i < (rises ? formula.operands.size() : risesInFirst ? 1 : 0); ++i)
    formula.operands[i] = withoutCeilings(std::move(formula.operands[i]), lowersFloors);
  if (formula.kind == floor && lowersFloors)
    return {subtract, "", {formula.operands[0], {number, "1"}}};
  return formula.kind == ceil ? Formula(formula.operands[0]) : formula;
}

} // namespace

std::optional<checker::Steps> stepsForAtMost(const std::string& bound, const std::string& formula, const Names& names,
                                             const std::vector<Guard>& cases) {
  return stepsFor("(" + formula + ") - (" + bound + ")", {}, names, cases);
}

bool isWithin(const upperbound::Bound& bound, const Formula& formula, Names names,
              const std::vector<Guard>& cases) try {
  const std::string own = toString(bound, names);
  const auto holdsOf = [&, inputs = names](const Formula& each) {
    Names facts;
    names = inputs;
    const auto other =
        attempt(effort::comparingFormulas, [&] { return plainTextOf(withoutRounding(each, names, facts)); });
    return other && stepsFor("(" + *other + ") - (" + own + ")", facts, names, cases).has_value();
  };
  std::set<std::string> tried;
  return any(std::array{withoutCeilings(formula, false), withoutCeilings(formula, true), formula},
             [&](const Formula& each) { return tried.insert(plainTextOf(each)).second && holdsOf(each); });

} catch (const InputError&) {
  return false;
} catch (const checker::Rejection&) {
  return false;
}

std::vector<Guard> inputsInTypes(const Input& input) {
  return mapped(input.precondition, [&](Guard guard) {
    for (Var i = 0; input.model && !input.system.locations.empty() && i < input.system.inputs().size(); ++i)
      if (const c::PlainGraph& plain = input.model->plain(); plain.types[plain.graph.parameters[i]].isUnsigned)
        guard.add(Constraint{Polynomial::variable(i)});
    return guard;
  });
}

} // namespace phasebound::driver
