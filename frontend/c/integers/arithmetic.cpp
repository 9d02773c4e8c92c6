#include "frontend/c/integers/arithmetic.hpp"

#include "frontend/c/integers/numbers.hpp"

namespace phasebound::frontend::c {
namespace {

/// For what is only compared or counted, and has no type of C.
constexpr IntegerType anyNumber{.bits = 128};

class Actions {
public:
  Actions(const Code& code, const CostModel& cost, bool isFirstTranslation)
      : code_(code), cost_(cost), givesBack_(isFirstTranslation), out_(result_, isFirstTranslation) {
    out_.tellsCountsApart = cost.countsHeap();
  }

  PlainGraph write() && {
    FlowGraph& graph = result_.graph;
    graph.nodes = mapped(code_.nodes, &Code::Place::name);
    graph.exits = code_.exits;
    result_.loops = mapped(code_.loops, [](const Symbol& symbol) { return LoopMarks{symbol}; });
    result_.recursions = code_.recursions;
    graph.isTotal = cost_.countsSteps() || cost_.kind == CostModel::Kind::loop;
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
      if (const auto* test = instruction.as<op::Branch>())
        branch(*test, instruction.target);
      else
        emit(std::visit([&](const auto& own) { return actionOf(own); }, instruction.operation), instruction.target);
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

  Assignments assignmentsOf(const std::vector<Var>& variables, const std::vector<Value>& values) {
    Assignments assignments;
    for (std::size_t i = 0; i < variables.size(); ++i)
      assignments[variables[i]] = out_.exact(values[i]);
    return assignments;
  }

  Action withAnyCost(Action action) {
    action.chosen.push_back(out_.newVariable("_any", anyNumber));
    action.cost = Polynomial::variable(action.chosen.back());
    return action;
  }

  Action actionOf(const op::Assign& assign) {
    Action action{.assignments = assignmentsOf(assign.variables, assign.values)};
    for (const Var variable : assign.variables)
      if (isCounted(variable))
        action.cost += action.assignments[variable] - Polynomial::variable(variable);
    return action;
  }

  Action actionOf(const op::Forget& forget) {
    Action action{.chosen = forget.variables};
    if (forget.isPaid && !givesBack_)
      return action;
    return any(forget.variables, [&](Var variable) { return isCounted(variable); }) ? withAnyCost(action) : action;
  }

  Action actionOf(const op::Enter& enter) {
    return {.chosen = mapped(enter.results, [](const auto& result) { return result.second; }),
            .call = {{enter.procedure, assignmentsOf(enter.variables, enter.values)}},
            .results = code_.exits.empty() ? decltype(enter.results)() : enter.results};
  }

  /// Of the action that is being made, once its values have been worked out.
  [[nodiscard]] std::size_t position() const { return result_.graph.actions.size(); }

  Action actionOf(const op::ReachLoops& reach) {
    for (const std::size_t loop : reach.loops)
      result_.loops[loop].reaches.push_back(position());
    return {};
  }

  Action actionOf(const op::LimitCalls& calls) {
    const Polynomial limit = out_.exact(Value::greater(calls.limit, Value::of(0)).fitting(lengthType));
    const Var kept = out_.newVariable("_limit", lengthType);
    out_.emit({.assignments = {{kept, limit}}}, out_.newNode());
    result_.callLimits[position()] = calls.symbol;
    return {.cost = Polynomial::variable(kept)};
  }

  Action actionOf(const op::CountIteration& count) {
    result_.loops[count.loop].iterations.push_back(position());
    if (out_.line != 0)
      result_.loopLines.insert(out_.line);
    return {.cost = cost_.countsSteps() || (cost_.kind == CostModel::Kind::loop && cost_.line == out_.line) ? 1 : 0};
  }

  Action actionOf(const op::CountWork& count) {
    if (cost_.kind == CostModel::Kind::loop)
      return {};
    std::vector<Polynomial> values = mapped(count.values, [&](const Value& value) { return out_.exact(value); });
    result_.charges[position()] = {count.work, values, count.symbols, count.whole, count.needsApart};
    values.resize(values.size() + count.symbols.size(), 1);
    return {.cost = count.work.composed(values)};
  }

  Action actionOf(const op::CountTicks& count) {
    return count.amount.isInteger() ? Action{.cost = out_.exact(count.amount)} : withAnyCost({});
  }

  Action actionOf(const op::Fail& /*fail*/) {
    const Node start = out_.at;
    const Node failure = result_.graph.failures.emplace_back(out_.newNode());
    result_.graph.nodes[failure] = "assertion_fails_" + std::to_string(out_.line);
    out_.emit({}, failure);
    out_.at = start;
    return {};
  }

  Action actionOf(const op::Initialise& start) { return {.assignments = assignmentsOf(start.variables, start.values)}; }
  static Action actionOf(const op::Declare& declare) { return {.chosen = declare.variables}; }

  Action actionOf(const op::CountCall& count) {
    if (count.loop)
      result_.loops[*count.loop].iterations.push_back(position());
    return {.cost = cost_.countsSteps() ? 1 : 0};
  }
  /// The others are jumps by now.
  static Action actionOf(const auto& /*other*/) { return {}; }

  void branch(const op::Branch& test, Node ifTrue) {
    const Node ifFalse = test.otherwise;
    const std::string& relation = test.relation;
    const bool isFollowed = test.left.isInteger() && test.right.isInteger();
    std::vector<std::pair<Constraint, Node>> cases{{{}, ifTrue}, {{}, ifFalse}};
    if (isFollowed) {
      const Polynomial left = out_.exact(test.left);
      const Polynomial difference = left - out_.exact(test.right);
      const Node ifEqual = relation == "==" ? ifTrue : ifFalse;
      const Node ifDifferent = relation == "==" ? ifFalse : ifTrue;
      const Polynomial slack = (relation[0] == '>' ? difference : -difference) - (relation.size() == 1 ? 1 : 0);
      if (test.isEquality())
        cases = {{{difference, true}, ifEqual}, {{difference - 1}, ifDifferent}, {{-difference - 1}, ifDifferent}};
      else
        cases = {{{slack}, ifTrue}, {{-slack - 1}, ifFalse}};
    }
    const Node start = out_.at;
    if (!isFollowed)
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

PlainGraph plainGraphOf(const Code& code, const CostModel& cost, bool isFirstTranslation) {
  return Actions(code, cost, isFirstTranslation).write();
}

} // namespace phasebound::frontend::c
