#include "frontend/c/memory/order.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

struct Uses {
  std::set<Var> touched;
  std::set<Var> written;
  /// A procedure may read anything.
  bool entersProcedure = false;
  /// What it accesses and another operand writes.
  std::set<Var> unsure;
};

std::vector<Uses> usesOfOperands(const Code& code) {
  std::vector<Uses> uses(code.operands.size());
  for (const Instruction& instruction : code.instructions) {
    if (!instruction.operand)
      continue;
    Uses& own = uses[*instruction.operand];
    own.entersProcedure = own.entersProcedure || instruction.is<op::Enter>();
    if (!instruction.is<op::Enter>())
      own.written.insert(instruction.variables().begin(), instruction.variables().end());
    for (const Value* value : instruction.values())
      value->forEach([&](const Value& part) {
        if (part.kind == Value::Kind::variable)
          own.touched.insert(part.variable);
      });
  }
  // An operand comes after the one that encloses it.
  for (std::size_t i = uses.size(); i-- > 0;) {
    uses[i].touched.insert(uses[i].written.begin(), uses[i].written.end());
    if (const auto enclosing = code.operands[i].enclosing) {
      spend(uses[i].touched.size());
      uses[*enclosing].touched.insert(uses[i].touched.begin(), uses[i].touched.end());
      uses[*enclosing].written.insert(uses[i].written.begin(), uses[i].written.end());
      uses[*enclosing].entersProcedure = uses[*enclosing].entersProcedure || uses[i].entersProcedure;
    }
  }
  return uses;
}

} // namespace

Code inAnyOrder(Code code) {
  std::vector<Uses> uses = usesOfOperands(code);
  std::map<std::size_t, std::map<Var, std::size_t>> writers;
  for (std::size_t i = 0; i < uses.size(); ++i)
    for (const Var variable : uses[i].written)
      ++writers[code.operands[i].group][variable];
  for (std::size_t i = 0; i < uses.size(); ++i) {
    for (const auto& [variable, count] : writers[code.operands[i].group]) {
      spend(1);
      const Variable& own = code.variables[variable];
      const bool isShared = own.isMemory || !own.key.empty();
      if (count > (uses[i].written.contains(variable) ? 1 : 0) &&
          (uses[i].touched.contains(variable) || (uses[i].entersProcedure && isShared)))
        uses[i].unsure.insert(variable);
    }
  }
  // A call starts from any value of what is unsure, but an assignment in the operand itself sees only one order.
  std::set<std::pair<std::size_t, Var>> assigned;
  for (const Instruction& instruction : code.instructions)
    for (auto operand = instruction.is<op::Assign>() ? instruction.operand : std::nullopt;
         operand && code.operands[*operand].frame == instruction.frame; operand = code.operands[*operand].enclosing)
      for (const Var variable : instruction.variables())
        assigned.emplace(code.operands[*operand].group, variable);
  for (std::size_t i = 0, count = code.instructions.size(); i < count; ++i) {
    Instruction& instruction = code.instructions[i];
    // A call runs as a whole, so only its start is looked at.
    std::set<Var> unsure;
    for (auto operand = instruction.operand; operand && code.operands[*operand].frame == instruction.frame;
         operand = code.operands[*operand].enclosing)
      unsure.insert(uses[*operand].unsure.begin(), uses[*operand].unsure.end());
    for (Value* value : instruction.values())
      value->forEach([&](Value& part) {
        if (part.kind == Value::Kind::variable && unsure.contains(part.variable))
          part = {.type = part.type, .cause = "a value that depends on the order of evaluation"};
      });
    if (const auto* join = instruction.as<op::Join>()) {
      op::Forget forget{.group = join->group};
      for (const auto& [variable, writes] : writers[join->group])
        if (writes > 1)
          forget.variables.push_back(variable);
      forget.isPaid = !any(forget.variables, [&](Var each) { return assigned.contains({forget.group, each}); });
      instruction.operation = std::move(forget);
    }
    const auto* start = instruction.as<op::Initialise>();
    if ((instruction.is<op::Enter>() || (start != nullptr && start->startsCall)) && !unsure.empty()) {
      const Node before = std::exchange(instruction.source, code.nodes.size());
      code.nodes.push_back(Code::Place(code.nodes[before]));
      code.instructions.push_back({.operation = op::Forget{.variables = {unsure.begin(), unsure.end()}, .isPaid = true},
                                   .source = before,
                                   .target = instruction.source,
                                   .line = instruction.line,
                                   .frame = instruction.frame});
    }
  }
  return code;
}

} // namespace phasebound::frontend::c
