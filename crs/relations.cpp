#include "phasebound/crs/relations.hpp"

namespace phasebound::crs {

std::vector<Var> Relation::inputs() const {
  return filtered(indices(parameters.size()), [&](Var position) { return !contains(outputs, position); });
}

Graph CostRelations::graph() const {
  Graph result(relations.size());
  for (const Equation& equation : equations)
    for (const Call& call : equation.calls)
      result.addArc(equation.source, call.target);
  return result;
}

std::vector<std::vector<std::size_t>> CostRelations::definitions() const {
  std::vector<std::vector<std::size_t>> result(relations.size());
  for (std::size_t i = 0; i < equations.size(); ++i)
    result[equations[i].source].push_back(i);
  return result;
}

CostRelations asRelations(TransitionSystem system) {
  return {mapped(system.locations, [](const Location& l) { return Relation{l.name, l.parameters, l.origin}; }),
          std::move(system.edges), system.entry};
}

CostRelations flatRelations(TransitionSystem system) {
  CostRelations result = asRelations(std::move(system));
  result.form = Form::flat;
  for (const RelationId id : indices<RelationId>(result.relations.size()))
    result.equations.push_back({.source = id, .arity = result.relations[id].parameters.size(), .cost = 0});
  return result;
}

TransitionSystem asSystem(CostRelations relations) {
  return {mapped(relations.relations, [](const Relation& r) { return Location{r.name, r.parameters, r.origin}; }),
          std::move(relations.equations), relations.entry};
}

} // namespace phasebound::crs
