#pragma once

#include "frontend/c/lowering/frames.hpp"
#include "frontend/c/lowering/writer.hpp"

#include <span>

namespace phasebound::frontend::c {

/// Writes the side effects of expressions, and gives their values. A value holds until the next statement. That of a
/// record or an array is its address.
class Expressions {
public:
  /// `statement` writes those that stand inside an expression.
  Expressions(Writer& writer, const LoweringOptions& options, std::function<void(const Syntax&)> statement)
      : frames(writer, options), out_(writer), unit_(writer.unit), options_(options), statement_(std::move(statement)) {
    writer.keepsChecks = options.keepsChecks;
  }

  // expressions.cpp
  /// With `isUsed` false, only the side effects are right.
  Value value(const Syntax& node, bool isUsed = true);
  void branch(const Syntax& condition, Node ifTrue, Node ifFalse);

  // operands.cpp
  enum class Order : std::uint8_t { open, mayBeLeftOut, placeFirst };
  /// The values of operands whose order of evaluation is open. With `placeFirst`, the first gives its address.
  std::vector<Value> values(std::span<const Syntax> operands, Order order = Order::open);

  // places.cpp
  Value address(const Syntax& place);
  /// Gives the new object at `start` the value of `initialiser`. With `onlyPointers`, integers are left out.
  /// A compound literal that is reached again `mayReadItself`.
  void initialise(const Value& start, const Syntax& initialiser, bool onlyPointers = false, bool mayReadItself = false);
  /// The address of a new object that holds the record `node`, whose value is at `source`.
  Value copyOf(const Value& source, const Syntax& node);
  /// What `start` points to, in the type of `place`.
  [[nodiscard]] static Value loadOf(const Value& start, const Syntax& place);

  // calls.cpp
  /// Each runs once, in any order.
  void callEach(const Names& functions);

  FrameWriter frames;

private:
  // expressions.cpp
  Value cast(const Syntax& node, bool isUsed);
  Value converted(const Value& value, const IntegerType& type);
  Value truthOf(const std::function<void(Node, Node)>& test);
  Value arithmetic(const Syntax& node);
  Value computed(const Syntax& node);
  Value choice(const Syntax& node);
  Value store(const Syntax& node, bool isUsed);
  Value block(const Syntax& node);
  Value checked(Value result);
  Value lost(const Syntax& node);

  // places.cpp
  Value element(const Syntax& node);
  /// Whether `place` is an array inside a record, with a length that must be kept to.
  [[nodiscard]] static bool isMemberArray(const Syntax& place);
  Value fetched(const Syntax& place);
  void copy(const Value& target, const Value& source, const Syntax& record);
  void put(const Value& start, const Syntax& item, const Value& value);

  // operands.cpp
  /// Writes each of `count` parts as an operand of one group.
  void inAnyOrder(std::size_t count, const std::function<void(std::size_t)>& write);
  Value valueOrEscape(const std::function<Value()>& write);

  // calls.cpp
  Value call(const Syntax& node);
  /// The same, once the arguments have their values.
  Value callWith(const Syntax& node, const std::vector<Value>& arguments);
  Value intrinsic(Intrinsic meaning, const Syntax& node);
  void check(const Syntax& condition, bool isAssertion);
  void fail();
  void callFunction(const std::string& name, const std::vector<Value>& arguments, std::optional<Var> result);
  void payForLibrary(const std::string& name, Value amount);
  /// The loop in which the outside function `caller` calls `function`.
  std::size_t callbackLoop(const std::string& function, const std::string& caller);
  void callAnotherFile(const Syntax& node, const std::vector<Value>& arguments);
  /// Null if the user has said nothing of the callee.
  [[nodiscard]] const Contract* contractFor(const Syntax& call) const;
  /// Nothing if the C library's own model does not cover the call.
  std::optional<Value> callLibrary(const Syntax& node, const std::vector<Value>& arguments);
  /// The functions of the program that `call` may run from another file, each any number of times.
  void callBack(const Syntax& call);
  void callAgainAndAgain(const std::set<std::string>& functions, const std::string& caller);
  /// The function of another file behind a hook.
  void callHook(const PointerCall& call, const std::vector<Value>& arguments);

  Writer& out_;
  const Unit& unit_;
  const LoweringOptions& options_;
  std::function<void(const Syntax&)> statement_;
  /// The arrays that have become pointers only to be indexed.
  std::set<const Syntax*> indexed_;
};

/// `pointer` plus `count` elements.
[[nodiscard]] Value advanced(const Value& pointer, const Value& count);

} // namespace phasebound::frontend::c
