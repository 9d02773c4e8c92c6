#include "frontend/c/model.hpp"

#include "core/support/effort.hpp"
#include "frontend/c/code/losses.hpp"
#include "frontend/c/graph/listing.hpp"
#include "frontend/c/graph/loop_slice.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/integers/bit_counts.hpp"
#include "frontend/c/integers/conditions.hpp"
#include "frontend/c/integers/probe.hpp"
#include "frontend/c/linking.hpp"
#include "frontend/c/memory/validity.hpp"
#include "frontend/c/peaks/levels.hpp"
#include "frontend/c/summary.hpp"
#include "frontend/transform/costs.hpp"

#include <span>

namespace phasebound::frontend::c {
namespace {

/// A constraint with a larger constant is about the end of a type, and stays out of a graph with few limits.
constexpr int greatestPlainConstant = 100;
/// A function is large if more of its tests matter.
constexpr std::size_t mostTestsInDetail = 40;
/// In actions times inputs. A larger function lists only the global variables that matter.
constexpr std::size_t mostForAllGlobals = 50'000;

/// What cannot be followed may run for ever, fail any assertion, and have assertions of its own.
void allowEverything(PlainGraph& plain, std::size_t line) {
  FlowGraph& graph = plain.graph;
  const Node anywhere = graph.nodes.size();
  append(graph.nodes, Names{"unknown", "not_followed_" + std::to_string(line)});
  graph.failures.push_back(anywhere + 1);
  graph.actions = {{.target = anywhere}, {.cost = 1, .source = anywhere, .target = anywhere, .line = line}};
  for (const Node failure : graph.failures)
    graph.actions.push_back({.source = anywhere, .target = failure});
  plain.sites.clear();
  graph.exits.clear();
}

/// Every graph of one function has the same inputs. Of those in memory, it has only the ones that matter.
void fixInputs(PlainGraph& plain, const Code& code) {
  FlowGraph& graph = plain.graph;
  if (graph.globals.empty())
    return;
  const bool isSmall = graph.actions.size() * graph.globals.size() <= mostForAllGlobals;
  const auto isGlobal = [&](Var input) { return code.variables[input].isGlobal; };
  const std::vector<Var> read = isSmall && any(graph.globals, isGlobal) ? graph.liveAtEntry() : std::vector<Var>();
  const std::vector<Var> needed = isSmall && all(graph.globals, isGlobal) ? read : sliced(graph).liveAtEntry();
  append(graph.parameters, filtered(std::exchange(graph.globals, {}), [&](Var input) {
           return contains(needed, input) || (isGlobal(input) && contains(read, input));
         }));
}

void takeInputs(PlainGraph& plain, const Names& names) {
  FlowGraph& graph = plain.graph;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(graph.globals, name, [&](Var each) { return graph.variables[each]; });
    graph.parameters.push_back(
        found == graph.globals.end() || std::ranges::count(names, name) > 1 ? graph.variables.size() : *found);
    if (graph.parameters.back() == graph.variables.size()) {
      graph.variables.push_back(name);
      plain.types.push_back(measureType);
    }
  }
  graph.globals.clear();
}

bool isLarge(const FlowGraph& graph) {
  std::set<Node> tests;
  for (const Action& action : sliced(graph).actions)
    if (!action.guard.empty() && action.chosen.empty())
      tests.insert(action.source);
  return tests.size() > mostTestsInDetail;
}

/// Those of the variables that matter in `graph`.
std::set<std::string> assumptionsOf(const Code& code, const FlowGraph& graph) {
  std::set<std::string> assumptions;
  const std::vector<bool> isRelevant = graph.loopVariables();
  for (Var i = 0; i < code.variables.size(); ++i)
    if (isRelevant[i])
      assumptions.insert(code.variables[i].assumptions.begin(), code.variables[i].assumptions.end());
  return assumptions;
}

void keepOneEach(std::vector<Remark>& remarks) {
  const auto fields = [](const Remark& remark) { return std::tie(remark.line, remark.text); };
  std::ranges::sort(remarks, {}, fields);
  remarks.erase(std::ranges::unique(remarks, {}, fields).begin(), remarks.end());
}

} // namespace

Model::Model(const Unit& unit, const std::string& function, const CostModel& cost, Integers integers,
             const Knowledge& knowledge, Detail detail)
    : unit_(unit), function_(function),
      whole_(knowledge.symbolFor(Symbol::Kind::cost, *unit.function(function), unit.function(function)->line)),
      detail_(std::move(detail)), integers_(integers) {
  std::optional<Stage> stage(std::in_place, "C: memory");
  MemoryRules rules = knowledge.memory;
  rules.scans = detail_.scans;
  rules.isFirstTranslation = knowledge.isFirstTranslation;
  rules.hasGreatestElements = detail_.isForParts;
  rules.filling = detail_.filling;
  for (std::set<std::string> misfits{""}; !misfits.empty();) {
    Code typed = inStage("C: lowering and inlining", [&] {
      return linked(unit, function, cost, knowledge,
                    {detail_.inlined, detail_.opaque, detail_.isForParts, detail_.allReturn, detail_.testsAccesses});
    });
    inspect("typed instructions of " + function, typed);
    memory_ = std::make_shared<Memory>(std::move(typed), unit, rules);
    misfits = memory_->misfits();
    for (const std::string& name : misfits)
      (detail_.tooLargeToInline.contains(name) ? detail_.opaque : detail_.inlined).insert(name);
  }
  if (detail_.testsAccesses) {
    hasAccessTests_ = c::mayAccessInvalidly(*memory_);
    memory_ = std::make_shared<Memory>(withAccessesTested(*memory_), unit, rules);
  }
  scansStrings_ =
      any(indices(memory_->pointers.regions().size()), [&](RegionId id) { return memory_->slots.isScanned(id); });
  const Code& code = code_ =
      integers == Integers::c && !detail_.isForWitness ? withBitCounts(memory_->promoted()) : memory_->promoted();
  inspect("memory as variables", code);
  stage.emplace("C: integers");
  if (cost.kind == CostModel::Kind::variable &&
      !any(code.variables, [&](const Variable& each) { return !each.key.empty() && each.name == cost.variable; }))
    throw InputError("the cost variable '" + cost.variable + "' is no integer variable of '" + function + "'");
  // The parts of the stack are put together along the calls, and need no level.
  hasLevels_ = cost.givesBack() && !(cost.countsFrames() && detail_.isForParts);
  if (hasLevels_) {
    Levelled peak = levelled(std::move(code_), cost, whole_, detail_.isForParts);
    code_ = std::move(peak.code);
    isBalanced_ = peak.isBalanced;
    inspect("the peak as a cost", code);
  }
  plain_ = plainGraphOf(code, hasLevels_ && !cost.countsHeap() ? CostModel{CostModel::Kind::ticks} : cost,
                        knowledge.isFirstTranslation);
  isLoopSlice_ = detail_.allowsLoopSlice && isLarge(plain_.graph);
  if (isLoopSlice_)
    plain_.graph = loopSliceOf(std::move(plain_.graph));
  if (detail_.furtherInputs)
    takeInputs(plain_, *detail_.furtherInputs);
  fixInputs(plain_, code);
  obstacles_ = mapped(code.obstacles, [](const Remark& obstacle) {
    return Remark{obstacle.line, obstacle.text + " cannot be followed"};
  });
  keepOneEach(obstacles_);
  if (!obstacles_.empty())
    allowEverything(plain_, obstacles_[0].line);
  plain_ = withRelevantSites(std::move(plain_));
  wraps_ = detail_.isForParts ? wrapsOf(plain_) : possibleWraps(plain_, wrapsOf(plain_), std::nullopt);
  inspect("mathematical integers", plain_.graph);

  findAssumptions();
  if (plain_.mayGiveBack && !hasLevels_)
    assumptions_.insert(knowledge.isFirstTranslation ? refundAssumption : negativeCostRule);
}

void Model::findAssumptions() {
  assumptions_ = code_.assumptions;
  assumptions_.merge(assumptionsOf(code_, plain_.graph));
  if (integers_ == Integers::c && plain_.mayOverflow)
    assumptions_.insert("signed arithmetic does not overflow");
  if (integers_ == Integers::mathematical) {
    assumptions_.insert("integers are mathematical: nothing overflows or wraps around");
    if (any(plain_.graph.parameters, [&](Var input) { return plain_.types[input].isUnsigned; }))
      assumptions_.insert("unsigned inputs are not negative");
  }
}

Detail Model::sameInputs() const {
  Detail result = detail_;
  const auto count = std::ranges::count_if(code_.parameters, &std::optional<Var>::has_value);
  result.furtherInputs = mapped(std::span(plain_.graph.parameters).subspan(static_cast<std::size_t>(count)),
                                [&](Var input) { return plain_.graph.variables[input]; });
  return result;
}

FlowGraph Model::graph(Limits limits) const {
  FlowGraph result =
      integers_ == Integers::c
          ? withWraps(plain_, wraps_, limits)
          : withWraps({.graph = plain_.graph, .types = plain_.types, .limits = plain_.limits}, {}, Limits::exact);
  return isLoopSlice_ ? withPathsMerged(std::move(result)) : result;
}

bool Model::mayAccessInvalidly() const {
  return !detail_.testsAccesses && (memory_->code.needsChecks || c::mayAccessInvalidly(*memory_));
}

std::optional<Code> Model::summary(const Price& price) const {
  const Stage stage("C: summary");
  Findings findings{.function = function_,
                    .inputs = plain_.graph.parameters,
                    .price = price,
                    .result = {},
                    .assumptions = assumptions_,
                    .whole = whole_,
                    .isGivenBack = isBalanced_};
  if (code_.result)
    findings.result = attempt(effort::resultOfFunction, [&] {
                        return resultOf(withWraps(plain_, wraps_, Limits::few), code_.exit, code_.result.value_or(0));
                      }).value_or(std::vector<Constraint>());
  if (!findings.result.empty()) {
    FlowGraph graph = plain_.graph;
    graph.actions.push_back(
        {.cost = Polynomial::variable(code_.result.value_or(0)), .source = code_.exit, .target = graph.nodes.size()});
    graph.nodes.emplace_back("after");
    findings.assumptions.merge(assumptionsOf(code_, graph));
  }
  return obstacles_.empty() ? summaryOf(*memory_, unit_, findings) : std::nullopt;
}

bool Model::hasLimits() const {
  const auto isNarrow = [](const IntegerType& type) { return type.bits <= mostNarrowBits && !type.mayBeBoolean; };
  if (integers_ != Integers::c)
    return false;
  if (mayWrap() || !plain_.limits.empty() || any(plain_.graph.actions, testsALimit))
    return true;
  if (!any(plain_.types, isNarrow))
    return false;
  const std::vector<bool> isRelevant = plain_.graph.loopVariables();
  return any(indices(isRelevant.size()), [&](Var each) { return isRelevant[each] && isNarrow(plain_.types[each]); });
}

std::vector<Constraint> Model::conditions() const {
  return mayWrap() ? conditionsAgainst(plain_, wraps_) : std::vector<Constraint>();
}

Model::Conditional Model::under(const std::vector<Constraint>& condition) const {
  const Wraps possible = possibleWraps(plain_, wraps_, Guard(condition));
  Conditional result{withWraps(plain_, possible, Limits::few)};
  require(result.graph, Guard(filtered(condition, [](const Constraint& constraint) {
            return constraint.expr.constant().abs() <= greatestPlainConstant;
          })));
  if (isLoopSlice_)
    result.graph = withPathsMerged(std::move(result.graph));
  std::ranges::set_difference(wraps_, possible, std::inserter(result.avoided, result.avoided.end()));
  return result;
}

std::vector<Remark> Model::remarksOn(const Wraps& wraps) const {
  auto remarks = mapped(wraps, [&](const Wrap& wrap) {
    const Site& site = plain_.sites[wrap.site];
    return Remark{site.line, std::string(site.type.isUnsigned ? "an unsigned" : "a signed") + " value of " +
                                 std::to_string(site.type.bits) + " bits " + mayWrapText +
                                 (integers_ == Integers::c ? "" : ". The answer assumes that it does not")};
  });
  keepOneEach(remarks);
  return remarks;
}

std::optional<std::string> Model::lossInLoop(const std::vector<std::size_t>& lines) const {
  return lossIn(code_, lines);
}

Names textsOf(const std::vector<Remark>& remarks) {
  return mapped(remarks,
                [](const Remark& remark) { return "line " + std::to_string(remark.line) + ": " + remark.text; });
}

} // namespace phasebound::frontend::c
