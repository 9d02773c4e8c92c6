// The part of a C function that is modelled exactly. A value that is arbitrary because it is not followed proves
// nothing, so each action that needs one is left out, and so is each choice that the program does not really have.
#pragma once

#include "frontend/c/model.hpp"

namespace phasebound::frontend::c {

/// Each of its runs is the beginning of one of the function. If it `keepsToTypes`, every value that matters stays in
/// its type. Otherwise the wide types have no ends, and there is no such system if a value may wrap around.
/// A run ends at a call of a recursive function, unless `callsReturn`.
[[nodiscard]] std::optional<TransitionSystem> exactSystemOf(const Model& model, bool keepsToTypes,
                                                            bool callsReturn = false);

/// Whether a value may overflow that no loop depends on, so that the exact system does not see it.
[[nodiscard]] bool mayOverflowUnseen(const Model& model);

/// Whether each of its runs gets to the end, unless it goes on for ever.
[[nodiscard]] bool cannotStop(const Model& model);

/// Whether the function has every run of the model's system, as far as costs go.
[[nodiscard]] bool isModelledExactly(const Model& model);

/// Why no run has these inputs, or empty. They are polynomials in numbers that grow without end, and `first` has their
/// values at the start. A type above 16 bits then has no ends if `widensTypes`, but it keeps its sign. `assumed` is the
/// precondition.
[[nodiscard]] std::string objectionTo(const std::vector<Polynomial>& inputs, const Point& first, bool widensTypes,
                                      const std::vector<Guard>& assumed, const Model& model);

} // namespace phasebound::frontend::c
