#include "upperbound/sums/summation.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "upperbound/sums/iterations.hpp"
#include "upperbound/sums/regions.hpp"
#include "upperbound/sums/trees.hpp"

namespace phasebound::upperbound::sums {
namespace {

using crs::Call;
using crs::Equation;

constexpr std::size_t mostDepth = 400;
constexpr std::size_t mostRoutes = 8;
constexpr Work unlimited = std::numeric_limits<Work>::max() / 2;

/// A way through a region: back to its header, or to the source of an equation that leaves it.
struct Route {
  PathSummary summary;
  std::optional<std::size_t> exit;
  /// Whether it stands for several sequences of calls.
  bool isMerged = false;
};

/// What leaving a loop costs beside what follows it.
enum class Toll : std::uint8_t {
  /// The cost of the equation that leaves, unless the sum of the iterations has paid for one more than are taken.
  unlessPaid,
  ofExit,
  /// That of the way to it too.
  ofWay,
};

/// What is counted on the way through a region.
struct Tariff {
  /// Without one, equations cost what they say and the header nothing. With one, only arriving at the header costs.
  std::optional<Cost> atHeader;
  std::map<Node, Cost> known;
};

/// A region with what has been found out about it.
struct Scope {
  Region region;
  Tariff tariff;
  std::map<Node, std::vector<Route>> routes;
  std::map<Node, std::unique_ptr<Scope>> loops;
  // Of a loop.
  std::optional<Iterations> iterations;
  std::vector<Route> exits;
};

/// Keeps a long chain of relations from overflowing the stack.
class Descent {
public:
  explicit Descent(std::size_t& depth) : depth_(depth) {
    if (depth_ >= mostDepth)
      throw NoClosedForm();
    ++depth_;
  }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  ~Descent() { --depth_; }

private:
  std::size_t& depth_;
};

class Summer {
public:
  Summer(const crs::CostRelations& relations, const Switches& disabled, Extras extras, Fallback fallback = {})
      : program_(relations), disabled_(disabled), extras_(extras), fallback_(std::move(fallback)),
        whole_{Region(program_)} {}

  Summation run() && {
    Cost cost = costFrom(whole_, whole_.tariff, program_.relations.entry);
    return {std::move(cost), std::move(sums_)};
  }

private:
  /// The calls that cost what they do at the top, as opposed to going on in the scope.
  [[nodiscard]] bool isAside(const Scope& scope, const Equation& equation, const Call& call) const {
    return scope.region.header() && !program_.isRecursive(equation, call);
  }

  [[nodiscard]] PathSummary summaryOfPath(const Equation& equation, const Call& call) const {
    const Polynomial cost =
        equation.cost.isConstant() ? std::max(equation.cost.constant(), Rational(0)) : equation.cost;
    const bool isPlain = cost.isLinear() && cost.commonDenominator() == 1 &&
                         (cost.isConstant() || isNonNegative(cost, equation.guard.linear())) &&
                         all(equation.calls, [&](const Call& other) {
                           return &other == &call || program_.definitions[other.target].empty();
                         });
    return {.arity = equation.arity,
            .count = equation.variableCount(),
            .guard = equation.guard,
            .values = call.arguments,
            .spent = isPlain ? std::optional(cost) : std::nullopt};
  }

  /// From `node` until the run is back at the header of the scope, or leaves it.
  const Cost& costFrom(Scope& scope, Tariff& tariff, Node node) {
    if (const auto known = tariff.known.find(node); known != tariff.known.end())
      return known->second;
    const Descent descent(depth_);
    Cost cost;
    const auto fromLoop = [&] {
      Scope& loop = loopAt(scope, node);
      return loop.region.isTree() ? costOfTree(loop) : costOfLoop(scope, tariff, loop);
    };
    if (!scope.region.startsLoop(node))
      cost = costOfEquations(scope, tariff, node);
    else if (&scope != &whole_ || !fallback_ || !isAfterLoop(node))
      cost = fromLoop();
    else if (auto summed = attempt(unlimited, fromLoop))
      cost = std::move(*summed);
    else
      cost = solvedOtherwise(node);
    return tariff.known[node] = std::move(cost);
  }

  Cost costOfEquations(Scope& scope, Tariff& tariff, Node node) {
    std::vector<Choice> choices;
    for (const std::size_t index : program_.definitions[node])
      if (scope.region.contains(index))
        choices.push_back(choiceOf(scope, tariff, index));
    return worstOf(std::move(choices)).restricted();
  }

  Choice choiceOf(Scope& scope, Tariff& tariff, std::size_t index, bool isPaid = false) {
    const Equation& equation = program_.equation(index);
    Cost cost = isPaid || tariff.atHeader ? Cost() : Cost{positivePart(equation.cost)};
    for (const Call& call : equation.calls) {
      Cost callee;
      if (isAside(scope, equation, call))
        callee = tariff.atHeader ? Cost() : costFrom(whole_, whole_.tariff, call.target);
      else if (call.target == scope.region.header())
        callee = tariff.atHeader.value_or(Cost());
      else
        callee = costFrom(scope, tariff, call.target);
      for (const Piece& piece : callee)
        if (auto kept = tidied(piece.composed(call.arguments)))
          cost.push_back(std::move(*kept));
    }
    std::erase_if(cost, [](const Piece& piece) { return piece.value == 0 || piece.domain.isFalse(); });
    return before({equation.arity, equation.variableCount(), equation.guard}, {}, cost);
  }

  Scope& loopAt(Scope& outer, Node header) {
    std::unique_ptr<Scope>& entry = outer.loops[header];
    if (entry)
      return *entry;
    auto loop = std::make_unique<Scope>(Scope{Region(outer.region, header)});
    if (loop->region.isTree() && outer.region.header())
      throw NoClosedForm();
    if (!loop->region.isTree())
      findIterations(*loop, header);
    return *(entry = std::move(loop));
  }

  void findIterations(Scope& loop, Node header) {
    std::vector<Iterations::Branch> branches;
    for (const std::size_t index : program_.definitions[header]) {
      Iterations::Branch branch;
      for (Route& route : routesBy(loop, index)) {
        if (route.exit)
          loop.exits.push_back(std::move(route));
        else
          branch.summaries.push_back(std::move(route.summary));
      }
      if (loop.region.contains(index)) {
        branch.cost = choiceOf(loop, loop.tariff, index);
        branches.push_back(std::move(branch));
      }
    }
    loop.iterations.emplace(std::move(branches), disabled_, extras_);
  }

  /// The ways out of the loop, each with all that follows in `outer`.
  std::vector<Choice> exitsOf(Scope& outer, Tariff& tariff, const Scope& loop, Toll toll) {
    const bool paysForWay = toll == Toll::ofWay;
    std::vector<Choice> exits;
    for (const Route& route : loop.exits) {
      const std::size_t index = route.exit.value_or(0);
      if (!outer.region.contains(index))
        continue;
      if (paysForWay && !route.summary.spent)
        throw NoClosedForm();
      const Equation& exit = program_.equation(index);
      const bool isPaid = toll == Toll::unlessPaid && exit.source == loop.region.header() && exit.cost.isConstant() &&
                          loop.iterations->couldPay(exit.cost.constant(), exit.guard.linear(), exit.arity);
      const Choice rest = choiceOf(outer, tariff, index, isPaid);
      exits.push_back(before(route.summary, rest,
                             paysForWay ? coalesced({positivePart(route.summary.spent.value_or(0))}) : Cost()));
    }
    return exits;
  }

  Cost costOfLoop(Scope& outer, Tariff& tariff, Scope& loop) {
    Iterations& iterations = *loop.iterations;
    std::vector<Choice> exits = exitsOf(outer, tariff, loop, Toll::unlessPaid);
    const Choice stable = takeStable(exits, iterations);
    if (tariff.atHeader)
      return stable.restricted() + iterations.after(worstOf(exits));

    std::optional<Sum> sum = iterations.sum();
    std::optional<Cost> cost;
    if (sum)
      cost = attempt(unlimited, [&] { return sum->total + iterations.after(worstOf(exits)); });
    const bool isFollowed = any(exits, [](const Choice& exit) { return !exit.cost.empty(); });
    if ((!cost || iterations.summaryCount() > 1 || isFollowed) && !disabled_.contains(rule::amortisedSum)) {
      const auto better =
          attempt(effort::amortisedSum, [&]() -> std::optional<Cost> {
            const auto whole = amortised(outer, tariff, loop, stable.cost);
            if (whole && cost && !all(*whole + *cost, [](const Piece& piece) { return piece.domain.isLinear(); }))
              return cost;
            return whole && cost ? least(*cost, *whole) : whole;
          }).value_or(std::nullopt);
      if (better && better != cost) {
        cost = better;
        sum = {rule::amortisedSum, iterations.worstIteration().restricted(), *better};
      }
    }
    if (!sum && fallback_ && (outer.region.header() || std::ranges::count(program_.components.cyclic, true) > 1)) {
      exits = exitsOf(outer, tariff, loop, Toll::ofExit);
      const Cost after = takeStable(exits, iterations).restricted();
      const Cost rest = after + iterations.after(worstOf(exits));
      return coalesced(solvedOtherwise(loop.region.header().value_or(0), &loop.region) + rest);
    }
    if (!cost || !sum)
      throw NoClosedForm();
    record(loop.region, *sum);
    return coalesced(*cost + stable.restricted());
  }

  std::optional<Cost> amortised(Scope& outer, Tariff& tariff, Scope& loop, const Cost& stable) {
    std::vector<Choice> lasts = exitsOf(outer, tariff, loop, Toll::ofWay);
    for (Choice& last : lasts)
      for (const Piece& piece : stable)
        if (const auto twin = std::ranges::find(last.cost, piece); twin != last.cost.end())
          last.cost.erase(twin);
    lasts.push_back(loop.iterations->worstIteration());
    return loop.iterations->amortised(worstOf(std::move(lasts)));
  }

  /// Moves out the pieces that all exits have, and that the loop does not change.
  static Choice takeStable(std::vector<Choice>& exits, const Iterations& iterations) {
    std::erase_if(exits, [](const Choice& exit) { return exit.guard.isFalse() || exit.cost.empty(); });
    if (exits.empty())
      return {};
    const Conjunction& inside = iterations.worstIteration().guard.linear();
    const bool hasBreak = any(exits, [&](const Choice& exit) { return isSatisfiable(exit.guard.linear() & inside); });
    Guard condition = exits[0].guard;
    for (const Choice& exit : exits)
      condition = sharedPart(condition, exit.guard);
    Simplex known(inside);
    Choice stable;
    stable.guard = Conjunction(filtered(condition.linear().constraints(), [&](const LinearConstraint& constraint) {
      return !iterations.changes({{}, constraint.expr()}) && !known.entails(constraint);
    }));
    for (const Piece& piece : Cost(exits[0].cost)) {
      // A constant may stand in for an iteration, as where a `break` costs what the iteration would have.
      if ((hasBreak && piece.dimension() == 0) || iterations.changes(piece) ||
          !all(exits, [&](const Choice& exit) { return contains(exit.cost, piece); }))
        continue;
      stable.cost.push_back(piece);
      for (Choice& exit : exits)
        exit.cost.erase(std::ranges::find(exit.cost, piece));
    }
    return stable;
  }

  Cost costOfTree(Scope& tree) {
    const Node header = tree.region.header().value_or(0);
    Tree view{costOfEquations(tree, tree.tariff, header)};
    bool isMerged = false;
    for (const std::size_t index : program_.definitions[header]) {
      view.siblings.emplace_back();
      for (Route& route : routesBy(tree, index)) {
        isMerged = isMerged || route.isMerged;
        view.siblings.back().push_back(view.children.size());
        view.children.push_back(std::move(route.summary));
      }
    }
    if (isMerged)
      view.siblings.clear();
    view.overChildren = [&](const Cost& cost) {
      Tariff tariff{cost};
      return costOfEquations(tree, tariff, header);
    };
    const auto sum = sumOfTree(view, disabled_);
    if (!sum)
      throw NoClosedForm();
    record(tree.region, *sum);
    return sum->total;
  }

  /// Whether a run may have been in another loop before.
  [[nodiscard]] bool isAfterLoop(Node node) const {
    const Components& components = program_.components;
    return any(program_.relations.graph().reversed().search({node}).order, [&](Node before) {
      return components.of[before] != components.of[node] && components.cyclic[components.of[before]];
    });
  }

  /// The cost from `header` on, by the fallback. Given its `loop`, only until the run leaves that.
  [[nodiscard]] Cost solvedOtherwise(Node header, const Region* loop = nullptr) const {
    crs::CostRelations part = program_.relations;
    part.entry = crs::RelationId(header);
    for (std::size_t i = 0; loop != nullptr && i < part.equations.size(); ++i) {
      if (Equation& each = part.equations[i];
          !loop->contains(i) && program_.components.of[each.source] == program_.components.of[header]) {
        each.calls.clear();
        each.cost = 0;
      }
    }
    return fallback_(part);
  }

  void record(const Region& loop, const Sum& sum) {
    const std::set<std::size_t>& equations = loop.equations();
    sums_.push_back({loop.header().value_or(0), {equations.begin(), equations.end()}, sum});
  }

  /// The routes through the scope that begin with an equation.
  std::vector<Route> routesBy(Scope& scope, std::size_t index) {
    const Equation& equation = program_.equation(index);
    if (!scope.region.contains(index))
      return {{PathSummary::idle(equation.arity), index}};
    std::vector<Route> routes;
    for (const Call& call : equation.calls) {
      if (isAside(scope, equation, call))
        continue;
      const std::vector<Route> back{{PathSummary::idle(call.arguments.size())}};
      extend(routes, summaryOfPath(equation, call),
             call.target == scope.region.header() ? back : routesFrom(scope, call.target));
    }
    return routes;
  }

  const std::vector<Route>& routesFrom(Scope& scope, Node node) {
    if (const auto known = scope.routes.find(node); known != scope.routes.end())
      return known->second;
    const Descent descent(depth_);
    std::vector<Route> routes;
    if (scope.region.startsLoop(node)) {
      Scope& loop = loopAt(scope, node);
      for (const Route& exit : loop.exits)
        extend(routes, exit.summary, routesBy(scope, exit.exit.value_or(0)));
      const std::vector<Route> exits = fewer(routes);
      for (const PathSummary& repetition : loop.iterations->repetitions())
        extend(routes, repetition, exits);
    } else {
      for (const std::size_t index : program_.definitions[node])
        append(routes, routesBy(scope, index));
    }
    return scope.routes[node] = fewer(routes);
  }

  static void extend(std::vector<Route>& routes, const PathSummary& first, const std::vector<Route>& rests) {
    for (const Route& rest : rests)
      if (auto whole = followed(first, rest.summary))
        routes.push_back({std::move(*whole), rest.exit, rest.isMerged});
  }

  /// Too many routes with one end give way to their hull.
  static std::vector<Route> fewer(const std::vector<Route>& routes) {
    std::map<std::optional<std::size_t>, std::vector<Route>> byEnd;
    for (const Route& route : routes)
      byEnd[route.exit].push_back(route);
    std::vector<Route> result;
    for (const auto& [exit, own] : byEnd)
      append(result,
             own.size() > mostRoutes ? std::vector{Route{hullOf(mapped(own, &Route::summary)), exit, true}} : own);
    return result;
  }

  Program program_;
  const Switches& disabled_;
  Extras extras_;
  Fallback fallback_;
  Scope whole_;
  std::size_t depth_ = 0;
  std::vector<LoopSum> sums_;
};

} // namespace

std::optional<Summation> summationOf(const crs::CostRelations& relations, const Switches& disabled, Work work,
                                     const Fallback& fallback) {
  const Work start = workSpent();
  const auto pass = [&](Extras extras, const Fallback& otherwise) {
    return attempt(work - std::min(work, workSpent() - start),
                   [&] { return Summer(relations, disabled, extras, otherwise).run(); });
  };
  auto found = pass({}, {});
  if (!found && (fallback || !disabled.contains(rule::counterSum)))
    return pass({.followsCounters = !disabled.contains(rule::counterSum)}, fallback);
  if (!found || roughGrowth(found->cost) < std::pair<double, std::size_t>(1, 1) ||
      roughGrowth(found->cost).second == 0 || !any(found->loops, [](const LoopSum& loop) { return loop.sum.grows; }))
    return found;
  auto finer = pass({.followsStarts = true}, {});
  return finer && roughGrowth(finer->cost) < roughGrowth(found->cost) ? finer : found;
}

} // namespace phasebound::upperbound::sums
