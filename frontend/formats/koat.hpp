// The format of KoAT, and of the Termination Competition's complexity category until 2024.
#pragma once

#include "phasebound/frontend/formats/writing.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::frontend {

[[nodiscard]] TransitionSystem readKoat(const Source& source);

/// The plain dialect, which the original KoAT reads: no costs, no disjunctions, no parentheses.
[[nodiscard]] Written writeKoat(const TransitionSystem& system);

/// The dialect of KoAT 2, with costs as `-{c}>`.
[[nodiscard]] Written writeKoat2(const TransitionSystem& system);

/// The shape that the KoAT solvers assume: all locations have the same parameters, under names that neither solver
/// changes or uses for its own ends. The inputs keep their positions.
[[nodiscard]] TransitionSystem shapedForKoat(TransitionSystem system);

} // namespace phasebound::frontend
