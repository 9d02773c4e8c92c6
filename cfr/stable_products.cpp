#include "cfr/stable_products.hpp"

#include "core/flow/stable.hpp"
#include "core/support/names.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::cfr {

namespace {

constexpr std::size_t mostProducts = 6;

using Copies = std::vector<std::optional<Var>>;

/// The same product over the parameters of the loop's root, if all of its factors are stable.
std::optional<Monomial> atRoot(const Monomial& product, const Copies& copies) {
  Monomial result;
  for (const auto& [variable, exponent] : product) {
    const auto copy = variable < copies.size() ? copies[variable] : std::nullopt;
    if (!copy)
      return std::nullopt;
    result[*copy] += exponent;
  }
  return result;
}

/// The other way around.
std::optional<Polynomial> atNode(const Monomial& product, const Copies& copies) {
  Polynomial result = 1;
  for (const auto& [variable, exponent] : product) {
    const auto position = positionOf(copies, variable);
    if (!position)
      return std::nullopt;
    result = result * Polynomial::variable(*position).pow(exponent);
  }
  return result;
}

/// Two copies of one parameter of the root may differ in a run that enters the loop elsewhere.
bool hasTwins(const Copies& copies) {
  return any(copies, [&](const std::optional<Var>& copy) { return copy && std::ranges::count(copies, copy) > 1; });
}

/// Edges into the loop compute the product, and edges inside pass it on.
void addParameter(TransitionSystem& system, const StableParameters& stable, const Monomial& product) {
  for (Edge& edge : system.edges) {
    const auto own = stable.find(edge.source);
    const Polynomial named = Polynomial::variable(edge.arity);
    if (own != stable.end()) {
      edge.addParameters(1);
      for (const Constraint& constraint : std::vector(edge.guard.nonLinear())) {
        Polynomial expr = constraint.expr;
        for (const auto& [monomial, coefficient] : constraint.expr.products())
          if (atRoot(monomial, own->second) == product)
            expr += named * coefficient - Polynomial(monomial, coefficient);
        edge.guard.add({expr, constraint.isEquality});
      }
    }
    for (Call& call : edge.calls)
      if (const auto target = stable.find(call.target); target != stable.end())
        call.arguments.push_back(
            own != stable.end() ? named : atNode(product, target->second).value_or(0).composed(call.arguments));
  }
  for (const auto& [node, copies] : stable) {
    Names& parameters = system.locations[node].parameters;
    std::string name = atNode(product, copies).value_or(0).toString(parameters, false);
    std::ranges::replace(name, '*', '_');
    parameters.push_back(UniqueNames(parameters).take(name));
  }
}

} // namespace

TransitionSystem withProductsNamed(TransitionSystem system, const LocationSet& chosen) {
  const std::vector<Step> steps = flowOf(system).steps;
  for (const StepSet& loop : loopsOf(steps, indices(steps.size()))) {
    const std::vector<Node> nodes = nodesOf(steps, loop);
    if (!any(nodes, [&](Node node) { return chosen[node]; }) || contains(nodes, system.entry))
      continue;
    const StableParameters stable = stableParameters(steps, loop, nodes[0]);
    if (any(stable, [](const auto& entry) { return hasTwins(entry.second); }))
      continue;
    std::vector<Monomial> products;
    for (const std::size_t step : loop)
      for (const Constraint& constraint : system.edges[steps[step].origin].guard.nonLinear())
        for (const auto& term : constraint.expr.products())
          if (const auto product = atRoot(term.first, stable.at(steps[step].source));
              product && products.size() < mostProducts &&
              all(stable, [&](const auto& entry) { return atNode(*product, entry.second).has_value(); }))
            appendNew(products, *product);
    for (const Monomial& product : products)
      addParameter(system, stable, product);
  }
  return system;
}

} // namespace phasebound::cfr
