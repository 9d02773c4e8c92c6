#include "frontend/formats/writing.hpp"

#include "core/support/diagnostic.hpp"
#include "frontend/transform/costs.hpp"
#include "frontend/transform/pruning.hpp"

#include <span>

namespace phasebound::frontend {
namespace {

/// The competition's converter reads `+` and `*` only with two operands. Halving keeps a long sum shallow.
std::string inPairs(const std::string& head, std::span<const std::string> operands) {
  const std::size_t half = (operands.size() + 1) / 2;
  return operands.size() == 1
             ? operands[0]
             : sExpression(head, {inPairs(head, operands.first(half)), inPairs(head, operands.subspan(half))});
}

} // namespace

TransitionSystem respelled(TransitionSystem system, const Spelling& spelling) {
  // Variables are spelled first and alike everywhere, so that the inputs keep their names where they can.
  Names variables = system.inputs();
  for (const Location& location : system.locations)
    append(variables, location.parameters);
  for (Edge& edge : system.edges) {
    const Names names = system.namesOn(edge);
    edge.auxiliaries.assign(names.begin() + static_cast<std::ptrdiff_t>(edge.arity), names.end());
    append(variables, edge.auxiliaries);
  }
  std::map<std::string, std::string> spelled;
  std::erase_if(variables, [&](const std::string& name) { return !spelled.try_emplace(name).second; });
  Names names = variables;
  append(names, mapped(system.locations, &Location::name));
  names = spelling.spell(names);
  for (std::size_t i = 0; i < variables.size(); ++i)
    spelled[variables[i]] = names[i];
  const auto respell = [&](Names& some) {
    UniqueNames unique;
    for (std::string& name : some)
      name = unique.take(spelled.at(name));
  };
  for (std::size_t i = 0; i < system.locations.size(); ++i) {
    system.locations[i].name = names[variables.size() + i];
    respell(system.locations[i].parameters);
  }
  for (Edge& edge : system.edges) {
    Names own = system.locations[edge.source].parameters;
    UniqueNames unique(own);
    for (std::string& name : edge.auxiliaries)
      name = unique.take(spelled.at(name));
  }
  return system;
}

TransitionSystem withoutStatedCosts(TransitionSystem system, const std::string& format, Written& written) {
  const auto count = std::ranges::count_if(system.edges, [](const Edge& edge) { return edge.cost != 1; });
  if (count > 0)
    written.warnings.push_back(format + " cannot state costs, and " + std::to_string(count) +
                               " of the edges do not cost 1. Each is written as steps that cost at least as much");
  return withUnitCosts(std::move(system));
}

TransitionSystem withIntegerCosts(TransitionSystem system, const std::string& format, Written& written) {
  bool changed = false;
  for (Edge& edge : std::exchange(system.edges, {})) {
    if (const Rational denominator = edge.cost.commonDenominator(); denominator != 1) {
      changed = true;
      if (edge.cost.isConstant()) {
        edge.cost = edge.cost.constant().ceil();
      } else {
        const Polynomial rounded = Polynomial::variable(edge.variableCount());
        edge.auxiliaries.emplace_back("cost");
        edge.guard.add({rounded - edge.cost});
        edge.guard.add(Constraint::positive(edge.cost + 1 - rounded));
        edge.cost = rounded;
      }
    }
    system.edges.push_back(std::move(edge));
  }
  if (changed)
    written.warnings.push_back(format + " cannot state fractions, so costs were rounded up");
  return system;
}

TransitionSystem withoutNegativeCosts(TransitionSystem system, const std::string& format, Written& written) {
  if (raiseNegativeCosts(system.edges))
    written.warnings.push_back(format + " takes no negative costs, so an edge costs 0 wherever it would cost less");
  return system;
}

TransitionSystem withSingleCalls(TransitionSystem system, const std::string& format) {
  system = withExplicitEnds(withoutIdleCalls(std::move(system)));
  for (const Edge& edge : system.edges)
    if (edge.calls.size() > 1)
      throw InputError(format + " cannot state a rule with several calls (Com_k), as on " + linesToString(edge.lines) +
                       "; koat and json can");
  return system;
}

TransitionSystem withSharedParameters(TransitionSystem system) {
  Names shared = system.inputs();
  UniqueNames unique(shared);
  for (const Location& location : system.locations)
    while (shared.size() < location.parameters.size())
      shared.push_back(unique.take(location.parameters[shared.size()]));
  for (Location& location : system.locations)
    location.parameters = shared;
  for (Edge& edge : system.edges) {
    edge.addParameters(shared.size() - edge.arity);
    for (Call& call : edge.calls)
      call.arguments.resize(shared.size());
  }
  return system;
}

Names variablesOf(const TransitionSystem& system, const Edge& edge) {
  Names names = system.locations[edge.source].parameters;
  append(names, edge.auxiliaries);
  return names;
}

std::string sExpression(const std::string& head, const std::vector<std::string>& operands) {
  return operands.empty() ? head : "(" + head + " " + joined(operands, " ") + ")";
}

std::string sExpression(const Polynomial& polynomial, const Names& names) {
  const auto summands = mapped(polynomial.terms(), [&](const auto& term) {
    const auto& [monomial, coefficient] = term;
    std::vector<std::string> factors;
    if (coefficient != 1 || monomial.empty())
      factors.push_back(coefficient < 0 ? sExpression("-", {(-coefficient).toString()}) : coefficient.toString());
    for (const auto& [variable, exponent] : monomial)
      factors.insert(factors.end(), exponent, names[variable]);
    return inPairs("*", factors);
  });
  return summands.empty() ? "0" : inPairs("+", summands);
}

std::string sExpression(const std::vector<Constraint>& constraints, const Names& names) {
  const auto atoms = mapped(constraints, [&](const Constraint& constraint) {
    const auto [left, right] = constraint.sides();
    return sExpression(constraint.isEquality ? "=" : ">=", {sExpression(left, names), sExpression(right, names)});
  });
  if (atoms.empty())
    return "true";
  return atoms.size() == 1 ? atoms[0] : sExpression("and", atoms);
}

Spelling sExpressionSpelling(const Names& reserved) {
  Spelling spelling{".",
                    {"_",      "and",      "or",   "not",   "xor", "ite", "let", "as",  "par",  "match", "exists",
                     "forall", "distinct", "true", "false", "div", "mod", "abs", "Int", "Bool", "assert"},
                    {}};
  append(spelling.reserved, reserved);
  return spelling;
}

} // namespace phasebound::frontend
