#include "phasebound/frontend/c/wrap_around.hpp"

#include "phasebound/core/support/budget.hpp"
#include "phasebound/frontend/linear_view.hpp"

namespace phasebound::frontend::c {

std::vector<std::size_t> wrappingLines(const Draft& draft) {
  constexpr Work workForInvariants = 30'000'000;
  const std::vector<bool> matters = draft.graph.loopVariables();
  const auto suspects = filtered(
      draft.unsignedValues, [&](const Draft::Unsigned& value) { return value.isComputed && matters[value.variable]; });
  if (suspects.empty())
    return {};

  // Up to the first wrap-around, every unsigned value is in its range. So a branch is added for being outside.
  FlowGraph graph = draft.graph;
  graph.failures.clear();
  for (const Draft::Unsigned& value : draft.unsignedValues) {
    const Polynomial variable = Polynomial::variable(value.variable);
    Action& action = graph.actions[value.action];
    const Polynomial result = value.isComputed ? action.assignments.at(value.variable) : variable;
    if (value.isComputed && matters[value.variable]) {
      const Node outside = graph.nodes.size();
      graph.nodes.push_back("#" + std::to_string(action.line));
      graph.failures.push_back(outside);
      const Node source = action.source;
      append(action.guard, std::array{Constraint{result - value.least}, Constraint{value.greatest - result}});
      for (const Polynomial& excess : {value.least - result - 1, result - value.greatest - 1})
        graph.actions.push_back({.guard = {{excess}}, .source = source, .target = outside});
    } else if (!value.isComputed) {
      action.guard.push_back({value.greatest - result});
    }
  }

  std::vector<std::size_t> lines =
      mapped(suspects, [&](const Draft::Unsigned& value) { return graph.actions[value.action].line; });
  (void)attempt(workForInvariants, [&] {
    const TransitionSystem system = systemOf(graph);
    const std::vector<Conjunction> invariants = invariantsOf(flowOf(system));
    lines.clear();
    for (std::size_t i = 0; i < invariants.size(); ++i)
      if (!system.locations[i].assertions.empty() && !invariants[i].isFalse())
        lines.push_back(std::stoul(system.locations[i].name.substr(1)));
    return true;
  });
  sortUnique(lines);
  return lines;
}

} // namespace phasebound::frontend::c
