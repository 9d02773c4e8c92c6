#include "cfr/recipes.hpp"

#include "cfr/congruences.hpp"
#include "cfr/phase_split.hpp"
#include "cfr/sign_split.hpp"
#include "cfr/stable_products.hpp"
#include "cfr/unrolling.hpp"
#include "frontend/listing.hpp"
#include "frontend/transform/chaining.hpp"
#include "frontend/transform/pruning.hpp"
#include "frontend/transform/simplify.hpp"

namespace phasebound::cfr {
namespace {

using enum Recipe::Action;

constexpr std::size_t growthWhenFusingAll = 40;

std::string nameOf(Recipe::Action action) {
  return recipeSwitches().at(static_cast<std::size_t>(action));
}

bool evaluates(Recipe::Action action) {
  return action == evaluate || action == evaluateFinely || action == evaluateContext;
}

bool haveSameEdges(const TransitionSystem& a, const TransitionSystem& b) {
  return std::ranges::equal(a.edges, b.edges, [](const Edge& x, const Edge& y) {
    return x.source == y.source && x.guard == y.guard && x.calls == y.calls;
  });
}

TransitionSystem after(Recipe::Action action, TransitionSystem system, const Origins& origins, const Options& options) {
  LocationSet chosen = versionsOf(system, action == evaluateContext ? withUpstream(system, origins) : origins, options);
  EvaluationOptions evaluation = options.evaluation;
  switch (action) {
  case splitPhases:
    return withPhasesSplit(std::move(system), chosen);
  case splitSigns:
    return withSignsSplit(std::move(system), chosen);
  case tightenByCongruences:
    return withCongruences(std::move(system));
  case nameProducts:
    return withProductsNamed(std::move(system), chosen);
  case unroll:
    return unrolled(std::move(system), chosen);
  case fuseAll:
    chosen.flip();
    return chained(std::move(system), chosen, growthWhenFusingAll);
  case evaluateFinely:
    evaluation.heuristics.insert({Heuristic::h, Heuristic::hv, Heuristic::c, Heuristic::cv, Heuristic::dh});
    break;
  case evaluate:
  case evaluateContext:
    break;
  }
  return partiallyEvaluated(system, evaluation, chosen);
}

} // namespace

const Names& recipeSwitches() {
  static const Names names{"partial-evaluation", "all-properties", "context",  "phase-split",    "sign-split",
                           "congruences",        "unrolling",      "chaining", "stable-products"};
  return names;
}

std::string Recipe::toString() const {
  return joined(mapped(actions, nameOf), ", ");
}

std::vector<Recipe> recipesFor(const Options& options) {
  const std::vector<Recipe> recipes{
      {{evaluate}},
      {{tightenByCongruences}},
      {{fuseAll}},
      {{nameProducts}},
      {{unroll}},
      {{splitSigns, evaluate}},
      {{splitPhases, evaluate}},
      {{evaluateContext, evaluate}},
      {{evaluate, tightenByCongruences, splitSigns, evaluate}},
      {{unroll, evaluate}},
  };
  const auto isOff = [&](Recipe::Action action) {
    return options.disabled.contains(nameOf(action)) || (action == splitPhases && !options.splitsPhases) ||
           (evaluates(action) && options.disabled.contains(nameOf(evaluate)));
  };
  return filtered(recipes, [&](const Recipe& recipe) {
    return !any(recipe.actions, isOff) &&
           (!options.iterations || filtered(recipe.actions, evaluates).size() <= *options.iterations);
  });
}

Recipe plainRecipe(const Options& options, bool inContext) {
  Recipe recipe{{inContext ? evaluateContext : evaluate}};
  if (options.splitsPhases)
    recipe.actions.insert(recipe.actions.begin(), splitPhases);
  return recipe;
}

std::optional<TransitionSystem> applied(const Recipe& recipe, const TransitionSystem& system, const Origins& origins,
                                        const Options& options) {
  const Stage stage("refinement");
  TransitionSystem result = system;
  for (const Recipe::Action action : recipe.actions) {
    TransitionSystem next = after(action, result, origins, options);
    if (haveSameEdges(next, result))
      continue;
    result = std::move(next);
    if (action == splitPhases || action == splitSigns)
      continue;
    if (evaluates(action))
      result = chained(std::move(result), usualGrowth);
    if (options.invariantsAfter)
      result = withInvariants(std::move(result));
  }
  if (haveSameEdges(result, system))
    return std::nullopt;
  inspect("refined by " + recipe.toString(), result);
  return result;
}

TransitionSystem prepared(TransitionSystem system, const Options& options) {
  const Stage stage("simplifying");
  system = simplified(std::move(system));
  return options.invariantsBefore ? withInvariants(std::move(system)) : system;
}

} // namespace phasebound::cfr
