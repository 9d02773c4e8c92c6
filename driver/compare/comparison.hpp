// Results set against each other, and against lower bounds.
#pragma once

#include "driver/compare/results.hpp"

namespace phasebound::driver {

/// How the first of two bounds of one class relates to the second.
enum class Relation : std::uint8_t {
  same,
  noLarger,
  noSmaller,
  incomparable,
  sampledNoLarger,
  sampledNoSmaller,
  sampledSame,
  /// There are no two bounds over the same inputs.
  unknown,
};

[[nodiscard]] std::string nameOf(Relation relation);

struct Tie {
  std::size_t program = 0;
  Relation relation = Relation::unknown;
  /// Inputs on which the first bound is smaller, and larger. Empty if none was found.
  std::string smallerAt;
  std::string largerAt;
};

/// On the programs that both columns have. All that is no answer counts as equal.
struct Pair {
  std::size_t first = 0;
  std::size_t second = 0;
  /// Where the first has the better class, and the worse.
  std::vector<std::size_t> better;
  std::vector<std::size_t> worse;
  std::vector<Tie> equal;
};

/// An answer that a known lower bound refutes.
struct Conflict {
  std::size_t column = 0;
  std::size_t program = 0;
  std::string lower;
};

struct Comparison {
  std::vector<Pair> pairs;
  std::vector<Conflict> conflicts;
};

[[nodiscard]] Comparison compared(const Results& results);

/// The pairs in which a column is held against its baseline: the first source's column of its name, or else the very
/// first column.
[[nodiscard]] std::vector<const Pair*> pairsWithBaseline(const Results& results, const Comparison& comparison);
/// "analyze" or "terminate". Empty for a published table.
[[nodiscard]] std::string commandOf(const Column& column);

/// Where a later source does worse than the first: by its class, by a bound that is proved larger, or by a missing
/// result. Each is a line of text.
[[nodiscard]] Names regressionsOf(const Results& results, const Comparison& comparison);

} // namespace phasebound::driver
