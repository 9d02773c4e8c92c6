#include "driver/analysis/function.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "frontend/c/graph/loop_slice.hpp"
#include "frontend/c/integers/conditions.hpp"
#include "frontend/c/model.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {
namespace {

using upperbound::Analysis;
using upperbound::Bound;

/// A constant from a type's range replaces a formula only up to this size.
constexpr int greatestUsefulRange = 1 << 20;
/// A wrap adds about the size of a type to a bound, and no type is smaller than this.
constexpr int leastCostOfWrapping = 100;
constexpr std::size_t mostConstraintsDropped = 4;

/// Nothing stands for a value that is too large to write down.
bool isAtMost(const std::optional<Rational>& a, const std::optional<Rational>& b) {
  return a && (!b || *a <= *b);
}

bool isNeverLarger(const Bound& a, const Bound& b, const std::vector<Point>& points) {
  return all(points, [&](const Point& point) { return isAtMost(valueAt(a, point), valueAt(b, point)); });
}

/// The condition may make the class better or the numbers much smaller.
bool isWorthACondition(const std::optional<Bound>& bound, const ConditionalBound& conditional,
                       const std::vector<Point>& usual) {
  const Bound& better = *conditional.analysis.solution.bound;
  // Such a condition only keeps runs out of the loop.
  if (better.isConstant() && !(bound && bound->isConstant()))
    return false;
  if (!bound)
    return true;
  const auto meeting = filtered(usual, [&](const Point& point) { return conditional.condition.holdsAt(point); });
  return better.growth() < bound->growth() || !isNeverLarger(*bound, better * 2 + leastCostOfWrapping / 2, meeting);
}

/// `nat(2*n + 1)` is `2*nat(n) + 1` for an input that is never negative.
void separateInputs(Analysis& analysis, const c::Model& model) {
  std::optional<Bound>& bound = analysis.solution.bound;
  bool hasChanged = false;
  const auto apart = !bound ? bound : bound->substituted([&](const LinearExpr& expr) {
    const bool isPlain = expr.constant() > 0 && expr.terms().size() == 1 && expr.terms()[0].coefficient > 0 &&
                         model.plain().types[model.plain().graph.parameters[expr.terms()[0].variable]].isUnsigned;
    hasChanged = hasChanged || isPlain;
    return isPlain ? Bound::nat(expr.withConstant(0)) + expr.constant() : Bound::nat(expr);
  });
  if (hasChanged && apart && apart->growth() == bound->growth() &&
      isNeverLarger(*apart, *bound, c::usualInputs(model.plain())))
    bound = apart;
}

struct Attempt {
  ConditionalBound result;
  c::Wraps avoided;
};

std::optional<Attempt> boundUnder(const std::vector<Constraint>& condition, const Input& input,
                                  const Question& question, const Solve& solve) {
  const Guard guard(condition);
  const bool fitsAssumption = any(input.precondition, [&](Guard both) {
    both.add(guard);
    return maybeSatisfiable(both, input.system.inputs().size());
  });
  if (condition.empty() || !fitsAssumption)
    return std::nullopt;
  auto [graph, avoided] = input.model->under(condition);
  Analysis analysis = avoided.empty() ? Analysis() : solve(withGraph(input, std::move(graph), question));
  separateInputs(analysis, *input.model);
  if (!analysis.solution.bound)
    return std::nullopt;
  auto lines = mapped(input.model->remarksOn(avoided), &c::Remark::line);
  sortUnique(lines);
  return Attempt{{guard, std::move(analysis), std::move(lines)}, std::move(avoided)};
}

/// Leaves in `best` what it has found, should time run out. Some wraps do no harm, so each constraint must be needed.
void findConditional(const Input& input, const Question& question, const Solve& solve, std::optional<Attempt>& best) {
  std::vector<Constraint> condition = input.model->conditions();
  best = boundUnder(condition, input, question, solve);
  for (std::size_t i = std::min(condition.size(), mostConstraintsDropped); best && i-- > 0;) {
    std::vector<Constraint> fewer = condition;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    auto next = boundUnder(fewer, input, question, solve);
    if (next && best->result.analysis.solution.bound->covers(*next->result.analysis.solution.bound)) {
      best = std::move(next);
      condition = std::move(fewer);
    }
  }
}

Analysis withFewestLimits(const Input& input, const Question& question, const Solve& solve) {
  const c::Model& model = *input.model;
  if (!model.obstacles().empty())
    return {.solution = {.loops = mapped(model.obstacles(),
                                         [](const c::Remark& obstacle) {
                                           return upperbound::LoopOutcome{
                                               .lines = {obstacle.line}, .reason = obstacle.text, .isLoop = false};
                                         })},
            .system = input.system};
  // It takes no solver to see that a loop slice has a loop without a test.
  if (const auto lines = model.isLoopSlice() ? untestedLoopIn(model.graph(c::Limits::narrow)) : std::nullopt)
    return {.solution = {.loops = {{.lines = *lines, .reason = "none of its tests is on a value that moves steadily"}}},
            .system = input.system};
  if (!model.hasLimits())
    return solve(input);
  Analysis best = solve(withGraph(input, model.graph(c::Limits::few), question));
  const std::optional<Bound>& bound = best.solution.bound;
  if (best.timedOut || (bound && !model.mayWrap()))
    return best;
  Analysis limited = inTime([&] { return solve(input); }).value_or(Analysis{.timedOut = true});
  const Deadline none = Deadline::lifted();
  const std::optional<Bound>& other = limited.solution.bound;
  if (!other || !bound)
    return other || (limited.timedOut && !bound) ? limited : best;
  std::vector<Point> points = c::usualInputs(model.plain());
  points.emplace_back(input.system.inputs().size());
  const bool hidesGrowth =
      other->growth() < bound->growth() && !isAtMost(valueAt(*other, points[0]), greatestUsefulRange);
  return !hidesGrowth && isNeverLarger(*other, *bound, points) ? limited : best;
}

/// Where a value that a loop tests became arbitrary, that tells the user more than the solver's reason.
void nameLosses(std::vector<upperbound::LoopOutcome>& loops, const c::Model& model) {
  std::map<std::vector<std::size_t>, std::optional<std::string>> losses;
  for (upperbound::LoopOutcome& loop : loops) {
    if (!loop.isLoop || loop.reason.empty())
      continue;
    if (!losses.contains(loop.lines))
      losses[loop.lines] = model.lossInLoop(loop.lines);
    loop.reason = losses[loop.lines].value_or(loop.reason);
  }
}

} // namespace

Analysis analysedFunction(const Input& input, const Question& question, const Solve& solve) {
  Analysis analysis = withFewestLimits(input, question, solve);
  const Deadline none = Deadline::lifted();
  separateInputs(analysis, *input.model);
  return analysis;
}

void boundFunction(const Input& input, const Question& question, const Solve& solve, CostAnswer& answer) {
  const c::Model& model = *input.model;
  {
    const Deadline share(shareOfTime(model.mayWrap() ? 0.6 : 1));
    answer.analysis = analysedFunction(input, question, solve);
  }
  const std::optional<Bound>& bound = answer.analysis.solution.bound;
  // A bound that has been found must not be lost to the time limit or the budget.
  const auto unhurried = [](const auto& job) {
    const Deadline none = Deadline::lifted();
    return job();
  };
  if (!bound)
    (void)inTime([&] { return nameLosses(answer.analysis.solution.loops, model), true; });
  const std::vector<Point> usual = unhurried([&] { return c::usualInputs(model.plain()); });
  const bool isPlainlyGood = unhurried([&] {
    return bound && bound->growth() <= upperbound::Growth::linear() &&
           isAtMost(valueAt(*bound, Point(usual[0].size(), 1)), leastCostOfWrapping);
  });
  if (!model.mayWrap() || isPlainlyGood)
    return;
  std::optional<Attempt> found;
  (void)inTime([&] {
    findConditional(input, question, solve, found);
    return true;
  });
  const Deadline none = Deadline::lifted();
  if (found && isWorthACondition(bound, found->result, usual)) {
    answer.conditional = std::move(found->result);
    append(answer.warnings, textsOf(model.remarksOn(found->avoided)));
  } else if (!bound ? !answer.analysis.timedOut : !isAtMost(valueAt(*bound, usual[0]), Rational(2).pow(31))) {
    append(answer.warnings, wrapWarnings(input));
  }
}

Names wrapWarnings(const Input& input) {
  constexpr std::size_t mostSingleWarnings = 3;
  if (!input.model || !input.model->mayWrap())
    return {};
  const std::vector<c::Remark> remarks = input.model->remarksOn(input.model->wraps());
  if (remarks.size() <= mostSingleWarnings)
    return textsOf(remarks);
  auto lines = mapped(remarks, &c::Remark::line);
  sortUnique(lines);
  return {linesToString(lines) + ": values " + c::mayWrapText};
}

} // namespace phasebound::driver
