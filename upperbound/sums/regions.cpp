#include "upperbound/sums/regions.hpp"

#include "core/support/budget.hpp"

namespace phasebound::upperbound::sums {

Program::Program(const crs::CostRelations& costRelations)
    : relations(costRelations), definitions(relations.definitions()), components(relations.graph().components()) {
  for (std::vector<std::size_t>& own : definitions)
    std::erase_if(own, [&](std::size_t index) { return equation(index).calls.empty() && equation(index).cost == 0; });
}

Region::Region(const Program& program) : program_(program), inner_(program.components) {
  for (const std::vector<std::size_t>& own : program.definitions)
    equations_.insert(own.begin(), own.end());
}

Region::Region(const Region& outer, Node header) : program_(outer.program_), header_(header) {
  const std::size_t loop = outer.inner_.of[header];
  std::vector<std::size_t> leaving;
  for (const Node node : outer.inner_.members[loop]) {
    for (const std::size_t index : program_.definitions[node]) {
      const crs::Equation& equation = program_.equation(index);
      if (!outer.contains(index) ||
          !any(equation.calls, [&](const crs::Call& call) { return outer.inner_.of[call.target] == loop; })) {
        leaving.push_back(index);
        continue;
      }
      equations_.insert(index);
      isTree_ = isTree_ || std::ranges::count_if(equation.calls, [&](const crs::Call& call) {
                             return program_.isRecursive(equation, call);
                           }) > 1;
    }
  }
  if (isTree_)
    equations_.insert(leaving.begin(), leaving.end());
  findLoops();
}

void Region::findLoops() {
  Graph graph(program_.definitions.size());
  spend(graph.size());
  for (const std::size_t index : equations_)
    for (const crs::Call& call : program_.equation(index).calls)
      if (call.target != header_)
        graph.addArc(program_.equation(index).source, call.target);
  inner_ = graph.components();
}

} // namespace phasebound::upperbound::sums
