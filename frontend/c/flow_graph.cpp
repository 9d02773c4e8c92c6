#include "phasebound/frontend/c/flow_graph.hpp"

#include "phasebound/core/support/budget.hpp"
#include "phasebound/core/support/names.hpp"
#include "phasebound/frontend/transform/auxiliaries.hpp"
#include "phasebound/frontend/transform/chaining.hpp"

#include <set>

namespace phasebound::frontend::c {
namespace {

using Variables = std::set<Var>;

Polynomial valueAfter(const Assignments& assignments, Var variable) {
  const auto assigned = assignments.find(variable);
  return assigned == assignments.end() ? Polynomial::variable(variable) : assigned->second;
}

/// The variables that `action` reads to go on, the chosen ones included.
Variables readBy(const Action& action, const std::vector<Variables>& live) {
  Variables read;
  const auto mark = [&](Var variable) { read.insert(variable); };
  for (const Constraint& constraint : action.guard)
    constraint.expr.forEachVariable(mark);
  action.cost.forEachVariable(mark);
  for (const Var variable : live[action.target])
    valueAfter(action.assignments, variable).forEachVariable(mark);
  if (action.call)
    for (const Var variable : live[action.call->first])
      valueAfter(action.call->second, variable).forEachVariable(mark);
  spend(8 * read.size() + 1);
  return read;
}

std::vector<Variables> liveVariables(const FlowGraph& graph) {
  std::vector<Variables> live(graph.nodes.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (auto action = graph.actions.rbegin(); action != graph.actions.rend(); ++action)
      for (const Var variable : readBy(*action, live))
        if (!contains(action->chosen, variable))
          changed = live[action->source].insert(variable).second || changed;
  }
  return live;
}

/// Without the locations that only stand between two actions. An assertion stays even if nothing leads to its failure.
TransitionSystem compacted(const TransitionSystem& system) {
  LocationSet kept = system.graph().search({system.entry}).isLoopHead;
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = kept[i] || !system.locations[i].assertions.empty();
  TransitionSystem result = chained(system, kept, 0);
  for (const Location& location : system.locations)
    if (!location.assertions.empty() && !result.find(location.name))
      result.locations.push_back(location);
  return result;
}

} // namespace

std::vector<bool> FlowGraph::loopVariables() const {
  Graph control(nodes.size());
  Graph dependence(variables.size());
  for (const Action& action : actions) {
    control.addArc(action.source, action.target);
    Assignments assignments = action.assignments;
    if (action.call) {
      control.addArc(action.source, action.call->first);
      assignments.insert(action.call->second.begin(), action.call->second.end());
    }
    for (const auto& assignment : assignments)
      assignment.second.forEachVariable([&](Var used) { dependence.addArc(assignment.first, used); });
    for (const Var variable : action.guard.empty() ? std::vector<Var>() : action.chosen)
      for (const Constraint& constraint : action.guard)
        constraint.expr.forEachVariable([&](Var used) { dependence.addArc(variable, used); });
  }
  const Components components = control.components();
  std::vector<Node> tested;
  for (const Action& action : actions)
    if (components.cyclic[components.of[action.source]] && action.chosen.empty())
      for (const Constraint& constraint : action.guard)
        constraint.expr.forEachVariable([&](Var used) { tested.push_back(used); });
  return dependence.search(tested).reached;
}

TransitionSystem systemOf(const FlowGraph& graph) {
  const std::vector<Variables> live = liveVariables(graph);
  auto parameters = mapped(live, [](const Variables& some) { return std::vector(some.begin(), some.end()); });
  parameters[0] = graph.parameters;
  append(parameters[0], filtered(graph.globals, [&](Var variable) { return live[0].contains(variable); }));

  const Names names = plainSpelling().spell(graph.variables);
  TransitionSystem system;
  UniqueNames unique;
  for (Node node = 0; node < graph.nodes.size(); ++node)
    system.addLocation(unique.take(graph.nodes[node]), mapped(parameters[node], [&](Var v) { return names[v]; }));
  for (const Node node : graph.failures)
    system.locations[node].assertions.emplace_back();

  std::vector<Var> position(names.size());
  for (const Action& action : graph.actions) {
    const std::vector<Var>& own = parameters[action.source];
    Edge edge{LocationId(action.source), own.size()};
    for (Var i = 0; i < own.size(); ++i)
      position[own[i]] = i;
    for (const Var variable : readBy(action, live)) {
      if (contains(action.chosen, variable) || position[variable] >= own.size() ||
          own[position[variable]] != variable) {
        position[variable] = edge.variableCount();
        edge.auxiliaries.push_back(names[variable]);
      }
    }
    const auto callOf = [&](Node target, const Assignments& assignments) {
      return Call{LocationId(target),
                  mapped(parameters[target], [&](Var v) { return valueAfter(assignments, v).renamed(position); })};
    };
    if (action.call)
      edge.calls.push_back(callOf(action.call->first, action.call->second));
    edge.calls.push_back(callOf(action.target, action.assignments));
    edge.guard = Guard(action.guard).renamed(position);
    edge.cost = action.cost.renamed(position);
    if (action.line != 0)
      edge.lines = {action.line};
    system.edges.push_back(tidied(std::move(edge)));
  }
  return compacted(system);
}

} // namespace phasebound::frontend::c
