#include "frontend/c/graph/flow_graph.hpp"

#include "core/support/budget.hpp"
#include "core/support/names.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/graph/results.hpp"
#include "frontend/transform/auxiliaries.hpp"
#include "frontend/transform/chaining.hpp"
#include "frontend/transform/total_chaining.hpp"

#include <set>

namespace phasebound::frontend::c {
namespace {

using Variables = std::set<Var>;

/// A value in memory has the name that C gives it.
const Spelling& spellingOfC() {
  static const Spelling spelling{plainSpelling().punctuation + "->[]()*", plainSpelling().reserved};
  return spelling;
}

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
TransitionSystem compacted(const TransitionSystem& system, bool isTotal) {
  LocationSet kept = system.graph().search({system.entry}).isLoopHead;
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = kept[i] || !system.locations[i].assertions.empty();
  TransitionSystem result = isTotal ? chainedAsTotal(system, kept) : chained(system, kept, 0);
  for (const Location& location : system.locations)
    if (!location.assertions.empty() && !result.find(location.name))
      result.locations.push_back(location);
  return result;
}

} // namespace

std::vector<Constraint> within(const Polynomial& value, const Range& range) {
  std::vector<Constraint> constraints;
  if (range.least)
    constraints.push_back({value - *range.least});
  if (range.greatest)
    constraints.push_back({*range.greatest - value});
  return constraints;
}

std::vector<bool> FlowGraph::loopVariables() const {
  return relevanceOf(*this).variables;
}

std::vector<bool> FlowGraph::readsItsChoice() const {
  const std::vector<Variables> live = liveVariables(*this);
  return mapped(actions, [&](const Action& action) {
    return !action.chosen.empty() && any(readBy(action, live), [&](Var read) { return contains(action.chosen, read); });
  });
}

std::vector<Var> FlowGraph::liveAtEntry() const {
  const Variables live = liveVariables(withResultVariables(*this, "_result").value_or(*this))[0];
  return {live.begin(), live.end()};
}

Names inputNamesOf(const FlowGraph& graph) {
  return spellingOfC().spell(mapped(graph.parameters, [&](Var input) { return graph.variables[input]; }));
}

TransitionSystem systemOf(const FlowGraph& graph) {
  const std::vector<Variables> live = liveVariables(graph);
  auto parameters = mapped(live, [](const Variables& some) { return std::vector(some.begin(), some.end()); });
  parameters[0] = graph.parameters;
  append(parameters[0], filtered(graph.globals, [&](Var variable) { return live[0].contains(variable); }));

  const Spelling& spelling = spellingOfC();
  const Names names = spelling.spell(graph.variables);
  TransitionSystem system;
  UniqueNames unique;
  for (Node node = 0; node < graph.nodes.size(); ++node) {
    // A variable of a callee keeps its own name wherever no other of that name is live.
    Names own = mapped(parameters[node], [&](Var v) { return graph.variables[v]; });
    if (node == 0)
      own = spelling.spell(own);
    else if (spelling.spell(own) != own)
      own = mapped(parameters[node], [&](Var v) { return names[v]; });
    system.addLocation(unique.take(graph.nodes[node]), std::move(own));
  }
  for (const Node node : graph.failures)
    system.locations[node].assertions.emplace_back();

  std::vector<Var> position(names.size());
  for (const Action& action : graph.actions) {
    const std::vector<Var>& own = parameters[action.source];
    Edge edge{LocationId(action.source), own.size()};
    for (Var i = 0; i < own.size(); ++i)
      position[own[i]] = i;
    std::vector<Constraint> guard = action.guard;
    for (const Var variable : readBy(action, live)) {
      if (const auto range = graph.ranges.find(variable);
          range != graph.ranges.end() && (action.source == 0 || contains(action.chosen, variable)))
        append(guard, within(Polynomial::variable(variable), range->second));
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
    edge.guard = Guard(guard).renamed(position);
    edge.cost = action.cost.renamed(position);
    if (action.line != 0)
      edge.lines = {action.line};
    system.edges.push_back(tidied(std::move(edge)));
  }
  return compacted(system, graph.isTotal);
}

} // namespace phasebound::frontend::c
