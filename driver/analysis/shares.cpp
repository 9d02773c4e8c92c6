#include "driver/analysis/shares.hpp"

#include "core/support/stages.hpp"
#include "crs/loop_forest.hpp"

namespace phasebound::driver {
namespace {

constexpr std::size_t mostLoops = 16;

/// Copies of one loop count together. An edge belongs to the innermost loop that it stays in.
std::vector<SourceLoop> loopsOfSystem(const Input& input, const Solve& solve) {
  const TransitionSystem& system = input.system;
  const std::vector<crs::Loop> forest = crs::loopForest(system);
  std::map<std::string, std::vector<std::size_t>> edgesByHeader;
  for (std::size_t index = 0; index < system.edges.size(); ++index) {
    const Edge& edge = system.edges[index];
    const auto loop = std::ranges::find_if(forest, [&](const crs::Loop& each) {
      return each.members[edge.source] && !edge.calls.empty() && each.members[edge.calls.back().target];
    });
    if (loop != forest.end())
      edgesByHeader[system.locations[loop->header].origin].push_back(index);
  }
  std::vector<SourceLoop> loops;
  for (const auto& [header, edges] : edgesByHeader.size() <= mostLoops ? edgesByHeader : decltype(edgesByHeader)()) {
    Input alone = input;
    alone.relations.reset();
    std::vector<std::size_t> lines;
    for (std::size_t index = 0; index < system.edges.size(); ++index) {
      if (contains(edges, index))
        append(lines, system.edges[index].lines);
      else
        alone.system.edges[index].cost = 0;
    }
    sortUnique(lines);
    const auto bound = inTime([&] { return solve(alone).solution.bound; }).value_or(std::nullopt);
    loops.push_back({lines.empty() ? 0 : lines[0], bound, header, lines});
  }
  std::ranges::stable_sort(loops, {}, &SourceLoop::line);
  return loops;
}

} // namespace

std::vector<SourceLoop> sourceLoopsOf(const Input& input, const Question& question, const Solve& solve) {
  const Stage stage("bounds of loops");
  if (!input.model)
    return inTime([&] { return loopsOfSystem(input, solve); }).value_or(std::vector<SourceLoop>());
  return mapped(input.loopLines, [&](std::size_t line) {
    const auto bound = inTime([&] {
      return analysedFunction(withCost(input, {CostKind::loop, "", line}, question), question, solve).solution.bound;
    });
    return SourceLoop{line, bound.value_or(std::nullopt)};
  });
}

} // namespace phasebound::driver
