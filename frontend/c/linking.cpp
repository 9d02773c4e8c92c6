#include "frontend/c/linking.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/lowering/allocators.hpp"
#include "frontend/c/lowering/lowering.hpp"
#include "frontend/c/lowering/opaque.hpp"
#include "frontend/c/tree/side_effects.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t mostInstructionsForInlining = 20'000;
constexpr std::size_t deepestCopy = 50;

/// Without a prototype, an argument is only promoted. The callee narrows it, and would read past a shorter one.
Value passed(const Value& argument, const Variable& receiver) {
  if (receiver.pointee)
    return argument.as(*receiver.pointee);
  const IntegerType& type = receiver.type;
  const bool fits = argument.type == type || (argument.type.bits >= type.bits && !type.mayBeBoolean);
  return fits ? argument.as(type) : Value{.type = type};
}

class Linker {
public:
  Linker(const Unit& unit, const CostModel& cost, const Knowledge& knowledge, const Callees& callees)
      : unit_(unit), options_{knowledge,
                              cost.kind == CostModel::Kind::ticks,
                              cost.kind == CostModel::Kind::work,
                              false,
                              callees.areForParts,
                              cost,
                              callees.keepChecks},
        callees_(callees), loopsMayHide_(cost.kind != CostModel::Kind::steps && !options_.countsWork) {}

  /// See LoweringOptions::globals.
  Code link(const std::string& function, std::optional<std::set<std::string>> globals = std::nullopt) && {
    whole_.callers.clear();
    const bool runsOthers = function == "main" && !(unit_.constructors().empty() && unit_.destructors().empty());
    loopsMayHide_ = loopsMayHide_ ||
                    (runsOthers || options_.knowledge.isFirstTranslation ? unit_.hasAssertions()
                                                                         : unit_.sideEffects().of(function).mayAssert);
    LoweringOptions options = options_;
    options.isEntry = true;
    options.globals = std::move(globals);
    const Code entry = lowered(unit_, function, options);
    whole_.file = entry.file;
    const Instance root = instanceOf(entry, std::nullopt, 0);
    whole_.parameters = entry.parameters;
    whole_.result = entry.result;
    whole_.exit = entry.exit;
    whole_.startsProgram = entry.startsProgram;
    write(root, std::nullopt, 0);
    while (!unwritten_.empty()) {
      const Instance* procedure = unwritten_.back();
      unwritten_.pop_back();
      isInProcedure_ = true;
      write(*procedure, std::nullopt, 0);
    }
    completeGlobals();
    completeStores();
    // Another operand may come before a call that never returns.
    if (hasUnorderedCall_ && (loopsMayHide_ || proceduresMayStop_))
      whole_.exits.clear();
    return std::move(whole_);
  }

private:
  struct Instance {
    const Code* code = nullptr;
    std::vector<Var> variables;
    Node entry = 0;
    std::size_t frame = 0;
    /// Of the call. It stands for the lines of a header.
    std::size_t line = 0;
    std::vector<std::size_t> objects;
    /// The innermost operand of the call, and the first numbers of its own operands and groups.
    std::optional<std::size_t> enclosing;
    std::size_t operands = 0;
    std::size_t groups = 0;
    std::size_t loops = 0;
    /// Whether a cost that the user has stated covers it.
    bool isPaid = false;
  };

  /// A pointer may lead to a global variable, and its initialiser to others.
  void completeGlobals() {
    for (std::size_t i = 0; i < whole_.objects.size(); ++i) {
      const Global* global =
          whole_.objects[i].kind == Object::Kind::global ? unit_.global(whole_.objects[i].key) : nullptr;
      if (global == nullptr || global->initialiser == nullptr || global->integer ||
          !(whole_.startsProgram || global->isConst || (global->isOnlyRead && !global->isExternal)))
        continue;
      const Code code = loweredInitialiser(unit_, whole_.objects[i].key, options_);
      const Instance instance = instanceOf(code, 0, 0);
      for (const Instruction& instruction : code.instructions)
        whole_.prelude.push_back(placed(instruction, instance));
    }
    for (const auto& [key, variable] : globals_)
      if (objects_.try_emplace(key, whole_.objects.size()).second)
        whole_.objects.push_back({.kind = Object::Kind::global,
                                  .name = unit_.global(key)->name,
                                  .key = key,
                                  .size = unit_.global(key)->declaration->facts.size,
                                  .variable = variable});
  }

  /// The stores that summaries have left out, now that all variables are known.
  void completeStores() {
    for (const auto& [index, function] : unlistedStores_) {
      whole_.writesLike.insert(function);
      spend(globals_.size());
      for (const Var global : globalsWrittenBy(function))
        whole_.instructions[index].addVariable(global);
    }
  }

  [[nodiscard]] std::vector<Var> globalsWrittenBy(const std::string& function) const {
    const SideEffectTable& table = unit_.sideEffects();
    std::vector<Var> written;
    for (const auto& [key, variable] : globals_)
      if (table.has(table.of(function).written, key))
        written.push_back(variable);
    return written;
  }

  [[nodiscard]] std::size_t lineOf(std::size_t line, const Instance& instance) const {
    return line == 0 || instance.code->file != whole_.file ? instance.line : line;
  }

  const Code& codeOf(const std::string& function) {
    if (!functions_.contains(function))
      functions_[function] = lowered(unit_, function, options_);
    return functions_[function];
  }

  Instance instanceOf(const Code& code, std::optional<std::size_t> caller, std::size_t line,
                      std::optional<std::size_t> enclosing = std::nullopt) {
    Instance instance{.code = &code,
                      .entry = whole_.nodes.size(),
                      .frame = whole_.callers.size(),
                      .line = line,
                      .enclosing = enclosing,
                      .operands = whole_.operands.size(),
                      .groups = whole_.groupCount,
                      .loops = whole_.loops.size()};
    append(whole_.loops, code.loops);
    whole_.needsChecks = whole_.needsChecks || code.needsChecks;
    whole_.callers.push_back(caller);
    for (Variable variable : code.variables) {
      const Var next = whole_.variables.size();
      instance.variables.push_back(variable.isGlobal ? globals_.try_emplace(variable.key, next).first->second : next);
      variable.frame = instance.frame;
      if (instance.variables.back() == next)
        whole_.variables.push_back(std::move(variable));
    }
    for (Object object : code.objects) {
      const std::size_t next = whole_.objects.size();
      instance.objects.push_back(
          object.kind == Object::Kind::global ? objects_.try_emplace(object.key, next).first->second : next);
      object.frame = instance.frame;
      if (object.variable)
        object.variable = instance.variables[*object.variable];
      if (instance.objects.back() == next)
        whole_.objects.push_back(std::move(object));
    }
    whole_.groupCount += code.groupCount;
    for (const Operand& operand : code.operands)
      whole_.operands.push_back({operand.group + instance.groups, instance.frame,
                                 operand.enclosing ? *operand.enclosing + instance.operands : enclosing});
    whole_.uncounted.insert(code.uncounted.begin(), code.uncounted.end());
    whole_.maySetErrno = whole_.maySetErrno || code.maySetErrno;
    for (const Code::Place& node : code.nodes)
      newNode(node.name, lineOf(node.line, instance), node.isOwn);
    for (const Remark& obstacle : code.obstacles)
      whole_.obstacles.push_back({lineOf(obstacle.line, instance), obstacle.text});
    whole_.assumptions.insert(code.assumptions.begin(), code.assumptions.end());
    return instance;
  }

  Node newNode(const std::string& name, std::size_t line, bool isOwnName = false) {
    whole_.nodes.push_back({isOwnName ? name : name + "_" + std::to_string(line), line});
    return whole_.nodes.size() - 1;
  }

  /// Adds `operation` in the line and the frame of `original`.
  void add(Operation operation, Node source, Node target, const Instruction& original) {
    whole_.instructions.push_back(
        {std::move(operation), source, target, original.line, original.frame, original.operand});
  }

  [[nodiscard]] Instruction placed(Instruction instruction, const Instance& instance) const {
    spend(20 + instruction.variables().size());
    for (Var& variable : instruction.variables())
      variable = instance.variables[variable];
    for (Value* value : instruction.values())
      value->forEach([&](Value& part) {
        if (part.kind == Value::Kind::variable)
          part.variable = instance.variables[part.variable];
        if (part.kind == Value::Kind::address)
          part.variable = instance.objects[part.variable];
        part.line = instance.code->file == whole_.file ? part.line : 0;
      });
    instruction.source += instance.entry;
    for (Node* node : instruction.nodesAhead())
      *node += instance.entry;
    instruction.line = lineOf(instruction.line, instance);
    instruction.operand = instruction.operand ? *instruction.operand + instance.operands : instance.enclosing;
    if (auto* join = instruction.as<op::Join>())
      join->group += instance.groups;
    if (auto* reach = instruction.as<op::ReachLoops>())
      for (std::size_t& loop : reach->loops)
        loop += instance.loops;
    if (auto* iteration = instruction.as<op::CountIteration>())
      iteration->loop += instance.loops;
    if (auto* call = instruction.as<op::CountCall>(); call != nullptr && call->loop)
      *call->loop += instance.loops;
    if (instance.isPaid && instruction.is<op::CountIteration, op::CountCall, op::CountWork, op::Request, op::Release>())
      instruction = {.source = instruction.source,
                     .target = instruction.target,
                     .line = instruction.line,
                     .operand = instruction.operand,
                     .isLoose = instruction.isLoose,
                     .checks = instruction.checks};
    instruction.frame = instance.frame;
    return instruction;
  }

  void write(const Instance& instance, std::optional<Node> callersEscape, std::size_t depth) {
    for (const Instruction& original : instance.code->instructions) {
      Instruction instruction = placed(original, instance);
      const auto escape = callees_.allReturn ? std::nullopt : instruction.bypass ? instruction.bypass : callersEscape;
      if (escape && (instruction.is<op::Stop>() || (instruction.is<op::CountIteration>() && loopsMayHide_)))
        add({}, instruction.source, *escape, instruction);
      // What it gives back may come only after the other operands have spent it.
      if (escape && instruction.is<op::CountTicks>())
        add({}, instruction.source, instruction.target, instruction);
      proceduresMayStop_ = proceduresMayStop_ || (isInProcedure_ && instruction.is<op::Stop>());
      if (instruction.is<op::Call>() && !instruction.checks.empty()) {
        const Node source = std::exchange(instruction.source, newNode("line", instruction.line));
        add({}, source, instruction.source, instruction);
        whole_.instructions.back().checks = std::exchange(instruction.checks, {});
      }
      if (instruction.is<op::Call>())
        call(instruction, escape, depth, instance.isPaid);
      else if (!instruction.is<op::Stop>())
        whole_.instructions.push_back(std::move(instruction));
    }
  }

  /// Goes from the call's source to `target`. A pointer that no parameter takes escapes.
  void bind(Operation operation, const Instruction& call, const Instance& callee, Node target) {
    const std::vector<std::optional<Var>>& parameters = callee.code->parameters;
    const std::vector<Value>& arguments = call.as<op::Call>()->values;
    Instruction start{std::move(operation)};
    op::Escape rest;
    for (std::size_t i = 0; i < std::max(parameters.size(), arguments.size()); ++i) {
      const Value argument = i < arguments.size() ? arguments[i] : Value();
      const auto parameter = i < parameters.size() ? parameters[i] : std::nullopt;
      if (parameter)
        start.addVariable(callee.variables[*parameter], passed(argument, callee.code->variables[*parameter]));
      if (argument.isPointer() && !(parameter && callee.code->variables[*parameter].pointee))
        rest.values.push_back(argument);
    }
    Node source = call.source;
    if (!rest.values.empty())
      add(std::move(rest), call.source, source = newNode("line", call.line), call);
    add(std::move(start.operation), source, target, call);
  }

  [[nodiscard]] Value read(Var variable) const {
    const Variable& own = whole_.variables[variable];
    return {.kind = Value::Kind::variable, .type = own.type, .variable = variable, .pointee = own.pointee};
  }

  /// What gives the call its result, which is in `result` if the callee has one.
  [[nodiscard]] Operation returning(const Instruction& call, std::optional<Var> result) const {
    if (call.variables().empty())
      return {};
    const Var own = call.variables()[0];
    const Variable& receiver = whole_.variables[own];
    if (result && whole_.variables[*result].pointee && !receiver.pointee)
      return op::Escape{{read(*result)}};
    if (!result && !receiver.pointee)
      return op::Declare{{own}};
    return op::Initialise{{own}, {passed(result ? read(*result) : Value(), receiver)}};
  }

  void call(const Instruction& call, std::optional<Node> escape, std::size_t depth, bool isPaid) {
    const std::string& name = call.as<op::Call>()->function;
    const std::map<std::string, Code>& summaries = *options_.knowledge.summaries;
    const auto summary = callees_.inlined.contains(name) ? summaries.end() : summaries.find(name);
    const auto stated = options_.knowledge.contracts.find(name);
    isPaid = isPaid || (options_.countsWork && stated != options_.knowledge.contracts.end() && stated->second.cost) ||
             (options_.cost.countsHeap() && allocatorNamed(name, options_.knowledge) != nullptr);
    const bool runsOnItsOwn =
        unit_.isRecursive(name) || whole_.instructions.size() > mostInstructionsForInlining || depth > deepestCopy;
    const Code* body = summary != summaries.end() ? &summary->second : nullptr;
    const auto hasObstacle = [&] { return (isPaid || callees_.areForParts) && !codeOf(name).obstacles.empty(); };
    if (callees_.opaque.contains(name) || (body == nullptr && ((isPaid && runsOnItsOwn) || hasObstacle()))) {
      if (!opaque_.contains(name))
        opaque_[name] = opaqueBody(unit_, name, options_.knowledge);
      body = &opaque_[name];
    } else if (body != nullptr) {
      whole_.summarised.insert(name);
    } else if (runsOnItsOwn) {
      hasUnorderedCall_ = hasUnorderedCall_ || escape;
      enter(name, call);
      return;
    }
    // The function may end the run, and another operand may have come before it.
    if (body != nullptr && escape && unit_.sideEffects().of(name).mayEndTheRun)
      add({}, call.source, *escape, call);
    Instance callee = instanceOf(body != nullptr ? *body : codeOf(name), call.frame, call.line, call.operand);
    callee.isPaid = isPaid;
    bind(op::Initialise{.startsCall = true}, call, callee, callee.entry);
    write(callee, escape, depth + 1);
    Node exit = callee.entry + callee.code->exit;
    for (const std::string& function : callee.code->writesLike) {
      unlistedStores_.emplace_back(whole_.instructions.size(), function);
      const Node before = std::exchange(exit, newNode("line", call.line));
      add(op::Forget{.by = name}, before, exit, call);
    }
    const auto result = callee.code->result;
    add(returning(call, result ? std::optional(callee.variables[*result]) : std::nullopt), exit, call.target, call);
  }

  void enter(const std::string& name, const Instruction& call) {
    if (!procedures_.contains(name)) {
      const Instance& procedure = procedures_[name] = instanceOf(codeOf(name), std::nullopt, call.line);
      whole_.nodes[procedure.entry].name = name;
      const Syntax& definition = *unit_.function(name);
      whole_.recursions[procedure.entry] =
          options_.knowledge.symbolFor(Symbol::Kind::recursion, definition, definition.line);
      unwritten_.push_back(&procedure);
      whole_.exits[procedure.entry] = procedure.entry + procedure.code->exit;
      whole_.procedures[procedure.frame] = {procedure.entry, procedure.entry + procedure.code->exit};
      writtenGlobals_[name] = globalsWrittenBy(name);
    }
    const Instance& procedure = procedures_.at(name);
    op::Enter start{procedure.entry};
    op::Forget lost{.procedure = procedure.entry};
    op::Initialise globals;
    const auto receive = [&](Var own) {
      const Var received = whole_.variables.size();
      whole_.variables.push_back({.name = "_returned",
                                  .type = whole_.variables[own].type,
                                  .frame = call.frame,
                                  .pointee = whole_.variables[own].pointee});
      start.results.emplace_back(own, received);
      if (whole_.variables[own].pointee)
        lost.variables.push_back(received);
      return received;
    };
    for (const Var global : writtenGlobals_[name]) {
      globals.variables.push_back(global);
      globals.values.push_back(read(receive(global)));
    }
    // It may not be used, but each call has all results.
    const auto result = procedure.code->result;
    Operation back = returning(call, result ? std::optional(receive(procedure.variables[*result])) : std::nullopt);
    const std::array nodes{newNode("line", call.line), newNode("line", call.line), newNode("line", call.line)};
    bind(std::move(start), call, procedure, nodes[0]);
    add(std::move(lost), nodes[0], nodes[1], call);
    add(std::move(globals), nodes[1], nodes[2], call);
    add(std::move(back), nodes[2], call.target, call);
  }

  const Unit& unit_;
  LoweringOptions options_;
  const Callees& callees_;
  /// Whether an operand's endless loop could hide what a later operand costs or asserts.
  bool loopsMayHide_;
  Code whole_;
  std::map<std::string, Code> functions_;
  std::map<std::string, Code> opaque_;
  std::map<std::string, Var> globals_;
  std::map<std::string, std::size_t> objects_;
  std::map<std::string, Instance> procedures_;
  std::vector<const Instance*> unwritten_;
  std::map<std::string, std::vector<Var>> writtenGlobals_;
  /// Each Forget that stands for the stores of a function, by its position. See Code::writesLike.
  std::vector<std::pair<std::size_t, std::string>> unlistedStores_;
  bool isInProcedure_ = false;
  bool proceduresMayStop_ = false;
  bool hasUnorderedCall_ = false;
};

} // namespace

Code linked(const Unit& unit, const std::string& function, const CostModel& cost, const Knowledge& knowledge,
            const Callees& callees) {
  const auto linker = [&] { return Linker(unit, cost, knowledge, callees); };
  // The entry declares the global variables. Of many, those that only summarised callees name are left out.
  if (function != "main" && unit.sideEffects().of(function).touched.size() > mostGlobalsListed)
    if (const Code trial = linker().link(function, std::set<std::string>()); !trial.summarised.empty()) {
      std::set<std::string> named;
      for (const Variable& variable : trial.variables)
        if (variable.isGlobal)
          named.insert(variable.key);
      return linker().link(function, std::move(named));
    }
  return linker().link(function);
}

} // namespace phasebound::frontend::c
