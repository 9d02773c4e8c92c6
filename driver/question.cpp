#include "driver/question.hpp"

#include "cfr/recipes.hpp"
#include "frontend/c/execution/execution.hpp"
#include "termination/aids.hpp"
#include "termination/squares.hpp"

namespace phasebound::driver {

std::size_t choice(const Value& value, const Names& choices) {
  const std::string word = lowerCase(value.text);
  const auto position = positionOf(mapped(choices, lowerCase), word);
  if (!position)
    value.fail("'" + value.text + "' is not one of " + joined(choices, ", ") + suggestion(word, choices));
  return *position;
}

CostKind costNamed(const Value& value) {
  return std::array{CostKind::work, CostKind::steps, CostKind::ticks}.at(choice(value, {"work", "steps", "ticks"}));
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
  append(names, Names{termination::squaresName, termination::maximumName, termination::valueSplitName,
                      termination::outlineName, witnessesName, conditionsName, c::executionName, partsName});
  return names;
}

} // namespace phasebound::driver
