#include "driver/answers/witness.hpp"

#include "core/polyhedra/positivity.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/support/names.hpp"

namespace phasebound::driver {

using namespace lowerbound;

namespace {

constexpr std::size_t mostLinesShown = 24;
/// A larger constant is the end of a type.
constexpr int leastLimit = 1 << 27;

std::string setText(const Witness& witness) {
  const Course& course = *witness.course;
  Names names =
      mapped(course.kept[witness.head], [&](Var v) { return course.system.locations[witness.head].parameters[v]; });
  // The chosen variables have the values of this run.
  std::vector<Polynomial> values = identity(witness.cycle->arity);
  values.insert(values.end(),
                witness.family.values.end() - static_cast<std::ptrdiff_t>(witness.cycle->count - witness.cycle->arity),
                witness.family.values.end());
  const Guard set = witness.recurrentSet.composed(values);
  const Guard plain = set.withLinear(minimized(set.linear()));
  const auto shown =
      filtered(plain.constraints(), [](const Constraint& c) { return c.isEquality || c.expr.constant() < leastLimit; });
  return Guard(shown).toString(names) + (shown.size() < plain.constraints().size() ? ", within the types" : "");
}

std::string powerText(const Path::Power& power, const std::string& parameter) {
  const std::string exponent = power.exponent.toString({parameter});
  return (power.base.isInteger() ? power.base.toString() : "(" + power.base.toString() + ")") + "^" +
         (exponent == parameter ? exponent : "(" + exponent + ")");
}

} // namespace

upperbound::Growth polynomialGrowthOf(const Witness& witness) {
  const Rational parts = (witness.family.growth().first - witness.degree()) * upperbound::Growth::parts;
  return {false, witness.degree(), witness.logs(), static_cast<std::size_t>(parts.floor().toInt().value_or(0))};
}

WitnessWords::WitnessWords(const Witness& witness)
    : kind(std::array{"polynomial", "nonpoly", "unbounded", "infinite"}.at(static_cast<std::size_t>(witness.kind))) {
  const TransitionSystem& system = witness.course->system;
  parameter =
      UniqueNames(system.inputs())
          .take(contains(system.inputs(), "n") || witness.family.isGeometric || witness.family.inputDegree > 1 ? "t"
                                                                                                               : "n");
  if (witness.kind == Witness::Kind::polynomial)
    complexity = "Omega" + polynomialGrowthOf(witness).toString().substr(1);
  const Names names{parameter, !witness.family.power ? ""
                               : coefficientsIn(witness.family.cost, 1).size() > 2
                                   ? "(" + powerText(*witness.family.power, parameter) + ")"
                                   : powerText(*witness.family.power, parameter)};
  inputs = mapped(indices(witness.path.arity), [&](Var input) { return witness.family.values[input].toString(names); });
  auto terms = witness.family.cost.terms();
  std::ranges::stable_sort(terms, std::greater(),
                           [](const auto& term) { return std::pair(term.first.contains(1), degreeOf(term.first)); });
  cost = sumToString(mapped(terms, [&](const auto& term) {
    return std::pair(term.second, term.first.empty() ? "" : Polynomial(term.first, 1).toString(names));
  }));
  for (const Path::Part& part : witness.path.parts)
    for (const std::size_t line : part.inner->linesIn(system))
      if (path.empty() || path.back() != line)
        path.push_back(line);
  if (witness.cycle)
    recurrentSet = setText(witness);
}

std::string witnessText(const Witness& witness, std::optional<upperbound::Growth> upper) {
  const WitnessWords words(witness);
  if (witness.cycle) {
    Names lines = mapped(words.path, [](std::size_t line) { return std::to_string(line); });
    if (lines.size() > mostLinesShown)
      lines.insert(lines.erase(lines.begin() + mostLinesShown / 2, lines.end() - mostLinesShown / 2), "...");
    return "path: " + (lines.empty() ? "from the start" : "lines " + joined(lines, ", ")) +
           "\nstays in: " + words.recurrentSet + "\n";
  }
  const Names& variables = witness.course->system.inputs();
  Names values;
  for (std::size_t i = 0; i < variables.size(); ++i)
    if (words.inputs[i] != "0")
      values.push_back(variables[i] + " = " + words.inputs[i]);
  if (values.size() < variables.size())
    values.emplace_back(values.empty()                          ? "all inputs are 0"
                        : values.size() + 1 == variables.size() ? ""
                                                                : "the other inputs are 0");
  if (!values.empty() && values.back().empty())
    values.back() = variables[positionOf(words.inputs, "0").value_or(0)] + " = 0";
  append(values, witness.contents);
  std::string text = "lower bound: " + words.cost + (values.empty() ? "" : " when " + joined(values, ", "));
  if (witness.family.power)
    text += ", for large " + words.parameter;
  else if (witness.family.first > 0)
    text += ", for " + words.parameter + " >= " + witness.family.first.toString();
  if (witness.kind == Witness::Kind::polynomial) {
    const std::string own = words.complexity.substr(words.complexity.find('('));
    if (upper == polynomialGrowthOf(witness))
      return text + "\nworst case: Θ" + own + "\n";
    return text + "\nworst case: at least Ω" + own + (upper ? ", at most " + upper->toString() : "") + "\n";
  }
  return text + "\nworst case: " +
         (witness.kind == Witness::Kind::exponential ? "above every polynomial"
                                                     : "above every function of the inputs") +
         "\n";
}

} // namespace phasebound::driver
