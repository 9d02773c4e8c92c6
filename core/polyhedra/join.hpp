// Upper bounds of two polyhedra, for fixpoint iterations. Both arguments must be minimized.
#pragma once

#include "core/polyhedra/conjunction.hpp"

#include <cstdint>

namespace phasebound::core {

enum class Domain : std::uint8_t {
  /// Keeps the constraints of each side that the other side entails.
  constraints,
  /// Keeps the affine hull, the intervals, and the directions that either side has. It needs no generators.
  directions,
  /// The convex hull where that is affordable, and `directions` where not.
  polyhedra,
};

[[nodiscard]] Conjunction join(const Conjunction& a, const Conjunction& b, Domain domain);

/// Holds wherever `earlier` or `later` does, and keeps only what is stable between them and the `thresholds` that
/// both satisfy. Callers must still limit the number of iterations.
[[nodiscard]] Conjunction widen(const Conjunction& earlier, const Conjunction& later,
                                const std::vector<LinearConstraint>& thresholds, Domain domain);

/// The candidates that `conjunction` entails.
[[nodiscard]] Conjunction entailedPart(const Conjunction& conjunction, const std::vector<LinearConstraint>& candidates);

/// The least and greatest value of each variable, as constraints.
[[nodiscard]] std::vector<LinearConstraint> intervals(const Conjunction& conjunction);

} // namespace phasebound::core
