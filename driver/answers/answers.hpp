// What the commands found, ready for any output format.
#pragma once

#include "cfr/assertions.hpp"
#include "driver/answers/path.hpp"
#include "driver/input/input.hpp"
#include "frontend/run/interpreter.hpp"
#include "termination/prover.hpp"
#include "upperbound/bound/text.hpp"

#include <memory>

namespace phasebound::lowerbound {
struct Witness;
}

namespace phasebound::driver {

using lowerbound::Witness;
struct RelativeBound;

/// A loop or a backward jump of a C function, and how often it is taken in all. Or a loop of another input, and
/// what its rules cost in all.
struct SourceLoop {
  std::size_t line = 0;
  std::optional<upperbound::Bound> bound;
  /// Of a loop that is not of C.
  std::string header;
  std::vector<std::size_t> lines;
  /// Without a `bound`, one with symbols, if there is one.
  std::shared_ptr<const RelativeBound> relative;
};

/// `expr` is a multiple of `modulus`.
struct Congruence {
  LinearExpr expr;
  Rational modulus;
};

/// A bound for the inputs that meet a condition.
struct ConditionalBound {
  Guard condition;
  upperbound::Analysis analysis;
  /// Where a value may wrap around if the condition does not hold.
  std::vector<std::size_t> lines;
  /// A further part of the condition.
  std::optional<Congruence> congruence;

  [[nodiscard]] bool holdsAt(const Point& inputs) const;
  [[nodiscard]] std::string conditionText(const Names& inputs) const;
};

/// What came of asking for a proof.
struct Certification {
  /// The keys of the answer that the checker accepted a proof of. With none, no file was written.
  Names covers;
  /// Why each other part has none.
  Names gaps;
  /// The certificate, and where it was written.
  std::string text;
  std::string path;
};

/// What has become of the user's claim.
struct Verdict {
  enum class Kind : std::uint8_t { open, proved, refuted };

  std::string claim;
  Kind kind = Kind::open;
  /// In words.
  std::string reason;
  /// Of a run that refutes a formula. Without a cost, it never ends. A class is refuted by the answer's witness.
  std::optional<Point> inputs;
  std::optional<Rational> cost;
  Names contents;
  bool isOfClass = false;

  [[nodiscard]] std::string name() const {
    return std::array{"open", "proved", "refuted"}.at(static_cast<std::size_t>(kind));
  }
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
  std::optional<ConditionalBound> conditional;
  Names warnings;
  /// Whether the search of all runs came to its end. It tries only some values of an arbitrary number.
  bool isSearched = false;
  /// Of cost relations that have several.
  std::string entry;
  /// The lower bound, or the run that never ends.
  std::shared_ptr<const Witness> witness;
  /// The C functions whose cost it does not include.
  Names uncounted;
  std::optional<Certification> certification;
  /// Whether `run` is one of the model of a C function, which has runs that the function lacks.
  bool isRunOfModel = false;
  /// Those of an external solver.
  Names solverArguments;
  /// Those that change what the bound is of, and do not have their defaults. Each is a name with its value.
  std::optional<std::map<std::string, std::string>> options;
  /// Whether it has no bound, and a budget ran out in the search for one.
  bool mayGainFromEffort = false;
  /// Where there is no bound: one with symbols, and its value at the input that was asked for.
  std::shared_ptr<const RelativeBound> relative;
  std::optional<Rational> relativeValue;
  /// The further names that this input has values for.
  std::vector<std::pair<std::string, Rational>> furtherValues;
  /// For the depth of calls and the stack. Where the bound has several cases, it is that of large inputs.
  std::vector<PathStep> deepestPath;
  /// For the heap: the bytes that may not have been freed when the function returns.
  std::optional<upperbound::Bound> held;
  /// Of cost relations, the bound of each cost centre.
  std::vector<std::pair<std::string, std::optional<upperbound::Bound>>> centres;
  std::optional<Verdict> verdict;

  /// "bounded", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
  /// What is proved in the place of a bound, or else the status.
  [[nodiscard]] std::string headline() const;
  /// Nothing if there is no bound or no input, or the value is too large to write down.
  [[nodiscard]] std::optional<Rational> value() const;
  /// The same for the conditional bound, if the input meets its condition.
  [[nodiscard]] std::optional<Rational> conditionalValue() const;
  /// Whether the lower bound has the class of the upper one.
  [[nodiscard]] bool isTight() const;
  /// The loops that keep it from having a bound.
  [[nodiscard]] std::vector<upperbound::LoopOutcome> obstacles() const;
};

struct TerminationAnswer {
  Names variables;
  termination::Verdict verdict;
  Names assumptions;
  Names warnings;
  std::shared_ptr<const Witness> witness;
  std::optional<Certification> certification;

  /// "terminates", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
};

struct InvariantsAnswer {
  TransitionSystem system;
  cfr::InvariantReport report;
  Names assumptions;
  Names variables;
  Names warnings;

  /// "proved", "unknown" or "timeout".
  [[nodiscard]] std::string status() const;
};

/// "nat(n) if n <= 255". Empty if there is no conditional bound.
[[nodiscard]] std::string conditionalText(const CostAnswer& answer);
/// "x=3, y=7"
[[nodiscard]] std::string assignmentText(const Names& names, const Point& values);
/// A decimal with at most three places, rounded up.
[[nodiscard]] std::string decimalText(const Rational& value);
[[nodiscard]] std::string disjunctionText(const std::vector<Guard>& cases, const Names& names);

} // namespace phasebound::driver
