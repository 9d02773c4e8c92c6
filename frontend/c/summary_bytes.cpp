// A summary as bytes. It has only the fields that a summary uses.
#include "core/arithmetic/bytes.hpp"
#include "frontend/c/summary.hpp"
#include "frontend/c/tree/messages.hpp"

namespace phasebound::core {

template <class Wire>
void listFields(Fields<Wire>& fields, Constraint& constraint) {
  fields.each(constraint.expr, constraint.isEquality);
}

} // namespace phasebound::core

namespace phasebound::frontend::c {

template <class Wire>
void listFields(Fields<Wire>& fields, Pointee& pointee) {
  fields.each(pointee.size, pointee.isAligned, pointee.record, pointee.type);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Code::Place& place) {
  fields.of(place.name);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Object& object) {
  fields.each(object.kind, object.name, object.key, object.size, object.variable, object.isVolatile);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Variable& variable) {
  fields.each(variable.name, variable.type, variable.key, variable.isGlobal, variable.pointee, variable.isTimeless,
              variable.isCopy);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Value& value) {
  fields.each(value.kind, value.type, value.constant, value.variable, value.operands, value.fits, value.cases,
              value.pointee, value.name);
  fields.each(value.access.size, value.access.field, value.access.isUntyped, value.offsets.least,
              value.offsets.greatest, value.offsets.step);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Instruction& instruction) {
  fields.each(instruction.operation, instruction.source, instruction.target, instruction.isLoose);
}

namespace op {

template <class Wire, class Own>
  requires std::is_constructible_v<Operation, Own>
void listFields(Fields<Wire>& fields, Own& own) {
  if constexpr (std::is_same_v<Own, Assign>)
    fields.each(own.variables, own.values);
  else if constexpr (std::is_same_v<Own, Store>)
    fields.each(own.place, own.value, own.isOptional);
  else if constexpr (std::is_same_v<Own, Scan>)
    fields.each(own.start, own.count);
  else if constexpr (std::is_same_v<Own, Escape>)
    fields.each(own.values, own.handsOut);
  else if constexpr (std::is_same_v<Own, Overwrite>)
    fields.each(own.isByLibrary, own.by);
  else if constexpr (std::is_same_v<Own, RequireApart>)
    fields.each(own.function, own.values);
  else if constexpr (std::is_same_v<Own, CountWork>)
    fields.each(own.work, own.values, own.whole, own.symbols, own.needsApart, own.isGivenBack);
  else
    throw Fault("a summary has an instruction that cannot be handed on");
}

} // namespace op

template <class Wire>
void listFields(Fields<Wire>& fields, Code& code) {
  fields.each(code.variables, code.nodes, code.instructions, code.parameters, code.result, code.exit, code.assumptions,
              code.objects, code.uncounted, code.writesLike, code.maySetErrno);
}

std::string packed(Code summary) {
  return toBytes(std::move(summary));
}

Code unpacked(std::string_view bytes) {
  return fromBytes<Code>(bytes);
}

} // namespace phasebound::frontend::c
