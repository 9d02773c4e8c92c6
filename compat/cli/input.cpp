#include "compat/cli/input.hpp"

#include "frontend/c/graph/flow_graph.hpp"

namespace phasebound::cli {

Input withGraph(const Input& input, c::FlowGraph graph, const Settings& settings) {
  return driver::withGraph(input, std::move(graph), questionOf(settings));
}

} // namespace phasebound::cli
