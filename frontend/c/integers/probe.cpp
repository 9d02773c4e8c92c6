#include "frontend/c/integers/probe.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/support/effort.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t mostProbes = 3;

Action& firstAction(FlowGraph& graph) {
  return *std::ranges::find(graph.actions, Node{0}, &Action::source);
}

struct Probe {
  TransitionSystem system;
  /// By the name of its dead end.
  std::map<std::string, Wrap> wraps;
  /// The inputs whose first values are the parameters of each dead end.
  std::vector<Var> inputs;
};

Probe probeOf(const PlainGraph& plain, const Wraps& watched, const Wraps& allowed,
              const std::optional<Guard>& condition) {
  Probe probe;
  FlowGraph graph = withWraps(plain, allowed, Limits::all);
  graph.failures.clear();
  for (Action& action : graph.actions)
    action.cost = 0;
  for (const Wrap& wrap : watched) {
    const Node end = graph.failures.emplace_back(graph.nodes.size());
    probe.wraps[graph.nodes.emplace_back("#" + std::to_string(end))] = wrap;
    const Constraint outside = conditionOf(plain, wrap);
    Action action{.guard = {outside}, .source = graph.actions[plain.sites[wrap.site].action].source, .target = end};
    outside.expr.forEachVariable(
        [&](Var variable) { append(action.guard, within(Polynomial::variable(variable), graph.ranges[variable])); });
    graph.actions.push_back(std::move(action));
  }
  graph = sliced(std::move(graph));
  if (condition) {
    require(graph, *condition);
    // A copy of each input stays alive up to the dead ends, since a cost after them reads it.
    const std::vector<Var> live = graph.liveAtEntry();
    Polynomial copies;
    for (Var i = 0; i < graph.parameters.size(); ++i) {
      if (!contains(live, graph.parameters[i]))
        continue;
      probe.inputs.push_back(i);
      firstAction(graph).assignments[graph.variables.size()] = Polynomial::variable(graph.parameters[i]);
      copies += Polynomial::variable(graph.variables.size());
      graph.variables.emplace_back("_input");
    }
    for (const Node end : graph.failures)
      graph.actions.push_back({.cost = copies, .source = end, .target = graph.nodes.size()});
    graph.nodes.emplace_back("after");
  }
  probe.system = systemOf(graph);
  return probe;
}

/// What the guard of `edge` says of the arguments of its last call.
Guard argumentsOn(const Edge& edge) {
  const LinearEdge view(edge);
  const std::vector<LinearExpr>& arguments = view.arguments.back();
  Guard result = image(view.guard, arguments);
  Simplex known(view.guard);
  for (const Constraint& constraint : edge.guard.nonLinear()) {
    std::vector<Var> argumentFor(edge.variableCount());
    bool isOverArguments = true;
    constraint.expr.forEachVariable([&](Var variable) {
      const auto equal = std::ranges::find_if(arguments, [&](const LinearExpr& argument) {
        return known.entails(LinearConstraint::zero(argument - LinearExpr::variable(variable)));
      });
      isOverArguments = isOverArguments && equal != arguments.end();
      argumentFor[variable] = static_cast<Var>(equal - arguments.begin());
    });
    if (isOverArguments)
      result.add({constraint.expr.renamed(argumentFor), constraint.isEquality});
  }
  return result;
}

} // namespace

void require(FlowGraph& graph, const Guard& condition) {
  append(firstAction(graph).guard, condition.renamed(graph.parameters).constraints());
}

std::vector<Constraint> resultOf(FlowGraph graph, Node exit, Var result) {
  for (Action& action : graph.actions)
    action.cost = 0;
  const Node end = graph.nodes.size();
  append(graph.nodes, Names{"#end", "after"});
  graph.failures = {end};
  graph.actions.push_back({.source = exit, .target = end});
  graph.actions.push_back({.cost = Polynomial::variable(result), .source = end, .target = end + 1});
  graph = sliced(std::move(graph));
  const std::vector<Var> live = graph.liveAtEntry();
  std::vector<Var> meanings{0};
  Polynomial copies;
  for (Var i = 0; i < graph.parameters.size(); ++i) {
    if (!contains(live, graph.parameters[i]))
      continue;
    meanings.push_back(i + 1);
    firstAction(graph).assignments[graph.variables.size()] = Polynomial::variable(graph.parameters[i]);
    copies += Polynomial::variable(graph.variables.size());
    graph.variables.emplace_back("_input");
  }
  std::ranges::find(graph.actions, end, &Action::source)->cost += copies;
  const TransitionSystem system = systemOf(graph);
  const auto location = system.find("#end");
  if (!location || system.locations[*location].parameters.size() != meanings.size())
    return {};
  const Conjunction known = invariantsOf(flowOf(system))[*location];
  return filtered(Guard(known).renamed(meanings).constraints(),
                  [](const Constraint& each) { return each.expr.mentions(0); });
}

bool mayTakeOneOf(FlowGraph graph, const std::vector<std::size_t>& actions) {
  const Node end = graph.nodes.size();
  graph.nodes.emplace_back("#end");
  graph.failures = {end};
  for (Action& action : graph.actions)
    action.cost = 0;
  for (const std::size_t index : actions) {
    const Action& action = graph.actions[index];
    graph.actions.push_back({.chosen = action.chosen, .guard = action.guard, .source = action.source, .target = end});
  }
  const TransitionSystem system = systemOf(sliced(std::move(graph)));
  const std::vector<Conjunction> invariants = invariantsOf(flowOf(system));
  return any(system.edges, [&](Edge edge) {
    edge.guard.add(Guard(invariants[edge.source]));
    return !edge.calls.empty() && system.locations[edge.calls.back().target].name == "#end" &&
           maybeSatisfiable(edge.guard, edge.variableCount());
  });
}

std::vector<Breach> breachesOf(const PlainGraph& plain, const Wraps& watched, const Wraps& allowed,
                               const std::optional<Guard>& condition) {
  const auto found = attempt(effort::wrapProbe, [&] {
    const Probe probe = probeOf(plain, watched, allowed, condition);
    const std::vector<Conjunction> invariants = invariantsOf(flowOf(probe.system));
    std::vector<Breach> breaches;
    for (Edge edge : probe.system.edges) {
      const auto wrap =
          probe.wraps.find(edge.calls.empty() ? "" : probe.system.locations[edge.calls.back().target].name);
      edge.guard.add(Guard(invariants[edge.source]));
      if (wrap == probe.wraps.end() || !maybeSatisfiable(edge.guard, edge.variableCount()))
        continue;
      Breach breach{wrap->second, condition ? argumentsOn(edge).renamed(probe.inputs) : Guard()};
      Guard both = breach.inputs;
      both.add(condition.value_or(Guard()));
      if (maybeSatisfiable(both, plain.graph.parameters.size()))
        breaches.push_back(std::move(breach));
    }
    return breaches;
  });
  return found ? *found : mapped(watched, [](const Wrap& wrap) { return Breach{wrap}; });
}

Wraps possibleWraps(const PlainGraph& plain, Wraps candidates, const std::optional<Guard>& condition) {
  const Wraps everyWrap = candidates;
  Wraps possible;
  for (std::size_t iteration = 1; !candidates.empty(); ++iteration) {
    // The last iteration allows every wrap, so that what it finds needs no further one.
    const auto breaches = breachesOf(plain, candidates, iteration == mostProbes ? everyWrap : possible, condition);
    for (const Breach& breach : breaches) {
      candidates.erase(breach.wrap);
      possible.insert(breach.wrap);
    }
    if (breaches.empty() || iteration == mostProbes)
      break;
  }
  return possible;
}

} // namespace phasebound::frontend::c
