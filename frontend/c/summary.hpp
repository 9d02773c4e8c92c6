// A summary is short code that stands for a function in its callers. It has no loop, and its size does not grow with
// what the function calls:
//
//     cost and result, from the inputs ─▶ escapes ─▶ stores that may happen ─▶ the pointers that it may have read
//
// Its cost may rest on inputs that do not overlap. Then it asks for that, and a caller that cannot show it inlines the
// function instead.
#pragma once

#include "frontend/c/memory/promotion.hpp"

namespace phasebound::frontend::c {

/// A bound on a function's cost: `work` over `atoms`, in which a variable is the input at that position,
/// and then over `symbols`.
struct Price {
  Polynomial work;
  std::vector<Value> atoms;
  std::vector<Symbol> symbols;
};

struct Findings {
  std::string function;
  /// Of the promoted code.
  std::vector<Var> inputs;
  Price price;
  /// Over the result and then the inputs.
  std::vector<Constraint> result;
  std::set<std::string> assumptions;
  /// Its `cost(..)`.
  Symbol whole;
  /// See op::CountWork.
  bool isGivenBack = false;
};

/// Nothing if the price is over an input that a caller cannot measure.
[[nodiscard]] std::optional<Code> summaryOf(Memory& memory, const Unit& unit, const Findings& findings);

/// For another process of the same program.
[[nodiscard]] std::string packed(Code summary);
[[nodiscard]] Code unpacked(std::string_view bytes);

} // namespace phasebound::frontend::c
