#include "frontend/c/integers/bit_counts.hpp"

#include "core/support/loop_forest.hpp"

namespace phasebound::frontend::c {
namespace {

using enum Value::Kind;

/// Without the conversions that keep every value.
const Value& widened(const Value& value) {
  const bool keeps = value.kind == convert && value.type.least() <= value.operands[0].type.least() &&
                     value.type.greatest() >= value.operands[0].type.greatest();
  return keeps ? widened(value.operands[0]) : value;
}

bool isRead(const Value& value, Var word) {
  return widened(value).kind == variable && widened(value).variable == word;
}

struct Move {
  Value::Kind how = bitAnd;
  /// The least number of bits that it takes.
  Rational bits = 1;
};

std::optional<Move> moveOf(const Instruction& instruction) {
  if (!instruction.is<op::Assign>() || instruction.variables().size() != 1)
    return std::nullopt;
  const Var word = instruction.variables()[0];
  const Value& value =
      instruction.assigned()[0].kind == convert ? instruction.assigned()[0].operands[0] : instruction.assigned()[0];
  if (value.operands.size() != 2)
    return std::nullopt;
  const auto isOneLess = [&](const Value& other) {
    return other.kind == subtract && isRead(other.operands[0], word) && widened(other.operands[1]).kind == constant &&
           widened(other.operands[1]).constant == 1;
  };
  const Value& first = value.operands[0];
  const Value& second = widened(value.operands[1]);
  if (value.kind == bitAnd &&
      ((isRead(first, word) && isOneLess(second)) || (isOneLess(widened(first)) && isRead(second, word))))
    return Move();
  if (!isRead(first, word) || second.kind != constant || second.constant < 1)
    return std::nullopt;
  if ((value.kind == shiftLeft || value.kind == shiftRight) && second.constant < value.type.bits)
    return Move{value.kind, second.constant};
  Move division{shiftRight, 0};
  for (Rational rest = second.constant; value.kind == divide && rest >= 2; rest = rest / 2)
    division.bits += 1;
  return division.bits > 0 ? std::optional(division) : std::nullopt;
}

std::map<Var, Value::Kind> testedWords(const Code& code) {
  const LoopForest loops(code.graph(false));
  std::set<std::pair<std::size_t, Var>> tested;
  for (const Instruction& test : code.instructions)
    if (test.is<op::Branch>() && any(test.targets(), [&](Node next) { return loops.leaves(test.source, next); }))
      for (const Value* side : test.values())
        if (widened(*side).kind == variable)
          tested.emplace(loops.innermostOf(test.source).value_or(0), widened(*side).variable);
  std::map<Var, Value::Kind> words;
  for (const Instruction& instruction : code.instructions) {
    const auto loop = loops.innermostOf(instruction.source);
    const auto move = loop ? moveOf(instruction) : std::nullopt;
    if (!loop || !move || code.variables[instruction.variables()[0]].isGlobal ||
        code.variables[instruction.variables()[0]].isMemory)
      continue;
    if (tested.contains({*loop, instruction.variables()[0]}))
      words.try_emplace(instruction.variables()[0], move->how);
  }
  return words;
}

} // namespace

Code withBitCounts(Code code) {
  std::map<Var, Var> counts;
  const std::map<Var, Value::Kind> words = testedWords(code);
  for (const auto& [word, how] : words) {
    counts[word] = code.variables.size();
    code.variables.push_back({.name = "_bits", .type = measureType, .isLimit = how != bitAnd});
  }
  const auto [next, word, left] = std::array{Polynomial::variable(0), Polynomial::variable(1), Polynomial::variable(2)};
  for (std::size_t i = 0, size = words.empty() ? 0 : code.instructions.size(); i < size; ++i) {
    Instruction& instruction = code.instructions[i];
    const auto move = moveOf(instruction);
    op::Initialise after;
    for (const auto& [own, count] : counts) {
      const IntegerType& type = code.variables[own].type;
      if (i > 0 && !contains(instruction.variables(), own))
        continue;
      if (instruction.is<op::Enter>()) {
        instruction.addVariable(count, Value::of(type.bits));
        continue;
      }
      after.variables.push_back(count);
      after.values.push_back(Value::of(type.bits));
      if (!move || move->how != words.at(own))
        continue;
      // The word reads the count, so that slicing keeps both.
      const std::vector operands{Value::read(own, type), Value::read(count)};
      after.values[0] = Value::among({{{word - 1}, {next - left + move->bits, true}},
                                      {{word, true}, {next - left, true}},
                                      {{-word - 1}, {next - Rational(type.bits), true}}},
                                     operands);
      after.variables.push_back(own);
      after.values.push_back(
          Value::among({{{next - word, true}, {word - 1}, {left - move->bits - 1}}, {{next - word, true}, {-word}}},
                       operands, type));
      after.values[0].isInput = after.values[1].isInput = true;
    }
    if (after.variables.empty())
      continue;
    const Node between = code.nodes.size();
    code.nodes.push_back({"line_" + std::to_string(instruction.line), instruction.line});
    code.instructions.push_back(
        {std::move(after), between, std::exchange(instruction.target, between), instruction.line, instruction.frame});
  }
  return code;
}

} // namespace phasebound::frontend::c
