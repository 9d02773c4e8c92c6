#include "phasebound/frontend/formats/dot.hpp"

#include "phasebound/frontend/transform/costs.hpp"

namespace phasebound::frontend {
namespace {

std::string quoted(const std::string& text) {
  std::string result = "\"";
  for (const char c : text)
    result += c == '\n' ? "\\l" : std::string(c == '"' || c == '\\' ? "\\" : "") + c;
  return result + "\"";
}

std::string label(const TransitionSystem& system, const Edge& edge, const Call& call) {
  const Names names = system.namesOn(edge);
  const Names& parameters = system.locations[call.target].parameters;
  std::string text = edge.guard.isTrue() ? "" : edge.guard.toString(names) + "\n";
  for (Var i = 0; i < parameters.size(); ++i)
    if (const std::string value = call.arguments[i].toString(names); value != parameters[i])
      text += parameters[i] + " := " + value + "\n";
  if (edge.cost != 1 && &call == &edge.calls.back())
    text += "cost " + edge.cost.toString(names) + "\n";
  return text;
}

} // namespace

Written writeDot(const TransitionSystem& original) {
  const TransitionSystem system = withExplicitEnds(original);
  std::string text = "digraph {\n  node [shape=box, style=rounded];\n  edge [fontsize=10];\n";
  for (std::size_t i = 0; i < system.locations.size(); ++i)
    text += "  " + std::to_string(i) + " [label=" + quoted(system.locations[i].name) +
            (i == system.entry ? ", penwidth=2" : "") + "];\n";
  for (const Edge& edge : system.edges)
    for (const Call& call : edge.calls)
      text += "  " + std::to_string(edge.source) + " -> " + std::to_string(call.target) +
              " [label=" + quoted(label(system, edge, call)) + (&call == &edge.calls.back() ? "" : ", style=dashed") +
              "];\n";
  return {text + "}\n"};
}

} // namespace phasebound::frontend
