#include "driver/analysis/sides.hpp"

#include "core/support/effort.hpp"
#include "crs/expansion.hpp"
#include "driver/analysis/conditions.hpp"
#include "driver/analysis/exportable.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/input/names.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/model.hpp"
#include "frontend/c/tree/side_effects.hpp"
#include "upperbound/calls.hpp"

namespace phasebound::driver {
namespace {

/// What is not found early in a function whose memory or tests are not all followed is seldom found later.
std::size_t budgetDivisorFor(const Input& input) {
  constexpr std::size_t mostEdgesOfSmall = 24;
  constexpr std::size_t divisorOfLarge = 8;
  if (!input.model)
    return 1;
  const bool isLarge =
      input.system.edges.size() > mostEdgesOfSmall && input.project->unit->sideEffects().of(input.function).usesMemory;
  return input.model->isLoopSlice() || isLarge ? divisorOfLarge : input.hasShortBudget ? 2 : 1;
}

upperbound::Analysis analysedBuiltIn(const Input& input, const Question& question, bool derivesSums,
                                     LowerBounds* lower) {
  upperbound::SolverOptions solver{question.ranking, question.refinement.disabled, derivesSums};
  solver.thrift = budgetDivisorFor(input);
  if (input.model)
    solver.describe = [](const std::string& text) {
      return text.find(c::namelessMemory) == std::string::npos && text.find(shownMemory) == std::string::npos
                 ? "`" + text + "`"
                 : "a value in memory";
    };
  if (lower != nullptr)
    solver.classReached = [&](upperbound::Growth upper) { return lower->reached(upper, false); };
  upperbound::Analysis analysis =
      followsOutcomes(input, question)
          ? upperbound::analyseRelations(*input.relations, input.precondition, input.system,
                                         input.isRelations && crs::hasOnlyLoops(*input.relations), question.refinement,
                                         solver, classReachedBy)
          : upperbound::analyse(input.system, question.refinement, solver);
  if (!input.isExact)
    analysis.divergence.reset();
  return analysis;
}

upperbound::Analysis analysed(const Input& input, const Question& question, Names& warnings, LowerBounds* lower) {
  const std::string& solver = question.solver.name;
  if (solver == "builtin")
    return analysedBuiltIn(input, question, question.explains || question.isForReport, lower);
  upperbound::Analysis analysis;
  {
    const Deadline half(shareOfTime(0.5));
    analysis = exportable(input, question, warnings);
  }
  const auto bound = inTime([&] { return solveExternally(analysis.system, question.solver); });
  const upperbound::LoopOutcome failure{.reason = solver + (bound ? " found none" : " was stopped at the time limit")};
  return {.solution = {bound.value_or(std::nullopt), {failure}},
          .system = analysis.system,
          .refinements = analysis.refinements,
          .timedOut = !bound};
}

} // namespace

upperbound::Analysis upperBoundOf(const Input& input, const Question& question) {
  return analysedBuiltIn(input, question, false, nullptr);
}

void findBothSides(const Input& input, const Question& question, CostAnswer& answer) {
  LowerBounds lower(input, question);
  // A C function whose values may wrap is also solved under conditions, of which its own runs say nothing.
  LowerBounds* guide = input.model && input.model->mayWrap() ? nullptr : &lower;
  const Solve solve = [&](const Input& each) { return analysed(each, question, answer.warnings, guide); };
  const std::size_t spentBefore = effort::budgetsSpent();
  if (input.model)
    boundFunction(input, question, solve, answer);
  else
    answer.analysis = solve(input);
  const auto& bound = answer.analysis.solution.bound;
  const upperbound::Growth upper = bound ? bound->growth() : upperbound::Growth::none();
  const bool ranOut = effort::budgetsSpent() > spentBefore;
  (void)inTime([&] { return growthOf(lower.best()) < upper ? lower.reached(upper, true) : upper; });
  answer.witness = inTime([&] { return lower.bestDefined(); }).value_or(nullptr);
  if (growthOf(answer.witness) > upper) {
    // The end of a type may bound what grows up to there.
    if (!input.model)
      throw Fault("a family of runs outgrows the bound. The solver '" + answer.solver + "' is wrong");
    answer.witness.reset();
  }
  if (answer.witness && answer.witness->cycle)
    answer.analysis.divergence = answer.witness->asDivergence();
  else if (answer.analysis.divergence)
    answer.witness.reset();
  if (answer.analysis.divergence)
    answer.analysis.timedOut = false;
  answer.mayGainFromEffort =
      ranOut && !bound && !answer.analysis.divergence && growthOf(answer.witness) != upperbound::Growth::none();
  if (bound || answer.conditional || question.solver.name != "builtin")
    return;
  const SolveUnder solveUnder = [&](const Input& under, const Question& narrower) {
    LowerBounds own(under, narrower);
    const Solve again = [&](const Input& each) {
      return analysed(each, narrower, answer.warnings, guide == nullptr ? nullptr : &own);
    };
    return under.model ? analysedFunction(under, narrower, again) : again(under);
  };
  answer.conditional = inTime([&] { return conditionalBoundOf(input, question, solveUnder); }).value_or(std::nullopt);
}

} // namespace phasebound::driver
