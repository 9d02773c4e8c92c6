// A function's formula names the costs of its larger callees, as in `3*cost(parse) + nat(n)`. Each is written out from
// what that callee costs in any call.
#pragma once

#include "core/arithmetic/bytes.hpp"
#include "driver/answers/relative.hpp"

#include <functional>

namespace phasebound::driver {

/// The cost of every call of a function, over symbols alone. It is plain data, so a process can hand it to another.
struct AnyCall {
  core::Polynomial cost;
  std::vector<Symbol> symbols;
  core::Names assumptions;
  core::Names uncounted;
};

/// `relative` must be a polynomial in its symbols.
[[nodiscard]] AnyCall anyCallOf(const RelativeBound& relative);

/// `known` gives null for a function whose cost stays a symbol. One also stays where the formula would grow too long.
[[nodiscard]] RelativeBound writtenOut(const RelativeBound& relative,
                                       const std::function<const AnyCall*(const Symbol&)>& known);

template <class Fields>
void listFields(Fields& fields, AnyCall& own) {
  fields.each(own.cost, own.symbols, own.assumptions, own.uncounted);
}

} // namespace phasebound::driver
