#include "driver/relative/parts.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "driver/relative/composition.hpp"
#include "driver/relative/solving.hpp"
#include "frontend/c/code/losses.hpp"
#include "frontend/c/graph/listing.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/parts/slices.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::driver {
namespace {

using c::Breadth;
using upperbound::Bound;

/// The solver would not get through a larger program, or a longer formula would only be coarsened.
constexpr std::size_t mostActionsOfWhole = 250;
constexpr std::size_t mostSymbolsOfWhole = 4;

class PartSearch {
public:
  PartSearch(PartsProblem problem, const Question& question)
      : problem_(std::move(problem)), plain_(problem_.plain), nesting_(plain_),
        slicing_(plain_, nesting_, problem_.inputs.size()), solver_(question, problem_.precondition),
        endOfSlices_(workSpent() + problem_.work) {}

  PartsAnswer run() && {
    if (plain_.charges.empty() && all(plain_.graph.actions, [](const c::Action& action) { return action.cost == 0; }) &&
        problem_.totalsOf.empty())
      return {.own = relative(0), .anyCall = relative(0)};
    for (std::size_t nest = 0; nest < nesting_.nests.size(); ++nest)
      for (const std::size_t loop : nesting_.nests[nest].loops)
        boundLoop(nest, loop);
    for (const auto& [key, counter] : std::map(counters_))
      retryLoop(key.first, key.second, counter);
    for (const c::Recursion& recursion : nesting_.recursions)
      for (const Node entry : recursion.entries)
        boundCalls(entry);
    for (const std::vector<std::size_t>& actions : nesting_.outgoing)
      for (const std::size_t action : actions)
        boundCost(action);
    Bound bound = composedCost(plain_.graph, nesting_, own_);
    if (auto whole = mayGainFromWhole() ? boundOfWhole(bound) : std::nullopt)
      bound = std::move(*whole);
    PartsAnswer answer{.own = relative(bound), .assumptions = assumptions_};
    answer.resists = any(answer.own.symbols, [&](const Symbol& symbol) { return !unsettled_.contains(symbol.name); });
    if (isForAnyCall_ && problem_.isForCallers)
      answer.anyCall = relative(composedCost(plain_.graph, nesting_, anyCall_));
    for (const c::LoopMarks& loop : problem_.totalsOf.empty() ? std::vector<c::LoopMarks>() : plain_.loops)
      if (loop.symbol.function == problem_.totalsOf && loop.symbol.kind <= Symbol::Kind::jump)
        answer.totals.try_emplace(loop.symbol.line, totalOf(loop.symbol));
    return answer;
  }

  FrameParts frames(const Names& heads, const Names& growing) && {
    FrameParts parts{problem_.inputs};
    for (const auto& [entry, symbol] : plain_.recursions) {
      if (!contains(heads, symbol.function) || !nesting_.recursionOf.contains(entry))
        continue;
      if (const auto found = solve([&, &own = entry](Breadth breadth) { return slicing_.ofDepth(own, breadth); }))
        parts.depths[symbol.function] = found->bound.isConstant() ? found->bound.constant().floor() : found->bound;
      else
        parts.ranOut = parts.ranOut || ranOut_ || isOutOfWork();
    }
    for (const std::string& function : growing)
      if (const auto growth = growthOf(function))
        parts.growths[function] = *growth;
    parts.assumptions = std::move(assumptions_);
    return parts;
  }

private:
  /// A bound of one part.
  struct Found {
    Bound bound;
    /// Whether it is a constant that rests on nothing that is assumed of memory.
    bool holdsForAnyCall = false;
  };

  [[nodiscard]] RelativeBound relative(const Bound& bound) const {
    return withoutUnusedSymbols({problem_.inputs, symbols_, bound});
  }

  /// Its position among the parameters. A `reason` replaces that of an earlier use only if the part `resists`.
  Var positionOf(Symbol symbol, const std::string& reason, bool resists) {
    const auto [entry, isNew] = positions_.try_emplace(symbol.name, plain_.graph.parameters.size());
    symbol.reason = reason;
    if (isNew) {
      plain_.graph.parameters.push_back(newVariable(symbol.name, c::lengthType));
      symbols_.push_back(symbol);
    }
    if (resists && resisting_.insert(symbol.name).second)
      symbols_[entry->second - problem_.inputs.size()] = std::move(symbol);
    return entry->second;
  }

  Bound symbolFor(const Symbol& symbol, const std::string& reason, bool resists = true) {
    return Bound::nat(LinearExpr::variable(positionOf(symbol, reason, resists)));
  }

  Var newVariable(const std::string& name, const c::IntegerType& type) {
    plain_.graph.variables.push_back(name);
    plain_.types.push_back(type);
    return plain_.types.size() - 1;
  }

  [[nodiscard]] bool isOutOfWork() const { return workSpent() > endOfSlices_; }

  std::optional<Found> solve(const std::function<c::Slice(Breadth)>& sliceFor, Breadth first = Breadth::narrow) {
    for (const Breadth breadth : {Breadth::narrow, Breadth::wide}) {
      const auto slice =
          breadth < first || isOutOfWork() ? std::nullopt : attempt(effort::slice, [&] { return sliceFor(breadth); });
      if (slice)
        inspect("a slice", slice->plain.graph);
      const auto [bound, ranOut] = slice ? solver_.boundOf(slice->plain, effort::slice) : SliceSolver::Outcome();
      ranOut_ = ranOut;
      if (!bound)
        continue;
      const auto parameters = mapped(slice->plain.graph.parameters, [&](Var own) {
        return core::positionOf(plain_.graph.parameters, slice->origins[own]).value_or(0);
      });
      const bool restsOnMemory = noteAssumptions(slice->origins, slice->plain.graph.loopVariables());
      return Found{withSymbolsApart(renamed(*bound, parameters)), bound->isConstant() && !restsOnMemory};
    }
    return std::nullopt;
  }

  /// `nat(iterations(a.c:3) + 1)` is `iterations(a.c:3) + 1`. It stays as it is where that would be larger.
  [[nodiscard]] Bound withSymbolsApart(const Bound& bound) const {
    const auto isOfSymbols = [&](const LinearExpr& expr) {
      return expr.constant() >= 0 && all(expr.terms(), [&](const auto& term) {
               return term.variable >= problem_.inputs.size() && term.coefficient > 0;
             });
    };
    bool hasChanged = false;
    const auto apart = bound.substituted([&](const LinearExpr& expr) {
      if (!isOfSymbols(expr))
        return Bound::nat(expr);
      hasChanged = hasChanged || expr.constant() > 0 || expr.terms().size() > 1;
      Bound sum = expr.constant();
      for (const auto& [variable, coefficient] : expr.terms())
        sum += Bound::nat(LinearExpr::variable(variable, coefficient));
      return sum;
    });
    return hasChanged ? apart.value_or(bound) : bound;
  }

  /// False if the variables that are used have none.
  bool noteAssumptions(const std::vector<Var>& variables, const std::vector<bool>& isUsed) {
    bool hasAny = false;
    for (std::size_t i = 0; problem_.code != nullptr && i < variables.size(); ++i) {
      if (!isUsed[i] || variables[i] >= problem_.code->variables.size())
        continue;
      const std::set<std::string>& own = problem_.code->variables[variables[i]].assumptions;
      assumptions_.insert(own.begin(), own.end());
      hasAny = hasAny || !own.empty();
    }
    return hasAny;
  }

  /// What a caller that knows nothing of the inputs takes for a part.
  Bound forAnyCall(const Found& found, const Symbol& symbol) {
    if (found.holdsForAnyCall)
      return found.bound;
    const std::string text = RelativeBound{problem_.inputs, symbols_, found.bound}.text();
    return symbolFor(symbol, "it is at most " + text + " in `" + symbol.function + "`, which has no bound from here",
                     false);
  }

  [[nodiscard]] std::string reasonFor(const c::Nest& nest) const {
    const auto loss = problem_.code == nullptr || isOutOfWork() ? std::nullopt : reasonIn(*problem_.code, nest.nodes);
    return loss.value_or(isOutOfWork() ? outOfBudgetReason : noProgress);
  }

  /// The greatest value of what the user has stated for the symbol.
  std::optional<Found> statedLimit(const Symbol& symbol) {
    std::optional<Found> all;
    for (const auto& [action, name] : plain_.callLimits) {
      if (name != symbol.name || nesting_.outgoing[plain_.graph.actions[action].source].empty())
        continue;
      const auto found = greatest(action, plain_.graph.actions[action].cost);
      if (!found)
        return std::nullopt;
      all = Found{termwiseMaximum(all ? all->bound : Bound(), found->bound),
                  found->holdsForAnyCall && (!all || all->holdsForAnyCall)};
    }
    return all;
  }

  std::optional<Found> greatest(std::size_t action, const Polynomial& value) {
    if (value.isConstant())
      return Found{value.constant(), true};
    return solve([&](Breadth breadth) { return slicing_.ofValue(action, value, breadth); });
  }

  void boundLoop(std::size_t nest, std::size_t loop) {
    const Symbol symbol = plain_.loops[loop].symbol;
    auto found = solve([&](Breadth breadth) { return slicing_.ofLoop(nest, loop, std::nullopt, breadth); });
    if (!found && symbol.kind == Symbol::Kind::callback) {
      found = statedLimit(symbol);
      hasUncounted_ = hasUncounted_ || found;
    }
    if (found && found->bound.isConstant())
      found->bound = found->bound.constant().floor();
    if (found) {
      own_.iterations[{nest, loop}] = found->bound;
      anyCall_.iterations[{nest, loop}] = forAnyCall(*found, symbol);
      return;
    }
    if (ranOut_)
      unsettled_.insert(symbol.name);
    const Bound count = symbolFor(symbol, symbol.reason.empty() ? reasonFor(nesting_.nests[nest]) : symbol.reason);
    own_.iterations[{nest, loop}] = anyCall_.iterations[{nest, loop}] = count;
    addCounter(nest, loop, plain_.graph.parameters[positions_.at(symbol.name)]);
  }

  void addCounter(std::size_t position, std::size_t loop, Var symbol) {
    const c::Nest& nest = nesting_.nests[position];
    const Var counter = counters_[{position, loop}] = newVariable("_left", c::measureType);
    for (const Node node : nest.nodes) {
      for (const std::size_t index : nesting_.incoming[node]) {
        c::Action& action = plain_.graph.actions[index];
        if (const auto own = nest.iterations.find(index); own != nest.iterations.end() && own->second == loop) {
          action.guard.push_back({Polynomial::variable(counter) - 1});
          action.assignments[counter] = Polynomial::variable(counter) - 1;
        } else if (nesting_.enters(position, action.source, index)) {
          action.assignments[counter] = Polynomial::variable(symbol);
        }
      }
    }
  }

  /// A loop may go as far as a value that a loop around it moves, and that one has got its counter since.
  void retryLoop(std::size_t nest, std::size_t loop, Var counter) {
    bool isInCounted = false;
    for (auto each = nesting_.nests[nest].enclosing; each; each = nesting_.nests[*each].enclosing)
      isInCounted = isInCounted || any(nesting_.nests[*each].loops,
                                       [&](std::size_t outer) { return counters_.contains({*each, outer}); });
    const Var own = positions_.at(plain_.loops[loop].symbol.name);
    if (!isInCounted || symbols_[own - problem_.inputs.size()].reason != noProgress)
      return;
    const auto found =
        solve([&](Breadth breadth) { return slicing_.ofLoop(nest, loop, counter, breadth); }, Breadth::wide);
    if (found && !contains(variablesOf(found->bound), own)) {
      own_.iterations[{nest, loop}] = found->bound;
      counters_.erase({nest, loop});
    }
  }

  void boundCalls(Node entry) {
    const Symbol& symbol = plain_.recursions.at(entry);
    auto found = solve([&](Breadth breadth) { return slicing_.ofCalls(entry, breadth); });
    // A limit on its depth alone gives a power, as for a walk over a tree. The symbol says more than that.
    const bool isPower = found && found->bound.growth().isExponential;
    if (isPower)
      found.reset();
    hasUncounted_ = hasUncounted_ || !found;
    found = found ? found : statedLimit(symbol);
    own_.calls[entry] =
        found ? found->bound
              : symbolFor(symbol,
                          isPower ? "only its depth is bounded, and its calls may branch"
                                  : "nothing was found that moves toward a known end in every recursive call",
                          !isPower);
    anyCall_.calls[entry] = found ? forAnyCall(*found, symbol) : own_.calls[entry];
  }

  void boundCost(std::size_t action) {
    const Polynomial cost = plain_.graph.actions[action].cost;
    if (const auto charge = plain_.charges.find(action); charge != plain_.charges.end())
      return boundCharge(action, charge->second);
    if (cost == 0 || plain_.callLimits.contains(action))
      return;
    const auto found = greatest(action, cost);
    if (!found)
      throw NotApplicable();
    own_.costs[action] = anyCall_.costs[action] = found->bound;
    isForAnyCall_ = isForAnyCall_ && found->holdsForAnyCall;
  }

  void boundCharge(std::size_t action, const c::Charge& charge) {
    std::vector<Bound> factors;
    std::vector<Polynomial> values = charge.atoms;
    bool holdsForAnyCall = !charge.needsApart;
    for (const Polynomial& atom : charge.atoms) {
      const auto found = greatest(action, atom);
      if (!found) {
        own_.costs[action] = anyCall_.costs[action] = symbolFor(charge.whole, charge.whole.reason);
        costsOfWhole_[action] = Polynomial::variable(plain_.graph.parameters[positions_.at(charge.whole.name)]);
        return;
      }
      factors.push_back(found->bound);
      if (!found->bound.isConstant())
        varying_.insert(action);
      holdsForAnyCall = holdsForAnyCall && found->holdsForAnyCall;
    }
    for (const Symbol& symbol : charge.symbols) {
      factors.push_back(symbolFor(symbol, symbol.reason));
      values.push_back(Polynomial::variable(plain_.graph.parameters[positions_.at(symbol.name)]));
    }
    const Bound cost = polynomialOver(charge.work, factors);
    own_.costs[action] = cost;
    anyCall_.costs[action] = holdsForAnyCall ? cost : forAnyCall({cost}, charge.whole);
    costsOfWhole_[action] = charge.work.composed(values);
  }

  /// Each charge of a function is all that its frame has grown by so far.
  std::optional<Bound> growthOf(const std::string& function) {
    Bound most;
    for (const auto& [action, charge] : plain_.charges) {
      if (charge.whole.function != function ||
          !contains(nesting_.outgoing[plain_.graph.actions[action].source], action))
        continue;
      const auto found = charge.symbols.empty() ? greatest(action, charge.work.composed(charge.atoms)) : std::nullopt;
      if (!found)
        return std::nullopt;
      // `4*nat(n) + 32` tells the array from its padding, and `4*nat(n + 8)` does not.
      most = Bound::max(most, found->bound
                                  .substituted([](const LinearExpr& expr) {
                                    return expr.constant() > 0 ? Bound::nat(expr.withConstant(0)) + expr.constant()
                                                               : Bound::nat(expr);
                                  })
                                  .value_or(found->bound));
    }
    return most;
  }

  /// Whether a part inside a loop has a bound that varies. Its greatest value then counts for each iteration, where a
  /// sum or an amortised bound may be less.
  [[nodiscard]] bool mayGainFromWhole() const {
    const auto isInLoop = [&](std::size_t nest) { return nesting_.nests[nest].enclosing.has_value(); };
    return any(own_.iterations,
               [&](const auto& each) {
                 return !each.second.isConstant() && !counters_.contains(each.first) &&
                        isInLoop(nesting_.nests[each.first.first].enclosing.value());
               }) ||
           any(varying_,
               [&](std::size_t action) { return isInLoop(nesting_.innermost[plain_.graph.actions[action].source]); });
  }

  /// The solver's bound of the whole program with its counters, if that is better than `composed`.
  std::optional<Bound> boundOfWhole(const Bound& composed) {
    const RelativeBound used = relative(composed);
    if (hasUncounted_ || used.symbols.size() > mostSymbolsOfWhole || isOutOfWork())
      return std::nullopt;
    c::PlainGraph whole{.graph = plain_.graph, .types = plain_.types, .sites = plain_.sites, .limits = plain_.limits};
    for (const auto& [action, cost] : costsOfWhole_)
      whole.graph.actions[action].cost = cost;
    for (const auto& limit : plain_.callLimits)
      whole.graph.actions[limit.first].cost = 0;
    whole.graph.failures.clear();
    if (sliced(whole.graph).actions.size() > mostActionsOfWhole)
      return std::nullopt;
    auto bound = solver_.boundOf(whole, effort::wholeWithSymbols).bound;
    if (bound)
      bound = withSymbolsApart(*bound);
    const auto isKnown = [&](Var each) {
      return each < problem_.inputs.size() || contains(variablesOf(composed), each);
    };
    if (!bound || !all(variablesOf(*bound), isKnown) || bound->growth() > composed.growth() ||
        (bound->growth() == composed.growth() && compareOnLargeInputs(*bound, composed) >= 0))
      return std::nullopt;
    (void)noteAssumptions(indices<Var>(whole.types.size()), whole.graph.loopVariables());
    return bound;
  }

  /// Of the loops with this symbol.
  [[nodiscard]] RelativeBound totalOf(const Symbol& symbol) const {
    PartBounds counted{own_.iterations, own_.calls};
    for (const c::LoopMarks& loop : plain_.loops)
      for (const std::size_t action : loop.symbol.name == symbol.name ? loop.iterations : std::vector<std::size_t>())
        counted.costs[action] = 1;
    return relative(composedCost(plain_.graph, nesting_, counted));
  }

  static constexpr const char* noProgress = "nothing was found that moves toward a known end in every iteration";

  PartsProblem problem_;
  c::PlainGraph& plain_;
  c::Nesting nesting_;
  c::Slicing slicing_;
  SliceSolver solver_;
  Work endOfSlices_;
  std::vector<Symbol> symbols_;
  std::map<std::string, Var> positions_;
  std::set<std::string> resisting_;
  /// The symbols of the parts whose last slice ran out of its budget.
  std::set<std::string> unsettled_;
  bool ranOut_ = false;
  /// By nest and loop.
  std::map<std::pair<std::size_t, std::size_t>, Var> counters_;
  PartBounds own_;
  PartBounds anyCall_;
  /// The actions whose cost has a bound that is not constant.
  std::set<std::size_t> varying_;
  /// By action, over the variables of the graph.
  std::map<std::size_t, Polynomial> costsOfWhole_;
  /// Whether a part has neither a counter nor a bound that the solver can find.
  bool hasUncounted_ = false;
  bool isForAnyCall_ = true;
  std::set<std::string> assumptions_;
};

} // namespace

std::optional<PartsAnswer> boundByParts(PartsProblem problem, const Question& question) {
  const Stage stage(partsName);
  return attempt(effort::allParts, [&] { return PartSearch(std::move(problem), question).run(); });
}

FrameParts boundFrames(PartsProblem problem, const Names& heads, const Names& growing, const Question& question) {
  const Stage stage(partsName);
  return attempt(effort::allParts, [&] { return PartSearch(std::move(problem), question).frames(heads, growing); })
      .value_or(FrameParts{.ranOut = true});
}

} // namespace phasebound::driver
