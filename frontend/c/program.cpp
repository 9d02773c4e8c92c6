#include "phasebound/frontend/c/program.hpp"

#include "phasebound/frontend/c/translator.hpp"
#include "phasebound/frontend/c/wrap_around.hpp"
#include "phasebound/frontend/transform/chaining.hpp"

namespace phasebound::frontend::c {
namespace {

/// Without the locations that only stand between two actions. An assertion stays even if nothing leads to its failure.
TransitionSystem compacted(const TransitionSystem& system) {
  LocationSet kept = system.graph().search({system.entry}).isLoopHead;
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = kept[i] || !system.locations[i].assertions.empty();
  TransitionSystem result = chained(system, kept, 0);
  for (const Location& location : system.locations)
    if (!location.assertions.empty() && !result.find(location.name))
      result.locations.push_back(location);
  return result;
}

} // namespace

Program::Program(const Source& source, const ClangOptions& options)
    : unit_(std::make_shared<const Unit>(parse(source, options))) {}

const Names& Program::functions() const {
  return unit_->ownFunctions();
}

Translation Program::translate(const std::string& function, const CostModel& cost) const {
  const Draft draft = Translator(*unit_, cost).translate(function);
  Translation result{compacted(systemOf(draft.graph)), {draft.assumptions.begin(), draft.assumptions.end()}};
  result.warnings = draft.obstacles;
  result.loopLines.assign(draft.loopLines.begin(), draft.loopLines.end());
  if (cost.kind != CostModel::Kind::loop && draft.obstacles.empty())
    for (const std::size_t line : wrappingLines(draft))
      result.warnings.push_back("line " + std::to_string(line) +
                                ": an unsigned value may wrap around here, and change a loop. The answer assumes that "
                                "it does not");
  return result;
}

} // namespace phasebound::frontend::c
