#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// Writes a function's instructions one after another. It stands at a node, and each instruction moves it on.
class Writer {
public:
  explicit Writer(const Unit& known) : unit(known) {}

  Node newNode(const std::string& name = "line", bool isOwnName = false);
  void emit(Operation operation, Node target);
  void emit(Operation operation) { emit(std::move(operation), newNode()); }
  /// See Instruction::isLoose.
  void emitLoose(Operation operation = {});
  /// Adds `value` to the checks of the next instruction.
  void check(const Value& value);
  /// The same for a load of the byte at `start`, and of the last of a constant `count`.
  void checkBytes(const Value& start, const Value& count);
  void moveTo(Node target) { emit({}, target); }
  /// These two leave the writer at a node that nothing leads to.
  void jump(Node target);
  void stop();
  /// Runs `write` on a path that a run may also pass by.
  void optionally(const std::function<void()>& write);
  void branch(const std::string& relation, Value left, Value right, Node ifTrue, Node ifFalse);
  /// A run goes on only if the relation holds.
  void assume(const std::string& relation, Value left, Value right);
  /// It does nothing for a value that is no pointer.
  void escape(const Value& value);
  /// Without a `byte`, they become arbitrary.
  void fill(const Value& start, const Value& count, const std::optional<Value>& byte = std::nullopt);
  /// Adds a loop to the code, and gives its position.
  std::size_t newLoop(Symbol symbol);
  void giveUp(const std::string& construct);

  /// The variable that a declaration or a name stands for, if it is an integer that can be followed, or a pointer
  /// that only its name leads to.
  std::optional<Var> variableOf(const Syntax& node);
  Var globalVariable(const std::string& key, const IntegerType& type);
  Var temporary(const std::string& name, const IntegerType& type);
  /// For the value of `node`. A record's is its address. Nothing if that is not followed.
  std::optional<Var> temporaryFor(const std::string& name, const Syntax& node);
  /// Of the variable that a declaration or a name stands for.
  Value addressOf(const Syntax& variable);
  Value addressOfGlobal(const std::string& key);
  /// The address of a new object, which comes into being here. See op::Create for `bytes`.
  Value created(Object object, const Pointee& pointee, std::optional<Value> bytes = std::nullopt);
  /// `value` in the type of `variable`.
  Value convertedFor(Var variable, const Value& value);
  [[nodiscard]] Value read(Var variable) const;
  /// `value` must have the variable's type.
  void assign(Var variable, Value value);
  /// A value that no later instruction changes.
  Value saved(Value value);

  const Unit& unit;
  /// The definition that is being written, if it is a function.
  const Syntax* function = nullptr;
  Code code;
  Node at = 0;
  std::size_t line = 0;
  /// See Instruction::bypass.
  std::optional<Node> bypass;
  /// See Instruction::operand.
  std::optional<std::size_t> operand;
  /// Whether a test of a pointer against NULL tells whether a request has failed. See op::Release.
  bool followsBlocks = false;
  /// See LoweringOptions::keepsChecks.
  bool keepsChecks = false;

private:
  Var add(Variable variable);

  std::vector<Value> checks_;
  std::map<std::string, Var> variables_;
  std::map<std::string, std::size_t> objects_;
};

/// It has no bits if the node is no integer.
[[nodiscard]] inline IntegerType typeOf(const Syntax& node) {
  return node.facts.integer.value_or(IntegerType());
}

/// What a pointer leads to, or an array's element. For any other node, the node itself.
[[nodiscard]] inline Pointee pointeeOf(const Syntax& node) {
  const bool isInner = node.has(Mark::isPointer) || node.has(Mark::isArray);
  return {.size = isInner ? node.facts.stride : node.facts.size,
          .isAligned = isInner ? !node.has(Mark::isUnaligned) : node.facts.integer.has_value(),
          .record = node.facts.record,
          .type = node.facts.innerType};
}

/// What the address of a place points to. That of an array is the address of its first element.
[[nodiscard]] inline Pointee storageOf(const Syntax& node) {
  return node.has(Mark::isPointer) ? Pointee{.size = node.facts.size, .type = node.facts.plainType} : pointeeOf(node);
}

/// Whether its value is followed as a pointer.
[[nodiscard]] inline bool isAddress(const Syntax& node) {
  return node.has(Mark::isPointer) || node.has(Mark::isRecord);
}

/// A value of the node's type of which nothing is known.
[[nodiscard]] inline Value anyValueOf(const Syntax& node, Value::Kind kind = Value::Kind::arbitrary) {
  return {
      .kind = kind, .type = typeOf(node), .pointee = isAddress(node) ? std::optional(pointeeOf(node)) : std::nullopt};
}

} // namespace phasebound::frontend::c
