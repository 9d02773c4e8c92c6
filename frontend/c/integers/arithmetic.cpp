#include "frontend/c/integers/arithmetic.hpp"

#include "frontend/c/integers/numbers.hpp"

namespace phasebound::frontend::c {
namespace {

using Kind = Instruction::Kind;

/// For what is only compared or counted, and has no type of C.
constexpr IntegerType anyNumber{.bits = 128};

class Actions {
public:
  Actions(const Code& code, const CostModel& cost, bool givesBack)
      : code_(code), cost_(cost), givesBack_(givesBack), out_(result_) {}

  PlainGraph write() && {
    FlowGraph& graph = result_.graph;
    graph.nodes = mapped(code_.nodes, &Code::Place::name);
    graph.exits = code_.exits;
    graph.isTotal = cost_.kind != CostModel::Kind::ticks && cost_.kind != CostModel::Kind::variable;
    for (const Variable& variable : code_.variables) {
      const Var own = out_.newVariable(variable.name, variable.type);
      if (variable.isGlobal || variable.isInput)
        graph.globals.push_back(own);
      if (variable.isLimit)
        result_.limits.insert(own);
    }
    for (const std::optional<Var>& parameter : code_.parameters)
      if (parameter)
        graph.parameters.push_back(*parameter);
    std::set<Node> sources;
    for (const Instruction& instruction : code_.instructions) {
      if (!sources.insert(instruction.source).second || instruction.isLoose)
        result_.looseNodes.insert(instruction.source);
      if (instruction.isLoose)
        result_.blockedNodes.insert(instruction.source);
      out_.at = instruction.source;
      out_.line = instruction.line;
      if (instruction.kind == Kind::branch)
        branch(instruction);
      else
        emit(actionOf(instruction), instruction.target);
    }
    return std::move(result_);
  }

private:
  /// A negative cost counts as 0. That is settled here, before actions are fused and their costs added.
  void emit(Action action, Node target) {
    const Polynomial cost = action.cost;
    const bool mayBeNegative = !result_.graph.isTotal && any(cost.terms(), [&](const auto& term) {
      return term.second < 0 ||
             any(term.first, [&](const auto& power) { return !result_.types[power.first].isUnsigned; });
    });
    result_.mayGiveBack = result_.mayGiveBack || mayBeNegative;
    if (mayBeNegative && !givesBack_) {
      const Node start = out_.at;
      Action paid = action;
      paid.guard.push_back({cost});
      if (!cost.isConstant())
        out_.emit(std::move(paid), target);
      out_.at = start;
      action.guard.push_back(Constraint::positive(-std::exchange(action.cost, 0)));
    }
    out_.emit(std::move(action), target);
  }

  [[nodiscard]] bool isCounted(Var variable) const {
    const Variable& own = code_.variables[variable];
    return cost_.kind == CostModel::Kind::variable && !own.key.empty() && own.name == cost_.variable;
  }

  Assignments assignmentsOf(const Instruction& instruction) {
    Assignments assignments;
    for (std::size_t i = 0; i < instruction.variables.size(); ++i)
      assignments[instruction.variables[i]] = out_.exact(instruction.values[i]);
    return assignments;
  }

  Action withAnyCost(Action action) {
    action.chosen.push_back(out_.newVariable("_any", anyNumber));
    action.cost = Polynomial::variable(action.chosen.back());
    return action;
  }

  Action actionOf(const Instruction& instruction) {
    const std::vector<Var>& variables = instruction.variables;
    const bool countsSteps = cost_.kind == CostModel::Kind::steps || cost_.kind == CostModel::Kind::work;
    switch (instruction.kind) {
    case Kind::assign:
    case Kind::initialise: {
      Action action{.assignments = assignmentsOf(instruction)};
      for (const Var variable : variables)
        if (instruction.kind == Kind::assign && isCounted(variable))
          action.cost += action.assignments[variable] - Polynomial::variable(variable);
      return action;
    }
    case Kind::forget:
      if (any(variables, [&](Var variable) { return isCounted(variable); }))
        return withAnyCost({.chosen = variables});
      return {.chosen = variables};
    case Kind::declare:
      return {.chosen = variables};
    case Kind::enter:
      return {.chosen = mapped(instruction.results, [](const auto& result) { return result.second; }),
              .call = {{instruction.otherwise.value_or(0), assignmentsOf(instruction)}},
              .results = code_.exits.empty() ? decltype(instruction.results)() : instruction.results};
    case Kind::countIteration:
      if (instruction.line != 0)
        result_.loopLines.insert(instruction.line);
      return {.cost = countsSteps || (cost_.kind == CostModel::Kind::loop && cost_.line == instruction.line) ? 1 : 0};
    case Kind::countCall:
      return {.cost = countsSteps ? 1 : 0};
    case Kind::countWork:
      if (cost_.kind == CostModel::Kind::loop)
        return {};
      return {.cost = instruction.work.composed(
                  mapped(instruction.values, [&](const Value& value) { return out_.exact(value); }))};
    case Kind::countTicks:
      return instruction.values[0].isInteger() ? Action{.cost = out_.exact(instruction.values[0])} : withAnyCost({});
    case Kind::fail: {
      const Node failure = result_.graph.failures.emplace_back(out_.newNode());
      result_.graph.nodes[failure] = "assertion_fails_" + std::to_string(instruction.line);
      out_.emit({}, failure);
      out_.at = instruction.source;
      return {};
    }
    default:
      return {};
    }
  }

  void branch(const Instruction& instruction) {
    const Node ifTrue = instruction.target;
    const Node ifFalse = instruction.otherwise.value_or(ifTrue);
    const std::string& relation = instruction.name;
    std::vector<std::pair<Constraint, Node>> cases{{{}, ifTrue}, {{}, ifFalse}};
    if (all(instruction.values, &Value::isInteger)) {
      const Polynomial left = out_.exact(instruction.values[0]);
      const Polynomial difference = left - out_.exact(instruction.values[1]);
      const Node ifEqual = relation == "==" ? ifTrue : ifFalse;
      const Node ifDifferent = relation == "==" ? ifFalse : ifTrue;
      const Polynomial slack = (relation[0] == '>' ? difference : -difference) - (relation.size() == 1 ? 1 : 0);
      if (relation == "==" || relation == "!=")
        cases = {{{difference, true}, ifEqual}, {{difference - 1}, ifDifferent}, {{-difference - 1}, ifDifferent}};
      else
        cases = {{{slack}, ifTrue}, {{-slack - 1}, ifFalse}};
    }
    const Node start = out_.at;
    if (!all(instruction.values, &Value::isInteger))
      result_.looseNodes.insert(start);
    for (const auto& [constraint, target] : cases) {
      out_.at = start;
      if (!Guard({constraint}).isFalse())
        out_.emit({.guard = {constraint}}, target);
    }
  }

  const Code& code_;
  const CostModel& cost_;
  bool givesBack_;
  PlainGraph result_;
  Numbers out_;
};

} // namespace

PlainGraph plainGraphOf(const Code& code, const CostModel& cost, bool givesBack) {
  return Actions(code, cost, givesBack).write();
}

} // namespace phasebound::frontend::c
