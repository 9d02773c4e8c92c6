// What shows only where one expression stands twice.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// Whether the two are written alike.
[[nodiscard]] bool areAlike(const Syntax& a, const Syntax& b);

/// Whether `choice` is `a < b ? a : b` or the like, as macros for the minimum write it, and an operand that it
/// evaluates twice calls or loads. Nothing in it changes anything, so both evaluations give one value.
[[nodiscard]] bool choosesComparedValue(const Syntax& choice, const Unit& unit);

/// The pairs of links, each as RECORD.MEMBER and in both orders, that some function sets to undo each other, as in
/// `a->next = b; b->prev = a;`.
[[nodiscard]] std::set<std::pair<std::string, std::string>> inverseLinksIn(const Syntax& root);

} // namespace phasebound::frontend::c
