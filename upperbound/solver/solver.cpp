#include "upperbound/solver/solver.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "frontend/linear_view.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/value.hpp"
#include "upperbound/solver/recursion.hpp"
#include "upperbound/solver/switches.hpp"
#include "upperbound/sums/rules.hpp"
#include "upperbound/sums/unfolding.hpp"
#include "upperbound/visits/linear.hpp"
#include "upperbound/visits/payment.hpp"

namespace phasebound::upperbound {

using crs::Call;
using crs::Equation;
using crs::RelationId;

namespace {

constexpr const char* sharedPotentialName = "shared-potential";
/// The linear program for more would not be solved within that work.
constexpr std::size_t mostLoopsShared = 200;

class Solver {
public:
  Solver(const crs::CostRelations& relations, const SolverOptions& options)
      : relations_(relations), options_(options), components_(relations.graph().components()),
        isTree_(components_.members.size()) {
    for (const Equation& equation : relations.equations)
      if (std::ranges::count_if(equation.calls, [&](const Call& call) { return isRecursive(equation, call); }) > 1)
        isTree_[components_.of[equation.source]] = true;
  }

  Solution solve() && {
    // Callees first, so that a long chain of calls is no deep recursion here.
    const auto definitions = relations_.definitions();
    const std::vector<Node> order = relations_.graph().search({relations_.entry}).order;
    for (auto relation = order.rbegin(); relation != order.rend(); ++relation)
      for (const std::size_t index : definitions[*relation])
        for (const Call& call : relations_.equations[index].calls)
          if (!follows(relations_.equations[index], call))
            (void)boundOf(call.target);

    if (const auto bound = boundOf(relations_.entry))
      solution_.bound = shortened(*bound);
    return std::move(solution_);
  }

private:
  [[nodiscard]] bool isRecursive(const Equation& equation, const Call& call) const {
    return components_.of[equation.source] == components_.of[call.target];
  }

  /// Whether a procedure goes on at this call. The other calls start procedures of their own, lower in the call graph.
  [[nodiscard]] bool follows(const Equation& equation, const Call& call) const {
    if (isTree_[components_.of[equation.source]] ||
        any(equation.calls, [&](const Call& c) { return isRecursive(equation, c); }))
      return isRecursive(equation, call);
    return &call == &equation.calls.back() && !isTree_[components_.of[call.target]];
  }

  const std::optional<Bound>& boundOf(RelationId entry) {
    if (!bounds_.contains(entry)) {
      Procedure procedure(relations_, entry,
                          [&](const Equation& equation, const Call& call) { return follows(equation, call); });
      Sizes sizes(procedure, options_.sizeTechniques());
      std::vector<LoopOutcome> loops = limitLoops(procedure, sizes, options_);
      auto bound = isTree_[components_.of[entry]] ? costOfTree(sizes, loops) : costOfRuns(sizes, loops);
      append(solution_.loops, loops);
      bounds_[entry] = std::move(bound);
    }
    return bounds_[entry];
  }

  /// The cost of a step's equation, with the calls that the procedure does not follow, over the step's variables.
  std::optional<Bound> ownCost(const Equation& equation) {
    if (equation.cost.isConstant() && all(equation.calls, [&](const Call& call) { return follows(equation, call); }))
      return equation.cost.constant();
    const frontend::LinearEdge view(equation);
    Bound sum = Bound::nat(view.cost);
    for (std::size_t i = 0; i < equation.calls.size(); ++i) {
      if (follows(equation, equation.calls[i]))
        continue;
      const auto& callee = boundOf(equation.calls[i].target);
      const auto cost = callee ? callee->substituted([&](const LinearExpr& expr) {
        return Bound::nat(expr.composed(view.arguments[i]));
      })
                               : std::nullopt;
      if (!cost)
        return std::nullopt;
      sum += *cost;
    }
    return sum;
  }

  static bool areBounded(const std::vector<LoopOutcome>& loops) {
    return all(loops, [](const LoopOutcome& loop) { return loop.growth != Growth::none(); });
  }

  std::optional<Bound> costOfRuns(Sizes& sizes, std::vector<LoopOutcome>& loops) {
    const Procedure& procedure = sizes.procedure();
    for (std::size_t i = 0; i < loops.size(); ++i)
      if (loops[i].growth == Growth::none() && costsNothing(procedure, procedure.loops()[i]))
        loops[i] = {loops[i].origins};
    if (!areBounded(loops))
      return std::nullopt;
    Amounts owns;
    Amounts costs;
    for (std::size_t step = 1; step < procedure.steps().size(); ++step) {
      const auto own = ownCost(*procedure.equationOf(step));
      if (!own)
        return std::nullopt;
      owns[step] = *own;
      const auto cost = maximumOn(sizes, step, *own);
      if (!cost) {
        loops.push_back({{procedure.relationAt(procedure.step(step).source).origin},
                         Growth::none(),
                         procedure.linesOf({step}),
                         "no bound was found for the cost of one visit"});
        return std::nullopt;
      }
      costs[step] = *cost;
    }
    for (const StepSet& loop : options_.disabled.contains(paymentName) ? std::vector<StepSet>() : procedure.loops())
      (void)attempt(effort::sharedPotential, [&] { return payByConsumption(sizes, loop, owns, costs); });
    for (std::size_t i = 0; i < loops.size(); ++i)
      for (const std::size_t step : procedure.loops()[i])
        if (!costs[step].isZero())
          loops[i].growth = std::max(loops[i].growth, procedure.visitGrowth(step) * costs[step].growth());
    std::set<std::size_t> used;
    auto bound = procedure.total(costs, &used);
    if (bound && !shareBetweenLoops(sizes, costs, *bound))
      for (const std::size_t limit : used)
        solution_.derivations.push_back(procedure.describe(procedure.limits()[limit]));
    return bound;
  }

  static std::optional<Bound> maximumOn(Sizes& sizes, std::size_t step, const Bound& own) {
    return own.substituted([&](const LinearExpr& expr) {
      const auto size = sizes.onStep(step, expr);
      return size ? std::optional(size->nat()) : std::nullopt;
    });
  }

  /// Changes `costs` if a function can pay the linear parts of the steps' own costs, and that lowers their class.
  bool payByConsumption(Sizes& sizes, const StepSet& loop, const Amounts& owns, Amounts& costs) {
    const Procedure& procedure = sizes.procedure();
    std::map<std::size_t, LinearExpr> prices;
    Amounts next = costs;
    Growth before;
    for (const std::size_t step : loop) {
      Bound rest;
      bool mayBeNegative = false;
      for (const auto& [product, coefficient] : owns.at(step).terms()) {
        // nat of a sum is the sum of the nats if there is one of them, or none can be negative.
        const bool isNat = product.size() == 1 && product[0].kind == Atom::Kind::nat && !mayBeNegative;
        const bool isSigned = isNat && procedure.step(step).solver().minimum(product[0].linear).value_or(-1) < 0;
        if (!isNat || (isSigned && prices.contains(step))) {
          rest += Bound(product, coefficient);
          continue;
        }
        prices[step] += product[0].linear * coefficient;
        mayBeNegative = isSigned;
        before =
            std::max(before, procedure.visitGrowth(step) * maximumOn(sizes, step, Bound(product)).value_or(0).growth());
      }
      const auto cost = maximumOn(sizes, step, rest);
      if (!cost || procedure.visitGrowth(step) == Growth::none())
        return false;
      next[step] = *cost;
    }
    const auto limit = before > Growth::linear() ? paymentFor(sizes, loop, prices) : std::nullopt;
    if (!limit || limit->growth() >= before)
      return false;
    for (const auto& [step, increase] : limit->increases)
      next[step] += increase;
    solution_.derivations.push_back(procedure.describe(*limit));
    costs = std::move(next);
    return true;
  }

  /// Lowers a linear `bound` if one function can pay for all loops.
  bool shareBetweenLoops(Sizes& sizes, const Amounts& costs, Bound& bound) {
    const Procedure& procedure = sizes.procedure();
    Amounts outside = costs;
    std::erase_if(outside, [&](const auto& cost) { return procedure.isInLoop(cost.first); });
    if (procedure.loops().size() < 2 || procedure.loops().size() > mostLoopsShared ||
        bound.growth() > Growth::linear() || options_.disabled.contains(sharedPotentialName) ||
        !all(costs, [&](const auto& cost) { return cost.second.isConstant() || outside.contains(cost.first); }))
      return false;
    auto limit = attempt(effort::sharedPotential, [&] { return sharedPotential(sizes, costs); }).value_or(std::nullopt);
    if (!limit)
      return false;
    for (const auto& [step, increase] : limit->increases)
      outside[step] += increase;
    const auto shared = procedure.total(outside);
    if (!shared || !isTighter(*shared, bound))
      return false;
    bound = *shared;
    limit->technique = sharedPotentialName;
    solution_.derivations.push_back(procedure.describe(*limit));
    return true;
  }

  std::optional<Bound> costOfTree(Sizes& sizes, std::vector<LoopOutcome>& loops) {
    const Procedure& paths = sizes.procedure();
    Amounts costs;
    for (std::size_t step = 1; step < paths.steps().size(); ++step) {
      if (paths.step(step).origin == paths.step(step - 1).origin)
        continue;
      const auto own = ownCost(*paths.equationOf(step));
      if (!own)
        return std::nullopt;
      costs[step] = *own;
    }
    for (const Limit& limit : paths.limits())
      solution_.derivations.push_back(paths.describe(limit));
    auto bound = treeCost(sizes, costs, solution_.derivations);
    for (LoopOutcome& loop : loops) {
      loop.growth = bound ? bound->growth() : Growth::none();
      if (!bound && loop.reason.empty()) {
        loop.lines = paths.linesOf(paths.loops()[0]);
        loop.reason = "no bound was found for the cost of one call";
      }
    }
    return bound;
  }

  const crs::CostRelations& relations_;
  const SolverOptions& options_;
  Components components_;
  std::vector<bool> isTree_; ///< Whether an equation of each component has several calls into it.
  std::map<RelationId, std::optional<Bound>> bounds_;
  Solution solution_;
};

} // namespace

Solution solve(const crs::CostRelations& relations, const SolverOptions& options) {
  const Stage stage("solver");
  return Solver(relations, options).solve();
}

Names solverSwitches() {
  Names names = mapped(visitTechniques(), &VisitTechnique::name);
  append(names, mapped(sizeTechniques(), &SizeTechnique::name));
  names.emplace_back(sharedPotentialName);
  append(names, Names{paymentName, outcomesName, resultSizesName});
  append(names, sums::rule::all);
  names.emplace_back(sums::unfoldingName);
  return names;
}

} // namespace phasebound::upperbound
