#include "termination/prover.hpp"

#include "cfr/recipes.hpp"
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/pruning.hpp"
#include "termination/aids.hpp"
#include "termination/parts.hpp"

namespace phasebound::termination {

using cfr::Origins;
using cfr::Recipe;

namespace {

constexpr std::size_t leastEdgesForOutline = 200;
constexpr std::size_t usualDepth = 3;
constexpr std::size_t recipesThatIterate = 1;

/// What is known of a system: arguments, and the parts that they leave open, each as a system of its own.
struct Progress {
  std::vector<Argument> arguments;
  std::vector<TransitionSystem> open;
  Names refinements;

  void add(const Progress& other) {
    append(arguments, other.arguments);
    append(open, other.open);
    for (const std::string& refinement : other.refinements)
      appendNew(refinements, refinement);
  }

  [[nodiscard]] Origins openOrigins() const {
    Origins origins;
    for (const TransitionSystem& part : open)
      for (const Edge& edge : part.edges)
        if (edge.source != part.entry)
          origins.insert(part.locations[edge.source].origin);
    return origins;
  }
};

class Prover {
public:
  Prover(const cfr::Options& options, RankingClass ranking, Diverges diverges)
      : options_(options), ranking_(ranking), diverges_(std::move(diverges)) {}

  Verdict run(const TransitionSystem& input) && {
    try {
      search(input);
      verdict_.terminates = best_.open.empty();
    } catch (const Timeout&) {
      verdict_.timedOut = true;
    }
    const Deadline none = Deadline::lifted();
    for (const TransitionSystem& part : best_.open)
      for (const Edge& edge : part.edges)
        if (edge.source != part.entry)
          verdict_.remaining.push_back({part.locations[edge.source].name, part.locations[edge.calls[0].target].name,
                                        edge.lines, edge.guard.toString(part.namesOn(edge))});
    verdict_.arguments = std::move(best_.arguments);
    verdict_.refinements = std::move(best_.refinements);
    return std::move(verdict_);
  }

private:
  void search(const TransitionSystem& input) {
    const cfr::Schemes& schemes = options_.schemes;
    if (input.edges.size() >= leastEdgesForOutline &&
        provesBy(outlineName, best_, [&] { return cfr::prepared(outlineOf(controlFlowOf(input)), options_); }))
      return;
    TransitionSystem system = cfr::prepared(controlFlowOf(input), options_);
    Names refinements;
    for (std::size_t i = 0; schemes.before && i < options_.iterations.value_or(1); ++i)
      if (refine(system, cfr::plainRecipe(options_, false), cfr::allOrigins(system)))
        refinements = {"before"};
    best_ = ranked(system, cfr::allOrigins(system));
    best_.refinements = refinements;
    if (best_.open.empty() || (diverges_ && diverges_()) || (verdict_.divergence = findDivergence(system)))
      return;
    const std::size_t sccCount = schemes.scc ? options_.sccIterations.value_or(options_.iterations.value_or(1)) : 0;
    best_ = refinedLocally(best_, sccCount);
    for (std::size_t i = 0;
         schemes.after && i < options_.afterIterations.value_or(options_.iterations.value_or(1)) && !best_.open.empty();
         ++i) {
      const Origins origins = openOriginsIn(system);
      system = leadingTo(std::move(system), origins);
      if (!refine(system, cfr::plainRecipe(options_, false), origins))
        break;
      Progress next{best_.arguments, {}, best_.refinements};
      appendNew(next.refinements, "after");
      next.add(refinedLocally(ranked(system, origins), sccCount));
      best_ = std::move(next);
    }
    std::erase_if(best_.open, [&](const TransitionSystem& part) {
      return provesBy(maximumName, best_, [&] { return withMaximum(part); });
    });
    const auto splitByValues = [&] {
      const Origins origins = openOriginsIn(system);
      const TransitionSystem whole = leadingTo(system, origins);
      TransitionSystem split = withValuesSplit(whole);
      if (split.edges.size() > whole.edges.size())
        (void)refine(split, {{Recipe::Action::evaluateFinely}}, origins);
      return split;
    };
    if (!best_.open.empty() && provesBy(valueSplitName, best_, splitByValues))
      best_.open.clear();
    if (schemes.automatic && !best_.open.empty())
      tryRecipes(system);
  }

  /// Adds the proof to `progress`, if the system that the aid `name` makes has a whole one.
  bool provesBy(const char* name, Progress& progress, const std::function<TransitionSystem()>& make) const {
    if (!options_.schemes.automatic || ranking_ != RankingClass::any || options_.disabled.contains(name))
      return false;
    const auto proof = attempt(effort::terminationAid, [&] {
      const TransitionSystem system = make();
      return ranked(system, cfr::allOrigins(system));
    });
    if (!proof || !proof->open.empty())
      return false;
    append(progress.arguments, proof->arguments);
    appendNew(progress.refinements, name);
    return true;
  }

  /// The origins among whose versions an endless run of `system` would end up. A part that was refined alone may have
  /// lost locations of its cycles, so then its whole component counts.
  [[nodiscard]] Origins openOriginsIn(const TransitionSystem& system) const {
    const Origins origins = best_.openOrigins();
    return options_.schemes.scc ? cfr::withComponents(system, origins) : origins;
  }

  /// False if the recipe changes nothing, or takes too much work.
  bool refine(TransitionSystem& system, const Recipe& recipe, const Origins& origins) const {
    auto next = attempt(effort::terminationRecipe, [&] {
                  return applied(recipe, system, origins, options_);
                }).value_or(std::nullopt);
    if (next)
      system = controlFlowOf(std::move(*next));
    return next.has_value();
  }

  /// Ranks each component among the versions of `origins`.
  [[nodiscard]] Progress ranked(const TransitionSystem& system, const Origins& origins) const {
    const std::vector<Step> steps = flowOf(system).steps;
    const StepSet among = filtered(indices(steps.size()), [&](std::size_t step) {
      return origins.contains(system.locations[steps[step].source].origin);
    });
    Progress progress;
    for (const StepSet& component : loopsOf(steps, among)) {
      const ComponentProof proof = proveComponent(system, steps, component, ranking_, options_.disabled);
      progress.add({proof.arguments,
                    mapped(proof.remaining, [&](const StepSet& loop) { return isolated(system, steps, loop); })});
    }
    return progress;
  }

  /// CFR_S: refines each open part alone, up to `count` times.
  [[nodiscard]] Progress refinedLocally(const Progress& progress, std::size_t count) const {
    Progress result{progress.arguments, {}, progress.refinements};
    for (TransitionSystem part : progress.open) {
      if (count > 0 && refine(part, cfr::plainRecipe(options_, false), cfr::allOrigins(part))) {
        appendNew(result.refinements, "scc");
        result.add(refinedLocally(ranked(part, cfr::allOrigins(part)), count - 1));
      } else {
        result.open.push_back(std::move(part));
      }
    }
    return result;
  }

  /// Each open part alone first, which is cheap, and then what is left in its context.
  void tryRecipes(const TransitionSystem& system) {
    const std::size_t depth = options_.iterations.value_or(usualDepth);
    if (depth == 0)
      return;
    Progress progress{best_.arguments, {}, best_.refinements};
    const Work end = workSpent() + effort::terminationOfParts;
    for (const TransitionSystem& part : best_.open) {
      // One part that stays open is enough to make the context worth a try for all the rest.
      const auto proof =
          progress.open.empty() && workSpent() < end
              ? attempt(
                    end - workSpent(), [&] { return settled(sliced(part), cfr::allOrigins(part), depth, false); })
                    .value_or(std::nullopt)
              : std::nullopt;
      progress.add(proof.value_or(Progress{{}, {part}}));
    }
    best_ = progress;
    if (best_.open.empty())
      return;
    const Origins origins = openOriginsIn(system);
    if (const auto proof = attempt(effort::terminationInContext, [&] {
                             return settled(leadingTo(system, origins), origins, depth, true);
                           }).value_or(std::nullopt)) {
      best_.open.clear();
      best_.add(*proof);
    }
  }

  /// A whole proof for the versions of `origins`, through at most `depth` recipes in a row.
  [[nodiscard]] std::optional<Progress> settled(const TransitionSystem& system, const Origins& origins,
                                                std::size_t depth, bool inContext) const {
    if (!inContext && findDivergence(system))
      return std::nullopt;
    std::vector<Progress> partial;
    for (const Recipe& recipe : cfr::recipesFor(options_)) {
      TransitionSystem next = system;
      if (recipe.looksUpstream() ? !inContext : inContext && !partial.empty() && recipe.actions.size() > 1)
        continue;
      auto progress = attempt(effort::terminationTrial, [&] {
                        return refine(next, recipe, inContext ? cfr::withUpstream(system, origins) : origins)
                                   ? std::optional(ranked(next, origins))
                                   : std::nullopt;
                      }).value_or(std::nullopt);
      if (!progress)
        continue;
      progress->refinements = {recipe.toString()};
      if (progress->open.empty())
        return progress;
      partial.push_back(std::move(*progress));
    }
    for (std::size_t i = 0; depth > 1 && i < partial.size() && (i < recipesThatIterate || depth == usualDepth); ++i)
      if (auto proof = completed(partial[i], i < recipesThatIterate ? depth - 1 : 1))
        return proof;
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Progress> completed(const Progress& progress, std::size_t depth) const {
    Progress result{progress.arguments, {}, progress.refinements};
    for (const TransitionSystem& part : progress.open) {
      const auto proof = settled(sliced(part), cfr::allOrigins(part), depth, false);
      if (!proof)
        return std::nullopt;
      result.add(*proof);
    }
    return result;
  }

  const cfr::Options& options_;
  RankingClass ranking_;
  Diverges diverges_;
  Progress best_;
  Verdict verdict_;
};

} // namespace

Verdict proveTermination(const TransitionSystem& system, const cfr::Options& refinement, RankingClass ranking) {
  return proveTerminationUnless({}, system, refinement, ranking);
}

Verdict proveTerminationUnless(const Diverges& diverges, const TransitionSystem& system, const cfr::Options& refinement,
                               RankingClass ranking) {
  const Stage stage("termination");
  const LinearProgram::Memory memory;
  return Prover(refinement, ranking, diverges).run(system);
}

} // namespace phasebound::termination
