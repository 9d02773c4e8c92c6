#include "frontend/c/graph/dependencies.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {

std::vector<Var> variablesIn(const std::vector<Constraint>& guard) {
  std::vector<Var> variables;
  for (const Constraint& constraint : guard)
    constraint.expr.forEachVariable([&](Var variable) { variables.push_back(variable); });
  return variables;
}

Graph dependenciesOf(const FlowGraph& graph, const std::vector<std::size_t>& actions) {
  Graph result(graph.variables.size());
  for (const std::size_t index : actions) {
    const Action& action = graph.actions[index];
    spend(4);
    const auto add = [&](const Assignments& assignments) {
      for (const auto& [variable, value] : assignments)
        value.forEachVariable([&, own = variable](Var used) { result.addArc(own, used); });
    };
    add(action.assignments);
    if (action.call)
      add(action.call->second);
    for (const auto& [own, received] : action.results)
      result.addArc(received, own);
    for (const Var used : variablesIn(action.guard))
      for (const Var chosen : action.chosen)
        if (!contains(action.chosen, used))
          result.addArc(chosen, used);
  }
  return result;
}

Graph controlOf(const FlowGraph& graph) {
  Graph control(graph.nodes.size());
  for (const Action& action : graph.actions) {
    control.addArc(action.source, action.target);
    if (action.call)
      control.addArc(action.source, action.call->first);
  }
  return control;
}

std::vector<bool> movingVariables(const Graph& dependencies) {
  const Components components = dependencies.components();
  return dependencies.reversed()
      .search(filtered(indices(dependencies.size()),
                       [&](Var each) -> bool { return components.cyclic[components.of[each]]; }))
      .reached;
}

} // namespace phasebound::frontend::c
