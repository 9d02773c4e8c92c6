#include "driver/analysis/execution.hpp"

#include "driver/input/project.hpp"
#include "frontend/c/execution/execution.hpp"
#include "upperbound/procedure/inference.hpp"

namespace phasebound::driver {

std::optional<Answered> answeredByExecution(const File& given, const std::string& function, const Question& question,
                                            Work work) {
  if (question.refinement.disabled.contains(c::executionName) || question.solver.name != "builtin" ||
      question.ranking != RankingClass::any || question.integers != c::Integers::c ||
      !costModelOf(question).countsSteps())
    return std::nullopt;
  const Deadline share(shareOfTime(0.7));
  const File file = withoutRefutedLimits(given, function, question);
  const auto execution =
      inTime([&] {
        return c::executed(*file.project->unit, function, question.cost == CostKind::work, *file.knowledge, work);
      }).value_or(std::nullopt);
  if (!execution)
    return std::nullopt;
  Answered result{{file},
                  {.analysis = {.solution = {.bound = execution->cost}},
                   .solver = question.solver.name,
                   .explains = question.explains,
                   .function = function,
                   .assumptions = {execution->assumptions.begin(), execution->assumptions.end()},
                   .warnings = file.project->warnings(),
                   .uncounted = {execution->uncounted.begin(), execution->uncounted.end()}}};
  append(result.answer.assumptions, file.project->assumptions);
  append(result.answer.warnings, file.refutations);
  result.input.source = file.project->sourceOf(function);
  result.input.function = function;
  result.answer.options = optionsOf(question);
  const upperbound::Inference inference{.rule = c::executionName, .result = execution->cost};
  result.answer.analysis.solution.derivations.push_back(
      {.technique = c::executionName,
       .bound = execution->cost.toString(),
       .inference = std::make_shared<const upperbound::Inference>(inference)});
  if (question.explains || question.isForReport)
    for (const auto& [line, iterations] : execution->iterations)
      result.answer.sourceLoops.push_back({line, Rational(iterations)});
  return result;
}

void improveBy(Answered execution, Answered& answered) {
  CostAnswer& answer = answered.answer;
  CostAnswer& found = execution.answer;
  const auto& old = answer.analysis.solution.bound;
  if (old && old->constant() <= found.analysis.solution.bound.value_or(0).constant())
    return;
  found.variables = std::move(answer.variables);
  found.at = std::move(answer.at);
  found.options = std::move(answer.options);
  found.run = answer.run;
  found.runCount = answer.runCount;
  found.isExhaustive = answer.isExhaustive;
  found.isSearched = answer.isSearched;
  found.isRunOfModel = answer.isRunOfModel;
  for (const upperbound::Derivation& earlier : answer.analysis.solution.derivations)
    append(found.analysis.solution.derivations.at(0).functions, earlier.functions);
  answer = std::move(found);
}

} // namespace phasebound::driver
