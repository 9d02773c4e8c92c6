#include "phasebound/upperbound/visits/technique.hpp"

#include "phasebound/upperbound/sizes/closed_form.hpp"
#include "phasebound/upperbound/sizes/exponential.hpp"
#include "phasebound/upperbound/sizes/potential.hpp"
#include "phasebound/upperbound/solver/charges.hpp"
#include "phasebound/upperbound/visits/closed_form.hpp"
#include "phasebound/upperbound/visits/geometric.hpp"
#include "phasebound/upperbound/visits/linear.hpp"
#include "phasebound/upperbound/visits/multiphase.hpp"

namespace phasebound::upperbound {

const StepSet& Goal::falling() {
  if (!falling_)
    falling_ = fallingSteps(procedure.steps(), loop);
  return *falling_;
}

std::vector<StepSet> Goal::candidates(std::size_t mostSingles) {
  return stepSetsToRank(falling(), mostSingles);
}

StepSet Goal::entries() const {
  return entriesOf(procedure, nodes, loop);
}

std::optional<Limit> Goal::perEntry(const StepSet& counted,
                                    const std::function<std::optional<Bound>(std::size_t)>& visitsAfter) {
  Limit limit;
  for (const std::size_t step : counted)
    limit.weights[step] = 1;
  for (const std::size_t entry : entries()) {
    const auto visits = visitsAfter(entry);
    if (!visits) {
      unboundedEntry = entry;
      return std::nullopt;
    }
    limit.increases[entry] = *visits;
  }
  const auto total = procedure.total(limit.increases);
  if (!total || counted.empty())
    return std::nullopt;
  limit.bound = *total;
  return limit;
}

const std::vector<VisitTechnique>& visitTechniques() {
  static const std::vector<VisitTechnique> techniques{
      {"linear-ranking", RankingClass::linear, false, limitByLinearRanking},
      {"amortisation", RankingClass::linear, false, limitByAmortisation},
      {"geometric-ranking", RankingClass::any, true, limitByGeometricRanking},
      {"multiphase-ranking", RankingClass::multiphase, false, limitByMultiphaseRanking},
      {"closed-form", RankingClass::any, true, limitByClosedForm},
  };
  return techniques;
}

const std::vector<SizeTechnique>& sizeTechniques() {
  static const std::vector<SizeTechnique> techniques{
      {"potential-size", sizeByPotential, 1},
      {"closed-form-size", sizeByClosedForm, 2},
      {"exponential-size", sizeByGeometricGrowth, 3},
  };
  return techniques;
}

void addFunction(Limit& limit, const NodeFunction& function) {
  for (const auto& [node, expr] : function)
    limit.functions.emplace_back(node, expr);
}

} // namespace phasebound::upperbound
