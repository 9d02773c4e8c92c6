#include "frontend/c/lowering/writer.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {

Node Writer::newNode(const std::string& name, bool isOwnName) {
  code.nodes.push_back({name, line, isOwnName});
  return code.nodes.size() - 1;
}

void Writer::emit(Operation operation, Node target) {
  code.instructions.push_back({.operation = std::move(operation),
                               .source = std::exchange(at, target),
                               .target = target,
                               .line = line,
                               .operand = operand,
                               .bypass = bypass,
                               .checks = std::exchange(checks_, {})});
  spend(20 + code.instructions.back().variables().size());
}

void Writer::emitLoose(Operation operation) {
  emit(std::move(operation));
  code.instructions.back().isLoose = true;
}

void Writer::check(const Value& value) {
  code.needsChecks = true;
  if (keepsChecks)
    checks_.push_back(value);
}

void Writer::checkBytes(const Value& start, const Value& count) {
  if (count.kind != Value::Kind::constant || count.constant < 1 || !start.isPointer())
    return;
  const Value first = start.as(Pointee());
  const Value last{
      .kind = Value::Kind::advance, .operands = {first, Value::of(count.constant - 1)}, .pointee = Pointee()};
  for (const Value& place : {first, last})
    check({.kind = Value::Kind::load, .type = {.bits = 8}, .operands = {place}, .access = {.size = 1}});
}

void Writer::jump(Node target) {
  moveTo(target);
  at = newNode();
}

void Writer::stop() {
  emit(op::Stop());
}

void Writer::optionally(const std::function<void()>& write) {
  const Node before = at;
  const Node after = newNode();
  moveTo(after);
  at = before;
  write();
  moveTo(after);
}

void Writer::branch(const std::string& relation, Value left, Value right, Node ifTrue, Node ifFalse) {
  const auto isNull = [](const Value* value) {
    while (value->kind == Value::Kind::recast)
      value = &value->operands.at(0);
    return value->kind == Value::Kind::null;
  };
  if (!followsBlocks || (relation != "==" && relation != "!=") || isNull(&left) == isNull(&right))
    return emit(op::Branch{relation, std::move(left), std::move(right), ifFalse}, ifTrue);
  const Value block = isNull(&left) ? right : left;
  const std::array sides{newNode(), newNode()};
  emit(op::Branch{relation, std::move(left), std::move(right), sides[1]}, sides[0]);
  using Cause = op::Release::Cause;
  at = sides[1];
  emit(op::Release{block, relation == "==" ? Cause::isNotNull : Cause::isNull}, ifFalse);
  at = sides[0];
  emit(op::Release{block, relation == "==" ? Cause::isNull : Cause::isNotNull}, ifTrue);
}

void Writer::assume(const std::string& relation, Value left, Value right) {
  branch(relation, std::move(left), std::move(right), newNode(), newNode());
}

void Writer::escape(const Value& value) {
  if (value.isPointer() && value.kind != Value::Kind::null)
    emit(op::Escape{{value}});
}

void Writer::fill(const Value& start, const Value& count, const std::optional<Value>& byte) {
  emit(op::Fill{start, count, byte});
}

std::size_t Writer::newLoop(Symbol symbol) {
  code.loops.push_back(std::move(symbol));
  return code.loops.size() - 1;
}

void Writer::giveUp(const std::string& construct) {
  code.obstacles.push_back({line, construct});
}

Var Writer::add(Variable variable) {
  code.variables.push_back(std::move(variable));
  return code.variables.size() - 1;
}

std::optional<Var> Writer::variableOf(const Syntax& node) {
  const Syntax& object = objectOf(node);
  if (!(object.is(Construct::variableName) || object.is(Construct::variable) || object.is(Construct::parameter)))
    return std::nullopt;
  if (const Global* global = unit.global(object.id))
    return global->integer ? std::optional(globalVariable(object.id, *global->integer)) : std::nullopt;
  const bool isPointer = object.has(Mark::isPointer) && !unit.isExposed(object.id);
  const bool isVolatile = object.has(Mark::isVolatile);
  if (!(object.facts.integer || isPointer) || (isVolatile && unit.isExposed(object.id)) || object.has(Mark::isStatic))
    return std::nullopt;
  if (isVolatile)
    code.assumptions.insert("a local volatile variable whose address is not taken changes only by the program");
  if (!variables_.contains(object.id))
    variables_[object.id] = add({.name = object.name.empty() ? "unnamed" : object.name,
                                 .type = typeOf(object),
                                 .key = object.id,
                                 .pointee = anyValueOf(object).pointee});
  return variables_[object.id];
}

Var Writer::globalVariable(const std::string& key, const IntegerType& type) {
  if (!variables_.contains(key))
    variables_[key] = add({.name = unit.global(key)->name, .type = type, .key = key, .isGlobal = true});
  return variables_[key];
}

Var Writer::temporary(const std::string& name, const IntegerType& type) {
  return add({.name = name, .type = type});
}

std::optional<Var> Writer::temporaryFor(const std::string& name, const Syntax& node) {
  if (!node.facts.integer && !isAddress(node))
    return std::nullopt;
  return add({.name = name, .type = typeOf(node), .pointee = anyValueOf(node).pointee});
}

Value Writer::addressOfGlobal(const std::string& key) {
  const Global& global = *unit.global(key);
  if (objects_.try_emplace(key, code.objects.size()).second)
    code.objects.push_back(
        {.kind = Object::Kind::global,
         .name = global.name,
         .key = key,
         .size = global.declaration->has(Mark::isRecord) ? 0 : global.declaration->facts.size,
         .variable = global.integer ? std::optional(globalVariable(key, *global.integer)) : std::nullopt,
         .isVolatile = global.isVolatile});
  return {.kind = Value::Kind::address, .variable = objects_[key], .pointee = storageOf(*global.declaration)};
}

Value Writer::addressOf(const Syntax& variable) {
  if (unit.global(variable.id) != nullptr)
    return addressOfGlobal(variable.id).as(storageOf(variable));
  if (variable.has(Mark::isStatic))
    return {.kind = Value::Kind::lost, .pointee = storageOf(variable)};
  // A record is passed as the address of a copy.
  if (variable.has(Mark::isRecord) && (variable.is(Construct::parameter) || variable.operation == "ParmVarDecl")) {
    if (!variables_.contains(variable.id))
      variables_[variable.id] =
          add({.name = variable.name, .key = variable.id, .pointee = pointeeOf(variable), .isCopy = true});
    return read(variables_[variable.id]);
  }
  if (objects_.try_emplace(variable.id, code.objects.size()).second)
    code.objects.push_back({.name = variable.name,
                            .size = variable.facts.size,
                            .variable = variable.facts.integer ? variableOf(variable) : std::nullopt,
                            .isVolatile = variable.has(Mark::isVolatile)});
  return {.kind = Value::Kind::address, .variable = objects_[variable.id], .pointee = storageOf(variable)};
}

Value Writer::created(Object object, const Pointee& pointee, std::optional<Value> bytes) {
  bool isPlain = bytes && bytes->isInteger();
  if (bytes)
    bytes->forEach([&](const Value& part) { isPlain = isPlain && part.isInteger(); });
  const Value address{.kind = Value::Kind::address, .variable = code.objects.size(), .pointee = pointee};
  if (code.objects.emplace_back(std::move(object)).kind != Object::Kind::literal)
    emit(op::Create{address, isPlain ? std::move(bytes) : std::nullopt});
  return address;
}

Value Writer::convertedFor(Var variable, const Value& value) {
  if (const auto& pointee = code.variables[variable].pointee)
    return value.as(*pointee);
  escape(value);
  return value.as(code.variables[variable].type);
}

Value Writer::read(Var variable) const {
  const Variable& own = code.variables[variable];
  return {.kind = Value::Kind::variable, .type = own.type, .variable = variable, .line = line, .pointee = own.pointee};
}

void Writer::assign(Var variable, Value value) {
  emit(op::Assign{{variable}, {std::move(value)}});
}

Value Writer::saved(Value value) {
  if (!(value.isInteger() || value.isPointer()) ||
      contains(std::array{Value::Kind::constant, Value::Kind::address, Value::Kind::null}, value.kind))
    return value;
  const Var variable = add({.name = "_value", .type = value.type, .pointee = value.pointee});
  assign(variable, std::move(value));
  return read(variable);
}

} // namespace phasebound::frontend::c
