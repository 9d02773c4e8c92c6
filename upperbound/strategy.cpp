#include "upperbound/strategy.hpp"

#include "cfr/recipes.hpp"
#include "core/support/effort.hpp"
#include "frontend/listing.hpp"
#include "frontend/transform/simplify.hpp"
#include "upperbound/annotation.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/value.hpp"
#include "upperbound/sharpening.hpp"

namespace phasebound::upperbound {

using cfr::Origins;
using frontend::TransitionSystem;

namespace {

constexpr std::size_t recipesForPolish = 6;
constexpr std::size_t usualIterations = 3;

class Strategy {
public:
  Strategy(const cfr::Options& refinement, const SolverOptions& solver) : refinement_(refinement), solver_(solver) {}

  Analysis run(const TransitionSystem& input) && {
    try {
      search(input);
    } catch (const Timeout&) {
      best_.timedOut = true;
    }
    const Deadline none = Deadline::lifted();
    for (Analysis& other : others_)
      annotate(other, best_);
    others_.insert(others_.begin(), std::move(best_));
    return finest(std::move(others_));
  }

private:
  /// The class of each component of the first system, over all of its versions.
  using Scores = std::map<std::size_t, Growth>;

  void search(const TransitionSystem& input) {
    best_.system = cfr::prepared(input, refinement_);
    inspect("simplified, with invariants", best_.system);
    Analysis plain = best_;
    const Components components = best_.system.graph().components();
    for (std::size_t i = 0; i < best_.system.locations.size(); ++i)
      partOf_.try_emplace(best_.system.locations[i].origin, components.of[i]);
    const cfr::Schemes& schemes = refinement_.schemes;
    if (schemes.before)
      refineAll();
    best_.solution = solved(best_.system);
    if (best_.refinements.empty())
      plain.solution = best_.solution;
    renewPatience();
    const Work aside = workSpent();
    if (best_.solution.bound)
      offer(summed(plain, solver_, effort::summation / solver_.thrift));
    // Refinement only makes a system larger, so a sum that was too much work stays so.
    const bool isTooMuchToSum = others_.empty() && workSpent() - aside >= effort::summation / solver_.thrift;
    if (solver_.classReached)
      reached_ = solver_.classReached(bestClass());
    if (!best_.solution.bound && reached_ != Growth::none())
      if (auto divergence = findDivergence(best_.system); divergence && divergence->costsWithoutEnd)
        best_.divergence = std::move(divergence);
    if (best_.divergence || reached_ == Growth::none())
      return;
    if (!best_.solution.bound)
      offer(summed(plain, solver_, effort::summation / 8 / solver_.thrift));
    if (reached_ == Growth())
      offer(unfolded(plain, solver_, bestBound()));
    // The sum has the class, and refinement would only shift its atoms. A long one may still give way to the
    // solver's formula for a refinement.
    if (any(others_, [&](const Analysis& other) { return classOf(other.solution) <= reached_; })) {
      if (schemes.automatic && all(others_, [&](const Analysis& other) { return leadsByLongFormula(other); }))
        polish(cfr::recipesFor(refinement_));
      return;
    }
    start_ += workSpent() - aside;
    givesUpAt_ += workSpent() - aside;
    (void)attempt(effort::refinementSearch, [&] {
      if (schemes.scc)
        repeat(cfr::plainRecipe(refinement_, false), refinement_.sccIterations);
      if (schemes.after)
        repeat(cfr::plainRecipe(refinement_, true), refinement_.afterIterations);
      if (schemes.automatic)
        tryRecipes();
      return true;
    });
    if (best_.refinements.empty() || !best_.solution.bound)
      return;
    if (schemes.automatic && !isContent() && bestClass() > std::max(reached_, Growth{false, 2}))
      startOver(plain);
    const bool wasConstant = any(others_, [](const Analysis& other) { return classOf(other.solution) == Growth(); });
    if (!isTooMuchToSum)
      offer(summed(best_, solver_, effort::summation / 2 / solver_.thrift));
    if (const auto bound = bestBound(); bound && bound->isConstant() && !wasConstant)
      offer(unfolded(best_, solver_, bound));
  }

  void offer(std::optional<Analysis> analysis) {
    if (analysis)
      others_.push_back(std::move(*analysis));
  }

  [[nodiscard]] bool isContent() const { return solver_.isContentWithAnyBound && best_.solution.bound; }

  [[nodiscard]] Growth bestClass() const {
    const auto bound = bestBound();
    return bound ? bound->growth() : Growth::none();
  }

  /// One of the lowest class so far.
  [[nodiscard]] std::optional<Bound> bestBound() const {
    const Solution* best = &best_.solution;
    for (const Analysis& other : others_)
      if (classOf(other.solution) < classOf(*best))
        best = &other.solution;
    return best->bound;
  }

  [[nodiscard]] Solution solved(const TransitionSystem& system) const {
    const Solution spent{.loops = {{.growth = Growth::none(), .reason = "the analysis ran out of its budget"}}};
    return attempt(effort::firstSolution / solver_.thrift, [&] { return solve(crs::flatRelations(system), solver_); })
        .value_or(spent);
  }

  void renewPatience() {
    patience_ = ((best_.solution.bound ? effort::patienceWithBound : effort::patienceWithoutBound) +
                 2 * (workSpent() - start_)) /
                solver_.thrift;
    givesUpAt_ = workSpent() + patience_;
  }

  void refineAll() {
    const cfr::Recipe recipe = cfr::plainRecipe(refinement_, false);
    for (std::size_t i = 0; i < refinement_.iterations.value_or(1); ++i) {
      auto next = attempt(effort::refinementSearch, [&] {
                    return applied(recipe, best_.system, cfr::allOrigins(best_.system), refinement_);
                  }).value_or(std::nullopt);
      if (!next)
        return;
      best_.system = std::move(*next);
      best_.refinements.push_back(recipe.toString());
    }
  }

  /// The first recipe that gave a bound may have led to a high class, so the whole system is refined afresh.
  void startOver(const Analysis& plain) {
    const cfr::Recipe recipe = cfr::plainRecipe(refinement_, false);
    if (refinement_.disabled.contains(cfr::recipeSwitches()[0]))
      return;
    (void)attempt(effort::refinementSearch / 2 / solver_.thrift, [&] {
      if (auto system = applied(recipe, plain.system, cfr::allOrigins(plain.system), refinement_))
        if (Solution solution = solve(crs::flatRelations(*system), solver_); classOf(solution) < bestClass())
          best_ = {std::move(solution), std::move(*system), {recipe.toString()}};
      return true;
    });
  }

  /// Each application works on the result of the one before, whether or not that helped.
  void repeat(const cfr::Recipe& recipe, std::optional<std::size_t> ownCount) {
    Analysis current = best_;
    for (std::size_t i = 0;
         i < ownCount.value_or(refinement_.iterations.value_or(1)) && classOf(best_.solution) > Growth::linear(); ++i) {
      auto next = candidate(recipe, current, worstParts(current.solution));
      if (!next)
        return;
      current = std::move(*next);
      if (isBetter(current.solution))
        best_ = current;
    }
  }

  void tryRecipes() {
    const std::vector<cfr::Recipe> recipes = cfr::recipesFor(refinement_);
    bool improved = true;
    for (std::size_t iteration = 0; iteration < refinement_.iterations.value_or(usualIterations) && improved;
         ++iteration) {
      improved = false;
      for (const cfr::Recipe& recipe : recipes)
        if (classOf(best_.solution) > std::max(reached_, Growth::linear()) && workSpent() < givesUpAt_ && !isContent())
          improved = tryRecipe(recipe) || improved;
    }
    if (workSpent() >= givesUpAt_)
      effort::noteBudgetSpent();
    polish(recipes);
  }

  [[nodiscard]] bool leadsByLongFormula(const Analysis& other) const {
    constexpr std::size_t longText = 64;
    const auto& bound = other.solution.bound;
    return bound && best_.solution.bound && textLengthOf(*bound) > longText &&
           isPreferred(*bound, *best_.solution.bound);
  }

  /// Looks for a smaller linear formula.
  void polish(const std::vector<cfr::Recipe>& recipes) {
    (void)attempt(effort::polishing / solver_.thrift, [&] {
      for (std::size_t i = 0; i < std::min(recipesForPolish, recipes.size()); ++i)
        if (classOf(best_.solution) <= Growth::linear() && classOf(best_.solution) > Growth() && !isContent())
          tryRecipe(recipes[i]);
      return true;
    });
  }

  /// True if it lowered the class of a part.
  bool tryRecipe(const cfr::Recipe& recipe) {
    const Scores before = scoresOf(best_.solution);
    std::set<std::size_t> parts = worstParts(best_.solution);
    auto next = candidate(recipe, best_, parts);
    if (!next)
      return false;
    Scores after = scoresOf(next->solution);
    const std::size_t tried = parts.size();
    std::erase_if(parts, [&](std::size_t part) { return after[part] >= before.at(part); });
    if (!parts.empty() && parts.size() < tried && classOf(next->solution) >= classOf(best_.solution))
      if (auto narrower = candidate(recipe, best_, parts); narrower && isBetter(narrower->solution))
        next = std::move(narrower);
    if (!isBetter(next->solution))
      return false;
    best_ = std::move(*next);
    if (!parts.empty())
      renewPatience();
    return !parts.empty();
  }

  [[nodiscard]] std::optional<Analysis> candidate(const cfr::Recipe& recipe, const Analysis& from,
                                                  const std::set<std::size_t>& parts) const {
    Origins origins;
    for (const auto& [origin, part] : partOf_)
      if (parts.contains(part))
        origins.insert(origin);
    return attempt(patience_ * 2 / 3,
                   [&]() -> std::optional<Analysis> {
                     auto system = applied(recipe, from.system, origins, refinement_);
                     if (!system)
                       return std::nullopt;
                     Analysis result{solve(crs::flatRelations(*system), solver_), std::move(*system), from.refinements};
                     result.refinements.push_back(recipe.toString());
                     return result;
                   })
        .value_or(std::nullopt);
  }

  static Growth classOf(const Solution& solution) { return solution.bound ? solution.bound->growth() : Growth::none(); }

  [[nodiscard]] Scores scoresOf(const Solution& solution) const {
    Scores scores;
    for (const LoopOutcome& loop : solution.loops)
      for (const std::string& origin : loop.origins)
        scores[partOf_.at(origin)] = std::max(scores[partOf_.at(origin)], loop.growth);
    return scores;
  }

  /// The unbounded parts, or else those above linear, or else those that are not constant.
  [[nodiscard]] std::set<std::size_t> worstParts(const Solution& solution) const {
    const Growth worst = classOf(solution);
    std::set<std::size_t> parts;
    for (const auto& [part, growth] : scoresOf(solution))
      if (worst == Growth::none() ? growth == worst : growth > (worst > Growth::linear() ? Growth::linear() : Growth()))
        parts.insert(part);
    return parts;
  }

  [[nodiscard]] bool isBetter(const Solution& next) const {
    const Solution& old = best_.solution;
    if (classOf(next) != classOf(old))
      return classOf(next) < classOf(old);
    const auto worstCount = [&](const Solution& some) {
      return std::ranges::count_if(scoresOf(some), [&](const auto& score) { return score.second >= classOf(old); });
    };
    if (classOf(old) > Growth::linear() && worstCount(next) != worstCount(old))
      return worstCount(next) < worstCount(old);
    if (!next.bound || !old.bound)
      return false;
    if (const int order = compareOnLargeInputs(*next.bound, *old.bound); order != 0 && !old.bound->isConstant())
      return order < 0;
    // A refinement makes the explanation longer, so it must gain more than a trifle, and more still for a longer
    // formula.
    const double worthwhile = lengthOf(*next.bound) > lengthOf(*old.bound) ? 0.75 : 0.9;
    return magnitudeOf(*next.bound) < worthwhile * magnitudeOf(*old.bound);
  }

  const cfr::Options& refinement_;
  const SolverOptions& solver_;
  std::map<std::string, std::size_t> partOf_; ///< By origin.
  Work start_ = workSpent();
  Growth reached_;
  Work patience_ = 0;
  Work givesUpAt_ = 0;
  Analysis best_; ///< By visits times maxima.
  std::vector<Analysis> others_;
};

} // namespace

Analysis analyse(const TransitionSystem& system, const cfr::Options& refinement, const SolverOptions& solver) {
  const LinearProgram::Memory memory;
  return Strategy(refinement, solver).run(system);
}

} // namespace phasebound::upperbound
