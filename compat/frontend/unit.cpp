#include "frontend/c/tree/unit.hpp"

#include "core/support/containers.hpp"

#include <span>

namespace phasebound::frontend::c {

bool Unit::mayPassAFunction(const Syntax& call) {
  return core::any(std::span(call.children).subspan(1), [](const Syntax& argument) {
    bool namesOne = false;
    argument.forEach([&](const Syntax& node) { namesOne = namesOne || node.operation == "PointerToIntegral"; });
    const bool isNumber = argument.facts.integer || argument.type == "float" || argument.type == "double";
    return namesOne || !(isNumber || argument.bare().is("StringLiteral"));
  });
}

} // namespace phasebound::frontend::c
