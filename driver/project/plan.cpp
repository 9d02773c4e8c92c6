#include "driver/project/plan.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/execution.hpp"
#include "driver/input/project.hpp"
#include "driver/peaks/held.hpp"
#include "driver/project/price.hpp"
#include "frontend/c/lowering/opaque.hpp"
#include "frontend/c/model.hpp"
#include "frontend/c/tree/side_effects.hpp"
#include "upperbound/bound/rewriting.hpp"

namespace phasebound::driver {
namespace {

// In nodes of syntax, with all callees inlined.
/// A function without a loop is inlined up to this size, since a summary would say less.
constexpr std::size_t mostNodesAlwaysInlined = 400;
constexpr c::CallGraph::Size small{2500, 8};
/// A function that would have to inline more has no bound.
constexpr std::size_t mostNodesInlined = 20'000;
/// The same where a slice has shown that a part resists.
constexpr std::size_t mostNodesInlinedInVain = 4000;
/// Only `main` is executed if it is larger.
constexpr std::size_t mostNodesRun = 5000;

/// A longer chain of calls makes a function large. To inline the chain into each of its links takes quadratic time.
constexpr std::size_t deepestInlining = 24;

} // namespace

FunctionPlan::FunctionPlan(const File& file, const Names& wanted, const Question& question)
    : file_(file), wanted_(wanted.size()), graph_(*file.project->unit, wanted),
      usesSummaries_(!question.costVariable && !question.namesLocations() && question.task == Task::analyse),
      needsSummary_(graph_.functions.size()), hasNoBound_(graph_.functions.size()), residues_(graph_.functions.size()) {
  file_.functions.clear();
  if (costModelOf(question).countsFrames())
    paths_.emplace(file, wanted, question);
  for (const std::vector<Node>& members : graph_.components.members)
    for (const Node caller : members)
      for (const Node callee : isLarge(caller) ? graph_.functions[caller].callees : std::vector<Node>())
        if (graph_.components.of[callee] != graph_.components.of[caller] && graph_.functions[callee].name != "main")
          needsSummary_[callee] = !isTrivial(callee);
  for (Node caller = 0; caller < graph_.functions.size(); ++caller)
    for (const Node callee : followsHeads(caller) ? graph_.functions[caller].callees : std::vector<Node>())
      if (graph_.components.of[callee] == graph_.components.of[caller] && graph_.functions[callee].name != "main")
        needsSummary_[callee] = true;
}

bool FunctionPlan::followsHeads(Node function) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  return own.isInWideRecursion && !own.isHead && isLarge(function) && !paths_;
}

std::vector<Node> FunctionPlan::awaitedBy(Node function) const {
  // Its callees lead to a head, which has waited for the rest.
  if (followsHeads(function))
    return graph_.functions[function].callees;
  std::vector<Node> awaited;
  if (isLarge(function))
    for (const Node member : graph_.components.members[graph_.components.of[function]])
      for (const Node callee : graph_.functions[member].callees)
        if (graph_.components.of[callee] != graph_.components.of[function])
          awaited.push_back(callee);
  return awaited;
}

std::vector<Node> FunctionPlan::summarisedMembers(Node function) const {
  if (!followsHeads(function))
    return {};
  const auto members = filtered(graph_.functions[function].callees, [&](Node callee) {
    return graph_.components.of[callee] == graph_.components.of[function];
  });
  const auto hasSummary = [&](Node member) { return callees_.summaries()->contains(graph_.functions[member].name); };
  return all(members, hasSummary) ? members : std::vector<Node>();
}

bool FunctionPlan::isLarge(Node function) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  return usesSummaries_ &&
         (own.whole.nodes > small.nodes || own.whole.loops > small.loops || own.depth > deepestInlining);
}

bool FunctionPlan::isTrivial(Node function) const {
  const c::CallGraph::Size& size = graph_.functions[function].whole;
  if (paths_)
    return !paths_->varies(graph_.functions[function].name);
  return size.loops == 0 && size.nodes <= mostNodesAlwaysInlined && graph_.functions[function].depth < deepestInlining;
}

std::size_t FunctionPlan::residueOf(Node function) const {
  if (!isLarge(function))
    return graph_.functions[function].whole.nodes;
  c::CallGraph::Size size;
  for (const Node member : summarisedMembers(function).empty()
                               ? graph_.components.members[graph_.components.of[function]]
                               : std::vector{function}) {
    size += graph_.functions[member].own;
    for (const Node callee : graph_.functions[member].callees)
      if (graph_.components.of[callee] != graph_.components.of[function])
        size += {residues_[callee]};
  }
  return size.nodes;
}

void FunctionPlan::note(Node function, ForCallers known, bool hasNoBound) {
  hasNoBound_[function] = hasNoBound;
  if (known.summary.empty())
    residues_[function] = residueOf(function);
  callees_.note(graph_.functions[function].name, std::move(known));
}

std::optional<Answered> FunctionPlan::answerAtOnce(Node function, const Question& question) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  if (own.name != "main" || !isLarge(function) || question.at || question.assumption ||
      (question.isForReport && wanted_ == 1) || std::exchange(mainWasRun_, true))
    return std::nullopt;
  return answeredByExecution(file_, own.name, question, effort::executingProgram);
}

bool FunctionPlan::hasShortBudget(Node function) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  return (own.whole.nodes > mostNodesAlwaysInlined || isLarge(function)) && own.name != "main" &&
         file_.project->unit->sideEffects().of(own.name).usesMemory;
}

StackCallees FunctionPlan::stackCalleesOf(Node function) const {
  StackCallees result{isLarge(function)};
  if (!result.areLarge || isTrivial(function))
    return result;
  const bool isHuge = graph_.functions[function].whole.nodes > mostNodesInlined;
  const std::set<std::string> others = summarisedForOthers(function);
  for (const Node each : reachedFrom(function)) {
    const c::CallGraph::Function& own = graph_.functions[each];
    if (graph_.components.of[each] == graph_.components.of[function])
      continue;
    const auto known = needsSummary_[each] && !others.contains(own.name) ? callees_.anyCallOf(own.name) : std::nullopt;
    if (known || (isTrivial(each) ? own.whole.nodes > mostNodesAlwaysInlined : isHuge && isLarge(each)))
      result.opaque[own.name] = known;
  }
  return result;
}

Analysed FunctionPlan::answer(Node function, const Question& question) const {
  if (paths_) {
    auto [answered, anyCall] =
        stackOf(*paths_, file_, graph_.functions[function].name, stackCalleesOf(function), question);
    return {.answered = std::move(answered), .anyCall = std::move(anyCall)};
  }
  Analysed result = bounded(function, question);
  const bool isOfParts = result.parts && (result.isByParts || !result.answered.input.model);
  if (costModelOf(question).kind == CostKind::heap)
    addHeld(result.answered, (isOfParts ? result.parts->model : result.answered.input.model).get(), question);
  return result;
}

Analysed FunctionPlan::bounded(Node function, const Question& question) const {
  if (auto found = answerAtOnce(function, question))
    return {std::move(*found)};
  // Slices are quick to show that a search on the whole of a larger function is in vain.
  const bool hasPartsFirst =
      usesParts(question) && hasShortBudget(function) && graph_.functions[function].whole.loops > 0;
  auto parts = hasPartsFirst ? byParts(function, question) : std::nullopt;
  Analysed result{solved(function, question, parts && parts->answer.resists), std::move(parts)};
  improveByExecution(function, question, result.answered);
  if (!usesParts(question))
    return result;
  CostAnswer& answer = result.answered.answer;
  auto& bound = answer.analysis.solution.bound;

  {
    const Deadline none = Deadline::lifted();
    for (auto* each : {&bound, answer.conditional ? &answer.conditional->analysis.solution.bound : &bound})
      *each = *each ? std::optional(withPlainLogarithms(**each)) : std::nullopt;
    if (answer.conditional && hasHugeNumber(answer.conditional->analysis.solution.bound.value_or(0)))
      answer.conditional.reset();
  }
  // In a wide recursion the parts would give a symbol for each function, and `cost(..)` tells a caller as much.
  const bool isForCallers = needsSummary_[function] && !graph_.functions[function].isInWideRecursion &&
                            (!holdsForAnyCall(answer) || hasLimitInIt(answer));
  if (!hasPartsFirst && (!hasUsefulBound(result.answered, question) || isForCallers))
    result.parts = inTime([&] { return byParts(function, question); }).value_or(std::nullopt);
  const Deadline none = Deadline::lifted();
  merge(function, result, question);
  return result;
}

void FunctionPlan::merge(Node function, Analysed& analysed, const Question& question) const {
  CostAnswer& answer = analysed.answered.answer;
  auto& parts = analysed.parts;
  if (!parts) {
    if (answer.status() == "unknown") {
      Symbol whole = wholeCostOf(*file_.project->unit->function(answer.function), *file_.knowledge).whole;
      whole.reason = answer.obstacles().empty() ? "its body cannot be followed" : answer.obstacles()[0].reason;
      answer.relative = std::make_shared<const RelativeBound>(
          RelativeBound{{}, {whole}, upperbound::Bound::nat(LinearExpr::variable(0))});
    }
    return;
  }
  const std::set<std::string> others = summarisedForOthers(function);
  const auto members = mapped(summarisedMembers(function), [&](Node member) { return graph_.functions[member].name; });
  const auto isBelow = [&](const std::string& name) {
    return isLarge(function) && (!others.contains(name) || contains(members, name));
  };
  const RelativeBound own = callees_.writtenOut(parts->answer.own, *parts, isBelow);
  analysed.isByParts = mergeParts(analysed.answered, *parts, own, question);
  if (auto& anyCall = parts->answer.anyCall)
    anyCall = callees_.writtenOut(*anyCall, *parts, isBelow);
}

std::optional<FunctionParts> FunctionPlan::byParts(Node function, const Question& question) const {
  c::Detail detail{.isForParts = true};
  std::set<std::string> summarised;
  const std::set<std::string> others = summarisedForOthers(function);
  for (const Node each : isLarge(function) ? reachedFrom(function) : std::vector<Node>()) {
    const std::string& name = graph_.functions[each].name;
    if (!needsSummary_[each] || others.contains(name) || graph_.components.of[each] == graph_.components.of[function])
      continue;
    summarised.insert(name);
    if (isLarge(each))
      (callees_.allSummaries()->contains(name) ? detail.tooLargeToInline : detail.opaque).insert(name);
  }
  const auto partsWith = [&](const c::Detail& own) {
    return partsOf(fileFor(function, own, callees_.allSummaries()), graph_.functions[function].name, question,
                   needsSummary_[function]);
  };
  if (auto parts = partsWith(detail); parts || summarised == detail.opaque)
    return parts;
  detail.opaque = std::move(summarised);
  return partsWith(detail);
}

void FunctionPlan::improveByExecution(Node function, const Question& question, Answered& result) const {
  const std::string& name = graph_.functions[function].name;
  const upperbound::Analysis& analysis = result.answer.analysis;
  const auto& bound = analysis.solution.bound;
  // A formula says more than the number that the types allow. A small function has its exact constant, unless its own
  // data decide it.
  const bool isClosed = result.answer.variables.empty() && graph_.functions[function].whole.loops > 0;
  const bool mayGain =
      !bound ? !analysis.divergence : bound->isConstant() && (name == "main" || isLarge(function) || isClosed);
  const c::CallGraph::Function& own = graph_.functions[function];
  const bool isWorthLoading =
      name == "main" ? !mainWasRun_ : own.whole.nodes <= mostNodesRun && own.depth <= deepestInlining;
  if (mayGain && isWorthLoading)
    if (auto found = answeredByExecution(file_, name, question,
                                         name == "main" ? effort::executingMain : effort::executingFunction))
      improveBy(std::move(*found), result);
}

upperbound::LoopOutcome FunctionPlan::causeOfSize(Node function) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  const std::vector<Node>& members = graph_.components.members[graph_.components.of[function]];
  const auto sizeOf = [&](Node callee) { return contains(members, callee) ? 0 : residues_[callee]; };
  Node callee = std::ranges::max(own.callees, {}, sizeOf);
  std::string why;
  if (sizeOf(callee) > mostNodesInlined / 2) {
    why = std::string(hasNoBound_[callee] ? "which has no bound of its own and is"
                                          : "whose cost cannot be summarised for its callers, and which is") +
          " too large to be followed from here";
  } else if (members.size() > 1) {
    callee = *std::ranges::find_first_of(own.callees, members);
    why = "one of " + std::to_string(members.size()) +
          " functions that may call each other, which with their callees are too large to be followed";
  } else {
    why = "and other functions that cannot be summarised, which together are too large to be followed";
  }
  const std::string& name = graph_.functions[callee].name;
  const c::Unit& unit = *file_.project->unit;
  const auto calls =
      filtered(c::landmarksOf(unit, own.name), [&](const c::Landmark& each) { return each.callee == name; });
  return {.lines = {calls.empty() ? unit.function(own.name)->line : calls[0].line},
          .reason = "it may call `" + name + "`, " + why,
          .isLoop = false};
}

std::vector<Node> FunctionPlan::reachedFrom(Node function) const {
  std::vector<Node> reached{function};
  std::vector<bool> isSeen(graph_.functions.size());
  isSeen[function] = true;
  for (std::size_t i = 0; i < reached.size(); ++i)
    for (const Node callee : graph_.functions[reached[i]].callees)
      if (!isSeen[callee]) {
        isSeen[callee] = true;
        reached.push_back(callee);
      }
  return reached;
}

std::set<std::string> FunctionPlan::summarisedForOthers(Node function) const {
  const std::vector<Node> reached = reachedFrom(function);
  std::vector<bool> isNeeded(graph_.functions.size());
  for (const Node caller : reached)
    for (const Node callee : graph_.functions[caller].callees)
      if (isLarge(caller) && graph_.components.of[callee] != graph_.components.of[caller])
        isNeeded[callee] = true;
  std::set<std::string> names;
  for (const Node each : reached)
    if (needsSummary_[each] && !isNeeded[each])
      names.insert(graph_.functions[each].name);
  return names;
}

File FunctionPlan::fileFor(Node function, c::Detail detail,
                           std::shared_ptr<const KnownCallees::Summaries> summaries) const {
  File file = file_;
  if (isLarge(function)) {
    c::Knowledge knowledge = *file.knowledge;
    knowledge.summaries = std::move(summaries);
    file.knowledge = std::make_shared<const c::Knowledge>(std::move(knowledge));
    for (const Node member : graph_.components.members[graph_.components.of[function]])
      detail.inlined.insert(graph_.functions[member].name);
    detail.inlined.merge(summarisedForOthers(function));
    for (const Node member : summarisedMembers(function))
      detail.inlined.erase(graph_.functions[member].name);
  }
  file.detail = std::make_shared<const c::Detail>(std::move(detail));
  file.hasShortBudget = hasShortBudget(function);
  return file;
}

Answered FunctionPlan::solved(Node function, const Question& question, bool resists) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  if (isLarge(function) &&
      residueOf(function) > (resists ? mostNodesInlinedInVain : mostNodesInlined) + own.own.nodes) {
    Answered result{{file_},
                    {.analysis = {.solution = {.loops = {causeOfSize(function)}}},
                     .solver = question.solver.name,
                     .function = own.name,
                     .warnings = file_.project->warnings()}};
    if (!question.assumption)
      result.answer.options = optionsOf(question);
    result.input.source = file_.project->sourceOf(own.name);
    return result;
  }
  const File file = fileFor(function, {.allowsLoopSlice = usesSummaries_}, callees_.summaries());
  return answered(file, own.name, question,
                  resists               ? effort::functionWithSymbols
                  : file.hasShortBudget ? effort::function
                                        : effort::integerFunction);
}

ForCallers FunctionPlan::forCallers(Node function, const Analysed& analysed) const {
  if (paths_)
    return {.anyCall = analysed.anyCall};
  return needsSummary_[function] ? forCallersOf(analysed, residueOf(function) > mostNodesInlined / 4) : ForCallers();
}

} // namespace phasebound::driver
