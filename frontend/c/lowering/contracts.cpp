#include "frontend/c/lowering/contracts.hpp"

#include "core/support/diagnostic.hpp"
#include "frontend/c/lowering/expressions.hpp"

namespace phasebound::frontend::c {
namespace {

std::optional<std::string> keyOfGlobal(const Unit& unit, const std::string& name) {
  const auto keys = filtered(unit.globalKeys(), [&](const std::string& key) {
    return !key.starts_with('#') && unit.global(key)->name == name;
  });
  return keys.size() == 1 ? std::optional(keys[0]) : std::nullopt;
}

} // namespace

void payByContract(Writer& out, const std::string& name, const Contract& contract, const std::vector<Value>& arguments,
                   bool counts) {
  if (!counts || !contract.cost) {
    out.code.uncounted.insert(name);
    return;
  }
  const auto valueOf = [&](const std::string& used) {
    for (std::size_t i = 0; i < std::min(contract.parameters.size(), arguments.size()); ++i) {
      if (used == contract.parameters[i] && arguments[i].isInteger())
        return arguments[i].type.isUnsigned ? arguments[i] : Value::greater(arguments[i], Value::of(0));
      if (used == "length(" + contract.parameters[i] + ")" && arguments[i].isPointer())
        return Value{.kind = Value::Kind::length, .type = lengthType, .operands = {arguments[i].as(Pointee())}};
    }
    throw InputError("the cost of '" + name + "' uses " + used + ", and the call on line " + std::to_string(out.line) +
                     " has no such integer or string");
  };
  out.code.assumptions.insert("as given, " + name + "(" + joined(contract.parameters, ", ") + ") costs at most " +
                              contract.cost->text + " beside its call");
  out.emitLoose(op::CountWork{contract.cost->value, mapped(contract.cost->names, valueOf)});
}

void changeByContract(Writer& out, const std::string& name, const Contract& contract,
                      const std::vector<Value>& arguments) {
  out.code.assumptions.insert("as given, " + name + " changes " + contract.changesText +
                              ", keeps no pointer and calls no function of the program");
  const auto [positions, globals] = contract.changes.value_or(decltype(contract.changes)::value_type());
  std::vector<Value> starts;
  for (const std::size_t position : positions)
    if (position < arguments.size() && arguments[position].isPointer())
      starts.push_back(out.saved(arguments[position]));
  for (const std::string& global : globals) {
    const auto key = keyOfGlobal(out.unit, global);
    if (!key)
      throw InputError("'" + name + "' is said to change '" + global +
                       "', which is neither a parameter nor one global variable");
    starts.push_back(out.addressOfGlobal(*key));
  }
  // What it stores or returns may be any pointer that it was given.
  for (const Value& argument : arguments)
    out.escape(argument);
  for (const Value& start : starts)
    out.fill(advanced(start.as(Pointee()), {.type = measureType}), {.type = measureType});
}

Value limitOf(Writer& out, const Expression& limit, const Syntax& function) {
  const auto valueOf = [&](const std::string& name) {
    std::vector<Var> found;
    function.forEach([&](const Syntax& node) {
      if ((node.is(Construct::variable) || node.is(Construct::parameter)) && node.name == name && node.facts.integer)
        if (const auto variable = out.variableOf(node))
          found.push_back(*variable);
    });
    if (const auto key = keyOfGlobal(out.unit, name); found.empty() && key)
      if (const auto& type = out.unit.global(*key)->integer)
        found.push_back(out.globalVariable(*key, *type));
    if (found.size() != 1)
      throw InputError("the limit of the loop on line " + std::to_string(out.line) + " uses '" + name +
                       "', which is not one integer variable of '" + function.name + "'");
    return out.read(found[0]);
  };
  out.code.assumptions.insert("as given, the loop on line " + std::to_string(out.line) + " of " + function.name +
                              " iterates at most " + limit.text + " times each time that it is reached");
  const auto shifted = mapped(indices(limit.names.size()), [](Var variable) { return variable + 1; });
  const Polynomial excess = (limit.value.renamed(shifted) - Polynomial::variable(0)) * limit.value.commonDenominator();
  Value result =
      Value::among({{{excess}, {limit.value.commonDenominator() - 1 - excess}}}, mapped(limit.names, valueOf));
  result.isInput = true;
  return result;
}

} // namespace phasebound::frontend::c
