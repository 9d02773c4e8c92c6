#include "frontend/transform/costs.hpp"

#include "core/polyhedra/positivity.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/diagnostic.hpp"

namespace phasebound::frontend {
namespace {

constexpr int longestChain = 16;

/// True only if no solution of `guard` makes `value` negative.
bool isNeverNegative(const Polynomial& value, const Guard& guard) {
  if (value.isConstant())
    return value.constant() >= 0;
  Simplex known(guard.linear());
  const auto isSafe = [&](const auto& factor) {
    return factor.second % 2 == 0 || known.entailsNonNegative(LinearExpr::variable(factor.first));
  };
  const auto isSafeProduct = [&](const auto& term) { return term.second > 0 && all(term.first, isSafe); };
  return (known.entailsNonNegative(value.linear()) && all(value.products(), isSafeProduct)) ||
         isNonNegative(value, guard);
}

/// Sends `edge` to a new location that has all of its variables, and returns the edge that makes its calls from
/// there.
Edge interpose(TransitionSystem& system, Edge& edge, const Names& furtherParameters) {
  Names parameters = system.namesOn(edge);
  append(parameters, furtherParameters);
  const LocationId middle = system.addLocation(system.locations[edge.source].origin + "_cost", parameters);
  system.locations[middle].origin = system.locations[edge.source].origin;
  Edge rest{.source = middle, .arity = parameters.size(), .calls = std::move(edge.calls), .lines = edge.lines};
  edge.calls = {{middle, identity(edge.variableCount())}};
  return rest;
}

void addCountdown(TransitionSystem& system, Edge edge, const Polynomial& cost) {
  Edge rest = interpose(system, edge, {"cost_left"});
  const Polynomial left = Polynomial::variable(edge.variableCount());
  edge.calls[0].arguments.push_back(cost * cost.commonDenominator());
  Edge count = system.jump(rest.source, rest.source);
  count.cost = 1;
  count.guard.add({left - 1});
  count.calls[0].arguments.back() = left - 1;
  rest.guard.add({-left});
  append(system.edges, std::vector{std::move(edge), std::move(count), std::move(rest)});
}

} // namespace

TransitionSystem withCostVariable(TransitionSystem system, const std::string& name) {
  const auto outgoing = system.outgoing();
  const auto positionAt = [&](LocationId location) {
    const Names& parameters = system.locations[location].parameters;
    const auto position = positionOf(parameters, name);
    if (!position && !outgoing[location].empty())
      throw InputError("the cost variable '" + name + "' is no parameter of '" + system.locations[location].name + "'" +
                       suggestion(name, parameters));
    return position;
  };
  for (Edge& edge : system.edges) {
    const Polynomial before = Polynomial::variable(positionAt(edge.source).value_or(0));
    edge.cost = 0;
    for (const Call& call : edge.calls)
      if (const auto position = positionAt(call.target);
          position && (&call == &edge.calls.back() || !outgoing[call.target].empty()))
        edge.cost += call.arguments[*position] - before;
  }
  return system;
}

bool raiseNegativeCosts(std::vector<Edge>& edges) {
  bool hasChanged = false;
  for (std::size_t i = 0, count = edges.size(); i < count; ++i) {
    const Polynomial cost = edges[i].cost;
    if (isNeverNegative(cost, edges[i].guard))
      continue;
    hasChanged = true;
    Edge costless = edges[i];
    costless.cost = 0;
    costless.guard.add(Constraint::positive(-cost));
    edges[i].guard.add(Constraint{cost});
    if (cost.isConstant() || edges[i].guard.isFalse())
      edges[i] = std::move(costless);
    else
      edges.push_back(std::move(costless));
  }
  return hasChanged;
}

TransitionSystem withCostAsVariable(TransitionSystem system, const std::string& name) {
  system = withExplicitEnds(std::move(system));
  for (Location& location : system.locations) {
    if (contains(location.parameters, name))
      throw InputError("'" + name + "' is a parameter of '" + location.name + "' already");
    location.parameters.push_back(name);
  }
  for (Edge& edge : system.edges) {
    if (edge.calls.size() > 1 || edge.cost.commonDenominator() != 1)
      throw InputError("one variable cannot hold the cost of the rule on " + linesToString(edge.lines) +
                       ": it has several calls, or a cost that is no integer");
    const Var spent = edge.addParameters(1);
    edge.calls[0].arguments.push_back(Polynomial::variable(spent) + std::exchange(edge.cost, 1));
  }
  return system;
}

TransitionSystem withUnitCosts(TransitionSystem system) {
  for (Edge& edge : std::exchange(system.edges, {})) {
    const Polynomial cost = std::exchange(edge.cost, 1);
    if (!cost.isConstant() || cost.constant() > longestChain) {
      addCountdown(system, std::move(edge), cost);
      continue;
    }
    for (int paid = 1; cost.constant() > paid; ++paid) {
      Edge rest = interpose(system, edge, {});
      system.edges.push_back(std::exchange(edge, std::move(rest)));
    }
    system.edges.push_back(std::move(edge));
  }
  return system;
}

TransitionSystem withExplicitEnds(TransitionSystem system) {
  std::optional<LocationId> end;
  for (Edge& edge : system.edges) {
    if (!edge.calls.empty())
      continue;
    if (!end)
      end = system.addLocation("stop", {});
    edge.calls = {{*end, {}}};
  }
  return system;
}

} // namespace phasebound::frontend
