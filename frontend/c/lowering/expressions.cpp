#include "frontend/c/lowering/expressions.hpp"

#include "frontend/c/tree/idioms.hpp"

namespace phasebound::frontend::c {
namespace {

/// The result of a binary operator on operands that Clang has converted.
Value operated(const std::string& operation, Value left, Value right, const IntegerType& type, const Syntax& node) {
  using enum Value::Kind;
  static const std::map<std::string, Value::Kind> kinds{
      {"+", add},        {"-", subtract},    {"*", multiply}, {"/", divide}, {"%", remainder},
      {"<<", shiftLeft}, {">>", shiftRight}, {"&", bitAnd},   {"|", bitOr},  {"^", bitXor}};
  if (left.isPointer() && right.isInteger())
    return advanced(left, operation == "-" ? Value::ideal(subtract, Value::of(0), right) : right);
  const auto kind = kinds.find(operation);
  if (kind == kinds.end() || !left.isInteger() || !right.isInteger() || type.bits == 0)
    return Value().as(type);
  Value result{.kind = kind->second, .type = type, .wraps = node.has(Mark::wraps), .line = node.line};
  result.operands.push_back(std::move(left));
  result.operands.push_back(std::move(right));
  return result;
}

/// An address that is only taken may be the one behind the array's last element.
Value withEnd(Value address) {
  Value& element = address.kind == Value::Kind::recast ? address.operands[0] : address;
  if (element.kind == Value::Kind::advance && element.extent > 0)
    element.extent += element.pointee.value_or(Pointee()).size;
  return address;
}

Value zeroFor(const Value& value) {
  return value.isPointer() ? Value{.kind = Value::Kind::null, .pointee = value.pointee} : Value::of(0, value.type);
}

} // namespace

Value advanced(const Value& pointer, const Value& count) {
  return {.kind = Value::Kind::advance, .operands = {pointer, count}, .pointee = pointer.pointee};
}

Value Expressions::value(const Syntax& node, bool isUsed) {
  if (const auto number = node.facts.constant.empty() ? std::nullopt : Rational::parse(node.facts.constant))
    return Value::of(*number, typeOf(node));
  switch (node.facts.construct) {
  case Construct::transparent:
    return cast(node, isUsed);
  case Construct::variableName:
  case Construct::dereference:
  case Construct::member:
  case Construct::subscript:
    return fetched(node);
  case Construct::addressOf: {
    const Value place = address(node.children.at(0));
    const Value start = withEnd(place);
    if (objectOf(node.children[0]).is(Construct::subscript) && place.isPointer())
      out_.check(loadOf(place, node.children[0]));
    if ((start.kind == Value::Kind::recast ? start.operands[0] : start).extent > 0)
      out_.check({});
    return node.has(Mark::isPointer) ? start.as(pointeeOf(node)) : Value();
  }
  case Construct::computed:
    return computed(node);
  case Construct::conversion: {
    if (typeOf(node).mayBeBoolean)
      return truthOf([&](Node yes, Node no) { branch(node.children.at(0), yes, no); });
    Value result = value(node.children.at(0)).as(typeOf(node));
    result.line = node.line;
    return result;
  }
  case Construct::arithmetic:
    return arithmetic(node);
  case Construct::comparison:
  case Construct::logical:
  case Construct::negation:
    return truthOf([&](Node yes, Node no) { branch(node, yes, no); }).as(typeOf(node));
  case Construct::comma:
    value(node.children.at(0), false);
    return value(node.children.at(1), isUsed);
  case Construct::assignment:
  case Construct::update:
  case Construct::increment:
    return store(node, isUsed);
  case Construct::choice:
  case Construct::shortChoice:
    return choice(node);
  case Construct::call:
    return call(node);
  case Construct::blockValue: {
    const Value result = block(node.children.at(0));
    if (isAddress(node) && !result.isPointer())
      out_.giveUp("a block whose value is not its last statement");
    return isAddress(node) ? result.as(pointeeOf(node)) : result.as(typeOf(node));
  }
  case Construct::arrayLength:
    values(node.children, node.has(Mark::isOptional) ? Order::mayBeLeftOut : Order::open);
    // It must be positive, and fit on the stack.
    out_.emitLoose();
    return {};
  case Construct::unsupported:
    out_.line = node.line == 0 ? out_.line : node.line;
    out_.giveUp(node.name);
    return anyValueOf(node);
  default:
    return node.is("StringLiteral") ? address(node) : lost(node);
  }
}

Value Expressions::cast(const Syntax& node, bool isUsed) {
  const Syntax& inner = node.children.at(0);
  if (node.operation == "ArrayToPointerDecay") {
    // Nothing keeps such a pointer inside its array.
    if (indexed_.erase(&node) == 0 && isMemberArray(objectOf(inner)))
      out_.check({});
    return withEnd(address(inner)).as(pointeeOf(node));
  }
  const Value result = value(inner, isUsed && node.operation != "ToVoid");
  if (node.operation == "NullToPointer" && node.has(Mark::isPointer))
    return {.kind = Value::Kind::null, .pointee = pointeeOf(node)};
  if (node.has(Mark::isArray) || (isAddress(node) && node.has(Mark::isRecord) == inner.has(Mark::isRecord)))
    return result.as(pointeeOf(node));
  if (node.operation != "ToVoid")
    out_.escape(result);
  return isAddress(node) ? anyValueOf(node, Value::Kind::lost) : result.as(typeOf(node));
}

Value Expressions::computed(const Syntax& node) {
  const std::vector<Syntax>& parts = node.children;
  if (node.is("CompoundLiteralExpr"))
    return fetched(node);
  if (node.operation == "PointerToBoolean")
    return truthOf([&](Node yes, Node no) { branch(parts.at(0), yes, no); });
  const auto isPointer = [](const Syntax& part) { return part.has(Mark::isPointer); };
  if (!node.is("BinaryOperator") || !any(parts, isPointer))
    return lost(node);
  std::vector<Value> sides = values(parts);
  if (all(parts, isPointer))
    return {.kind = Value::Kind::distance, .type = typeOf(node), .operands = std::move(sides)};
  const std::size_t pointer = isPointer(parts[0]) ? 0 : 1;
  return operated(node.operation, sides[pointer], sides[1 - pointer], {}, node);
}

Value Expressions::lost(const Syntax& node) {
  const bool mayBeLeftOut = node.is(Construct::partlyComputed) || node.is(Construct::atomic);
  const std::vector<Value> parts = values(node.children, mayBeLeftOut ? Order::mayBeLeftOut : Order::open);
  if (!node.is("UnaryExprOrTypeTraitExpr") && !node.is("VAArgExpr"))
    for (const Value& part : parts)
      out_.escape(part);
  if (node.is(Construct::atomic)) {
    out_.checkBytes(parts.empty() ? Value() : parts[0], Value::of(1));
    out_.emit(op::Overwrite());
  }
  Value result = anyValueOf(node, Value::Kind::lost);
  result.cause = node.is("VAArgExpr") ? "a variable argument" : "an address or a floating-point value";
  return result;
}

void Expressions::branch(const Syntax& condition, Node ifTrue, Node ifFalse) {
  const std::vector<Syntax>& parts = condition.children;
  const Construct construct = condition.facts.constant.empty() ? condition.facts.construct : Construct::none;
  if ((construct == Construct::transparent && condition.facts.integer) ||
      (construct == Construct::conversion && typeOf(condition).mayBeBoolean)) {
    branch(parts.at(0), ifTrue, ifFalse);
  } else if (construct == Construct::negation) {
    branch(parts.at(0), /*ifTrue=*/ifFalse, /*ifFalse=*/ifTrue);
  } else if (construct == Construct::logical) {
    const bool isAnd = condition.operation == "&&";
    const Node second = out_.newNode();
    branch(parts.at(0), isAnd ? second : ifTrue, isAnd ? ifFalse : second);
    out_.at = second;
    branch(parts.at(1), ifTrue, ifFalse);
  } else if (construct == Construct::comparison) {
    const std::vector<Value> sides = values(parts);
    out_.branch(condition.operation, sides.at(0), sides.at(1), ifTrue, ifFalse);
  } else {
    const Value tested = value(condition.operation == "PointerToBoolean" ? parts.at(0) : condition);
    out_.branch("!=", tested, zeroFor(tested), ifTrue, ifFalse);
  }
}

Value Expressions::truthOf(const std::function<void(Node, Node)>& test) {
  const Var result = out_.temporary("_truth", truthType);
  const std::array starts{out_.newNode(), out_.newNode()};
  const Node end = out_.newNode();
  test(starts[1], starts[0]);
  for (std::size_t truth = 0; truth < starts.size(); ++truth) {
    out_.at = starts.at(truth);
    out_.assign(result, Value::of(truth, truthType));
    out_.moveTo(end);
  }
  return out_.read(result);
}

Value Expressions::converted(const Value& value, const IntegerType& type) {
  if (!type.mayBeBoolean || value.type == type)
    return value.as(type);
  return truthOf([&](Node yes, Node no) { out_.branch("!=", value, zeroFor(value), yes, no); });
}

Value Expressions::checked(Value result) {
  if ((result.kind == Value::Kind::shiftLeft || result.kind == Value::Kind::shiftRight) &&
      (result.operands[1].kind != Value::Kind::constant || result.operands[1].constant < 0 ||
       result.operands[1].constant >= result.type.bits))
    out_.check(result);
  if ((result.kind == Value::Kind::divide || result.kind == Value::Kind::remainder) &&
      (result.operands[1].kind != Value::Kind::constant || result.operands[1].constant == 0))
    out_.check(result);
  return result;
}

Value Expressions::arithmetic(const Syntax& node) {
  const IntegerType type = typeOf(node);
  std::vector<Value> operands = values(node.children);
  if (operands.size() == 2)
    return checked(operated(node.operation, std::move(operands[0]), std::move(operands[1]), type, node));
  // ~x is the value with all bits set, less x.
  const Value start = Value::of(node.operation == "~" ? type.wrapped(-1) : 0, type);
  return operated("-", start, std::move(operands.at(0)), type, node);
}

Value Expressions::choice(const Syntax& node) {
  const auto result = out_.temporaryFor("_choice", node);
  const Node first = out_.newNode();
  const Node second = out_.newNode();
  const Node end = out_.newNode();
  const auto finish = [&](const Value& chosen) {
    if (result)
      out_.assign(*result, out_.convertedFor(*result, chosen));
    out_.moveTo(end);
  };
  if (node.is(Construct::shortChoice)) {
    const Value common = out_.saved(value(node.children.at(0)));
    out_.branch("!=", common, zeroFor(common), first, second);
    finish(common);
  } else if (!options_.knowledge.isFirstTranslation && choosesComparedValue(node, unit_)) {
    const Syntax& test = objectOf(node.children[0]);
    const auto sides = mapped(values(test.children), [&](const Value& side) { return out_.saved(side); });
    out_.branch(test.operation, sides.at(0), sides.at(1), first, second);
    for (const auto& [start, part] : {std::pair(first, &node.children[1]), std::pair(second, &node.children[2])}) {
      out_.at = start;
      // It is evaluated again for what that costs.
      const Value again = value(*part);
      finish(areAlike(*part, test.children[0]) ? sides[0] : areAlike(*part, test.children[1]) ? sides[1] : again);
    }
    return result ? out_.read(*result) : Value();
  } else {
    branch(node.children.at(0), first, second);
    out_.at = first;
    finish(value(node.children.at(1)));
  }
  out_.at = second;
  finish(value(node.children.back()));
  return result ? out_.read(*result) : Value();
}

Value Expressions::store(const Syntax& node, bool isUsed) {
  const Syntax& place = node.children.at(0);
  const auto variable = out_.variableOf(place);
  const IntegerType inner = node.facts.inner.value_or(IntegerType());
  Value result = place.has(Mark::isPointer) ? Value::of(1) : Value::of(1, inner);
  Value target;
  if (variable) {
    result = node.is(Construct::increment) ? result : value(node.children.at(1));
    target = out_.read(*variable);
  } else {
    std::vector<Value> parts = values(node.children, Order::placeFirst);
    if (place.has(Mark::isRecord)) {
      const Value start = out_.saved(parts.at(0));
      copy(start, parts.at(1), node);
      return start;
    }
    target = loadOf(parts.at(0), place);
    result = parts.size() > 1 ? std::move(parts[1]) : result;
  }
  Value old = target.isPointer() ? target : target.as(typeOf(place));
  if (node.isMarked && isUsed)
    old = out_.saved(std::move(old));
  if (!node.is(Construct::assignment)) {
    const std::string operation = node.operation.substr(0, node.operation.size() - 1);
    result = old.isPointer() ? operated(operation, old, result, {}, node)
                             : checked(operated(operation, old.as(inner),
                                                result.as(operation.size() == 1 ? inner : result.type), inner, node));
  }
  result = target.isPointer() ? result.as(pointeeOf(place)) : converted(result, typeOf(place));
  // The value is kept apart from a variable that another operand's call may change.
  if (variable && !node.isMarked && !out_.code.variables[*variable].isGlobal && !unit_.isExposed(objectOf(place).id)) {
    out_.assign(*variable, std::move(result));
    return target;
  }
  if (isUsed && !node.isMarked)
    result = out_.saved(std::move(result));
  if (variable)
    out_.assign(*variable, result);
  else
    out_.emit(op::Store{target, target.access.isBitField ? result.as(target.type) : result});
  if (!node.isMarked && objectOf(place).has(Mark::isBitField))
    return target.as(typeOf(place));
  return node.isMarked ? std::move(old) : std::move(result);
}

Value Expressions::block(const Syntax& node) {
  for (const Syntax& part : node.children) {
    if (&part == &node.children.back() && part.has(Mark::isExpression))
      return out_.saved(value(part));
    statement_(part);
  }
  return {};
}

} // namespace phasebound::frontend::c
