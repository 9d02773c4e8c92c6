#include "frontend/c/peaks/ticks.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

/// `value` less `variable`, if that is a constant and nothing can wrap around. Without a variable, the value itself.
std::optional<Rational> constantIn(const Value& value, std::optional<Var> base = std::nullopt) {
  using enum Value::Kind;
  if (value.kind == constant)
    return base ? std::nullopt : std::optional(value.constant);
  if (value.kind == Value::Kind::variable)
    return value.variable == base ? std::optional<Rational>(0) : std::nullopt;
  if (value.kind == convert) {
    const IntegerType& from = value.operands[0].type;
    const bool keeps = value.type.least() <= from.least() && from.greatest() <= value.type.greatest();
    return keeps ? constantIn(value.operands[0], base) : std::nullopt;
  }
  if ((value.kind != add && value.kind != subtract) || value.type.isUnsigned || value.wraps)
    return std::nullopt;
  const auto first = constantIn(value.operands[0], base);
  const auto second = constantIn(value.operands[1]);
  return first && second ? std::optional(value.kind == add ? *first + *second : *first - *second) : std::nullopt;
}

} // namespace

Code withChangesAsTicks(Code code, const std::string& variable) {
  const auto insert = [&](std::size_t index, Operation operation, bool isAfter) {
    Instruction& own = code.instructions[index];
    Instruction added{std::move(operation), own.source, own.target, own.line, own.frame, own.operand};
    (isAfter ? added.source : added.target) = (isAfter ? own.target : own.source) = code.nodes.size();
    code.nodes.push_back({"line_" + std::to_string(own.line), own.line});
    code.instructions.push_back(std::move(added));
  };
  for (std::size_t i = 0, count = code.instructions.size(); i < count; ++i) {
    const Instruction own = code.instructions[i];
    if (const auto* forget = own.as<op::Forget>(); forget == nullptr ? !own.is<op::Assign>() : forget->isPaid)
      continue;
    for (std::size_t k = 0; k < own.variables().size(); ++k) {
      const Var counted = own.variables()[k];
      const IntegerType type = code.variables[counted].type;
      if (code.variables[counted].key.empty() || code.variables[counted].name != variable)
        continue;
      if (const auto step = own.is<op::Assign>() ? constantIn(own.assigned()[k], counted) : std::nullopt) {
        insert(i, op::CountTicks{Value::of(*step)}, true);
        continue;
      }
      const Var old = code.variables.size();
      code.variables.push_back({.name = "_before", .type = type});
      insert(i, op::Assign{{old}, {Value::read(counted, type)}}, false);
      insert(i, op::CountTicks{Value::ideal(Value::Kind::subtract, Value::read(counted, type), Value::read(old, type))},
             true);
    }
  }
  return code;
}

std::vector<std::optional<Rational>> constantLevelsIn(const Code& code) {
  std::vector<std::optional<Rational>> levels(code.nodes.size());
  std::vector<bool> isReached(code.nodes.size());
  levels[0] = 0;
  isReached[0] = true;
  for (const auto& [frame, ends] : code.procedures) {
    levels[ends.first] = 0;
    isReached[ends.first] = true;
  }
  for (bool hasChanged = true; std::exchange(hasChanged, false);) {
    spend(code.instructions.size());
    for (const Instruction& instruction : code.instructions) {
      std::optional<Rational> level = levels[instruction.source];
      if (const auto* ticks = instruction.as<op::CountTicks>(); ticks != nullptr && level) {
        const auto amount = constantIn(ticks->amount);
        level = amount ? std::optional(*level + *amount) : std::nullopt;
      }
      for (const Node target : isReached[instruction.source] ? instruction.targets() : std::vector<Node>()) {
        if (isReached[target] && (!levels[target] || levels[target] == level))
          continue;
        levels[target] = isReached[target] ? std::nullopt : level;
        isReached[target] = hasChanged = true;
      }
    }
  }
  return levels;
}

} // namespace phasebound::frontend::c
