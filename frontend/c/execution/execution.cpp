#include "frontend/c/execution/execution.hpp"

#include "core/support/stages.hpp"
#include "frontend/c/execution/frame.hpp"

#include <bit>

namespace phasebound::frontend::c {
namespace execution {
namespace {

constexpr std::size_t deepestCall = 200;
/// Of a loop that some runs have left while others go on. With more, only a type would end it.
constexpr std::size_t mostOpenIterations = 300;
constexpr std::size_t mostOpenIterationsInProgram = 70'000;
constexpr Wide greatestWork = Wide{1} << 28;

std::string_view negated(std::string_view relation) {
  return relation == "<"    ? ">="
         : relation == "<=" ? ">"
         : relation == ">"  ? "<="
         : relation == ">=" ? "<"
         : relation == "==" ? "!="
                            : "==";
}

std::string_view mirrored(std::string_view relation) {
  return relation == "<" ? ">" : relation == "<=" ? ">=" : relation == ">" ? "<" : relation == ">=" ? "<=" : relation;
}

/// What all calls share.
struct Machine {
  LoadedProgram& program;
  Execution result;
  /// Of the runs that have ended.
  Wide highestCost = 0;
  std::size_t depth = 0;
  std::set<const Function*> entered;
  /// Whether it has stood for more than one run.
  bool hasParted = false;
  /// See deadEndsOfAllRuns.
  std::set<std::string> deadEnds;
};

class Activation {
public:
  Activation(Machine& machine, const Function& function)
      : machine_(machine), objects_(machine.program.objects), function_(function), code_(function.code),
        frame_(function, objects_), iterations_(function.loops.size()), operands_(code_.operands.size()) {
    if (machine.entered.insert(&function).second) {
      machine.result.assumptions.insert(code_.assumptions.begin(), code_.assumptions.end());
      machine.result.uncounted.insert(code_.uncounted.begin(), code_.uncounted.end());
    }
  }

  /// The runs that return.
  std::optional<State> run(State start) {
    std::optional<State> returned;
    pending_.emplace(0, std::move(start));
    while (!pending_.empty()) {
      auto next = pending_.extract(pending_.begin());
      State& state = next.mapped();
      // It goes on by itself for as long as no other waits before it.
      std::optional<std::size_t> at = next.key();
      while (at && (pending_.empty() || *at < pending_.begin()->first) && !isExit(*at))
        at = step(*at, state);
      if (at && isExit(*at) && returned)
        frame_.merge(*returned, state);
      else if (at && isExit(*at))
        returned = std::move(state);
      else if (at)
        wait(*at, std::move(state));
    }
    return returned;
  }

  Frame& frame() { return frame_; }

private:
  struct Iterations {
    std::size_t all = 0;
    std::size_t open = 0;
    bool wasLeft = false;
    std::optional<State> last;
  };

  /// The code of an initialiser has no exit of its own, and `main` goes on to the destructors.
  [[nodiscard]] bool isExit(std::size_t position) const {
    return function_.positions[position].instructions.empty() &&
           (code_.exit == 0 || position == function_.positionOf[code_.exit]);
  }
  [[nodiscard]] bool waitsAt(std::size_t position) const {
    const auto& loop = function_.positions[position].loop;
    return loop && function_.loops[*loop].wait == position;
  }

  void wait(std::size_t position, State state) {
    if (const auto found = pending_.find(position); found != pending_.end())
      frame_.merge(found->second, state);
    else
      pending_.emplace(position, std::move(state));
  }

  std::size_t moveTo(Node node, std::size_t from) {
    const std::size_t to = function_.positionOf[node];
    for (auto loop = function_.positions[from].loop; loop; loop = function_.loops[*loop].enclosing) {
      if (to == function_.loops[*loop].head)
        return function_.loops[*loop].wait;
      if (to > function_.loops[*loop].head && to < function_.loops[*loop].wait)
        break;
      iterations_[*loop].wasLeft = true;
    }
    if (const auto& loop = function_.positions[to].loop; loop && function_.loops[*loop].head == to)
      iterations_[*loop] = {};
    return to;
  }

  std::size_t nextIteration(std::size_t loop, const State& state) {
    Iterations& iterations = iterations_[loop];
    iterations.open += std::exchange(iterations.wasLeft, false) ? 1U : 0U;
    const bool repeats = iterations.last && iterations.last->hasSameValues(state);
    if (repeats || iterations.open >
                       (machine_.program.start->code.startsProgram ? mostOpenIterationsInProgram : mostOpenIterations))
      throw Lost();
    constexpr std::size_t firstLook = 32;
    iterations.last =
        std::has_single_bit(++iterations.all) && iterations.all >= firstLook ? std::optional(state) : std::nullopt;
    return function_.loops[loop].head;
  }

  /// Where `state` goes on, if anywhere. Runs that part from it wait elsewhere.
  std::optional<std::size_t> step(std::size_t at, State& state) {
    spend(1);
    const Routine::Position& position = function_.positions[at];
    if (waitsAt(at))
      return nextIteration(position.loop.value_or(0), state);
    if (position.instructions.empty())
      return end(state);
    for (std::size_t i = 1; i < position.instructions.size(); ++i) {
      machine_.hasParted = true;
      State other = state;
      if (const auto target = take(code_.instructions[position.instructions[i]], at, other))
        wait(*target, std::move(other));
    }
    return take(code_.instructions[position.instructions[0]], at, state);
  }

  std::nullopt_t end(const State& state) {
    machine_.highestCost = std::max(machine_.highestCost, state.cost);
    return std::nullopt;
  }

  std::optional<std::size_t> take(const Instruction& instruction, std::size_t at, State& state) {
    const std::size_t watching = objects_.watchers.size();
    for (auto operand = instruction.operand; operand; operand = code_.operands[*operand].enclosing) {
      operands_[*operand].byObject.resize(objects_.count());
      objects_.watchers.push_back(&operands_[*operand]);
    }
    std::optional<Node> target = instruction.target;
    if (const auto* test = instruction.as<op::Branch>())
      target = branch(*test, instruction.target, at, state);
    else if (!perform(instruction, state))
      target.reset();
    objects_.watchers.resize(watching);
    return target ? std::optional(moveTo(*target, at)) : std::nullopt;
  }

  Node branch(const op::Branch& test, Node target, std::size_t at, State& state) {
    const Datum left = frame_.valueOf(test.left, state);
    const Datum right = frame_.valueOf(test.right, state);
    const auto allows = [&](std::string_view relation) {
      return narrowed(left, relation, right) && narrowed(right, mirrored(relation), left);
    };
    const auto narrow = [&](std::string_view relation, State& each) {
      frame_.narrow(test.left, left, narrowed(left, relation, right).value_or(left), each);
      frame_.narrow(test.right, right, narrowed(right, mirrored(relation), left).value_or(right), each);
    };
    const Node otherwise = test.otherwise;
    if (!allows(test.relation)) {
      const auto loop = function_.positions[at].loop;
      if (loop && iterations_[*loop].open == 0 && !iterations_[*loop].wasLeft && code_.nodes[otherwise].isOwn &&
          function_.positions[function_.positionOf[otherwise]].instructions.empty())
        machine_.deadEnds.insert(code_.nodes[otherwise].name);
      return otherwise;
    }
    if (allows(negated(test.relation))) {
      machine_.hasParted = true;
      spend(4);
      State other = state;
      narrow(negated(test.relation), other);
      wait(moveTo(otherwise, at), std::move(other));
      narrow(test.relation, state);
    }
    return target;
  }

  /// False if no run goes on.
  bool perform(const Instruction& instruction, State& state) {
    const auto value = [&](const Value& each) { return frame_.valueOf(each, state); };
    if (instruction.is<op::Assign, op::Initialise>()) {
      frame_.write(instruction.variables()[0], value(instruction.assigned()[0]), state);
    } else if (instruction.is<op::Forget, op::Declare>()) {
      if (const auto* forget = instruction.as<op::Forget>())
        closeGroup(forget->group, state);
      for (const Var variable : instruction.variables())
        frame_.write(variable, {}, state);
    } else if (const auto* put = instruction.as<op::Store>(); put != nullptr && !put->isOptional) {
      store(put->place, value(put->value), state);
    } else if (const auto* fill = instruction.as<op::Fill>()) {
      objects_.put(state.store, value(fill->start), value(fill->count),
                   fill->byte && value(*fill->byte).isZero() ? Datum::exactly(0) : Datum());
    } else if (const auto* create = instruction.as<op::Create>()) {
      objects_.put(state.store, value(create->start), {}, {});
    } else if (const auto* escape = instruction.as<op::Escape>()) {
      for (const Value& each : escape->values)
        objects_.escape(value(each));
    } else if (const auto* overwrite = instruction.as<op::Overwrite>()) {
      objects_.overwrite(state.store, !overwrite->isByLibrary);
    } else if (const auto* called = instruction.as<op::Call>()) {
      return call(*called, state);
    } else if (instruction.is<op::CountIteration, op::CountCall>()) {
      if (instruction.is<op::CountIteration>() && instruction.line != 0 &&
          code_.file == machine_.program.start->code.file)
        ++machine_.result.iterations[instruction.line];
      ++state.cost;
    } else if (const auto* count = instruction.as<op::CountWork>()) {
      state.cost += workOf(*count, instruction.isLoose, state);
    } else if (instruction.is<op::Stop>() && objects_.watchers.empty()) {
      // With watchers, another operand may have come before this one.
      end(state);
      return false;
    } else if (!instruction.is<op::Jump, op::ReachLoops, op::Scan, op::Fail>()) {
      throw Lost();
    }
    return true;
  }

  void closeGroup(std::size_t group, State& state) {
    std::vector<Accesses> members;
    for (std::size_t i = 0; i < operands_.size(); ++i)
      if (code_.operands[i].group == group)
        members.push_back(std::exchange(operands_[i], {}));
    // What a later operand let escape, an earlier one may have overwritten.
    const bool overwrites =
        any(members, [](const Accesses& each) { return !each.byObject.empty() && each.byObject[elsewhere] != 0; });
    objects_.requireIndependent(std::move(members));
    if (overwrites)
      objects_.overwrite(state.store, false);
  }

  void store(const Value& place, const Datum& datum, State& state) {
    const Access& access = place.access;
    // A bit-field that does not begin a byte may reach one further.
    const bool mayBeBitField = !access.isFollowed && (access.isUntyped || access.field.empty());
    const Datum size = access.size == 0 ? Datum() : Datum::exactly(access.size + (mayBeBitField ? 1 : 0));
    const Datum pointer = frame_.valueOf(place.operands[0], state);
    objects_.escape(datum);
    const bool isKept = access.isFollowed && (place.isInteger() || place.isPointer());
    objects_.put(state.store, pointer, size, isKept ? datum : Datum());
  }

  Wide workOf(const op::CountWork& count, bool isLoose, const State& state) {
    const Point most = mapped(count.values, [&](const Value& value) {
      const Datum datum = frame_.valueOf(value, state);
      if (!datum.isNumber() || datum.high > greatestWork)
        throw Lost();
      machine_.hasParted = machine_.hasParted || !datum.isExact() || isLoose;
      return Rational(static_cast<std::int64_t>(std::max<Wide>(datum.high, 0)));
    });
    // Work has no negative terms.
    const auto work = count.work.at(most).ceil().toInt();
    if (!work || *work > greatestWork)
      throw Lost();
    return *work;
  }

  /// A value as the variable `receiver` gets it. Without a prototype, a callee would read past a shorter argument.
  Datum passed(const Datum& datum, const IntegerType& type, const Variable* receiver) {
    if (receiver != nullptr && receiver->pointee && type.bits == 0)
      return datum;
    objects_.escape(datum);
    const bool fits = receiver != nullptr && !receiver->pointee &&
                      (type == receiver->type || (type.bits >= receiver->type.bits && !receiver->type.mayBeBoolean));
    return fits ? fitted(datum, receiver->type) : Datum();
  }

  bool call(const op::Call& instruction, State& state) {
    if (machine_.depth == deepestCall)
      throw Lost();
    const auto arguments = mapped(instruction.values, [&](const Value& each) { return frame_.valueOf(each, state); });
    Activation callee(machine_, *machine_.program.functions.at(instruction.function));
    const Code& code = callee.code_;
    State start = callee.frame_.stateAtStart(std::move(state.store), state.cost);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const auto parameter = i < code.parameters.size() ? code.parameters[i] : std::nullopt;
      const Datum given =
          passed(arguments[i], instruction.values[i].type, parameter ? &code.variables[*parameter] : nullptr);
      if (parameter)
        callee.frame_.write(*parameter, given, start);
    }
    ++machine_.depth;
    std::optional<State> returned = callee.run(std::move(start));
    --machine_.depth;
    Datum result = returned && code.result ? callee.frame_.read(*code.result, *returned) : Datum();
    objects_.keep(callee.frame_.older, returned ? returned->store : state.store);
    if (!returned)
      return false;
    // A record that is returned lies in the callee's frame.
    if (result.isAddress() && result.object >= callee.frame_.older)
      result.object = elsewhere;
    state.store = std::move(returned->store);
    state.cost = returned->cost;
    const IntegerType type = code.result ? code.variables[*code.result].type : IntegerType();
    if (const auto variable = instruction.result)
      frame_.write(*variable, passed(result, type, &code_.variables[*variable]), state);
    return true;
  }

  Machine& machine_;
  Objects& objects_;
  const Function& function_;
  const Code& code_;
  Frame frame_;
  std::map<std::size_t, State> pending_;
  std::vector<Iterations> iterations_;
  std::vector<Accesses> operands_;
};

Execution executionOf(Machine& machine, const std::map<std::string, Rational>& parameters) {
  LoadedProgram& program = machine.program;
  std::vector<const Function*> functions = program.initialisers;
  functions.push_back(program.start);
  for (const Function* function : functions) {
    Activation activation(machine, *function);
    State start = activation.frame().stateAtStart(std::move(program.store), 0);
    for (const std::optional<Var>& parameter : function->code.parameters)
      if (const Variable* own = parameter ? &function->code.variables[*parameter] : nullptr;
          own != nullptr && !own->pointee && parameters.contains(own->name))
        activation.frame().write(*parameter, fitted(datumOf(parameters.at(own->name)), own->type), start);
    auto returned = activation.run(std::move(start));
    if (!returned && function != program.start)
      throw Lost();
    program.store = returned ? std::move(returned->store) : Store();
    machine.highestCost = std::max(machine.highestCost, returned ? returned->cost : 0);
  }
  if (machine.highestCost > std::numeric_limits<std::int64_t>::max())
    throw Lost();
  machine.result.cost = static_cast<std::int64_t>(machine.highestCost);
  if (program.start->code.startsProgram)
    machine.result.assumptions.insert("no other file changes a global variable before 'main' starts");
  return std::move(machine.result);
}

/// An execution, with what it had seen when it gave up.
struct Trial {
  std::optional<LoadedProgram> program;
  std::optional<Machine> machine;
  std::optional<Execution> result;

  Trial(const Unit& unit, const std::string& function, const LoweringOptions& options,
        const std::map<std::string, Rational>& parameters, Work work) {
    result = attempt(work, [&] {
      return executionOf(machine.emplace(Machine{program.emplace(unit, function, options)}), parameters);
    });
  }
};

} // namespace
} // namespace execution

std::optional<Execution> executed(const Unit& unit, const std::string& function, bool countsWork,
                                  const Knowledge& knowledge, Work work) {
  const Stage stage("C: execution");
  if (unit.obstacle())
    return std::nullopt;
  return execution::Trial(unit, function, {.knowledge = knowledge, .countsWork = countsWork}, {}, work).result;
}

Observation observed(const Unit& unit, const std::string& function, bool countsWork, const Knowledge& knowledge,
                     const std::map<std::string, Rational>& parameters, Work work) {
  if (unit.obstacle())
    return {};
  const execution::Trial trial(unit, function, {.knowledge = knowledge, .countsWork = countsWork}, parameters, work);
  const auto& [program, machine, result] = trial;
  return {.isComplete = result.has_value(),
          .isUndefined = program && program->objects.hasMetUndefined,
          .cost = result && machine && !machine->hasParted ? std::optional(result->cost) : std::nullopt};
}

std::set<std::string> deadEndsOfAllRuns(const Unit& unit, const std::string& function, const Knowledge& knowledge,
                                        Work work) {
  const execution::Trial trial(unit, function, {.knowledge = knowledge}, {}, work);
  return trial.machine ? trial.machine->deadEnds : std::set<std::string>();
}

} // namespace phasebound::frontend::c
