// What the commands found, ready for any output format.
#pragma once

#include "phasebound/cfr/assertions.hpp"
#include "phasebound/cli/commands/input.hpp"
#include "phasebound/frontend/run/interpreter.hpp"
#include "phasebound/termination/prover.hpp"

namespace phasebound::cli {

/// A loop or a backward jump of a C function, and how often it is taken in all.
struct SourceLoop {
  std::size_t line = 0;
  std::optional<upperbound::Bound> bound;
};

struct CostAnswer {
  Names variables;
  upperbound::Analysis analysis;
  std::string solver;
  bool explains = false;
  std::optional<Point> at;
  /// The costliest of the runs that `simulate` made, and their number.
  std::optional<Run> run;
  std::size_t runCount = 0;
  bool isExhaustive = false;
  // Of a C function.
  std::string function;
  Names assumptions;
  std::vector<SourceLoop> sourceLoops;

  /// "bounded", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
  /// Nothing if there is no bound or no input, or the value is too large to write down.
  [[nodiscard]] std::optional<Rational> value() const;
  /// The loops that keep it from having a bound.
  [[nodiscard]] std::vector<upperbound::LoopOutcome> obstacles() const;
};

struct TerminationAnswer {
  Names variables;
  termination::Verdict verdict;
  Names assumptions;

  /// "terminates", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
};

struct InvariantsAnswer {
  TransitionSystem system;
  cfr::InvariantReport report;
  Names assumptions;
  Names variables;

  /// "proved", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
};

/// Throws InputError for a format that only tables have.
void requireAnswerFormat(const Settings& settings);

/// "x=3, y=7"
[[nodiscard]] std::string assignmentText(const Names& names, const Point& values);
/// A decimal with at most three places, rounded up.
[[nodiscard]] std::string decimalText(const Rational& value);
[[nodiscard]] std::string disjunctionText(const std::vector<Guard>& cases, const Names& names);

} // namespace phasebound::cli
