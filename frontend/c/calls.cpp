#include "phasebound/frontend/c/translator.hpp"

namespace phasebound::frontend::c {
namespace {

/// A body is copied into its caller, so that values pass both ways, until the graph has this many actions.
constexpr std::size_t mostActionsForCopies = 20'000;
constexpr std::size_t deepestCopy = 50;

} // namespace

Polynomial Translator::call(const Syntax& node) {
  const std::string name = unit_.calleeOf(node);
  if (const Intrinsic meaning = unit_.intrinsic(name); meaning != Intrinsic::none)
    return intrinsic(meaning, node);
  const std::vector<Polynomial> arguments = values(std::span(node.children).subspan(name.empty() ? 0 : 1));
  countCall();
  if (unit_.function(name) != nullptr)
    return callFunction(name, arguments);

  draft_.assumptions.insert(
      "a function of another file costs only its call, and calls back only through its arguments");
  forgetExposed();
  if (unit_.mayCallBack(node)) {
    const Node head = newNode();
    moveTo(head);
    callBack();
    // A pointer is called once, but a function that is handed one may call it any number of times.
    if (Unit::mayPassAFunction(node) && !unit_.pointedToFunctions().empty()) {
      countCall();
      forgetExposed();
      moveTo(head);
    }
  }
  return arbitrary(node.type);
}

void Translator::callBack() {
  const Node here = at_;
  const Node end = newNode();
  moveTo(end);
  for (const std::string& name : unit_.pointedToFunctions()) {
    at_ = here;
    callFunction(name, {});
    moveTo(end);
  }
}

Polynomial Translator::intrinsic(Intrinsic meaning, const Syntax& node) {
  if (meaning == Intrinsic::unevaluated)
    return unknown(node);
  const auto operands = std::span(node.children).subspan(1);
  if ((meaning == Intrinsic::assume || meaning == Intrinsic::assertion) && operands.size() == 1) {
    const Node holds = newNode();
    const Node fails = newNode();
    branch(operands[0], holds, fails);
    at_ = fails;
    if (meaning == Intrinsic::assertion)
      failAssertion();
    stop();
    moveTo(holds);
    return arbitrary(node.type);
  }
  const std::vector<Polynomial> arguments = values(operands);
  if (meaning == Intrinsic::failure)
    failAssertion();
  if (meaning == Intrinsic::failure || meaning == Intrinsic::exit)
    stop();
  if (meaning == Intrinsic::longJump)
    giveUp("a long jump");
  if (meaning == Intrinsic::tick && cost_.kind == CostModel::Kind::ticks)
    emit({.cost = arguments.empty() ? 1 : arguments[0]});
  if (meaning == Intrinsic::tick && unit_.function("tick") != nullptr) {
    countCall();
    return callFunction("tick", arguments);
  }
  return meaning == Intrinsic::expect && !arguments.empty() ? arguments[0] : arbitrary(node.type);
}

void Translator::failAssertion() {
  draft_.assumptions.insert("a failed assertion ends the run");
  const Node here = at_;
  draft_.graph.failures.push_back(newNode("assertion_fails_" + std::to_string(line_)));
  moveTo(draft_.graph.failures.back());
  at_ = here;
}

Assignments Translator::bind(const Syntax& function, const Frame& callee, const std::vector<Polynomial>& arguments) {
  Assignments assignments;
  std::size_t position = 0;
  for (const Syntax& parameter : function.children) {
    if (!parameter.is("ParmVarDecl"))
      continue;
    if (const auto variable = callee.variables.find(parameter.id); variable != callee.variables.end())
      assignments[variable->second] = position < arguments.size() ? arguments[position] : arbitrary(parameter.type);
    ++position;
  }
  return assignments;
}

Polynomial Translator::callFunction(const std::string& name, const std::vector<Polynomial>& arguments) {
  const Syntax& function = *unit_.function(name);
  if (unit_.isRecursive(name) || draft_.graph.actions.size() > mostActionsForCopies || frames_.size() > deepestCopy) {
    const Procedure& procedure = procedureFor(name);
    if (isUnordered_)
      forget(mapped(globals_, [](const auto& entry) { return entry.second; }));
    emit({.call = {{procedure.entry, bind(function, procedure.frame, arguments)}}});
    forgetWritten(unit_.effectsOf(name));
    return arbitrary("int");
  }
  Frame callee = frameOf(function);
  const Var result = callee.result;
  const std::size_t line = line_;
  emit({.assignments = bind(function, callee, arguments)});
  body(function, std::move(callee));
  line_ = line;
  return Polynomial::variable(result);
}

void Translator::body(const Syntax& function, Frame own) {
  emit({.chosen = own.locals});
  frames_.push_back(std::move(own));
  statement(bodyOf(function));
  moveTo(frame().exit);
  frames_.pop_back();
}

const Translator::Procedure& Translator::procedureFor(const std::string& name) {
  if (!procedures_.contains(name)) {
    procedures_.emplace(name, Procedure{newNode(name), frameOf(*unit_.function(name))});
    untranslated_.push_back(name);
  }
  return procedures_.at(name);
}

} // namespace phasebound::frontend::c
