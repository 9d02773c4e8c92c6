#include "driver/peaks/held.hpp"

#include "core/support/allowance.hpp"
#include "core/support/effort.hpp"
#include "driver/analysis/function.hpp"
#include "driver/analysis/sides.hpp"
#include "frontend/c/model.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/rewriting.hpp"

namespace phasebound::driver {

void addHeld(Answered& answered, const c::Model* model, const Question& question) {
  const Input& input = answered.input;
  CostAnswer& answer = answered.answer;
  const auto& peak = answer.analysis.solution.bound;
  const bool isBalanced =
      model != nullptr && model->isBalanced() && model->obstacles().empty() &&
      (peak || all(model->assumptions(), [&](const auto& each) { return contains(answer.assumptions, each); }));
  answer.held = isBalanced ? std::optional<upperbound::Bound>(0) : peak;
  if (isBalanced || !peak || peak->isZero() || !input.model || input.system.locations.empty())
    return;
  Names assumptions;
  const auto found = [&] {
    const Allowance allowance(effort::heldAtReturn);
    return inTime([&] {
             const Input atReturn = withCost(input, {CostKind::held}, question);
             assumptions = atReturn.assumptions;
             return analysedFunction(atReturn, question,
                                     [&](const Input& each) { return upperBoundOf(each, question); })
                 .solution.bound;
           })
        .value_or(std::nullopt);
  }();
  const Deadline none = Deadline::lifted();
  if (found && !hasHugeNumber(*found) && found->growth() <= peak->growth() &&
      (peak->covers(*found) || compareOnLargeInputs(*found, *peak) <= 0) &&
      all(assumptions, [&](const std::string& each) { return contains(answer.assumptions, each); }))
    answer.held = found;
}

} // namespace phasebound::driver
