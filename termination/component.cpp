#include "termination/component.hpp"

#include "core/recurrence/solvable_loop.hpp"
#include "core/support/effort.hpp"
#include "termination/squares.hpp"

namespace phasebound::termination {
namespace {

constexpr std::size_t mostMultiphaseSingles = 10;

class ComponentProver {
public:
  ComponentProver(const TransitionSystem& system, const std::vector<Step>& steps, RankingClass ranking,
                  const std::set<std::string>& disabled)
      : system_(system), steps_(steps), ranking_(ranking), disabled_(disabled) {}

  ComponentProof prove(const StepSet& component) && {
    for (std::vector<StepSet> pending{component}; !pending.empty();) {
      const StepSet loop = std::move(pending.back());
      pending.pop_back();
      const StepSet ranked = attempt(effort::rankingComponent, [&] { return rankSome(loop); }).value_or(StepSet());
      append(ranked.empty() || ranking_ == RankingClass::linear ? proof_.remaining : pending,
             loopsOf(steps_, without(loop, ranked)));
    }
    return std::move(proof_);
  }

private:
  StepSet rankSome(const StepSet& loop) {
    if (const auto whole = findRanking(steps_, loop, loop, 1))
      return record(*whole);
    const StepSet falling = fallingSteps(steps_, loop);
    if (const auto linear = rankLinearly(loop, falling))
      return record(*linear);
    if (ranking_ >= RankingClass::multiphase && !disabled_.contains("multiphase-ranking"))
      if (const auto multiphase = rankInPhases(loop, falling))
        return record(*multiphase);
    if (ranking_ == RankingClass::any && !disabled_.contains("closed-form")) {
      if (const auto settlings = settlingOf(steps_, loop)) {
        const Location& location = system_.locations[steps_[loop[0]].source];
        Names polynomials;
        for (const Settling& settling : *settlings)
          appendNew(polynomials, settling.polynomial.toString(location.parameters));
        proof_.arguments.push_back({"closed-form", linesOf(loop), {{location.name, polynomials}}});
        return loop;
      }
    }
    if (ranking_ == RankingClass::any && !disabled_.contains(squaresName)) {
      if (const auto function = squaresRanking(steps_, loop)) {
        const Location& location = system_.locations[steps_[loop[0]].source];
        proof_.arguments.push_back(
            {squaresName, linesOf(loop), {{location.name, {function->toString(location.parameters)}}}});
        return loop;
      }
    }
    return {};
  }

  /// Where there may be only one function, it takes on as many steps as it can.
  [[nodiscard]] std::optional<Ranking> rankLinearly(const StepSet& loop, const StepSet& falling) const {
    std::optional<Ranking> best =
        falling.empty() || falling == loop ? std::nullopt : findRanking(steps_, loop, falling, 1);
    for (const std::size_t step : falling) {
      if (best && (ranking_ != RankingClass::linear || loopsOf(steps_, without(loop, best->ranked)).empty()))
        break;
      StepSet wanted = best ? best->ranked : StepSet();
      if (contains(wanted, step))
        continue;
      wanted.push_back(step);
      if (auto wider = findRanking(steps_, loop, wanted, 1))
        best = std::move(wider);
    }
    return best;
  }

  [[nodiscard]] std::optional<Ranking> rankInPhases(const StepSet& loop, const StepSet& falling) const {
    for (std::size_t depth = 2; !falling.empty() && depth <= usefulDepth(steps_, loop); ++depth)
      for (const StepSet& ranked : stepSetsToRank(falling, mostMultiphaseSingles))
        if (auto found = findRanking(steps_, loop, ranked, depth))
          return found;
    return std::nullopt;
  }

  [[nodiscard]] std::vector<std::size_t> linesOf(const StepSet& some) const {
    std::vector<std::size_t> lines;
    for (const std::size_t step : some)
      append(lines, system_.edges[steps_[step].origin].lines);
    sortUnique(lines);
    return lines;
  }

  StepSet record(const Ranking& ranking) {
    Argument argument{ranking.phases.size() == 1 ? "linear-ranking" : "multiphase-ranking", linesOf(ranking.ranked)};
    for (const auto& entry : ranking.phases[0]) {
      const Location& location = system_.locations[entry.first];
      argument.functions.emplace_back(location.name, mapped(ranking.phases, [&](const NodeFunction& phase) {
                                        return phase.at(entry.first).toString(location.parameters);
                                      }));
    }
    proof_.arguments.push_back(std::move(argument));
    return ranking.ranked;
  }

  const TransitionSystem& system_;
  const std::vector<Step>& steps_;
  RankingClass ranking_;
  const std::set<std::string>& disabled_;
  ComponentProof proof_;
};

} // namespace

ComponentProof proveComponent(const TransitionSystem& system, const std::vector<Step>& steps, const StepSet& component,
                              RankingClass ranking, const std::set<std::string>& disabled) {
  return ComponentProver(system, steps, ranking, disabled).prove(component);
}

} // namespace phasebound::termination
