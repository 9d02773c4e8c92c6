#include "phasebound/frontend/c/translator.hpp"

namespace phasebound::frontend::c {
namespace {

bool isComparison(const Syntax& node) {
  return node.is("BinaryOperator") && contains(std::array{"<", "<=", ">", ">=", "==", "!="}, node.operation);
}

bool isLogical(const Syntax& node) {
  return node.is("BinaryOperator") && (node.operation == "&&" || node.operation == "||");
}

bool isNegation(const Syntax& node) {
  return node.is("UnaryOperator") && node.operation == "!";
}

bool isTransparent(const Syntax& node) {
  return node.is("ParenExpr") || node.is("ConstantExpr") ||
         (node.is("UnaryOperator") && (node.operation == "+" || node.operation == "__extension__"));
}

bool has(const Syntax& operand, std::string_view kind) {
  bool found = false;
  operand.forEach([&](const Syntax& node) { found = found || node.is(kind); });
  return found;
}

bool hasCall(const Syntax& operand) {
  return has(operand, "CallExpr") || has(operand, "StmtExpr");
}

} // namespace

Polynomial Translator::value(const Syntax& node) {
  if (node.is("CStyleCastExpr") || node.is("CompoundLiteralExpr") || node.is("VAArgExpr"))
    checkLengths(node.type);
  Polynomial result = integerValue(node);
  return integerType(node.type) || node.type == "void" ? result : arbitrary(node.type);
}

/// The result means nothing unless the node has an integer type.
Polynomial Translator::integerValue(const Syntax& node) {
  if (node.is("IntegerLiteral") || node.is("CharacterLiteral") || node.is("ConstantExpr")) {
    // Clang prints a negative character as a large unsigned one.
    constexpr int lastAscii = 127;
    const auto number = Rational::parse(node.value);
    if (number && !(node.is("CharacterLiteral") && *number > lastAscii))
      return *number;
  }
  if (isTransparent(node))
    return value(node.children.at(0));
  if (isComparison(node) || isLogical(node) || isNegation(node))
    return truthOf(node);
  if (node.is("DeclRefExpr"))
    return reference(node);
  if (node.is("ImplicitCastExpr") || node.is("CStyleCastExpr"))
    return cast(node);
  if (node.is("CompoundAssignOperator") || node.operation == "=" || node.operation == "++" || node.operation == "--")
    return store(node);
  if (node.is("UnaryOperator"))
    return unary(node);
  if (node.is("BinaryOperator"))
    return binary(node);
  if (node.is("ConditionalOperator") || node.is("BinaryConditionalOperator"))
    return choice(node);
  if (node.is("CallExpr"))
    return call(node);
  if (node.is("StmtExpr"))
    return block(node.children.at(0));
  if (node.is("UnaryExprOrTypeTraitExpr") && node.name == "sizeof")
    if (const auto size = sizeOf(node.otherType.empty() ? node.children.at(0).type : node.otherType))
      return *size;
  return unknown(node);
}

Polynomial Translator::mayBeSkipped(const Syntax& operand) {
  const Node before = at_;
  const Node after = newNode();
  moveTo(after);
  at_ = before;
  value(operand);
  moveTo(after);
  return arbitrary(operand.type);
}

Polynomial Translator::unknown(const Syntax& node) {
  const bool evaluatesAll = contains(std::array{"ArraySubscriptExpr", "MemberExpr", "UnaryOperator"}, node.kind);
  if (evaluatesAll) {
    values(node.children);
  } else if (!node.children.empty()) {
    // Nothing is known of which operands are evaluated, or in what order.
    const bool wasUnordered = std::exchange(isUnordered_, isUnordered_ || dependOnOrder(node.children));
    for (const Syntax& operand : node.children)
      mayBeSkipped(operand);
    if (std::exchange(isUnordered_, wasUnordered) && !wasUnordered)
      forgetWritten(unit_.effectsOf(node));
  }
  if (node.is("GCCAsmStmt") || node.is("AtomicExpr"))
    forgetExposed();
  return unmodelled(node.type);
}

bool Translator::dependOnOrder(std::span<const Syntax> operands) const {
  // Without a call, a program that depends on the order has no meaning.
  if (operands.size() < 2 || !any(operands, hasCall))
    return false;
  const auto effects = mapped(operands, [&](const Syntax& operand) { return unit_.effectsOf(operand); });
  for (std::size_t i = 0; i < effects.size(); ++i) {
    const auto isChanged = [&](const std::string& key) {
      return effects[i].written.contains(key) || (effects[i].writesMemory && unit_.isExposed(key));
    };
    for (std::size_t j = 0; j < effects.size(); ++j)
      if (i != j && (any(effects[j].touched, isChanged) || (effects[i].mayEndTheRun && hasCall(operands[j]))))
        return true;
  }
  return false;
}

std::vector<Polynomial> Translator::values(std::span<const Syntax> operands) {
  const bool opens = !isUnordered_ && dependOnOrder(operands);
  isUnordered_ = isUnordered_ || opens;
  // An operand may jump away, or never return at no cost, and a later one may have come first.
  const bool haveCalls = operands.size() > 1 && std::ranges::count_if(operands, hasCall) > 1;
  auto result = mapped(operands, [&](const Syntax& operand) {
    const bool mayHideOthers =
        haveCalls && (has(operand, "StmtExpr") || (cost_.kind != CostModel::Kind::steps && hasCall(operand)));
    return mayHideOthers ? mayBeSkipped(operand) : value(operand);
  });
  if (opens) {
    isUnordered_ = false;
    for (const Syntax& operand : operands)
      forgetWritten(unit_.effectsOf(operand));
  }
  return result;
}

void Translator::compare(const std::string& relation, const Polynomial& difference, Node ifTrue, Node ifFalse) {
  const Node here = at_;
  const auto onward = [&](Constraint constraint, Node target) {
    if (!Guard({constraint}).isFalse())
      emit({.guard = {std::move(constraint)}}, target);
    at_ = here;
  };
  if (relation == "==" || relation == "!=") {
    onward({difference, true}, relation == "==" ? ifTrue : ifFalse);
    for (const Polynomial& side : {difference, -difference})
      onward({side - 1}, relation == "==" ? ifFalse : ifTrue);
    return;
  }
  const Polynomial slack = (relation[0] == '>' ? difference : -difference) - (relation.size() == 1 ? 1 : 0);
  onward({slack}, ifTrue);
  onward({-slack - 1}, ifFalse);
}

void Translator::branch(const Syntax& condition, Node ifTrue, Node ifFalse) {
  const std::vector<Syntax>& parts = condition.children;
  if (isTransparent(condition) || condition.operation == "IntegralToBoolean") {
    branch(parts.at(0), ifTrue, ifFalse);
  } else if (isNegation(condition)) {
    branch(parts.at(0), /*ifTrue=*/ifFalse, /*ifFalse=*/ifTrue);
  } else if (isLogical(condition)) {
    const Node second = newNode();
    branch(parts.at(0), condition.operation == "&&" ? second : ifTrue, condition.operation == "&&" ? ifFalse : second);
    at_ = second;
    branch(parts.at(1), ifTrue, ifFalse);
  } else if (isComparison(condition)) {
    const std::vector<Polynomial> sides = values(parts);
    compare(condition.operation, sides.at(0) - sides.at(1), ifTrue, ifFalse);
  } else {
    compare("!=", value(condition), ifTrue, ifFalse);
  }
}

Polynomial Translator::truthOf(const Syntax& condition) {
  const Var result = newVariable("_truth", "int");
  const std::array starts{newNode(), newNode()};
  const Node end = newNode();
  branch(condition, starts[1], starts[0]);
  for (std::size_t truth = 0; truth < starts.size(); ++truth) {
    at_ = starts.at(truth);
    emit({.assignments = {{result, Rational(truth)}}}, end);
  }
  return Polynomial::variable(result);
}

Polynomial Translator::choice(const Syntax& node) {
  const Var result = newVariable("_choice", "int");
  const Node first = newNode();
  const Node second = newNode();
  const Node end = newNode();
  // In `a ?: b`, the condition is also the first value.
  const bool isShort = node.is("BinaryConditionalOperator");
  const Polynomial common = isShort ? saved(value(node.children.at(0))) : 0;
  if (isShort)
    compare("!=", common, first, second);
  else
    branch(node.children.at(0), first, second);
  at_ = first;
  emit({.assignments = {{result, isShort ? common : value(node.children.at(1))}}}, end);
  at_ = second;
  emit({.assignments = {{result, value(node.children.back())}}}, end);
  return Polynomial::variable(result);
}

Polynomial Translator::reference(const Syntax& node) {
  const std::string key = unit_.keyOf(node);
  const Global* global = unit_.global(key);
  if (const auto variable = variableOf(node))
    return isUnordered_ && (global != nullptr || unit_.isExposed(key)) ? arbitrary(node.type)
                                                                       : Polynomial::variable(*variable);
  if (const auto enumerator = unit_.enumerator(node))
    return (enumerator->first == nullptr ? 0 : constant(*enumerator->first)) + Rational(enumerator->second);
  if (global != nullptr && global->initialiser != nullptr && integerType(global->type) &&
      hasQualifier(global->type, "const") && !hasQualifier(global->type, "volatile"))
    return constant(*global->initialiser);
  return unknown(node);
}

Polynomial Translator::constant(const Syntax& initialiser) {
  const auto [entry, isNew] = constants_.try_emplace(&initialiser);
  if (const Polynomial result = isNew ? value(initialiser) : 0; isNew && result.isConstant())
    entry->second = result.constant();
  const std::optional<Rational>& known = entry->second;
  return known ? *known : arbitrary(initialiser.type);
}

Polynomial Translator::cast(const Syntax& node) {
  const Syntax& operand = node.children.at(0);
  if (node.operation == "IntegralToBoolean")
    return truthOf(operand);
  Polynomial result = value(operand);
  if (node.operation == "IntegralCast")
    return converted(result, operand.type, node.type);
  if (node.operation == "LValueToRValue" || node.operation == "NoOp" || !integerType(node.type))
    return result;
  return unmodelled(node.type);
}

Polynomial Translator::unary(const Syntax& node) {
  const auto type = integerType(node.type);
  if (!type || (node.operation != "-" && node.operation != "~"))
    return unknown(node);
  const Polynomial negated = -value(node.children.at(0));
  return fitted(node.operation == "-" ? negated : negated - 1, node.type);
}

Polynomial Translator::binary(const Syntax& node) {
  if (node.operation == ",") {
    value(node.children.at(0));
    return value(node.children.at(1));
  }
  const std::vector<Polynomial> operands = values(node.children);
  return compute(node.operation, operands.at(0), operands.at(1), node.type);
}

Polynomial Translator::store(const Syntax& node) {
  const Syntax& place = node.children.at(0);
  const auto variable = variableOf(place);
  if (!variable) {
    values(node.children);
    if (Unit::goesThroughPointer(place))
      forgetExposed();
    return arbitrary(node.type);
  }
  const Polynomial operand = node.is("UnaryOperator") ? 1 : value(node.children.at(1));
  const Polynomial old = node.isMarked ? saved(value(place)) : value(place);
  Polynomial result = operand;
  if (node.operation != "=") {
    const std::string operation = node.operation.substr(0, node.operation.size() - 1);
    const std::string& wide = node.is("UnaryOperator") ? node.type : node.otherType;
    result = converted(compute(operation, converted(old, node.type, wide), operand, wide), wide, node.type);
    if (integerType(place.type).value_or(IntegerType()).mayBeBoolean)
      result = arbitrary(place.type);
  }
  // The value is kept apart from the variable, which another operand's call may change.
  result = saved(result);
  assign(*variable, result);
  return node.isMarked ? old : result;
}

Polynomial Translator::block(const Syntax& node) {
  for (const Syntax& part : node.children) {
    if (&part == &node.children.back() && !part.type.empty())
      return saved(value(part));
    statement(part);
  }
  return arbitrary("int");
}

} // namespace phasebound::frontend::c
