// What the user has said of a function or a loop. Each use is a listed assumption.
#pragma once

#include "frontend/c/lowering/expressions.hpp"

namespace phasebound::frontend::c {

/// Without `counts`, the function is only named as left out.
void payByContract(Writer& out, Expressions& expressions, const std::string& name, const Contract& contract,
                   const std::vector<Value>& arguments, bool counts);
void changeByContract(Writer& out, const std::string& name, const Contract& contract,
                      const std::vector<Value>& arguments);

/// The value of `limit` here. Its names are those that a bound of the function being written may have.
[[nodiscard]] Value limitOf(Writer& out, Expressions& expressions, const Expression& limit);
[[nodiscard]] std::string limitAssumption(const std::string& loop, const Expression& limit, std::size_t line,
                                          const Syntax& function);
/// At the start of the function being written.
void limitCalls(Writer& out, Expressions& expressions, const Expression& limit);

} // namespace phasebound::frontend::c
