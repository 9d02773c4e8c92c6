// The answers of several configurations on one set of programs, from our own runs or from published tables.
#pragma once

#include "driver/question.hpp"
#include "upperbound/bound/growth.hpp"

#include <map>

namespace phasebound::driver {

/// How good an answer is. The best comes first.
struct Grade {
  enum class Kind : std::uint8_t { bounded, terminates, diverges, unknown, timeout, error };

  Kind kind = Kind::unknown;
  upperbound::Growth growth;

  /// A bound of no stated class. It shows termination, and does not count as solved.
  [[nodiscard]] static Grade finite() { return {Kind::terminates, {true}}; }
  /// Whether it is a bound or a proof of termination.
  [[nodiscard]] bool isAnswer() const { return kind <= Kind::terminates; }
  /// The same without exponential bounds, as the competition counts.
  [[nodiscard]] bool isSolved() const { return isAnswer() && !growth.isExponential; }
  [[nodiscard]] std::string toString() const;
  /// Reads "O(n^2)", a degree such as "2", "exp", "yes", "unknown" and the like.
  [[nodiscard]] static std::optional<Grade> parse(std::string text);
  friend std::strong_ordering operator<=>(const Grade&, const Grade&) = default;
};

/// A bound for the inputs that meet a condition.
struct Conditional {
  std::string condition;
  std::string bound;
  std::string complexity;
  /// The lines that need the condition.
  Names lines;
};

struct Row {
  Grade grade;
  std::optional<double> seconds;
  std::string bound;
  Names variables;
  std::string message;
  Names assumptions;
  Names warnings;
  std::optional<Conditional> conditional;
  /// "Omega(n^2)", "nonpoly", "unbounded", "infinite" or empty.
  std::string lower;
  /// The keys of the answer whose proof was checked.
  Names certified;
  /// "analyze" or "terminate", where that can be told.
  std::string command;
  /// An external solver, with its arguments. The lower bound is never its own.
  std::string solver;
  /// The options that changed the question, where the answer tells them.
  std::optional<std::string> options;
};

struct Column {
  /// The configuration, with the source in front if another source has one of that name.
  std::string name;
  std::string configuration;
  std::size_t source = 0;
  /// Whether it knows only degrees, as the competition does. Then n·log n counts as n^2.
  bool hasOnlyDegrees = false;
  /// By program.
  std::map<std::size_t, Row> rows;
};

struct Results {
  Names programs;
  std::vector<Column> columns;
  /// By program: a degree, "nonpoly", "unbounded" or "infinite".
  std::map<std::size_t, std::string> lowerBounds;
  /// What the sources hold that was left out.
  Names warnings;
  /// For each source that has lost its end, what shows that.
  Names cuts;
};

/// Reads a lower bound such as "2", "Omega(n^2)", "NON_POLY" or "INF". For "?" it is the empty text.
[[nodiscard]] std::optional<std::string> parseLowerBound(const std::string& text);
/// The same for the first half of an answer such as "WORST_CASE(INF,?)". Other answers have the empty one.
[[nodiscard]] std::optional<std::string> lowerBoundIn(const std::string& answer);

/// Keeps the stronger of the two. The empty text is no bound.
void raiseLowerBound(std::string& known, const std::string& other);

/// Each source is the folder of a batch, a file of JSON answers, or a table in TSV or CSV. Programs of different
/// sources are the same if their paths end alike.
[[nodiscard]] Results readResults(const Names& sources);

} // namespace phasebound::driver
