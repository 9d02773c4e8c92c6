// Gives slices to the solver.
#pragma once

#include "driver/question.hpp"
#include "frontend/c/integers/arithmetic.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

class SliceSolver {
public:
  /// `precondition` is over the first parameters of every slice.
  SliceSolver(const Question& question, std::vector<Guard> precondition)
      : question_(question), precondition_(std::move(precondition)) {}

  struct Outcome {
    /// Over the parameters of the slice. Nothing if none is found, or only the range of a type.
    std::optional<upperbound::Bound> bound;
    bool ranOut = false;
  };

  [[nodiscard]] Outcome boundOf(const c::PlainGraph& slice, Work work);

private:
  [[nodiscard]] std::optional<upperbound::Bound> solved(const c::PlainGraph& slice) const;

  const Question& question_;
  std::vector<Guard> precondition_;
  /// By the text of a slice. The copies of an inlined function often have the same.
  std::map<std::string, Outcome> known_;
};

/// From so many digits on, a number that only a test for overflow gives would swamp every formula that it gets into.
inline constexpr int digitsOfLimit = 8;

/// Whether the bound of a C function has a huge number that comes from the range of a type, and not from its text.
[[nodiscard]] bool isRangeOfType(const upperbound::Bound& bound, bool mayWrap);

} // namespace phasebound::driver
