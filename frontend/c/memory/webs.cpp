#include "frontend/c/memory/webs.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

class Splitter {
public:
  explicit Splitter(Code& code) : code_(code), incoming_(code.nodes.size()) {
    for (Instruction& instruction : code.instructions) {
      for (const Node target : instruction.targets())
        incoming_[target].push_back(&instruction);
      for (Value* value : instruction.values())
        value->forEach([&](Value& part) {
          if (part.kind == Value::Kind::variable && part.isPointer())
            uses_[part.variable].emplace_back(instruction.source, &part);
        });
    }
    std::set<Var> whole;
    for (const Instruction& instruction : code.instructions) {
      for (const auto& [own, received] : instruction.results())
        whole.insert({own, received});
      // Operands may be evaluated in another order than that of the graph.
      for (const Var variable : instruction.variables())
        if (instruction.is<op::Enter>() || isInOperand(instruction, variable))
          whole.insert(variable);
    }
    std::erase_if(uses_, [&](const auto& entry) {
      const Variable& variable = code.variables[entry.first];
      return whole.contains(entry.first) || variable.key.empty() || variable.isTimeless;
    });
  }

  void run() {
    for (const auto& [variable, uses] : uses_)
      split(variable, uses);
  }

private:
  using Uses = std::vector<std::pair<Node, Value*>>;

  [[nodiscard]] bool isInOperand(const Instruction& instruction, Var variable) const {
    return instruction.operand && code_.operands[*instruction.operand].frame == code_.variables[variable].frame &&
           instruction.frame == code_.variables[variable].frame;
  }

  void split(Var variable, const Uses& uses) {
    // The nodes where it is live are joined along the arcs that do not define it.
    std::map<Node, std::size_t> position;
    std::vector<Node> live;
    std::vector<Instruction*> definitions;
    std::vector<std::pair<std::size_t, std::size_t>> arcs;
    const auto reach = [&](Node node) {
      if (position.try_emplace(node, live.size()).second)
        live.push_back(node);
      return position[node];
    };
    for (const auto& use : uses)
      reach(use.first);
    for (std::size_t i = 0; i < live.size(); ++i) {
      spend(4);
      for (Instruction* instruction : incoming_[live[i]]) {
        if (contains(instruction->variables(), variable))
          definitions.push_back(instruction);
        else
          arcs.emplace_back(i, reach(instruction->source));
      }
    }
    Graph graph(live.size());
    for (const auto& [a, b] : arcs) {
      graph.addArc(a, b);
      graph.addArc(b, a);
    }
    const Components webs = graph.components();
    // A definition that nothing reads stays with the old variable, which then only a parameter's first web has.
    std::map<std::size_t, Var> names;
    if (position.contains(0))
      names[webs.of[position[0]]] = variable;
    const auto nameAt = [&](Node node) {
      const auto [entry, isNew] = names.try_emplace(webs.of[position[node]], code_.variables.size());
      if (isNew)
        code_.variables.push_back(Variable(code_.variables[variable]));
      return entry->second;
    };
    for (const auto& [node, use] : uses)
      use->variable = nameAt(node);
    for (Instruction* definition : definitions)
      std::ranges::replace(definition->variables(), variable, nameAt(definition->target));
  }

  Code& code_;
  std::vector<std::vector<Instruction*>> incoming_;
  std::map<Var, Uses> uses_;
};

} // namespace

Code withPointersSplit(Code code) {
  Splitter(code).run();
  return code;
}

} // namespace phasebound::frontend::c
