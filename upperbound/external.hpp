// Other solvers, run on our export. The export is the tool's standard input and is named to it as /dev/stdin, so there
// is no temporary file. A bound is held against runs of the program, and is otherwise trusted.
#pragma once

#include "upperbound/strategy.hpp"

namespace phasebound::upperbound {

struct ExternalSolver {
  /// "cofloco", "koat" or "koat2".
  std::string name;
  /// The executable. Without one, the name is looked up on PATH.
  std::string path;
  /// `{}` stands for the input file. Without it, the tool's usual way to name a file follows these.
  std::optional<Names> arguments;
};

/// All that the tool is run with, and `{}` for its input file.
[[nodiscard]] Names argumentsFor(const ExternalSolver& solver);

/// The refinement of `system` that suits a solver with linear ranking functions. The analysis holds our own bound.
[[nodiscard]] Analysis refinedForExport(const frontend::TransitionSystem& system, const cfr::Options& refinement);

/// The tool's bound for a simplified system, or nothing if it has none. Throws Fault if the tool is missing, crashes,
/// prints no answer or a bound that a run refutes, InputError if it cannot take the system, and Timeout at the
/// deadline.
[[nodiscard]] std::optional<Bound> solveExternally(const frontend::TransitionSystem& system,
                                                   const ExternalSolver& solver);

/// The bound in what the tool printed, over `inputs`.
[[nodiscard]] std::optional<Bound> readAnswer(const std::string& tool, const std::string& output, const Names& inputs);

} // namespace phasebound::upperbound
