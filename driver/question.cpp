#include "driver/question.hpp"

#include "cfr/recipes.hpp"
#include "frontend/c/execution/execution.hpp"
#include "frontend/c/peaks/guards.hpp"
#include "termination/aids.hpp"
#include "termination/squares.hpp"

namespace phasebound::driver {
namespace {

const std::vector<std::pair<std::string, CostKind>> costs{{"work", CostKind::work},          {"steps", CostKind::steps},
                                                          {"ticks", CostKind::ticks},        {"depth", CostKind::depth},
                                                          {"stack", CostKind::stack},        {"heap", CostKind::heap},
                                                          {"allocated", CostKind::allocated}};

bool isAboutCost(const Question& question) {
  return question.task != Task::terminate && question.task != Task::invariants;
}

} // namespace

c::CostModel costModelOf(const Question& question) {
  c::CostModel cost{.kind = question.cost, .isPeak = question.isPeak && isAboutCost(question)};
  const bool isResource = cost.countsFrames() || cost.countsHeap();
  if (const auto& name = question.costVariable) {
    if (isResource)
      name->fail("a cost variable cannot be combined with the cost '" + costName(cost.kind) + "'");
    cost.kind = CostKind::variable;
    cost.variable = name->text;
  }
  return isResource && !isAboutCost(question) ? c::CostModel{CostKind::work} : cost;
}

bool asksForPeak(const Question& question) {
  const c::CostModel cost = costModelOf(question);
  return cost.isPeak || cost.givesBack();
}

std::optional<Question> grossOf(const Question& question) {
  if (!asksForPeak(question) || costModelOf(question).countsFrames())
    return std::nullopt;
  Question gross = question;
  gross.isPeak = false;
  gross.cost = gross.cost == CostKind::heap ? CostKind::allocated : gross.cost;
  gross.refinement.disabled.insert(witnessesName);
  return gross;
}

std::size_t choice(const Value& value, const Names& choices) {
  const std::string word = lowerCase(value.text);
  const auto position = positionOf(mapped(choices, lowerCase), word);
  if (!position)
    value.fail("'" + value.text + "' is not one of " + joined(choices, ", ") + suggestion(word, choices));
  return *position;
}

CostKind costNamed(const Value& value) {
  return costs.at(choice(value, mapped(costs, [](const auto& each) { return each.first; }))).second;
}

std::string costName(CostKind kind) {
  const auto found = std::ranges::find(costs, kind, [](const auto& each) { return each.second; });
  return found == costs.end() ? "" : found->first;
}

c::Integers integersNamed(const Value& value) {
  return c::Integers(choice(value, {"c", "mathematical"}));
}

Names memoryAssumptionsNamed(const std::vector<Value>& values) {
  const Names names{"separate", "types", "strings", "lists", "hooks", "none"};
  Names chosen = mapped(values, [&](const Value& value) { return names[choice(value, names)]; });
  if (contains(chosen, "none") && values.size() > 1)
    values[0].fail("'none' cannot be combined with an assumption");
  return chosen;
}

Names techniqueNames() {
  Names names = upperbound::solverSwitches();
  append(names, cfr::recipeSwitches());
  append(names,
         Names{termination::squaresName, termination::maximumName, termination::valueSplitName,
               termination::outlineName, witnessesName, conditionsName, c::executionName, partsName, c::guardsName});
  return names;
}

} // namespace phasebound::driver
