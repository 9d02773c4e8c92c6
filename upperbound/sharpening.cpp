#include "upperbound/sharpening.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "upperbound/bound/abridge.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/procedure/inference.hpp"
#include "upperbound/sums/formula.hpp"
#include "upperbound/sums/iterations.hpp"
#include "upperbound/sums/of_bound.hpp"
#include "upperbound/sums/summation.hpp"
#include "upperbound/sums/unfolding.hpp"
#include "upperbound/sums/untangling.hpp"

namespace phasebound::upperbound {
namespace {

constexpr std::size_t stepsOfShortRuns = 400;
constexpr std::size_t stepsOfAnyRuns = 16;

bool isOn(const SolverOptions& options, const std::string& name) {
  return options.ranking == RankingClass::any && !options.disabled.contains(name);
}

Inference inferenceOf(const sums::LoopSum& loop) {
  Inference inference{.rule = loop.sum.rule,
                      .scope = crs::RelationId(loop.header),
                      .counted = mapped(loop.equations, [](std::size_t index) { return Inference::Counted{index}; }),
                      .sum = Inference::Sum{loop.sum.each, loop.sum.total},
                      .result = sums::formulaOf(loop.sum.total)};
  if (loop.sum.measure)
    inference.functions.emplace_back(loop.header, *loop.sum.measure);
  return inference;
}

bool hasWholeCosts(const frontend::TransitionSystem& system) {
  return all(system.edges, [](const frontend::Edge& edge) { return edge.cost.commonDenominator() == 1; });
}

/// Whether a loop that was summed costs as much as the whole, but for a factor.
bool isLedBySum(const sums::Summation& summation) {
  return any(summation.loops, [&](const sums::LoopSum& loop) {
    return sums::roughGrowth(loop.sum.total) >= sums::roughGrowth(summation.cost);
  });
}

/// If the solver has found the bound `known`, it also bounds the loops that have no sum.
std::optional<Solution> summedSolution(const frontend::TransitionSystem& system, const SolverOptions& options,
                                       Work work, const std::optional<Bound>& known) {
  const crs::CostRelations relations = crs::flatRelations(system);
  Solution solution{.isSummed = true};
  const sums::Fallback byVisits = [&](const crs::CostRelations& part) {
    const Solution own = solve(part, options);
    if (!own.bound)
      throw sums::NoClosedForm();
    solution.isPartlySummed = true;
    append(solution.loops, own.loops);
    append(solution.derivations, own.derivations);
    return sums::piecesOf(*own.bound);
  };
  const auto summation = sums::summationOf(relations, options.disabled, work, known ? byVisits : nullptr);
  const auto bound = summation ? attempt(effort::formulaOfSum / options.thrift / options.thrift,
                                         [&] { return sums::formulaOf(summation->cost); })
                               : std::nullopt;
  if (!summation || !bound)
    return std::nullopt;
  // The solver's own formula is shorter and has a proof. Within one class, only a gain in the leading terms of a
  // polynomial is worth that.
  if (known && solution.isPartlySummed && (!isLedBySum(*summation) || bound->growth().logs > 0) &&
      bound->growth() >= known->growth())
    return std::nullopt;
  solution.bound = bound;
  for (const sums::LoopSum& loop : summation->loops) {
    solution.loops.push_back({{relations.relations[loop.header].origin}, bound->growth()});
    if (options.derivesSums)
      if (auto inference = attempt(effort::formulaOfSum, [&] { return inferenceOf(loop); }))
        solution.derivations.push_back(described(std::move(*inference), relations));
  }
  return solution;
}

} // namespace

std::optional<Analysis> summed(const Analysis& start, const SolverOptions& options, Work work) {
  const Stage stage("summation");
  if (!isOn(options, sums::rule::summation))
    return std::nullopt;
  if (isOn(options, sums::rule::untangling))
    if (auto system = attempt(work, [&] { return sums::untangled(start.system); }).value_or(std::nullopt))
      if (auto solution = summedSolution(*system, options, work, std::nullopt))
        return Analysis{std::move(*solution), std::move(*system), start.refinements};
  auto solution = summedSolution(start.system, options, work, start.solution.bound);
  return solution ? std::optional(Analysis{std::move(*solution), start.system, start.refinements}) : std::nullopt;
}

std::optional<Analysis> unfolded(const Analysis& start, const SolverOptions& options,
                                 const std::optional<Bound>& known) {
  const Stage stage("unfolding");
  const frontend::TransitionSystem& system = start.system;
  if (!isOn(options, sums::unfoldingName) || !contains(system.graph().components().cyclic, true))
    return std::nullopt;
  const crs::CostRelations relations = crs::flatRelations(system);
  const auto worst = known && known->isConstant()
                         ? sums::worstOfAllPaths(relations, stepsOfShortRuns, effort::unfoldingConstant)
                         : sums::worstOfAllPaths(relations, stepsOfAnyRuns, effort::unfoldingOther);
  if (!worst)
    return std::nullopt;
  Inference inference{.rule = sums::unfoldingName, .scope = relations.entry, .result = *worst};
  for (std::size_t index = 0; index < system.edges.size(); ++index)
    if (const Polynomial& cost = system.edges[index].cost; cost.isConstant() && cost.constant() > 0)
      inference.counted.push_back({index, cost.constant()});
  Solution solution{*worst};
  if (!inference.counted.empty())
    solution.derivations.push_back(described(std::move(inference), relations));
  return Analysis{std::move(solution), system, start.refinements};
}

Analysis finest(std::vector<Analysis> analyses) {
  const Stage stage("choosing the formula");
  const bool timedOut = any(analyses, &Analysis::timedOut);
  if (!any(analyses, [](const Analysis& analysis) { return analysis.solution.bound.has_value(); }))
    return std::move(analyses[0]);
  std::erase_if(analyses, [](const Analysis& analysis) { return !analysis.solution.bound; });
  std::vector<Bound> bounds;
  std::size_t best = 0;
  for (const Analysis& analysis : analyses) {
    const Bound bound =
        abridged(analysis.solution.bound.value_or(0), analysis.system.inputs(), analysis.solution.isSummed);
    bounds.push_back(bound.isConstant() && hasWholeCosts(analysis.system) ? bound.constant().floor() : bound);
    if (isPreferred(bounds.back(), bounds[best]))
      best = bounds.size() - 1;
  }
  Analysis result = std::move(analyses[best]);
  result.timedOut = timedOut;
  result.solution.bound = bounds[best];
  for (std::size_t other = 0; other < bounds.size(); ++other) {
    if (other != best && complementEachOther(bounds[best], bounds[other])) {
      result.solution.bound = Bound::min(bounds[best], bounds[other]);
      result.partner = std::make_shared<const Analysis>(std::move(analyses[other]));
      break;
    }
  }
  return result;
}

} // namespace phasebound::upperbound
