// Which wraps can happen. Up to the first wrap of a run every value is in its type, so each wrap is led to a dead end
// of its own, and invariants tell which of those can be reached. The reached ones become real cases, and the question
// is asked again for the rest.
#pragma once

#include "frontend/c/integers/wraps.hpp"

namespace phasebound::frontend::c {

/// One way to reach a wrap.
struct Breach {
  Wrap wrap;
  /// It holds of the inputs of every run that goes this way.
  Guard inputs;
};

/// The ways to reach one of `watched` in runs where only `allowed` wraps happen before it. With a `condition` on the
/// inputs, only the runs that meet it count, and each way says what it needs of the inputs.
[[nodiscard]] std::vector<Breach> breachesOf(const PlainGraph& plain, const Wraps& watched, const Wraps& allowed,
                                             const std::optional<Guard>& condition);

/// A part of `candidates` that holds each wrap of a run whose inputs meet `condition`, if `candidates` does.
[[nodiscard]] Wraps possibleWraps(const PlainGraph& plain, Wraps candidates, const std::optional<Guard>& condition);

/// What holds of `result` at `exit`. It is variable 0 there, and the inputs follow.
[[nodiscard]] std::vector<Constraint> resultOf(FlowGraph graph, Node exit, Var result);

/// False only if invariants show that no run takes any of the actions at these positions.
[[nodiscard]] bool mayTakeOneOf(FlowGraph graph, const std::vector<std::size_t>& actions);

/// Adds `condition`, which is over the inputs in their order, to the action from the entry.
void require(FlowGraph& graph, const Guard& condition);

} // namespace phasebound::frontend::c
