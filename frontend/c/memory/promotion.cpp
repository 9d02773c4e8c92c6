#include "frontend/c/memory/promotion.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/memory/order.hpp"
#include "frontend/c/memory/webs.hpp"

namespace phasebound::frontend::c {
namespace {

bool isZero(const Value& value) {
  return (value.kind == Value::Kind::constant && value.constant.isZero()) ||
         (value.kind == Value::Kind::convert && isZero(value.operands[0]));
}

class Promoter {
public:
  explicit Promoter(Memory& memory)
      : code_(memory.code), pointers_(memory.pointers), slots_(memory.slots), result_(headerOf(code_)),
        measures_(code_, pointers_, slots_, result_.variables), changes_(slots_.size()) {}

  Code run(std::map<Var, InputMeaning>& inputs) && {
    findWritesOfProcedures();
    for (std::size_t i = 0; i < code_.instructions.size(); ++i)
      promote(i);
    // The first instruction does nothing, and the start comes after it.
    const std::size_t start = splitOff(0, op::Initialise());
    unknown_ = splitOff(0, op::Declare());
    for (std::size_t i = 0; i < measures_.made().size(); ++i)
      complete(measures_.made()[i], start);
    for (Var i = 0; i < code_.variables.size(); ++i) {
      Variable& variable = result_.variables[i];
      if (!slots_[i].footprints.empty()) {
        variable.assumptions = slots_[i].assumptions;
        variable.assumptions.insert(pointers_.assumptions().begin(), pointers_.assumptions().end());
      }
      if (variable.pointee)
        variable = {.name = "_pointer", .type = truthType};
    }
    for (std::optional<Var>& parameter : result_.parameters)
      if (parameter && code_.variables[*parameter].pointee)
        parameter.reset();
    if (result_.result && code_.variables[*result_.result].pointee)
      result_.result.reset();
    result_.assumptions.insert(measures_.assumptions().begin(), measures_.assumptions().end());
    result_.fillable = measures_.fillable();
    inputs = measures_.inputs();
    return std::move(result_);
  }

private:
  /// How one instruction changes a slot. Its variables may be made later, or never.
  struct Change {
    std::size_t instruction = 0;
    /// Empty if the slot becomes arbitrary.
    std::function<Value(Facet)> value;
  };

  static Code headerOf(const Code& code) {
    return {.variables = code.variables,
            .nodes = code.nodes,
            .parameters = code.parameters,
            .result = code.result,
            .exit = code.exit,
            .callers = code.callers,
            .assumptions = code.assumptions,
            .obstacles = code.obstacles,
            .exits = code.exits,
            .procedures = code.procedures,
            .operands = code.operands,
            .uncounted = code.uncounted,
            .summarised = code.summarised,
            .loops = code.loops,
            .recursions = code.recursions};
  }

  /// Adds an instruction right after the one at `index`.
  std::size_t splitOff(std::size_t index, Operation operation) {
    Instruction& first = result_.instructions[index];
    Instruction second{.operation = std::move(operation),
                       .source = result_.nodes.size(),
                       .target = first.target,
                       .line = first.line,
                       .frame = first.frame,
                       .operand = first.operand};
    first.target = second.source;
    result_.nodes.push_back({"line_" + std::to_string(first.line), first.line});
    result_.instructions.push_back(std::move(second));
    return result_.instructions.size() - 1;
  }

  void change(SlotId slot, Change how) {
    spend(4);
    if (slots_[slot].kind == Slot::Kind::variable && !slots_[slot].pointee)
      apply(how, slot, Facet::number);
    else
      changes_[slot].push_back(std::move(how));
  }

  void apply(const Change& how, Var variable, Facet facet) {
    spend(4);
    auto value = how.value ? std::optional(how.value(facet)) : std::nullopt;
    result_.instructions[how.instruction].addVariable(variable, std::move(value));
  }

  void complete(std::pair<SlotId, Facet> made, std::size_t start) {
    const auto [slot, facet] = made;
    const Var variable = measures_.variableOf(slot, facet);
    for (const Change& how : changes_[slot])
      apply(how, variable, facet);
    if (const auto first = measures_.firstValueOf(slot, facet))
      apply({start, [&](Facet) { return *first; }}, variable, facet);
    else if (!result_.variables[variable].isInput)
      apply({unknown_}, variable, facet);
  }

  std::function<Value(Facet)> facetsOf(const Value& value, Node node) {
    return [this, &value, node](Facet facet) { return measures_.facetOf(facet, value, node); };
  }

  /// What a call of each may change for its caller.
  void findWritesOfProcedures() {
    std::map<Node, std::set<Node>> callees;
    const Regions& regions = pointers_.regions();
    for (std::size_t i = 0; !code_.procedures.empty() && i < code_.instructions.size(); ++i) {
      const Instruction& instruction = code_.instructions[i];
      const auto procedure = code_.procedures.find(code_.rootOf(instruction.frame));
      if (procedure == code_.procedures.end())
        continue;
      std::set<SlotId>& written = writtenBy_[procedure->second.first];
      for (const SlotId slot : slots_.hitBy(i))
        if (!all(slots_[slot].footprints, [&](const Footprint& footprint) {
              const Region& region = regions[footprint.region];
              return region.isSingle && region.object != nullptr && region.object->kind == Object::Kind::local &&
                     code_.rootOf(region.object->frame) != 0;
            }))
          written.insert(slot);
      for (const Var variable : instruction.variables())
        if (code_.variables[variable].isGlobal)
          written.insert(variable);
      if (const auto* enter = instruction.as<op::Enter>())
        callees[procedure->second.first].insert(enter->procedure);
    }
    for (bool grew = true; std::exchange(grew, false);)
      for (const auto& [caller, some] : callees)
        for (const Node callee : some)
          for (const SlotId slot : callee == caller ? std::set<SlotId>() : writtenBy_[callee]) {
            spend(1);
            grew = writtenBy_[caller].insert(slot).second || grew;
          }
    for (const Instruction& instruction : code_.instructions)
      if (const auto* enter = instruction.as<op::Enter>())
        parametersAt_[enter->procedure] = enter->variables;
  }

  void promote(std::size_t index) {
    const Instruction& old = code_.instructions[index];
    const Node node = old.source;
    const std::size_t at = result_.instructions.size();
    Operation& next = result_.instructions
                          .emplace_back(Instruction{.source = node,
                                                    .target = old.target,
                                                    .line = old.line,
                                                    .frame = old.frame,
                                                    .operand = old.operand,
                                                    .isLoose = old.isLoose})
                          .operation;
    if (old.is<op::Branch, op::Join, op::Fail, op::ReachLoops, op::CountIteration, op::CountCall, op::LimitCalls,
               op::CountTicks, op::CountWork, op::Request, op::Release>()) {
      next = overNumbers(old);
      return;
    }
    std::vector<SlotId> set(old.variables().begin(), old.variables().end());
    std::vector<SlotId> lost = slots_.hitBy(index);
    if (old.is<op::Assign, op::Initialise, op::Enter>()) {
      next = withoutAssignments(old);
      for (std::size_t i = 0; i < set.size(); ++i)
        change(set[i], {at, facetsOf(old.assigned()[i], node)});
      if (old.is<op::Enter>())
        set.clear();
    } else if (const auto* forget = old.as<op::Forget>(); forget != nullptr || old.is<op::Declare>()) {
      next = forget == nullptr ? Operation(op::Declare{.by = old.as<op::Declare>()->by})
                               : op::Forget{.isPaid = forget->procedure.has_value()};
      if (forget != nullptr && forget->procedure)
        append(set, writtenBy_[*forget->procedure]);
      for (const SlotId slot : set)
        change(slot, {at});
    } else if (const auto* put = old.as<op::Store>(); put != nullptr && !put->isOptional) {
      next = op::Assign();
      set = store(*put, node, at, lost);
    } else if (old.is<op::Fill>()) {
      next = op::Assign();
      set = fill(old, at, lost);
    } else if (const auto* block = old.as<op::Create>(); block != nullptr && isNode(block->start)) {
      next = op::Assign();
      set = allocate(block->start, at, lost);
    } else if (parametersAt_.contains(node)) {
      // A procedure's parameters have new values at its entry.
      set = parametersAt_[node];
    }
    std::erase_if(lost, [&](SlotId slot) { return contains(set, slot); });
    append(set, lost);
    append(lost, slots_.dependentsOf(set));
    sortUnique(lost);
    if (lost.empty())
      return;
    const auto* call = old.as<op::Overwrite>();
    const std::size_t after = splitOff(at, op::Forget{.by = call == nullptr ? "" : call->by});
    for (const SlotId slot : lost)
      change(slot, {after});
  }

  /// Its variables are added as their measures are made.
  [[nodiscard]] Operation withoutAssignments(const Instruction& old) const {
    if (const auto* enter = old.as<op::Enter>())
      return op::Enter{.procedure = enter->procedure, .results = filtered(enter->results, [&](const auto& result) {
                                                        return !code_.variables[result.first].pointee;
                                                      })};
    const auto* start = old.as<op::Initialise>();
    return start == nullptr ? Operation(op::Assign()) : op::Initialise{.startsCall = start->startsCall};
  }

  /// For an instruction that changes nothing.
  Operation overNumbers(const Instruction& old) {
    if (const auto* test = old.as<op::Branch>())
      if (auto sides = measures_.compared(test->left, test->right, old.source, test->isEquality()))
        return op::Branch{test->relation, std::move(sides->first), std::move(sides->second), test->otherwise};
    Instruction next{old.operation};
    const std::vector<const Value*> values = old.values();
    for (std::size_t i = 0; Value * value : next.values()) {
      const Value& own = *values[i++];
      const bool isBlock = own.isPointer() && old.is<op::Request, op::Release>();
      *value = measures_.facetOf(isBlock ? Facet::block : Facet::number, own, old.source);
    }
    return std::move(next.operation);
  }

  /// These two return the slots that get a known value, and take from `hit` those that keep theirs.
  std::vector<SlotId> store(const op::Store& old, Node node, std::size_t at, std::vector<SlotId>& hit) {
    const Value& place = old.place;
    const Value& value = old.value;
    std::vector<SlotId> set;
    if (const auto own = slots_.of(place, node);
        own && value.type == place.type && value.isPointer() == place.isPointer() &&
        (!value.pointee || value.pointee->type == place.pointee.value_or(Pointee()).type))
      change(set.emplace_back(*own), {at, facetsOf(value, node)});
    for (const SlotId id : std::vector(hit)) {
      std::optional<Value> next;
      if (slots_[id].kind == Slot::Kind::cut)
        next = cutAfter(id, place, node);
      else if (slots_[id].kind == Slot::Kind::end)
        next = endAfter(id, old, node);
      else if (slots_[id].kind == Slot::Kind::tally)
        next = tallyAfter(id, old, node);
      if (next)
        change(set.emplace_back(id), {at, [known = *next](Facet) { return known; }});
    }
    return set;
  }

  std::vector<SlotId> fill(const Instruction& old, std::size_t at, std::vector<SlotId>& hit) {
    const auto& [start, count, byte] = *old.as<op::Fill>();
    if (!byte || !isZero(*byte))
      return {};
    std::erase_if(
        hit, [&](SlotId id) { return slots_[id].kind == Slot::Kind::end || slots_[id].kind == Slot::Kind::tally; });
    const std::vector<Footprint> writes = pointers_.writesOf(old);
    const Bytes size = count.kind == Value::Kind::constant ? count.constant.toInt().value_or(0) : 0;
    if (writes.size() != 1 || !writes[0].offsets.isExact() || !pointers_.regions()[writes[0].region].isSingle)
      return {};
    std::vector<SlotId> set;
    for (const SlotId id : hit) {
      const Slot& slot = slots_[id];
      const Footprint& footprint = slot.footprints[0];
      if (slot.kind <= Slot::Kind::cell && footprint.region == writes[0].region &&
          footprint.offsets.least >= writes[0].offsets.least &&
          footprint.offsets.least + footprint.size - writes[0].offsets.least <= size)
        change(set.emplace_back(id),
               {at, [this, &slot](Facet facet) {
                  return slot.pointee
                             ? measures_.facetOf(facet, {.kind = Value::Kind::null, .pointee = slot.pointee}, 0)
                             : Value::of(0, slot.type);
                }});
    }
    return set;
  }

  [[nodiscard]] bool isNode(const Value& start) const {
    return start.kind == Value::Kind::address && slots_.built().newest.contains(Regions::ofObject(start.variable));
  }

  /// The allocation may fail. A link of the new node is not followed before it has a value.
  std::vector<SlotId> allocate(const Value& start, std::size_t at, std::vector<SlotId>& hit) {
    const BuiltLists& built = slots_.built();
    const SlotId newest = built.newest.at(Regions::ofObject(start.variable));
    const Value count = Value::ideal(Value::Kind::add, Value::read(measures_.variableOf(built.count)), Value::of(1));
    const Polynomial own = Polynomial::variable(0);
    change(built.count, {at, [count](Facet) { return Value(count); }});
    change(newest, {at, [=](Facet) {
                      return Value::among({{{own, true}}, {{own - Polynomial::variable(1), true}}}, {count});
                    }});
    std::erase_if(hit, [&](SlotId id) { return slots_[id].kind == Slot::Kind::tally; });
    return {built.count, newest};
  }

  std::optional<Value> tallyAfter(SlotId tally, const op::Store& store, Node node) {
    const BuiltLists& built = slots_.built();
    const Value* base = nodeOfLink(store.place);
    const auto link = base == nullptr ? built.links.end() : built.links.find(store.place.operands[0].offsets.least);
    if (link == built.links.end() || !built.leadsToNode(pointers_.targetsOf(*base, node)) ||
        !built.leadsToNode(pointers_.targetsOf(store.value, node)))
      return std::nullopt;
    const Value old = Value::read(measures_.variableOf(tally), slots_[tally].type);
    const Value next = measures_.facetOf(Facet::serial, store.value, node);
    const auto& [later, earlier, highest] = link->second;
    if (tally != later && tally != earlier)
      return tally == highest ? std::optional(Value::greater(old, next)) : std::nullopt;
    return flagAfter(old, measures_.facetOf(Facet::serial, *base, node), next, tally == later ? 1 : -1);
  }

  /// Only the nodes that lead to the one whose link is changed have other ranks, and theirs are at least as high.
  Value cutAfter(SlotId cut, const Value& place, Node node) {
    const Value* base = nodeOfLink(place);
    const bool isOwn = base != nullptr && all(solid(pointers_.targetsOf(*base, node)), [&](const Target& target) {
                         const Structure* structure = slots_.structureOf(target);
                         return structure != nullptr ? structure->cut == cut
                                                     : pointers_.regions()[target.region].object != nullptr &&
                                                           pointers_.regions()[target.region].global == nullptr;
                       });
    return isOwn ? Value::lesser(Value::read(measures_.variableOf(cut)), measures_.facetOf(Facet::rank, *base, node))
                 : Value::of(0);
  }

  /// A zero stays where it is unless another character is stored right there.
  std::optional<Value> endAfter(SlotId end, const op::Store& store, Node node) {
    const Value& place = store.place;
    const Value old = Value::read(measures_.variableOf(end));
    const RegionId region = slots_[end].footprints[0].region;
    const auto byte = pointers_.regions()[region].isSingle && place.access.size == 1 && place.access.isFollowed
                          ? measures_.byteIn(region, place.operands[0], node)
                          : std::nullopt;
    // One that a loop stores cuts a string up, and the loop goes on behind it.
    if (isZero(store.value) && place.access.isFollowed)
      return byte && (store.endsString || slots_[end].name.empty() || !pointers_.regions().timeline().repeats(node))
                 ? *byte
                 : old;
    if (!byte)
      return std::nullopt;
    const auto [next, before, at] =
        std::array{Polynomial::variable(0), Polynomial::variable(1), Polynomial::variable(2)};
    Value after = Value::among(
        {{{next - before, true}, {before - at - 1}}, {{next - before, true}, {at - before - 1}}, {{at - before, true}}},
        {old, *byte});
    // A loop that copies a string ends it with the character that it has just tested.
    if (store.value.kind == Value::Kind::variable && !slots_.isScanned(region) && !slots_.rules().isFirstTranslation) {
      const Polynomial character = Polynomial::variable(3);
      const Constraint same{next - Polynomial::variable(1), true};
      after = Value::among({{{character, true}, {next - at, true}}, {{character - 1}, same}, {{-character - 1}, same}},
                           {after, *byte, measures_.numberOf(store.value, node)});
    }
    return after;
  }

  const Code& code_;
  PointsTo& pointers_;
  const Slots& slots_;
  Code result_;
  Measures measures_;
  std::vector<std::vector<Change>> changes_;
  /// The instruction that makes arbitrary what has no known first value, so that no witness may choose that.
  std::size_t unknown_ = 0;
  std::map<Node, std::set<SlotId>> writtenBy_;
  std::map<Node, std::vector<Var>> parametersAt_;
};

} // namespace

Memory::Memory(Code linked, const Unit& unit, const MemoryRules& rules)
    : code(withPointersSplit(std::move(linked))), pointers(code, unit, rules), slots(code, pointers, rules) {}

std::set<std::string> Memory::misfits() {
  std::set<std::string> names;
  Assumptions passedOn;
  for (const Instruction& instruction : code.instructions) {
    const auto* apart = instruction.as<op::RequireApart>();
    if (apart == nullptr)
      continue;
    const Node node = instruction.source;
    const bool isPair = apart->values.size() > 1;
    for (const Target& one : solid(pointers.targetsOf(apart->values[0], node)))
      for (const Target& other : isPair ? solid(pointers.targetsOf(apart->values[1], node)) : Targets(1))
        if (!pointers.regions()[one.region].isConstant &&
            pointers.regions().areRelated(one.region, other.region, node, passedOn))
          names.insert(apart->function);
  }
  return names;
}

Code Memory::promoted() {
  return inAnyOrder(Promoter(*this).run(inputs));
}

} // namespace phasebound::frontend::c
