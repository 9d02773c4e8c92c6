#include "upperbound/solver/loops.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "upperbound/solver/causes.hpp"

namespace phasebound::upperbound {
namespace {

constexpr int mostImprovementIterations = 3;

class LoopSolver {
public:
  LoopSolver(Procedure& procedure, Sizes& sizes, const SolverOptions& options, const StepSet& component)
      : procedure_(procedure), sizes_(sizes), options_(options), component_(component) {}

  /// With `improves`, it goes on to lower the class.
  LoopOutcome solve(bool improves) && {
    const bool isFinished = attempt(effort::visitsOfLoop, [&] { return lowerTo(Growth::none()); }).has_value();
    LoopOutcome outcome;
    for (const Node node : nodesOf(procedure_.steps(), component_))
      outcome.origins.insert(procedure_.relationAt(node).origin);
    if (const auto open = procedure_.openLoops(component_, Growth::none()); !open.empty())
      return {.origins = outcome.origins,
              .growth = Growth::none(),
              .lines = procedure_.linesOf(open.back()),
              .reason = isFinished ? causeOf(procedure_, open.back(), unboundedEntry_, options_.describe)
                                   : "the search for a ranking function ran out of its budget"};
    if (improves)
      (void)attempt(effort::lowerVisitsOfLoop, [&] { return improve(); });
    outcome.growth = levels().back();
    return outcome;
  }

private:
  [[nodiscard]] std::vector<Growth> levels() const {
    std::vector<Growth> result = mapped(component_, [&](std::size_t step) { return procedure_.visitGrowth(step); });
    sortUnique(result);
    return result;
  }

  bool improve() {
    bool improved = true;
    for (int iteration = 0; iteration < mostImprovementIterations && improved; ++iteration) {
      improved = false;
      for (const Growth level : levels())
        if (level >= Growth::linear())
          improved = lowerTo(level) || improved;
    }
    return improved;
  }

  /// Adds limits below `ceiling` for as long as there are any. True if there was one.
  bool lowerTo(Growth ceiling) {
    bool added = false;
    while (any(procedure_.openLoops(component_, ceiling), [&](const StepSet& loop) { return addLimit(loop, ceiling); }))
      added = true;
    return added;
  }

  bool addLimit(const StepSet& loop, Growth ceiling) {
    Goal goal(sizes_, loop, ceiling);
    for (const VisitTechnique& technique : visitTechniques()) {
      if (technique.ranking > options_.ranking || options_.disabled.contains(technique.name) ||
          (ceiling <= Growth::linear() && !technique.findsLogarithms))
        continue;
      (void)sizes_.takeTechniquesUsed();
      auto limit = inStage(technique.name, [&] { return technique.find(goal); });
      if (!limit || !any(loop, [&](std::size_t step) { return limit->weights.contains(step); }))
        continue;
      limit->technique = technique.name;
      limit->sizeTechniques = sizes_.takeTechniquesUsed();
      procedure_.add(std::move(*limit));
      sizes_.reconsider(component_);
      return true;
    }
    unboundedEntry_ = goal.unboundedEntry;
    return false;
  }

  Procedure& procedure_;
  Sizes& sizes_;
  const SolverOptions& options_;
  const StepSet& component_;
  std::optional<std::size_t> unboundedEntry_;
};

} // namespace

std::vector<SizeTechnique> SolverOptions::sizeTechniques() const {
  return filtered(upperbound::sizeTechniques(), [&](const SizeTechnique& technique) {
    return ranking == RankingClass::any && !disabled.contains(technique.name);
  });
}

bool costsNothing(const Procedure& procedure, const StepSet& loop) {
  return all(loop, [&](std::size_t step) {
    const crs::Equation& equation = *procedure.equationOf(step);
    return procedure.visitGrowth(step) != Growth::none() ||
           (equation.cost.isConstant() && equation.cost.constant() <= 0 && equation.calls.size() <= 1);
  });
}

std::vector<LoopOutcome> limitLoops(Procedure& procedure, Sizes& sizes, const SolverOptions& options) {
  bool areBounded = true;
  return mapped(procedure.loops(), [&](const StepSet& loop) {
    LoopOutcome outcome = LoopSolver(procedure, sizes, options, loop).solve(areBounded);
    areBounded = areBounded && (outcome.growth != Growth::none() || costsNothing(procedure, loop));
    return outcome;
  });
}

} // namespace phasebound::upperbound
