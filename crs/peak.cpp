#include "crs/peak.hpp"

#include "frontend/transform/peak.hpp"

namespace phasebound::crs {
namespace {

std::string freshName(std::string name, const Names& taken) {
  while (contains(taken, name))
    name += "_";
  return name;
}

/// Makes the first `count` calls those of net versions, which lie `shift` after the others. It gives the level after
/// them.
Polynomial completeCalls(Equation& equation, std::size_t count, std::size_t shift, Polynomial level) {
  for (std::size_t i = 0; i < count; ++i) {
    Call& call = equation.calls[i];
    call.target = RelationId(call.target + shift);
    call.arguments.push_back(std::exchange(level, Polynomial::variable(equation.variableCount())));
    call.arguments.push_back(level);
    equation.auxiliaries.emplace_back("level");
  }
  return level;
}

} // namespace

CostRelations withPeakAsCost(const CostRelations& relations) {
  if (relations.form == Form::flat && areFlat(relations))
    return flatRelations(frontend::withPeakAsCost(asSystem(relations)));
  const Rational unit = costDenominatorOf(relations.equations);
  const std::size_t count = relations.relations.size();
  CostRelations result{.relations = relations.relations};
  for (Relation& relation : result.relations)
    relation.parameters.push_back(freshName("level", relation.parameters));
  for (std::size_t i = 0; i < count; ++i) {
    Relation net = result.relations[i];
    net.origin = net.name += "_net";
    net.outputs.push_back(net.parameters.size());
    net.parameters.push_back(freshName("level_after", net.parameters));
    result.relations.push_back(std::move(net));
  }
  for (const Equation& equation : relations.equations) {
    Equation net = equation;
    const Var before = net.addParameters(2);
    net.source = RelationId(net.source + count);
    const Polynomial after =
        completeCalls(net, net.calls.size(), count, Polynomial::variable(before) + std::exchange(net.cost, 0) * unit);
    net.guard.add({after - Polynomial::variable(before + 1), true});
    result.equations.push_back(std::move(net));

    Equation peak = equation;
    const Var own = peak.addParameters(1);
    const Polynomial level = Polynomial::variable(own) + std::exchange(peak.cost, 0) * unit;
    for (std::size_t i = 0; i < equation.calls.size(); ++i) {
      Equation into = peak;
      into.calls.resize(i + 1);
      const Polynomial reached = completeCalls(into, i, count, level);
      into.calls[i].arguments.push_back(reached);
      result.equations.push_back(std::move(into));
    }
    if (equation.cost.isConstant() && equation.cost.constant() <= 0)
      continue;
    peak.calls.clear();
    peak.guard.add(Constraint{level});
    peak.cost = level * (1 / unit);
    result.equations.push_back(std::move(peak));
  }
  Relation entry = relations.relations[relations.entry];
  entry.origin = entry.name += "_start";
  Equation start{.source = RelationId(result.relations.size()), .arity = entry.parameters.size(), .cost = 0};
  start.calls = {{relations.entry, identity(start.arity)}};
  start.calls[0].arguments.emplace_back(0);
  result.entry = start.source;
  result.relations.push_back(std::move(entry));
  result.equations.push_back(std::move(start));
  return result;
}

} // namespace phasebound::crs
