#include "phasebound/frontend/c/program.hpp"

#include "phasebound/frontend/c/translator.hpp"
#include "phasebound/frontend/c/wrap_around.hpp"

namespace phasebound::frontend::c {

Program::Program(const Source& source, const ClangOptions& options)
    : unit_(std::make_shared<const Unit>(parse(source, options))) {}

const Names& Program::functions() const {
  return unit_->ownFunctions();
}

Translation Program::translate(const std::string& function, const CostModel& cost) const {
  const Draft draft = Translator(*unit_, cost).translate(function);
  Translation result{systemOf(draft.graph), {draft.assumptions.begin(), draft.assumptions.end()}};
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
