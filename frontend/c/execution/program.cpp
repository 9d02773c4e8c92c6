#include "frontend/c/execution/program.hpp"

#include "frontend/c/memory/order.hpp"

namespace phasebound::frontend::c::execution {

LoadedProgram::LoadedProgram(const Unit& unit, const std::string& entry, const LoweringOptions& options)
    : unit_(unit), options_(options) {
  LoweringOptions first = options;
  first.isEntry = true;
  Code code = lowered(unit, entry, first);
  startsProgram_ = code.startsProgram;
  start = add(std::move(code));
  // The list grows on the way.
  for (const Function& function : all_) {
    for (const Instruction& instruction : function.code.instructions)
      if (const auto* call = instruction.as<op::Call>(); call != nullptr && !functions.contains(call->function))
        functions[call->function] = add(lowered(unit, call->function, options_));
    for (const std::string& key : std::exchange(uninitialised_, {}))
      initialisers.push_back(add(loweredInitialiser(unit, key, options_)));
  }
}

const Function* LoadedProgram::add(Code code) {
  if (!code.obstacles.empty())
    throw Lost();
  // Where the order of evaluation hides a pointer, nothing would tell that its address is lost.
  const auto pointerUses = [](const Code& some) {
    std::size_t count = 0;
    for (const Instruction& instruction : some.instructions) {
      for (const Value* value : instruction.values())
        value->forEach([&](const Value& part) { count += part.isPointer() ? 1U : 0U; });
      if (instruction.is<op::Forget>() &&
          any(instruction.variables(), [&](Var variable) { return some.variables[variable].pointee.has_value(); }))
        throw Lost();
    }
    return count;
  };
  const std::size_t before = pointerUses(code);
  Function& function = all_.emplace_back(inAnyOrder(std::move(code)));
  if (pointerUses(function.code) != before)
    throw Lost();
  std::vector<Object>& own = function.code.objects;
  function.homes.resize(function.code.variables.size());
  for (std::size_t i = 0; i < own.size(); ++i)
    if (const auto variable = own[i].variable)
      function.homes[*variable] = i;
  for (Var i = 0; i < function.homes.size(); ++i) {
    if (const Variable& variable = function.code.variables[i]; variable.isGlobal && !function.homes[i]) {
      function.homes[i] = own.size();
      own.push_back({.kind = Object::Kind::global,
                     .key = variable.key,
                     .size = unit_.global(variable.key)->declaration->facts.size});
    }
  }
  function.shared = mapped(own, [&](const Object& object) -> std::optional<ObjectId> {
    if (object.kind == Object::Kind::global)
      return globalObject(object.key);
    if (object.kind != Object::Kind::literal)
      return object.kind == Object::Kind::local && !object.isVolatile ? std::nullopt : std::optional(elsewhere);
    const ObjectId literal = objects.add({.size = object.size, .isConstant = true});
    objects.putText(store, literal, 0, object.size, object.text);
    return literal;
  });
  return &function;
}

ObjectId LoadedProgram::globalObject(const std::string& key) {
  if (const auto known = globals_.find(key); known != globals_.end())
    return known->second;
  const Global& global = *unit_.global(key);
  const bool isConstant = global.isDefined && (global.isConst || (global.isOnlyRead && !global.isExternal));
  // The initialiser of a variable that the code never names may hold its address.
  const bool isExposed = !global.integer || unit_.isExposed(key);
  // Another file may give two names to what it defines.
  const ObjectId object = global.isVolatile || !global.isDefined
                              ? elsewhere
                              : objects.add({.size = global.declaration->facts.size,
                                             .isConstant = isConstant,
                                             .isNamed = isExposed,
                                             .hasEscaped = !startsProgram_ && isExposed});
  if (global.isDefined && (startsProgram_ || isConstant)) {
    objects.initialise(store, object, global.initialiser);
    if (global.initialiser != nullptr && !global.integer)
      uninitialised_.push_back(key);
  }
  return globals_[key] = object;
}

} // namespace phasebound::frontend::c::execution
