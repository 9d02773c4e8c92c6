#include "frontend/c/peaks/counters.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {

std::map<std::string, IntegerType> Counter::candidatesIn(const Bodies& bodies, const Names& functions) {
  std::map<std::string, IntegerType> found;
  for (const std::string& function : functions) {
    const Code& code = bodies.at(function);
    for (const Instruction& instruction : code.instructions) {
      if (const auto* store = instruction.as<op::Store>();
          store != nullptr && store->place.isInteger() && !store->place.access.field.empty())
        found[store->place.access.field] = store->place.type;
      for (const Var variable : instruction.is<op::Assign>() ? instruction.variables() : std::span<const Var>())
        if (code.variables[variable].isGlobal)
          found[code.variables[variable].key] = code.variables[variable].type;
    }
  }
  return found;
}

Counter::Counter(const Unit& unit, const Bodies& bodies, std::string key, const IntegerType& own)
    : type(own), unit_(unit), bodies_(bodies), key_(std::move(key)) {
  findHomes();
  requireNoOtherWay();
}

std::optional<Counter::Address> Counter::addressOf(const Value& pointer, const Code& code, std::size_t depth) {
  constexpr std::size_t longestChain = 16;
  if (pointer.kind == Value::Kind::address)
    return code.objects[pointer.variable].kind == Object::Kind::global
               ? std::optional(Address{.global = code.objects[pointer.variable].key})
               : std::nullopt;
  if (pointer.kind == Value::Kind::member || pointer.kind == Value::Kind::recast) {
    auto base = pointer.offsets.isExact() ? addressOf(pointer.operands[0], code, depth) : std::nullopt;
    if (base)
      base->offset += pointer.offsets.least;
    return base;
  }
  if (pointer.kind != Value::Kind::variable || depth > longestChain || code.variables[pointer.variable].isCopy)
    return std::nullopt;
  spend(code.instructions.size());
  // Null stands for the result of a call.
  std::vector<const Value*> values;
  for (const Instruction& instruction : code.instructions)
    for (std::size_t i = 0; !instruction.is<op::Declare>() && i < instruction.variables().size(); ++i)
      if (instruction.variables()[i] == pointer.variable)
        values.push_back(instruction.assigned().empty() ? nullptr : &instruction.assigned()[i]);
  if (const auto position = positionOf(code.parameters, std::optional(pointer.variable)))
    return values.empty() ? std::optional(Address{.parameter = position}) : std::nullopt;
  return values.size() == 1 && values[0] != nullptr ? addressOf(*values[0], code, depth + 1) : std::nullopt;
}

void Counter::settle(const std::string& function, const std::optional<Address>& home) {
  if (!home || homes_.try_emplace(function, *home).first->second != *home)
    throw NotApplicable();
}

void Counter::findHomes() {
  for (std::size_t known = SIZE_MAX; std::exchange(known, homes_.size()) != homes_.size();) {
    for (const auto& [function, code] : bodies_) {
      spend(code.instructions.size());
      for (const Instruction& instruction : code.instructions) {
        const auto* store = instruction.as<op::Store>();
        const auto* call = instruction.as<op::Call>();
        if (store != nullptr && store->place.access.field == key_) {
          const Access& access = store->place.access;
          settle(function,
                 access.isFollowed && !access.isBitField ? addressOf(store->place.operands[0], code) : std::nullopt);
        } else if (call != nullptr && homes_.contains(call->function)) {
          const Address inner = homes_.at(call->function);
          auto home = !inner.parameter                         ? Address{.global = inner.global}
                      : *inner.parameter < call->values.size() ? addressOf(call->values[*inner.parameter], code)
                                                               : std::nullopt;
          if (home)
            home->offset += inner.offset;
          settle(function, home);
        } else if (any(instruction.variables(), [&, &own = code](Var each) {
                     return own.variables[each].isGlobal && own.variables[each].key == key_;
                   })) {
          settle(function, instruction.is<op::Assign>() ? std::optional(Address{.global = key_}) : std::nullopt);
        }
      }
    }
  }
}

bool Counter::isNamedBy(const Syntax& place) const {
  const Syntax& node = objectOf(place);
  return node.is(Construct::member) ? node.otherType + "." + node.name == key_
                                    : node.is(Construct::variableName) && node.id == key_;
}

void Counter::requireNoOtherWay() const {
  unit_.root().forEach([&](const Syntax& node) {
    spend(1);
    // A store to another member of a union changes it too.
    if (node.is(Construct::member) && isNamedBy(node))
      node.forEach([](const Syntax& part) {
        if (part.has(Mark::isInUnion))
          throw NotApplicable();
      });
    if ((node.is(Construct::addressOf) || node.is(Construct::assembly)) &&
        any(node.children, [&](const Syntax& child) { return isNamedBy(child); }))
      throw NotApplicable();
  });
  // The records that it lies in must not be seen as bytes, or by another file.
  std::set<std::string> records{key_.substr(0, key_.rfind('.'))};
  for (const auto& [function, home] : homes_) {
    const Code& code = bodies_.at(function);
    if (home.parameter)
      records.insert(code.variables[code.parameters[*home.parameter].value()].pointee.value().record);
    else
      records.insert(unit_.global(home.global)->declaration->facts.record);
  }
  records.erase("");
  const auto leadsToRecord = [&](const Value& value) {
    return value.isPointer() && records.contains(value.pointee->record);
  };
  for (const auto& [function, code] : bodies_) {
    for (const Instruction& instruction : code.instructions) {
      for (const Value* value : instruction.values()) {
        bool isSeen = instruction.is<op::Escape, op::Fill>() && leadsToRecord(*value);
        value->forEach([&](const Value& part) {
          isSeen =
              isSeen || (part.kind == Value::Kind::recast && leadsToRecord(part.operands[0]) && !leadsToRecord(part));
        });
        if (isSeen)
          throw NotApplicable();
      }
    }
  }
}

bool Counter::isAt(const Value& place, const std::string& function) const {
  const Code& code = bodies_.at(function);
  if (place.kind == Value::Kind::variable)
    return code.variables[place.variable].isGlobal && code.variables[place.variable].key == key_;
  return place.kind == Value::Kind::load && place.access.field == key_ && place.access.isFollowed &&
         addressOf(place.operands[0], code) == homes_.at(function);
}

const Value* Counter::storedBy(const Instruction& instruction, const std::string& function) const {
  if (const auto* store = instruction.as<op::Store>())
    return store->place.access.field == key_ ? &store->value : nullptr;
  for (std::size_t i = 0; instruction.is<op::Assign>() && i < instruction.variables().size(); ++i)
    if (isAt(Value::read(instruction.variables()[i]), function))
      return &instruction.assigned()[i];
  return nullptr;
}

bool Counter::startsFromNatural() const {
  const auto isNatural = [](const Syntax& node) { return Rational::parse(node.facts.constant).value_or(-1) >= 0; };
  const Global* global = unit_.global(key_);
  bool holds = global == nullptr || global->initialiser == nullptr || isNatural(*global->initialiser);
  for (const Syntax& top : unit_.root().children)
    top.forEach([&](const Syntax& node) {
      if ((node.is(Construct::assignment) || node.is(Construct::update) || node.is(Construct::increment)) &&
          isNamedBy(node.children.at(0)))
        holds = holds &&
                (node.is(Construct::assignment)
                     ? isNatural(node.children.at(1))
                     : node.operation == "++" || (homes_.contains(top.name) &&
                                                  (node.is(Construct::increment) || isNatural(node.children.at(1)))));
    });
  return holds;
}

std::string Counter::name() const {
  const Global* global = unit_.global(key_);
  return "'" + (global != nullptr ? global->name + "'" : key_.substr(key_.rfind('.') + 1) + "' in its record");
}

} // namespace phasebound::frontend::c
