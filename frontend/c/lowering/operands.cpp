// C leaves the order of most operands open. They are written from left to right, as a group. A later stage makes
// arbitrary whatever could tell that order from another.
#include "core/support/budget.hpp"
#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/tree/side_effects.hpp"

namespace phasebound::frontend::c {
namespace {

bool has(const Syntax& operand, std::initializer_list<Construct> constructs) {
  spend(2);
  return operand.facts.constant.empty() &&
         (contains(constructs, operand.facts.construct) ||
          any(operand.children, [&](const Syntax& child) { return has(child, constructs); }));
}

bool runsStatements(const Syntax& operand) {
  return has(operand, {Construct::call, Construct::blockValue});
}

bool hasSideEffect(const Syntax& operand) {
  using enum Construct;
  return has(operand, {call, blockValue, assignment, update, increment, atomic, unsupported});
}

bool mayJump(const Syntax& operand) {
  using enum Construct;
  return has(operand, {returnFrom, goTo, goToComputed, breakOut, continueOn, labelAddress});
}

} // namespace

void Expressions::inAnyOrder(std::size_t count, const std::function<void(std::size_t)>& write) {
  const auto enclosing = out_.operand;
  const Node start = out_.at;
  const std::size_t group = out_.code.groupCount++;
  for (std::size_t i = 0; i < count; ++i) {
    out_.operand = out_.code.operands.size();
    out_.code.operands.push_back({.group = group, .enclosing = enclosing});
    write(i);
  }
  out_.operand = enclosing;
  out_.emit(op::Join{group, start});
}

/// The operand may end the run or never return, and a later one may have come first.
Value Expressions::valueOrEscape(const std::function<Value()>& write) {
  const Node escape = out_.newNode();
  const Node end = out_.newNode();
  const auto enclosing = std::exchange(out_.bypass, escape);
  Value result = out_.saved(write());
  out_.bypass = enclosing;
  out_.moveTo(end);
  out_.at = escape;
  out_.emitLoose();
  if (result.kind == Value::Kind::variable)
    out_.emit(op::Declare{{result.variable}});
  out_.moveTo(end);
  return result;
}

std::vector<Value> Expressions::values(std::span<const Syntax> operands, Order order) {
  const bool mayBeLeftOut = order == Order::mayBeLeftOut;
  // Without a call, a block or an initialiser, a program that depends on the order has no meaning.
  const auto counts = [](const Syntax& operand) {
    return operand.facts.constant.empty() && !objectOf(operand).is(Construct::functionName);
  };
  const bool isOpen =
      std::ranges::count_if(operands, counts) > 1 && any(operands, mayBeLeftOut ? hasSideEffect : runsStatements);
  if (isOpen && any(operands, mayJump) && std::ranges::count_if(operands, hasSideEffect) > 1)
    out_.giveUp("a jump out of an operand");

  std::vector<Value> result(operands.size());
  const auto writeOne = [&](std::size_t i) {
    const Syntax& operand = operands[i];
    const bool mayHideOthers = isOpen && runsStatements(operand) && any(operands.subspan(i + 1), hasSideEffect);
    const auto own = [&] {
      if (i == 0 && order == Order::placeFirst)
        return address(operand);
      return isOpen && operand.has(Mark::isRecord) ? copyOf(value(operand), operand) : value(operand);
    };
    const auto write = [&] { result[i] = mayHideOthers ? valueOrEscape(own) : isOpen ? out_.saved(own()) : own(); };
    if (mayBeLeftOut && hasSideEffect(operand))
      out_.optionally(write);
    else
      write();
  };
  // A witness must not rest on what comes before an operand that ends the run.
  if (isOpen &&
      any(operands.subspan(1), [&](const Syntax& operand) { return unit_.sideEffects().of(operand).mayEndTheRun; }))
    out_.emitLoose();
  if (isOpen)
    inAnyOrder(operands.size(), writeOne);
  else
    std::ranges::for_each(indices(operands.size()), writeOne);
  return result;
}

} // namespace phasebound::frontend::c
