#include "frontend/system.hpp"

#include "core/support/names.hpp"

namespace phasebound::frontend {

Var Edge::addParameters(std::size_t count) {
  rename(
      mapped(indices(variableCount()), [&](Var variable) { return variable < arity ? variable : variable + count; }));
  arity += count;
  return arity - count;
}

void Edge::rename(const std::vector<Var>& newVariable) {
  guard = guard.renamed(newVariable);
  changeValues([&](const Polynomial& value) { return value.renamed(newVariable); });
}

std::vector<bool> Edge::variablesInValues() const {
  std::vector<bool> occurs(variableCount());
  const auto mark = [&](Var variable) { occurs[variable] = true; };
  cost.forEachVariable(mark);
  for (const Call& call : calls)
    for (const Polynomial& argument : call.arguments)
      argument.forEachVariable(mark);
  return occurs;
}

std::optional<LocationId> TransitionSystem::find(const std::string& name) const {
  const auto found = std::ranges::find(locations, name, &Location::name);
  if (found == locations.end())
    return std::nullopt;
  return LocationId(static_cast<std::size_t>(found - locations.begin()));
}

LocationId TransitionSystem::addLocation(const std::string& name, Names parameters) {
  locations.push_back({name, std::move(parameters), name});
  return LocationId(locations.size() - 1);
}

Edge TransitionSystem::jump(LocationId source, LocationId target) const {
  const std::size_t arity = locations[source].parameters.size();
  return {.source = source, .arity = arity, .cost = 0, .calls = {{target, identity(arity)}}};
}

Names TransitionSystem::namesOn(const Edge& edge) const {
  Names names = locations[edge.source].parameters;
  append(names, edge.auxiliaries);
  return edge.auxiliaries.empty() ? names : plainSpelling().spell(names);
}

Graph TransitionSystem::graph() const {
  Graph result(locations.size());
  for (const Edge& edge : edges)
    for (const Call& call : edge.calls)
      result.addArc(edge.source, call.target);
  return result;
}

std::vector<std::vector<std::size_t>> TransitionSystem::outgoing() const {
  std::vector<std::vector<std::size_t>> result(locations.size());
  for (std::size_t i = 0; i < edges.size(); ++i)
    result[edges[i].source].push_back(i);
  return result;
}

std::string linesToString(const std::vector<std::size_t>& lines) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < lines.size(); first = ++last) {
    while (last + 1 < lines.size() && lines[last + 1] == lines[last] + 1)
      ++last;
    ranges.push_back(std::to_string(lines[first]) + (last > first ? "-" + std::to_string(lines[last]) : ""));
  }
  return lines.empty() ? "no line of the input" : (lines.size() == 1 ? "line " : "lines ") + joined(ranges, ", ");
}

TransitionSystem withExactEdges(TransitionSystem system) {
  for (Edge& edge : system.edges)
    if (!edge.isExact)
      edge.guard.add(Constraint{-1});
  return system;
}

} // namespace phasebound::frontend
