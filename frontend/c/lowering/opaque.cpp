#include "frontend/c/lowering/opaque.hpp"

#include "frontend/c/lowering/writer.hpp"

namespace phasebound::frontend::c {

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
  op::Escape globals;
  for (const std::string& key : unit.globalKeys())
    if (const Global& global = *unit.global(key); !global.isConst && !global.isExternal && !global.isOnlyRead)
      globals.values.push_back(out.addressOfGlobal(key));
  if (knowledge.memory.separate && !globals.values.empty())
    out.code.assumptions.insert("a function that is not followed reaches the memory of a pointer input only through "
                                "the pointers that it is given");
  out.emit(std::move(globals));
  out.emit(op::Overwrite{.by = function});
  out.moveTo(out.code.exit);
  return std::move(out.code);
}

} // namespace phasebound::frontend::c
