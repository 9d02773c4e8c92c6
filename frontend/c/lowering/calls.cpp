#include "frontend/c/lowering/allocators.hpp"
#include "frontend/c/lowering/contracts.hpp"
#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/lowering/library.hpp"
#include "frontend/c/tree/function_pointers.hpp"
#include "frontend/c/tree/library_functions.hpp"

namespace phasebound::frontend::c {

namespace {

/// Whether an argument cannot lead to a global variable that it does not name.
bool leadsNowhereElse(const Value& argument) {
  using enum Value::Kind;
  if (!argument.isPointer() || argument.kind == null || argument.pointee->record.ends_with("FILE"))
    return true;
  if (argument.kind == address)
    return argument.pointee->record.empty() && argument.pointee->type.find('*') == std::string::npos;
  return (argument.kind == recast || argument.kind == advance) && leadsNowhereElse(argument.operands[0]);
}

/// Whether an argument is no pointer, or one to numbers alone.
bool leadsToNumbers(const Value& argument) {
  const auto isPlain = [](const Value& each) {
    return each.pointee->record.empty() && each.pointee->type != "void" &&
           each.pointee->type.find('*') == std::string::npos;
  };
  if (!argument.isPointer() || argument.kind == Value::Kind::null)
    return true;
  if (argument.kind == Value::Kind::recast)
    return (isPlain(argument) || argument.pointee->type == "void") && leadsToNumbers(argument.operands[0]);
  return isPlain(argument);
}

/// A transparent union lets a declaration and a definition disagree on whether a record is passed.
bool takesRecord(const Syntax& definition, std::size_t position) {
  return position < definition.children.size() && definition.children[position].is(Construct::parameter) &&
         definition.children[position].has(Mark::isRecord);
}

} // namespace

Value Expressions::call(const Syntax& node) {
  const std::string name = unit_.calleeOf(node);
  const Intrinsic meaning = unit_.intrinsic(name);
  if (node.has(Mark::returnsTwice) || meaning == Intrinsic::longJump)
    out_.giveUp("a long jump");
  else if (name == "__builtin_addressof")
    out_.giveUp("'__builtin_addressof'");
  else if (node.has(Mark::isRedirected))
    out_.giveUp("a call whose target is chosen when the program is loaded");
  else if (meaning != Intrinsic::none && meaning != Intrinsic::tick)
    return intrinsic(meaning, node);

  std::vector<Value> arguments = values(node.children);
  arguments.erase(arguments.begin());
  for (std::size_t i = 0; i < arguments.size(); ++i)
    if (const Syntax& argument = node.children[i + 1]; argument.has(Mark::isRecord))
      arguments[i] = copyOf(arguments[i], argument);
  const bool hasBody = unit_.function(name) != nullptr;
  if (meaning == Intrinsic::tick && options_.countsTicks) {
    out_.emit(op::CountTicks{arguments.empty() ? Value::of(1, truthType) : arguments[0]});
    if (!hasBody)
      return anyValueOf(node);
  }
  out_.emit(op::CountCall());
  if (auto block = callOfStatedAllocator(out_, options_, node, arguments))
    return std::move(*block);
  if (hasBody || name.empty())
    return callWith(node, arguments);
  frames.addAlloca(name, arguments);
  Allocation allocation(out_, options_, name, arguments);
  const bool wasNamed = out_.code.uncounted.contains(plainName(name));
  const auto frame = frames.enterOutside(name, node);
  const Value result = callWith(node, arguments);
  frames.leaveOutside(frame);
  if (!wasNamed && options_.cost.countsHeap() && (allocation.isOfAllocator() || neverAllocates(name)))
    out_.code.uncounted.erase(plainName(name));
  return allocation.finish(result);
}

Value Expressions::callWith(const Syntax& node, const std::vector<Value>& arguments) {
  const std::string name = unit_.calleeOf(node);
  const bool hasBody = unit_.function(name) != nullptr;
  if (auto known = hasBody ? std::nullopt : callLibrary(node, arguments))
    return std::move(*known);
  const auto result = out_.temporaryFor("_result", node);
  const PointerCall* pointer = unit_.pointerCall(node);
  if (pointer != nullptr && pointer->restsOnMembers)
    out_.code.assumptions.insert(memberAssumption);
  const Names bodies = pointer != nullptr ? Names(pointer->targets.begin(), pointer->targets.end())
                       : name.empty()     ? unit_.targetsOf(node)
                                          : Names(hasBody ? 1 : 0, name);
  const Node start = out_.at;
  const Node end = out_.newNode();
  for (const std::string& body : bodies) {
    out_.at = start;
    std::vector<Value> given = arguments;
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (given[i].isPointer() && node.children[i + 1].has(Mark::isRecord) != takesRecord(*unit_.function(body), i)) {
        out_.escape(given[i]);
        given[i] = {.kind = Value::Kind::lost, .pointee = given[i].pointee};
      }
    }
    callFunction(body, given, result);
    out_.moveTo(end);
  }
  if (pointer != nullptr ? pointer->outside != PointerCall::Outside::never : !hasBody || node.has(Mark::isWeak)) {
    out_.at = start;
    // A weak function's other definition has a frame of its own.
    const auto frame = name.empty() || hasBody ? frames.enterOutside("", node) : std::nullopt;
    if (pointer != nullptr && pointer->outside == PointerCall::Outside::hook)
      callHook(*pointer, arguments);
    else
      callAnotherFile(node, arguments);
    if (node.has(Mark::neverReturns))
      out_.stop();
    if (result && isAddress(node))
      out_.assign(*result, anyValueOf(node));
    else if (result)
      out_.emit(op::Declare{{*result}, name.empty() ? "" : spelledName(name, node)});
    frames.leaveOutside(frame);
    if (name.empty())
      allocateBehindPointer(out_, options_, node, arguments, result);
    out_.moveTo(end);
  }
  return result ? out_.read(*result) : Value();
}

const Contract* Expressions::contractFor(const Syntax& call) const {
  const auto& contracts = options_.knowledge.contracts;
  const std::string symbol = unit_.calleeOf(call);
  const auto found = contracts.find(contracts.contains(symbol) ? symbol : spelledName(symbol, call));
  return found == contracts.end() ? nullptr : &found->second;
}

std::optional<Value> Expressions::callLibrary(const Syntax& node, const std::vector<Value>& arguments) {
  const std::string name = unit_.calleeOf(node);
  const bool runsStream = unit_.mayCallBack(node) && (usesStream(name) || plainName(name).ends_with("printf"));
  const Contract* stated = contractFor(node);
  if ((stated != nullptr && (stated->changes || options_.knowledge.isFirstTranslation)) || runsStream)
    return std::nullopt;
  // A check may fail, and a built-in function without a result, such as a trap or a wait, may not come back.
  const bool isOpaqueBuiltin =
      name.starts_with("__builtin_") && node.type == "void" && !name.starts_with("__builtin_va_");
  if (isOpaqueBuiltin || isCheckingVersion(name) || node.has(Mark::isFortified))
    out_.emitLoose();
  const auto callBack = [&](const std::string& function, const std::vector<Value>& given, std::optional<Var> result,
                            std::optional<std::size_t> loop) {
    out_.emit(op::CountCall{loop});
    callFunction(function, given, result);
  };
  // A stated cost takes the place of the known one, and the effects stay known.
  const auto pay = [&](const Value& amount) {
    if (stated == nullptr)
      payForLibrary(spelledName(name, node), amount);
  };
  if (stated != nullptr && !isKnownToLibrary(name))
    return std::nullopt;
  const std::set<std::string> uncounted = out_.code.uncounted;
  if (stated != nullptr)
    payByContract(out_, *this, spelledName(name, node), *stated, arguments, options_.countsWork);
  if (usesStream(name) && neverCallsBack(name, node))
    out_.code.assumptions.insert(streamAssumption);
  auto result =
      callOfLibrary(out_, {.name = name,
                           .node = node,
                           .arguments = arguments,
                           .countsWork = options_.countsWork,
                           .isFirstTranslation = options_.knowledge.isFirstTranslation,
                           .replacements = unit_.replacementsRunBy(node),
                           .callBack = callBack,
                           .pay = pay,
                           .loopFor = [&](const std::string& function) { return callbackLoop(function, name); }});
  if (stated != nullptr && options_.countsWork && !uncounted.contains(plainName(name)))
    out_.code.uncounted.erase(plainName(name));
  out_.code.maySetErrno = out_.code.maySetErrno || (result && maySetErrno(name));
  if (result && maySetErrno(name) && unit_.global("errno") != nullptr) {
    result = out_.saved(std::move(*result));
    out_.fill(out_.addressOfGlobal("errno").as(Pointee()), Value::of(unit_.global("errno")->declaration->facts.size));
  }
  return result;
}

void Expressions::payForLibrary(const std::string& name, Value amount) {
  const Knowledge& knowledge = options_.knowledge;
  Symbol whole = knowledge.symbolFor(Symbol::Kind::work, *out_.function, out_.line, name);
  whole.reason = "the length that `" + name + "` goes over has no bound";
  const LoopKey place{out_.code.file, out_.line};
  // A limit that names only the line is that of a loop there, if there is one.
  const bool hasLoop = any(out_.code.loops, [&](const Symbol& loop) { return loop.line == out_.line; });
  const Expression* limit = knowledge.workLimits.contains({place, name})       ? &knowledge.workLimits.at({place, name})
                            : !hasLoop && knowledge.loopLimits.contains(place) ? &knowledge.loopLimits.at(place)
                                                                               : nullptr;
  if (limit != nullptr) {
    out_.code.assumptions.insert(limitAssumption("the loop in '" + name + "'", *limit, out_.line, *out_.function));
    amount = Value::lesser(amount, Value::greater(limitOf(out_, *this, *limit), Value::of(0)));
  }
  out_.emit(op::CountWork{Polynomial::variable(0), {std::move(amount)}, std::move(whole)});
}

std::size_t Expressions::callbackLoop(const std::string& function, const std::string& caller) {
  const Syntax& definition = *unit_.function(function);
  Symbol symbol = options_.knowledge.symbolFor(Symbol::Kind::callback, definition, definition.line);
  symbol.reason =
      (caller.empty() ? "a function behind a pointer" : "`" + caller + "`") + " may call it back any number of times";
  return out_.newLoop(std::move(symbol));
}

void Expressions::callFunction(const std::string& name, const std::vector<Value>& arguments,
                               std::optional<Var> result) {
  // Linking then takes the costs out of the body.
  const auto stated = options_.knowledge.contracts.find(name);
  if (stated != options_.knowledge.contracts.end() && stated->second.cost && options_.countsWork)
    payByContract(out_, *this, name, stated->second, arguments, true);
  Allocation allocation(out_, options_, name, arguments);
  out_.emit(op::Call{name, arguments, result});
  const Value block = allocation.finish(result ? out_.read(*result) : Value());
  if (result && allocation.isOfAllocator())
    out_.assign(*result, block);
}

void Expressions::callEach(const Names& functions) {
  if (functions.empty())
    return;
  if (functions.size() > 1)
    out_.emitLoose();
  else
    out_.emit({});
  inAnyOrder(functions.size(), [&](std::size_t i) {
    (void)valueOrEscape([&] {
      callFunction(functions[i], {}, std::nullopt);
      return Value();
    });
  });
}

void Expressions::callAnotherFile(const Syntax& node, const std::vector<Value>& arguments) {
  const std::string symbol = unit_.calleeOf(node);
  const std::string name = spelledName(symbol, node);
  const Contract* stated = contractFor(node);
  const Contract contract = stated == nullptr ? Contract() : *stated;
  const Names replacements = unit_.replacementsRunBy(node);
  const bool isOfLibrary = unit_.function(symbol) == nullptr && neverCallsBack(symbol, node) &&
                           !unit_.mayCallBack(node) && replacements.empty();
  // It may never return.
  if (isOfLibrary)
    out_.emit({});
  else
    out_.emitLoose();
  if (contract.cost)
    payByContract(out_, *this, name, contract, arguments, options_.countsWork);
  else
    out_.code.uncounted.insert(name.empty() ? "a function behind a pointer" : name);
  if (contract.changes)
    return changeByContract(out_, name, contract, arguments);
  out_.code.assumptions.insert(std::string("a function of another file ") +
                               (contract.cost ? "" : "costs only its call, and ") +
                               "calls only those functions of this file whose address it can get");
  for (const Value& argument : arguments)
    out_.escape(argument);
  out_.emit(op::Overwrite{isOfLibrary && all(arguments, leadsNowhereElse), name});
  callBack(node);
}

void Expressions::callHook(const PointerCall& call, const std::vector<Value>& arguments) {
  // It may never return.
  out_.emitLoose();
  out_.code.uncounted.insert("a function behind a pointer");
  out_.code.assumptions.insert(hookAssumption);
  for (const Value& argument : arguments)
    out_.escape(argument);
  if (all(arguments, leadsToNumbers) && call.handed.empty()) {
    for (const Value& argument : filtered(arguments, &Value::isPointer))
      out_.fill(advanced(argument.as(Pointee()), {.type = measureType}), {.type = measureType});
    return;
  }
  out_.emit(op::Overwrite{.isByLibrary = true});
  callAgainAndAgain(call.handed, "");
}

void Expressions::callBack(const Syntax& call) {
  const bool usesPointers = unit_.mayCallBack(call);
  if (usesPointers && unit_.pointsToTheUnknown())
    out_.giveUp("a pointer to a function such as 'setjmp' or 'exit'");
  if (usesPointers && options_.countsTicks && unit_.isPointedTo("tick"))
    out_.giveUp("a pointer to 'tick'");
  std::set<std::string> functions = usesPointers ? unit_.callbacks() : std::set<std::string>();
  for (const std::string& replacement : unit_.replacementsRunBy(call))
    functions.insert(replacement);
  callAgainAndAgain(functions, unit_.calleeOf(call));
}

void Expressions::callAgainAndAgain(const std::set<std::string>& functions, const std::string& caller) {
  if (functions.empty())
    return;
  const Node head = out_.newNode("callbacks");
  const auto loops = mapped(functions, [&](const std::string& name) { return callbackLoop(name, caller); });
  out_.emit(op::ReachLoops{loops}, head);
  for (std::size_t i = 0; const std::string& name : functions) {
    out_.emit(op::CountCall{loops[i++]});
    const Var result = out_.temporary("_result", truthType);
    callFunction(name, {}, result);
    out_.emit(op::Overwrite());
    out_.moveTo(head);
  }
}

void Expressions::check(const Syntax& condition, bool isAssertion) {
  const Node holds = out_.newNode();
  const Node fails = out_.newNode();
  branch(condition, holds, fails);
  out_.at = fails;
  if (isAssertion)
    fail();
  else
    out_.code.assumptions.insert("the argument of each 'assume' holds");
  out_.stop();
  out_.at = holds;
}

void Expressions::fail() {
  out_.code.assumptions.insert("a failed assertion ends the run");
  out_.emit(op::Fail());
}

Value Expressions::intrinsic(Intrinsic meaning, const Syntax& node) {
  const auto operands = std::span(node.children).subspan(1);
  if ((meaning == Intrinsic::assume || meaning == Intrinsic::assertion) && operands.size() == 1) {
    check(operands[0], meaning == Intrinsic::assertion);
    frames.leaveOutside(frames.enterOutside(unit_.calleeOf(node), node));
    return anyValueOf(node);
  }
  const std::vector<Value> arguments =
      values(operands, meaning == Intrinsic::unevaluated ? Order::mayBeLeftOut : Order::open);
  if (meaning == Intrinsic::unevaluated)
    out_.emitLoose();
  const auto frame = frames.enterOutside(unit_.calleeOf(node), node);
  if (meaning == Intrinsic::failure)
    fail();
  callBack(node);
  if (unit_.calleeOf(node) == "exit")
    callEach(unit_.destructors());
  frames.leaveOutside(frame);
  if (meaning == Intrinsic::failure || meaning == Intrinsic::exit)
    out_.stop();
  if (meaning == Intrinsic::expect && !arguments.empty())
    return arguments[0].as(typeOf(node));
  Value result = anyValueOf(node);
  result.isInput = meaning == Intrinsic::arbitrary;
  return result;
}

} // namespace phasebound::frontend::c
