#include "crs/relations.hpp"

#include "frontend/transform/costs.hpp"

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

CostRelations relationsWithReturns(TransitionSystem system, const std::vector<std::vector<Var>>& outputs,
                                   const LocationSet& isReturn) {
  const RelationId stuck = system.addLocation("stuck", {});
  CostRelations result = asRelations(std::move(system));
  // An edge that ends with the call of a procedure has lost its way back.
  LocationSet isProcedure(result.relations.size());
  for (const Equation& equation : result.equations)
    for (std::size_t i = 0; i + 1 < equation.calls.size(); ++i)
      isProcedure[equation.calls[i].target] = true;
  for (Equation& equation : result.equations)
    if (equation.calls.empty() || isProcedure[equation.calls.back().target])
      equation.calls.push_back({stuck});
  const auto definitions = result.definitions();
  for (const RelationId id : indices<RelationId>(result.relations.size())) {
    if (id != stuck)
      result.relations[id].outputs = outputs[id];
    if (definitions[id].empty() && (id == stuck || !isReturn[id]))
      result.equations.push_back({.source = id,
                                  .arity = result.relations[id].parameters.size(),
                                  .guard = Conjunction::contradiction(),
                                  .cost = 0});
  }
  return result;
}

bool areFlat(const CostRelations& relations) {
  std::vector<bool> mayStop(relations.relations.size(), true);
  for (const Equation& equation : relations.equations)
    mayStop[equation.source] = false;
  for (const Equation& equation : relations.equations)
    if (equation.calls.empty() && equation.guard.isTrue())
      mayStop[equation.source] = true;
  return all(relations.relations, [](const Relation& relation) { return relation.outputs.empty(); }) &&
         (!contains(mayStop, false) ||
          all(relations.equations, [](const Equation& equation) { return equation.calls.size() <= 1; }));
}

CostRelations withoutNegativeCosts(CostRelations relations) {
  raiseNegativeCosts(relations.equations);
  return relations;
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
