#include "frontend/listing.hpp"

namespace phasebound::frontend {

std::string listingOf(const TransitionSystem& system) {
  std::string text;
  for (const Edge& edge : system.edges) {
    const Names names = system.namesOn(edge);
    const Location& source = system.locations[edge.source];
    text += source.name + "(" + joined(source.parameters, ", ") + ") = " + edge.cost.toString(names);
    for (const Call& call : edge.calls)
      text += " + " + system.locations[call.target].name + "(" +
              joined(mapped(call.arguments, [&](const Polynomial& value) { return value.toString(names); }), ", ") +
              ")";
    text += (edge.guard.isTrue() ? "" : "   if " + edge.guard.toString(names)) + "\n";
  }
  return text;
}

std::string flawIn(const TransitionSystem& system) {
  const auto arityOf = [&](LocationId id) {
    return id < system.locations.size() ? std::optional(system.locations[id].parameters.size()) : std::nullopt;
  };
  if (!arityOf(system.entry))
    return "the entry is no location";
  for (std::size_t i = 0; i < system.edges.size(); ++i) {
    const Edge& edge = system.edges[i];
    const auto isOwn = [&](const Polynomial& value) { return value.dimension() <= edge.variableCount(); };
    const char* flaw =
        arityOf(edge.source) != edge.arity ? "has not the parameters of its source"
        : !all(edge.calls, [&](const Call& call) { return arityOf(call.target) == call.arguments.size(); })
            ? "has a call whose arguments do not fit its target"
        : !isOwn(edge.cost) ||
                !all(edge.guard.constraints(), [&](const Constraint& each) { return isOwn(each.expr); }) ||
                !all(edge.calls, [&](const Call& call) { return all(call.arguments, isOwn); })
            ? "uses a variable that it does not have"
        : !std::ranges::is_sorted(edge.lines) ? "has its lines out of order"
                                              : nullptr;
    if (flaw != nullptr)
      return "edge " + std::to_string(i) + " " + flaw;
  }
  return "";
}

} // namespace phasebound::frontend
