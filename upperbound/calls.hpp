// Cost relations with calls and outputs, from the outcomes of callees to a bound.
#pragma once

#include "crs/outcomes.hpp"
#include "upperbound/strategy.hpp"

namespace phasebound::upperbound {

/// What gives crs::Outcomes the polynomials for the sizes of results.
[[nodiscard]] crs::CostCases resultSizesBy(const SolverOptions& solver);

/// crs::summarised, with polynomials for the sizes of results. Nothing if it is switched off, has nothing to do, or
/// needs too much work.
[[nodiscard]] std::optional<frontend::TransitionSystem>
summarisedSystem(const crs::CostRelations& relations, const cfr::Options& refinement, const SolverOptions& solver);

/// Relations with the same evaluations and costs. Each caller goes on from each outcome of its callees, and each
/// relation has a version for each calling context, by the partial evaluation that loops get.
[[nodiscard]] crs::CostRelations refinedRelations(const crs::CostRelations& relations, const cfr::Options& refinement);

/// Given a system and the class of its bound so far, a class that its worst cost is known to reach.
using ClassReachedBy = std::function<Growth(const frontend::TransitionSystem&, Growth)>;

/// A bound on every evaluation of the entry whose inputs meet one of `precondition`. `plain` has at least their cost,
/// and meets the precondition already. If it `isPreferred`, the outcomes of callees are only tried where it gives no
/// linear bound.
[[nodiscard]] Analysis analyseRelations(const crs::CostRelations& relations, const std::vector<Guard>& precondition,
                                        const frontend::TransitionSystem& plain, bool isPreferred,
                                        const cfr::Options& refinement, const SolverOptions& solver,
                                        const ClassReachedBy& classReachedBy = {});

} // namespace phasebound::upperbound
