// From Clang's tree to a flow graph. The translator stands at a node, and each thing that it translates moves it on.
// Statements, expressions, arithmetic and calls have a source file each.
#pragma once

#include "phasebound/frontend/c/flow_graph.hpp"
#include "phasebound/frontend/c/program.hpp"
#include "phasebound/frontend/c/types.hpp"
#include "phasebound/frontend/c/unit.hpp"

#include <deque>
#include <span>

namespace phasebound::frontend::c {

struct Draft {
  /// A variable that an action gives a value of or from an unsigned type: an arbitrary one, or a computed one that may
  /// leave its range.
  struct Unsigned {
    std::size_t action;
    Var variable;
    Rational least;
    Rational greatest;
    bool isComputed;
  };

  FlowGraph graph;
  std::set<std::string> assumptions;
  std::set<std::size_t> loopLines;
  /// What could not be modelled, and where.
  Names obstacles;
  std::vector<Unsigned> unsignedValues;
};

class Translator {
public:
  Translator(const Unit& unit, CostModel cost) : unit_(unit), cost_(std::move(cost)) {}

  [[nodiscard]] Draft translate(const std::string& function) &&;

private:
  struct Switch {
    std::vector<std::pair<const Syntax*, Node>> cases;
    std::optional<Node> otherwise;
  };

  /// One copy of a function's body.
  struct Frame {
    /// By key.
    std::map<std::string, Var> variables;
    std::vector<Var> locals;
    std::map<std::string, Node> labels;
    std::set<std::string> labelsPassed;
    std::vector<Node> breaks;
    std::vector<Node> continues;
    std::vector<Switch> switches;
    Var result = 0;
    Node exit = 0;
  };

  /// A function that runs on its own, since it is recursive or the graph is too large for another copy.
  struct Procedure {
    Node entry;
    Frame frame;
  };

  // translator.cpp: the graph and the variables.
  Node newNode(const std::string& name = "");
  Var newVariable(const std::string& name, const std::string& type);
  void emit(Action action, Node target);
  void emit(Action action) { emit(std::move(action), newNode()); }
  /// Leaves the translator at a node that nothing leads to.
  void jump(Node target);
  void moveTo(Node target) { emit({}, target); }
  /// The run does not go on from here, as far as the order of evaluation is known.
  void stop();
  /// Gives `variables` arbitrary values of their types.
  void forget(const std::vector<Var>& variables);
  void requireRange(Var variable);
  void forgetExposed();
  void forgetWritten(const Effects& effects);
  /// For what cannot be modelled. The graph will then allow any state at any node, and any cost.
  void giveUp(const std::string& construct);
  void allowEverything();
  /// Gives up if `type` has an array length that may do something. Clang's tree leaves those out.
  void checkLengths(const std::string& type);
  Polynomial arbitrary(const std::string& type);
  /// The same for a value that the program does determine. For an integer, the answer says so.
  Polynomial unmodelled(const std::string& type);
  Polynomial saved(const Polynomial& value);
  [[nodiscard]] std::optional<Var> variableOf(const Syntax& node) const;
  void assign(Var variable, const Polynomial& value);
  void declareGlobals(const std::string& function);
  Frame frameOf(const Syntax& function);
  void countIteration();
  void countCall();
  Frame& frame() { return frames_.back(); }

  // statements.cpp
  void statement(const Syntax& node);
  void declaration(const Syntax& node);
  void conditional(const Syntax& node);
  void loop(const Syntax& node, const Syntax& condition, const Syntax& body, const Syntax* increment);
  void switchOn(const Syntax& node);
  void caseLabel(const Syntax& node);
  void goTo(const std::string& label);
  void goToAnyLabel();

  // expressions.cpp
  /// The value holds until the next statement. It is arbitrary if the expression is no integer.
  Polynomial value(const Syntax& node);
  Polynomial integerValue(const Syntax& node);
  /// The values of operands whose order of evaluation is open.
  std::vector<Polynomial> values(std::span<const Syntax> operands);
  [[nodiscard]] bool dependOnOrder(std::span<const Syntax> operands) const;
  void branch(const Syntax& condition, Node ifTrue, Node ifFalse);
  void compare(const std::string& relation, const Polynomial& difference, Node ifTrue, Node ifFalse);
  Polynomial truthOf(const Syntax& condition);
  Polynomial choice(const Syntax& node);
  Polynomial reference(const Syntax& node);
  /// The value of an initialiser of a constant, which is worked out once.
  Polynomial constant(const Syntax& initialiser);
  Polynomial mayBeSkipped(const Syntax& operand);
  Polynomial cast(const Syntax& node);
  Polynomial unary(const Syntax& node);
  Polynomial binary(const Syntax& node);
  Polynomial store(const Syntax& node);
  Polynomial block(const Syntax& node);
  Polynomial unknown(const Syntax& node);

  // arithmetic.cpp
  Polynomial compute(const std::string& operation, const Polynomial& left, const Polynomial& right,
                     const std::string& type);
  Polynomial quotient(const Polynomial& dividend, const Rational& divisor, bool roundsDown);
  Polynomial byVariable(bool isRemainder, const Polynomial& dividend, const Polynomial& divisor);
  /// `value` as a value of `type`.
  Polynomial fitted(const Polynomial& value, const std::string& type);
  Polynomial converted(const Polynomial& value, const std::string& from, const std::string& to);
  Polynomial watched(const Polynomial& value, const IntegerType& type);

  // calls.cpp
  Polynomial call(const Syntax& node);
  Polynomial intrinsic(Intrinsic meaning, const Syntax& node);
  Polynomial callFunction(const std::string& name, const std::vector<Polynomial>& arguments);
  void callBack();
  void failAssertion();
  Assignments bind(const Syntax& function, const Frame& callee, const std::vector<Polynomial>& arguments);
  void body(const Syntax& function, Frame own);
  const Procedure& procedureFor(const std::string& name);

  const Unit& unit_;
  CostModel cost_;
  Draft draft_;
  Node at_ = 0;
  std::size_t line_ = 0;
  Names types_;
  std::map<std::string, Var> globals_;
  /// The variables that the cost model names.
  std::set<Var> counted_;
  /// The function being translated, and those that it was copied into.
  std::deque<Frame> frames_;
  std::map<std::string, Procedure> procedures_;
  Names untranslated_;
  std::map<const Syntax*, std::optional<Rational>> constants_;
  /// Whether operands are being evaluated whose order matters. Then no shared variable has a known value.
  bool isUnordered_ = false;
};

} // namespace phasebound::frontend::c
