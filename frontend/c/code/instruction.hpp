// What a typed function does on one arc of its graph. Each operation is a type of its own.
#pragma once

#include "frontend/c/code/value.hpp"
#include "frontend/symbol.hpp"

#include <span>
#include <variant>

namespace phasebound::frontend::c {
namespace op {

struct Jump {};

// Variables.

/// The variables get the values at once.
struct Assign {
  std::vector<Var> variables;
  std::vector<Value> values;
};

/// The same, as the variables come into being.
struct Initialise {
  std::vector<Var> variables;
  std::vector<Value> values;
  /// Whether they are the parameters of an inlined call, which starts here.
  bool startsCall = false;
};

/// The variables become arbitrary, as they come into being.
struct Declare {
  std::vector<Var> variables;
  /// The function whose result that is, for the user.
  std::string by;
};

/// The variables become arbitrary, since something may have stored to them.
struct Forget {
  std::vector<Var> variables;
  /// So does all that the procedure at this node writes.
  std::optional<Node> procedure;
  /// If it stands in the place of a Join, the group of that.
  std::size_t group = 0;
  /// The function that may have stored, for the user.
  std::string by;
  /// Whether each of those stores is an instruction elsewhere in the code, and has its cost there.
  bool isPaid = false;
};

// Memory. These are gone once it has become variables.

struct Store {
  /// A load.
  Value place;
  Value value;
  /// Whether the place may as well keep its value, as in a summary.
  bool isOptional = false;
  /// Whether it is the zero that a function of the C library puts at the end of a string.
  bool endsString = false;
};

/// `count` bytes from `start` on become `byte`, or without one arbitrary.
struct Fill {
  Value start;
  Value count;
  std::optional<Value> byte;
};

/// `count` bytes are read without their types, so the pointers among them escape.
struct Scan {
  Value start;
  Value count;
};

/// The object at `start` comes into being.
struct Create {
  Value start;
  /// The size of a block of the heap, if it is known. It has no pointer in it.
  std::optional<Value> bytes;
};

/// From here on, other files can reach all that the values lead to.
struct Escape {
  std::vector<Value> values;
  /// False if no pointer is handed over here, and they are only known to be within reach.
  bool handsOut = true;
};

/// Code of other files stores to all that it can reach.
struct Overwrite {
  /// The C library knows no variable of the program by its name.
  bool isByLibrary = false;
  /// The function that is called, for the user.
  std::string by;
};

/// The summary of `function` holds only if the two values lead to different objects, or if other files cannot reach the
/// one value.
struct RequireApart {
  std::string function;
  std::vector<Value> values;
};

// Control.

/// All operands of `group`, which began at `start`, have been evaluated.
struct Join {
  std::size_t group = 0;
  Node start = 0;
};

/// To the instruction's target if `left relation right` holds, and else to `otherwise`.
struct Branch {
  std::string relation;
  Value left;
  Value right;
  Node otherwise = 0;

  [[nodiscard]] bool isEquality() const { return relation == "==" || relation == "!="; }
};

/// `function` runs on the values. Linking inlines it, or makes it an Enter.
struct Call {
  std::string function;
  std::vector<Value> values;
  std::optional<Var> result;
};

/// The procedure at this node runs on its own, with the values in its variables.
struct Enter {
  Node procedure = 0;
  std::vector<Var> variables;
  std::vector<Value> values;
  /// Variables of the procedure, each with a new one that gets its value at the procedure's exit.
  std::vector<std::pair<Var, Var>> results;
};

/// An assertion fails, and the run goes on at the target to stop there.
struct Fail {};
struct Stop {};

// Costs.

/// These of the Code's loops may be reached anew.
struct ReachLoops {
  std::vector<std::size_t> loops;
};

/// A loop's body starts, or a jump goes backward.
struct CountIteration {
  std::size_t loop = 0;
};

struct CountCall {
  /// If an outside function makes this call again and again, that loop.
  std::optional<std::size_t> loop;
};

/// The user has said how often the function that begins here is called in one recursion, or by one outside function.
struct LimitCalls {
  std::string symbol;
  Value limit;
};

struct CountTicks {
  Value amount;
};

/// A function whose code is not here costs `work`, whose variables are the values and then the symbols.
struct CountWork {
  Polynomial work;
  std::vector<Value> values;
  /// It stands for all of that where a value has no bound.
  Symbol whole;
  std::vector<Symbol> symbols;
  /// Whether it holds only where a RequireApart does.
  bool needsApart = false;
  /// Whether the function has given all of it back when it returns.
  bool isGivenBack = false;
};

// What is held for a time: a block of the heap, or a frame. peaks/levels.hpp turns these into costs.

/// From here on, the variable `block` stands for a new block of so many bytes. It is NULL if the request has failed.
struct Request {
  Value block;
  Value bytes;
  /// It stands for the bytes where they have no bound.
  Symbol whole;
  /// A block that is gone unless the request fails, as for `realloc`.
  std::optional<Value> replaced;
  /// Of a frame of a function without a body, its name.
  std::string outside;
};

struct Release {
  enum class Cause : std::uint8_t {
    freed,
    /// A test has shown that `block` is NULL, so its request has failed.
    isNull,
    /// A test has shown that it is not, so the block that it was to replace is gone.
    isNotNull,
  };

  Value block;
  Cause cause = Cause::freed;
};

} // namespace op

using Operation = std::variant<op::Jump, op::Assign, op::Initialise, op::Declare, op::Forget, op::Store, op::Fill,
                               op::Scan, op::Create, op::Escape, op::Overwrite, op::RequireApart, op::Join, op::Branch,
                               op::Call, op::Enter, op::Fail, op::Stop, op::ReachLoops, op::CountIteration,
                               op::CountCall, op::LimitCalls, op::CountTicks, op::CountWork, op::Request, op::Release>;

struct Instruction {
  Operation operation;
  Node source = 0;
  Node target = 0;
  /// 0 in a header.
  std::size_t line = 0;
  /// The inlined call that it belongs to.
  std::size_t frame = 0;
  /// The innermost of the Code's operands that it is a part of.
  std::optional<std::size_t> operand;
  /// Where the other operands go on if this one never ends, as they may have come first.
  std::optional<Node> bypass;
  /// Whether it does more than the program may, so that no witness can go through it.
  bool isLoose = false;
  /// The loads and shifts that the program has evaluated just before, whether or not their values are used. An
  /// arbitrary value stands for something else that may be undefined. Only with LoweringOptions::keepsChecks.
  std::vector<Value> checks;

  /// Null for another operation.
  template <class Wanted>
  [[nodiscard]] const Wanted* as() const {
    return std::get_if<Wanted>(&operation);
  }
  template <class Wanted>
  [[nodiscard]] Wanted* as() {
    return std::get_if<Wanted>(&operation);
  }
  template <class... Wanted>
  [[nodiscard]] bool is() const {
    return (std::holds_alternative<Wanted>(operation) || ...);
  }

  /// Those that it sets.
  [[nodiscard]] std::span<const Var> variables() const;
  [[nodiscard]] std::span<Var> variables();
  /// One for each of them. Empty if they get none, or become arbitrary.
  [[nodiscard]] std::span<const Value> assigned() const;
  /// Adds a variable to an operation that has a list of them. It takes a value exactly if the others have one.
  void addVariable(Var variable, std::optional<Value> value = std::nullopt);
  /// All that it evaluates, in order.
  [[nodiscard]] std::vector<const Value*> values() const;
  [[nodiscard]] std::vector<Value*> values();
  /// Those of an Enter.
  [[nodiscard]] std::span<const std::pair<Var, Var>> results() const;
  /// Where it may go on.
  [[nodiscard]] std::vector<Node> targets() const;
  /// Its target, and the further nodes that it names.
  [[nodiscard]] std::vector<Node*> nodesAhead();
};

} // namespace phasebound::frontend::c
