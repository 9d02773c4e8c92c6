#include "frontend/c/lowering/opaque.hpp"

#include "frontend/c/lowering/writer.hpp"
#include "frontend/c/tree/side_effects.hpp"

namespace phasebound::frontend::c {
namespace {

/// A pointer input may lead to a global variable that the function changes, and an Overwrite spares such inputs. Which
/// of them a store may change depends only on its type, so one variable of each type is stored to.
void storeToNamedGlobals(const SideEffects& effects, Writer& out) {
  const SideEffectTable& table = out.unit.sideEffects();
  VariableSet changed = effects.writesMemory ? effects.touched : effects.written;
  changed.insert(effects.others);
  std::set<std::pair<std::size_t, bool>> types;
  for (const std::string& key : table.keysOf(changed)) {
    const Global* global = out.unit.global(key);
    if (global == nullptr || !out.unit.isExposed(key) ||
        (global->integer ? !table.has(effects.written, key) && !out.unit.isPointedTo(key) : global->isOnlyRead))
      continue;
    const Syntax& declaration = *global->declaration;
    const bool isPointer = declaration.has(Mark::isPointer);
    const bool isScalar = global->integer || isPointer;
    if (!types.emplace(isScalar ? declaration.facts.size : 0, isPointer).second)
      continue;
    const Value value = isScalar ? anyValueOf(declaration) : Value();
    out.emit(op::Store{.place = {.kind = Value::Kind::load,
                                 .type = value.type,
                                 .operands = {out.addressOfGlobal(key)},
                                 .pointee = value.pointee,
                                 .access = {isScalar ? declaration.facts.size : 1, "", !isScalar}},
                       .value = value,
                       .isOptional = true});
  }
}

/// It may return or pass on the address of a global variable that it names.
void handOutNamedGlobals(const SideEffects& effects, Writer& out) {
  VariableSet named = effects.touched;
  named.insert(effects.others);
  for (const std::string& key : effects.usesMemory ? out.unit.sideEffects().keysOf(named) : std::vector<std::string>())
    if (out.unit.global(key) != nullptr && out.unit.isExposed(key) && out.unit.isPointedTo(key))
      out.escape(out.addressOfGlobal(key));
}

} // namespace

op::CountWork wholeCostOf(const Syntax& function, const Knowledge& knowledge) {
  const Symbol whole = knowledge.symbolFor(Symbol::Kind::cost, function, function.line);
  return {.work = Polynomial::variable(0), .whole = whole, .symbols = {whole}};
}

Code opaqueBody(const Unit& unit, const std::string& function, const Knowledge& knowledge) {
  const Syntax& definition = *unit.function(function);
  Writer out(unit);
  out.at = out.newNode();
  out.code.exit = out.newNode();
  out.emitLoose(wholeCostOf(definition, knowledge));
  // It has no parameters, so the pointers among its arguments escape. What cannot be followed may name any variable.
  op::Escape globals{.handsOut = false};
  for (const std::string& key : unit.globalKeys())
    if (const Global& global = *unit.global(key); !global.isConst && !global.isExternal && !global.isOnlyRead)
      globals.values.push_back(out.addressOfGlobal(key));
  const SideEffects& effects = unit.sideEffects().of(function);
  if (knowledge.memory.separate)
    out.code.assumptions.insert("a function that is not followed reaches the memory of a pointer input only through "
                                "the pointers that it is given");
  out.emit(std::move(globals));
  storeToNamedGlobals(effects, out);
  handOutNamedGlobals(effects, out);
  out.emit(op::Overwrite{.by = function});
  out.moveTo(out.code.exit);
  return std::move(out.code);
}

} // namespace phasebound::frontend::c
