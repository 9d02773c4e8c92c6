#include "frontend/c/lowering/contracts.hpp"

#include "core/support/diagnostic.hpp"
#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/lowering/named.hpp"

namespace phasebound::frontend::c {

namespace {

/// The integer or the length with this name in `function`. With `arguments`, those stand for its parameters.
std::optional<Value> valueNamed(Writer& out, Expressions& expressions, const std::string& name, const Syntax& function,
                                const std::vector<Value>* arguments = nullptr) {
  const std::string_view start = "length(";
  const bool isLength = name.starts_with(start);
  auto place =
      placeNamed(isLength ? name.substr(start.size(), name.size() - start.size() - 1) : name, function, out.unit);
  if (!place)
    return std::nullopt;
  Syntax* root = &*place;
  while (!root->children.empty())
    root = root->children.data();
  if (arguments != nullptr && out.unit.global(root->id) == nullptr) {
    const auto position = static_cast<std::size_t>(std::ranges::find(function.children, root->id, &Syntax::id) -
                                                   function.children.begin());
    root->id += " as argument";
    const auto variable =
        position < std::min(arguments->size(), function.children.size()) ? out.variableOf(*root) : std::nullopt;
    if (!variable)
      return std::nullopt;
    out.assign(*variable, out.convertedFor(*variable, (*arguments)[position]));
  }
  Value value = expressions.value(*place);
  if (isLength ? !value.isPointer() || !value.pointee->record.empty() : !value.isInteger())
    return std::nullopt;
  return isLength ? Value{.kind = Value::Kind::length, .type = lengthType, .operands = {value.as(Pointee())}} : value;
}

} // namespace

void payByContract(Writer& out, Expressions& expressions, const std::string& name, const Contract& contract,
                   const std::vector<Value>& arguments, bool counts) {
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
    const Syntax* definition = out.unit.function(name);
    if (const auto value =
            definition == nullptr ? std::nullopt : valueNamed(out, expressions, used, *definition, &arguments))
      return out.saved(Value::greater(*value, Value::of(0)));
    throw InputError("the cost of '" + name + "' uses " + used + ", and the call on line " + std::to_string(out.line) +
                     " has no such integer or string");
  };
  out.code.assumptions.insert("as given, " + name + "(" + joined(contract.parameters, ", ") + ") costs at most " +
                              contract.cost->text + " beside its call");
  out.emitLoose(op::CountWork{contract.cost->value,
                              mapped(contract.cost->names, valueOf),
                              {.kind = Symbol::Kind::cost,
                               .name = symbolName(Symbol::Kind::cost, name),
                               .function = name,
                               .reason = "its stated cost is over an argument that has no bound"}});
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

std::string limitAssumption(const std::string& loop, const Expression& limit, std::size_t line,
                            const Syntax& function) {
  return "as given, " + loop + " on line " + std::to_string(line) + " of " + function.name + " iterates at most " +
         limit.text + " times each time that it is reached";
}

void limitCalls(Writer& out, Expressions& expressions, const Expression& limit) {
  const std::string symbol = symbolName(Symbol::Kind::recursion, out.function->name);
  out.code.assumptions.insert("as given, " + symbol + " is at most " + limit.text);
  out.emit(op::LimitCalls{symbol, limitOf(out, expressions, limit)});
}

Value limitOf(Writer& out, Expressions& expressions, const Expression& limit) {
  const auto valueOf = [&](const std::string& name) {
    const auto value = valueNamed(out, expressions, name, *out.function);
    if (!value)
      throw InputError("the limit " + limit.text + " uses '" + name +
                       "', which is not one integer variable, integer in memory or string of '" + out.function->name +
                       "'");
    return *value;
  };
  const auto shifted = mapped(indices(limit.names.size()), [](Var variable) { return variable + 1; });
  const Polynomial excess = (limit.value.renamed(shifted) - Polynomial::variable(0)) * limit.value.commonDenominator();
  Value result =
      Value::among({{{excess}, {limit.value.commonDenominator() - 1 - excess}}}, mapped(limit.names, valueOf));
  result.isInput = true;
  return result;
}

} // namespace phasebound::frontend::c
