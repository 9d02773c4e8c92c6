#include "frontend/transform/peak.hpp"

namespace phasebound::frontend {

Rational costDenominatorOf(const std::vector<Edge>& edges) {
  Rational unit = 1;
  for (const Edge& edge : edges)
    unit *= (edge.cost * unit).commonDenominator();
  return unit;
}

TransitionSystem withPeakAsCost(const TransitionSystem& system) {
  const Rational unit = costDenominatorOf(system.edges);
  TransitionSystem result{.locations = system.locations};
  for (Location& location : result.locations) {
    std::string name = "level";
    while (contains(location.parameters, name))
      name += "_";
    location.parameters.push_back(name);
  }
  for (Edge edge : system.edges) {
    const Polynomial level = Polynomial::variable(edge.addParameters(1));
    const Polynomial cost = std::exchange(edge.cost, 0);
    const Polynomial next = level + cost * unit;
    if (!cost.isConstant() || cost.constant() > 0) {
      Edge stop = edge;
      stop.calls.clear();
      stop.guard.add(Constraint{next});
      stop.cost = next * (1 / unit);
      result.edges.push_back(std::move(stop));
    }
    // Each of several calls has a level of its own, above the one that is paid here.
    if (edge.calls.size() > 1) {
      Edge paid = edge;
      paid.guard.add(Constraint{next});
      paid.cost = next * (1 / unit);
      edge.guard.add(Constraint::positive(-next));
      for (Edge* each : {&paid, &edge})
        for (Call& call : each->calls)
          call.arguments.emplace_back(0);
      result.edges.push_back(std::move(paid));
    } else if (!edge.calls.empty()) {
      edge.calls[0].arguments.push_back(next);
    }
    if (!edge.calls.empty())
      result.edges.push_back(std::move(edge));
  }
  result.entry = result.addLocation(system.locations[system.entry].name + "_start", system.inputs());
  Edge start = result.jump(result.entry, system.entry);
  start.calls[0].arguments = identity(system.inputs().size());
  start.calls[0].arguments.emplace_back(0);
  result.edges.push_back(std::move(start));
  return result;
}

} // namespace phasebound::frontend
