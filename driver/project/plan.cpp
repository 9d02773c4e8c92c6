#include "driver/project/plan.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/execution.hpp"
#include "driver/input/project.hpp"
#include "driver/project/price.hpp"
#include "frontend/c/model.hpp"

namespace phasebound::driver {
namespace {

// In nodes of syntax, with all callees inlined.
/// A function without a loop is inlined up to this size, since a summary would say less.
constexpr std::size_t mostNodesAlwaysInlined = 400;
constexpr c::CallGraph::Size small{2500, 8};
/// A function that would have to inline more has no bound.
constexpr std::size_t mostNodesInlined = 20'000;
/// Only `main` is executed if it is larger.
constexpr std::size_t mostNodesRun = 5000;

// For one function: in the table of several files, for a caller's sake, and as the one that was asked for.

} // namespace

FunctionPlan::FunctionPlan(const File& file, const Names& wanted, const Question& question)
    : file_(file), wanted_(wanted.size()), graph_(*file.project->unit, wanted),
      usesSummaries_(!question.costVariable && question.userProperties.empty() && question.locations.empty() &&
                     question.task == Task::analyse),
      needsSummary_(graph_.functions.size()), hasNoBound_(graph_.functions.size()), residues_(graph_.functions.size()) {
  file_.functions.clear();
  for (const std::vector<Node>& members : graph_.components.members)
    for (const Node caller : members)
      for (const Node callee : isLarge(caller) ? graph_.functions[caller].callees : std::vector<Node>())
        if (graph_.components.of[callee] != graph_.components.of[caller] && graph_.functions[callee].name != "main")
          needsSummary_[callee] = !isTrivial(callee);
}

bool FunctionPlan::isLarge(Node function) const {
  const c::CallGraph::Size& size = graph_.functions[function].whole;
  return usesSummaries_ && (size.nodes > small.nodes || size.loops > small.loops);
}

bool FunctionPlan::isTrivial(Node function) const {
  const c::CallGraph::Size& size = graph_.functions[function].whole;
  return size.loops == 0 && size.nodes <= mostNodesAlwaysInlined;
}

std::size_t FunctionPlan::residueOf(Node function) const {
  if (!isLarge(function))
    return graph_.functions[function].whole.nodes;
  c::CallGraph::Size size;
  for (const Node member : graph_.components.members[graph_.components.of[function]]) {
    size += graph_.functions[member].own;
    for (const Node callee : graph_.functions[member].callees)
      if (graph_.components.of[callee] != graph_.components.of[function])
        size += {residues_[callee]};
  }
  return size.nodes;
}

void FunctionPlan::note(Node function, const std::string& summary, bool hasNoBound) {
  hasNoBound_[function] = hasNoBound;
  if (summary.empty())
    residues_[function] = residueOf(function);
  else
    (*summaries_)[graph_.functions[function].name] = c::unpacked(summary);
}

std::optional<Answered> FunctionPlan::answerAtOnce(Node function, const Question& question) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  if (own.name != "main" || !isLarge(function) || question.at || question.assumption ||
      (question.isForReport && wanted_ == 1) || std::exchange(mainWasRun_, true))
    return std::nullopt;
  return answeredByExecution(file_, own.name, question, effort::executingProgram);
}

Answered FunctionPlan::answer(Node function, const Question& question) const {
  if (auto found = answerAtOnce(function, question))
    return std::move(*found);
  Answered result = solved(function, question);
  const std::string& name = graph_.functions[function].name;
  const upperbound::Analysis& analysis = result.answer.analysis;
  const auto& bound = analysis.solution.bound;
  // A formula says more than the number that the types allow. A small function has its exact constant, unless its own
  // data decide it.
  const bool isClosed = result.answer.variables.empty() && graph_.functions[function].whole.loops > 0;
  const bool mayGain =
      !bound ? !analysis.divergence : bound->isConstant() && (name == "main" || isLarge(function) || isClosed);
  const bool isWorthLoading = name == "main" ? !mainWasRun_ : graph_.functions[function].whole.nodes <= mostNodesRun;
  if (mayGain && isWorthLoading)
    if (auto found = answeredByExecution(file_, name, question,
                                         name == "main" ? effort::executingMain : effort::executingFunction))
      improveBy(std::move(*found), result);
  return result;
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

std::set<std::string> FunctionPlan::summarisedForOthers(Node function) const {
  std::vector<Node> reached{function};
  std::set<Node> seen{function};
  std::set<Node> needed;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const Node caller = reached[i];
    for (const Node callee : graph_.functions[caller].callees) {
      if (isLarge(caller) && graph_.components.of[callee] != graph_.components.of[caller])
        needed.insert(callee);
      if (seen.insert(callee).second)
        reached.push_back(callee);
    }
  }
  std::set<std::string> names;
  for (const Node each : reached)
    if (needsSummary_[each] && !needed.contains(each))
      names.insert(graph_.functions[each].name);
  return names;
}

Answered FunctionPlan::solved(Node function, const Question& question) const {
  const c::CallGraph::Function& own = graph_.functions[function];
  File file = file_;
  c::Detail detail{.allowsLoopSlice = usesSummaries_};
  if (isLarge(function)) {
    const std::vector<Node>& members = graph_.components.members[graph_.components.of[function]];
    if (residueOf(function) > mostNodesInlined + own.own.nodes) {
      const upperbound::LoopOutcome cause = causeOfSize(function);
      Answered result{{file},
                      {.analysis = {.solution = {.loops = {cause}}},
                       .solver = question.solver.name,
                       .function = own.name,
                       .warnings = file.project->warnings()}};
      result.input.source = file.project->sourceOf(own.name);
      return result;
    }
    c::Knowledge knowledge = *file.knowledge;
    knowledge.summaries = summaries_;
    file.knowledge = std::make_shared<const c::Knowledge>(std::move(knowledge));
    for (const Node member : members)
      detail.inlined.insert(graph_.functions[member].name);
    detail.inlined.merge(summarisedForOthers(function));
  }
  file.detail = std::make_shared<const c::Detail>(std::move(detail));
  const bool isSmall = own.whole.nodes <= mostNodesAlwaysInlined && !isLarge(function);
  file.hasShortBudget = !isSmall && own.name != "main" && file.project->unit->effectsOf(own.name).usesMemory;
  return answered(file, own.name, question, file.hasShortBudget ? effort::function : effort::integerFunction);
}

std::string FunctionPlan::summaryOf(Node function, const Answered& answered) const {
  const auto& bound = answered.answer.analysis.solution.bound;
  const auto price = bound && needsSummary_[function] && answered.input.model
                         ? priceOf(*bound, residueOf(function) > mostNodesInlined / 4)
                         : std::nullopt;
  auto summary = price ? answered.input.model->summary(*price) : std::nullopt;
  return summary ? c::packed(std::move(*summary)) : "";
}

} // namespace phasebound::driver
