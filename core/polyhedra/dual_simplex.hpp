// The dual simplex method in floating point, on a sparse tableau. It starts where all unknowns are 0, which is optimal
// and breaks few rows of a program from Farkas' lemma. A pivot touches only the rows that have its column, so most of
// such a program is never looked at. A general solver pays for every row in every iteration.
#pragma once

#include "core/support/budget.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace phasebound::core {

class DualSimplex {
public:
  struct Entry {
    std::uint32_t column;
    double value;
  };
  enum class Outcome : std::uint8_t {
    optimal,
    infeasible,
    /// The tableau has filled in, or rounding has left the outcome open. Another method must solve it.
    abandoned,
  };

  DualSimplex(std::size_t unknowns, std::size_t rows) : scattered_(unknowns), lastSeen_(unknowns) {
    columns_.reserve(unknowns);
    rows_.reserve(rows);
  }

  /// All unknowns come before the rows. No weight may be negative, and a free unknown has none.
  void addUnknown(bool isFree, double weight);
  /// The sum of `constant` and the entries is 0, or at least 0.
  void addRow(std::vector<Entry> entries, double constant, bool isEquality);

  /// It is abandoned once it has written `mostWrites` entries.
  [[nodiscard]] Outcome solve(std::size_t mostWrites, Work workOfPivot);
  /// The unknowns at the optimum.
  [[nodiscard]] std::vector<double> point() const;

private:
  enum class Range : std::uint8_t { nonNegative, free, zero };

  /// An unknown, or the slack of a row, that is not basic. It is 0.
  struct Column {
    std::uint32_t variable;
    Range range;
    double reducedCost;
    /// Those that have it, and some that had it.
    std::vector<std::uint32_t> rows;
  };
  /// A basic variable in terms of the columns.
  struct Row {
    std::uint32_t variable;
    Range range;
    double constant;
    std::vector<Entry> entries;
    bool isListed = false;

    [[nodiscard]] bool isViolated() const;
  };

  void list(std::uint32_t row);
  [[nodiscard]] std::optional<std::uint32_t> leavingRow();
  [[nodiscard]] std::optional<Entry> enteringColumn(const Row& row) const;
  void pivot(std::uint32_t leaving, Entry entering);
  void substitute(std::uint32_t target, std::uint32_t column, const Row& definition);

  std::vector<Column> columns_;
  std::vector<Row> rows_;
  /// It has all rows that are violated.
  std::vector<std::uint32_t> listed_;
  /// A free variable stays basic, so its row is put aside. Its entries are by variable, and not by column.
  std::vector<Row> definitions_;
  /// The row that is being substituted, by column. The others are 0.
  std::vector<double> scattered_;
  /// For each column, the last substitution whose target had it.
  std::vector<std::size_t> lastSeen_;
  std::size_t substitutions_ = 0;
  std::size_t writes_ = 0;
};

} // namespace phasebound::core
