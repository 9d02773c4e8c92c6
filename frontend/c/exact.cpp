#include "frontend/c/exact.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/graph/relevance.hpp"

namespace phasebound::frontend::c {
namespace {

bool hasOnly(const Polynomial& value, const std::vector<bool>& variables) {
  bool result = true;
  value.forEachVariable([&](Var variable) { result = result && variables[variable]; });
  return result;
}

} // namespace

std::optional<TransitionSystem> exactSystemOf(const Model& model, bool keepsToTypes, bool callsReturn) {
  if (!model.obstacles().empty() || model.isLoopSlice() || (!keepsToTypes && model.mayWrap()))
    return std::nullopt;
  const PlainGraph& plain = model.plain();
  FlowGraph graph = model.graph(keepsToTypes ? Limits::all : Limits::narrow);
  // What comes after a call is reached only if the call returns.
  const Node end = graph.nodes.size();
  graph.nodes.emplace_back("end");
  graph.exits.clear();
  graph.isTotal = false;
  for (Action& action : graph.actions) {
    action.results.clear();
    action.target = action.call && !callsReturn ? end : action.target;
  }
  for (const auto& [node, divisor] : plain.divisors) {
    std::vector<Action> negative;
    for (Action& action : graph.actions) {
      if (action.source == node) {
        negative.emplace_back(action).guard.push_back({-divisor - 1});
        action.guard.push_back({divisor - 1});
      }
    }
    spend(graph.actions.size());
    append(graph.actions, negative);
    graph.actions.push_back({.guard = {{divisor, true}}, .source = node, .target = end});
  }
  for (const Node node : plain.blockedNodes)
    graph.actions.push_back({.source = node, .target = end});
  graph = sliced(std::move(graph));
  const std::vector<bool> isRelevant = graph.loopVariables();
  const std::vector<Variable>& variables = model.code().variables;
  if (any(indices(variables.size()), [&](Var each) { return isRelevant[each] && variables[each].hasFewerValues; }))
    return std::nullopt;
  const std::vector<bool> readsChosen = graph.readsItsChoice();
  std::vector<Action> exact;
  for (std::size_t i = 0; i < graph.actions.size(); ++i) {
    Action& action = graph.actions[i];
    if (plain.looseNodes.contains(action.source) || (readsChosen[i] && !action.choosesExactly))
      continue;
    const auto [first, last] = plain.overflows.equal_range(action.source);
    for (auto check = first; keepsToTypes && check != last; ++check) {
      const auto& [value, type] = check->second;
      if (hasOnly(value, isRelevant))
        append(action.guard, within(value, {type.least(), type.greatest()}));
    }
    exact.push_back(std::move(action));
  }
  graph.actions = std::move(exact);
  graph.failures.clear();
  return systemOf(graph);
}

bool mayOverflowUnseen(const Model& model) {
  const FlowGraph graph = sliced(model.plain().graph);
  const std::vector<bool> isRelevant = graph.loopVariables();
  std::set<Node> sources;
  for (const Action& action : graph.actions)
    sources.insert(action.source);
  return !all(model.plain().overflows,
              [&](const auto& each) { return sources.contains(each.first) && hasOnly(each.second.first, isRelevant); });
}

bool cannotStop(const Model& model) {
  const Code& code = model.code();
  std::set<Node> exits{code.exit};
  for (const auto& [frame, ends] : code.procedures)
    exits.insert(ends.second);
  const Graph graph = code.graph(false);
  std::vector<Node> entries{0};
  append(entries, mapped(code.procedures, [](const auto& each) { return each.second.first; }));
  const std::vector<Node> reached = graph.search(entries).order;
  const PlainGraph& plain = model.plain();
  return plain.graph.isTotal && plain.divisors.empty() && plain.graph.failures.empty() && code.summarised.empty() &&
         all(reached, [&](Node node) {
           return (exits.contains(node) || !graph.successors(node).empty()) && !plain.blockedNodes.contains(node);
         });
}

bool isModelledExactly(const Model& model) {
  if (!model.obstacles().empty() || model.isLoopSlice())
    return false;
  const PlainGraph& plain = model.plain();
  const FlowGraph graph = sliced(model.graph(Limits::narrow));
  const std::vector<bool> readsChosen = graph.readsItsChoice();
  return all(indices(graph.actions.size()), [&](std::size_t i) {
    const Action& action = graph.actions[i];
    const bool isLoose =
        plain.looseNodes.contains(action.source) && (!plain.blockedNodes.contains(action.source) || action.cost != 0);
    return !isLoose && (!readsChosen[i] || action.choosesExactly);
  });
}

std::string objectionTo(const std::vector<Polynomial>& inputs, const Point& first, bool widensTypes,
                        const std::vector<Guard>& assumed, const Model& model) {
  const PlainGraph& plain = model.plain();
  const std::vector<Variable>& variables = model.code().variables;
  for (Var i = 0; i < std::min(inputs.size(), plain.graph.parameters.size()); ++i) {
    const Var own = plain.graph.parameters[i];
    const IntegerType& type = plain.types[own];
    const std::string name = "'" + plain.graph.variables[own] + "'";
    if (first[i] < type.least() || first[i] > type.greatest())
      return "the input " + first[i].toString() + " of " + name + " is no value of its type";
    const bool falls = any(inputs[i].terms(), [](const auto& term) { return !term.first.empty() && term.second < 0; });
    if (!inputs[i].isConstant() && (!widensTypes || type.bits <= mostNarrowBits || (type.isUnsigned && falls)))
      return "the input " + name + " leaves its type as the family grows";
    if (own < variables.size() && variables[own].hasFewerValues &&
        any(assumed, [&](const Guard& guard) { return contains(guard.variables(), i); }))
      return "the assumption is about " + name + ", which cannot have every value";
  }
  return "";
}

} // namespace phasebound::frontend::c
