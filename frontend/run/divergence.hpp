// A short search for a run that never ends, so that analyses need not spend their budget on it. Such a run iterates
// one cycle twice, moving by the same vector each time, and no guard on the cycle comes closer to failing. The edges
// are linear, so the cycle can be repeated for ever.
#pragma once

#include "frontend/system.hpp"

namespace phasebound::frontend {

struct Divergence {
  Point inputs;
  /// The input's lines on the cycle.
  std::vector<std::size_t> lines;
  /// Whether the cycle has a cost.
  bool costsWithoutEnd = false;
};

[[nodiscard]] std::optional<Divergence> findDivergence(const TransitionSystem& system);

} // namespace phasebound::frontend
