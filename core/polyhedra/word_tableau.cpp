// Each row is integers over a denominator of its own. Before a pivot they are all short enough that no product or sum
// overflows. So every pivot is exact, and one that leaves a longer number only makes the tableau full.
#include "core/polyhedra/tableau.hpp"
#include "core/support/budget.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace phasebound::core {
namespace {

__extension__ using DoubleWord = __int128;

class WordTableau final : public Tableau {
public:
  WordTableau() {
    constexpr std::size_t usualRows = 12;
    rows_.reserve(usualRows);
    rows_.emplace_back();
  }

  [[nodiscard]] std::unique_ptr<Tableau> copy() const override { return std::make_unique<WordTableau>(*this); }

  [[nodiscard]] std::unique_ptr<Tableau> widened() const override {
    std::vector<Row> definitions;
    std::vector<Row> slackRows;
    for (std::size_t i = 1; i < rows_.size(); ++i)
      (rows_[i].basic < firstSlack ? definitions : slackRows).push_back({rows_[i].basic, expressionOf(rows_[i])});
    return rationalTableau(std::move(definitions), std::move(slackRows), expressionOf(working()));
  }

  [[nodiscard]] bool isFull() const override { return isFull_; }

  bool load(const LinearExpr& expr, int sign) override {
    const auto constant = expr.constant().toInt();
    if (!constant)
      return false;
    WordRow& row = rows_[0];
    clear(row);
    row.constant = DoubleWord{*constant} * sign;
    Work work = 0;
    for (const auto& [variable, coefficient] : expr.terms()) {
      const auto factor = coefficient.toInt();
      if (!factor || std::abs(*factor) >= longestCell || isFull_)
        return false;
      if (const WordRow* value = definitionOf(variable)) {
        work += addScaled(row, *factor * sign * row.denominator, *value);
        continue;
      }
      const std::size_t column = columnOf(variable);
      if (column == mostColumns)
        return false;
      width_ = std::max(width_, column + 1);
      columns_[column] = variable;
      row.cells[column] += *factor * sign * row.denominator;
      row.occupied |= bitOf(column, row.cells[column] != 0);
      row.occupied &= ~bitOf(column, row.cells[column] == 0);
      if (std::abs(row.cells[column]) >= longestCell)
        return false;
      work += 4;
    }
    spend(work);
    return !isFull_;
  }

  [[nodiscard]] std::optional<Var> firstFree() const override {
    return leastVariable([&](std::size_t column) { return columns_[column] < firstSlack; });
  }

  [[nodiscard]] std::optional<Var> firstWithSign(int sign) const override {
    return leastVariable([&](std::size_t column) { return working().cells[column] * sign > 0; });
  }

  [[nodiscard]] bool isNegative() const override { return working().constant < 0; }
  [[nodiscard]] Rational constant() const override { return constantOf(working()); }

  [[nodiscard]] Rational valueOf(Var variable) const override {
    const WordRow* value = definitionOf(variable);
    return value == nullptr ? 0 : constantOf(*value);
  }

  [[nodiscard]] std::optional<std::size_t> firstToReachZero(Var entering) const override {
    const std::size_t column = columnOf(entering);
    std::optional<std::size_t> first;
    for (std::size_t i = 1; i < rows_.size(); ++i) {
      const WordRow& row = rows_[i];
      if (row.basic < firstSlack || row.cells[column] >= 0)
        continue;
      const WordRow& other = rows_[first.value_or(i)];
      const DoubleWord lead = row.constant * other.cells[column] - other.constant * row.cells[column];
      if (!first || lead > 0 || (lead == 0 && row.basic < other.basic))
        first = i;
    }
    return first;
  }

  [[nodiscard]] bool reachesZeroWith(std::size_t row, Var entering) const override {
    const std::size_t column = columnOf(entering);
    return rows_[row].constant * working().cells[column] >= working().constant * rows_[row].cells[column];
  }

  void pivot(std::size_t row, Var entering) override { exchange(rows_[row], columnOf(entering), true); }

  std::size_t keep(Var slack) override {
    rows_.push_back(rows_[0]);
    clear(rows_[0]);
    rows_.back().basic = slack;
    return rows_.size() - 1;
  }

  void define(Var free, std::optional<Var> slack) override {
    exchange(rows_[keep(slack.value_or(unused))], columnOf(free), slack.has_value());
  }

private:
  static constexpr std::size_t mostColumns = 28;
  static constexpr std::int64_t longestCell = std::int64_t{1} << 20U;
  static constexpr DoubleWord longestConstant = DoubleWord{1} << 80U;
  /// Stands for the variable of a column that is 0 in all rows.
  static constexpr Var unused = std::numeric_limits<Var>::max();

  /// basic = (constant + the sum of cell * column) / denominator.
  struct WordRow {
    DoubleWord constant = 0;
    Var basic = 0;
    std::int64_t denominator = 1;
    /// A bit for each cell that is not 0.
    std::uint32_t occupied = 0;
    std::array<std::int64_t, mostColumns> cells{};
  };

  static std::uint32_t bitOf(std::size_t column, bool isSet) { return (isSet ? 1U : 0U) << column; }

  template <class Visit>
  static void forEachColumn(std::uint32_t columns, const Visit& visit) {
    for (; columns != 0; columns &= columns - 1)
      visit(static_cast<std::size_t>(std::countr_zero(columns)));
  }

  static void clear(WordRow& row) {
    forEachColumn(std::exchange(row.occupied, 0), [&](std::size_t column) { row.cells[column] = 0; });
    row.constant = 0;
    row.denominator = 1;
  }

  static Work lengthOf(const WordRow& row) {
    Work length = 0;
    forEachColumn(row.occupied, [&](std::size_t) { ++length; });
    return length;
  }

  static Rational constantOf(const WordRow& row) {
    constexpr std::int64_t unit = std::int64_t{1} << 62U;
    const auto low = static_cast<std::int64_t>(row.constant % unit);
    const Rational top =
        low == row.constant ? low : Rational(static_cast<std::int64_t>(row.constant / unit)) * unit + low;
    return row.denominator == 1 ? top : top / row.denominator;
  }

  [[nodiscard]] const WordRow& working() const { return rows_[0]; }

  [[nodiscard]] LinearExpr expressionOf(const WordRow& row) const {
    std::vector<LinearExpr::Term> terms;
    forEachColumn(row.occupied, [&](std::size_t column) {
      terms.push_back({columns_[column], Rational(row.cells[column]) / row.denominator});
    });
    return {std::move(terms), constantOf(row)};
  }

  [[nodiscard]] const WordRow* definitionOf(Var variable) const {
    const auto row = std::ranges::find(rows_.begin() + 1, rows_.end(), variable, &WordRow::basic);
    return row == rows_.end() ? nullptr : &*row;
  }

  /// Its own, or else the first that is unused.
  [[nodiscard]] std::size_t columnOf(Var variable) const {
    std::size_t vacant = width_;
    for (std::size_t column = width_; column-- > 0;) {
      if (columns_[column] == variable)
        return column;
      vacant = columns_[column] == unused ? column : vacant;
    }
    return vacant;
  }

  template <class Wanted>
  [[nodiscard]] std::optional<Var> leastVariable(const Wanted& isWanted) const {
    Var least = unused;
    forEachColumn(working().occupied,
                  [&](std::size_t column) { least = isWanted(column) ? std::min(least, columns_[column]) : least; });
    return least == unused ? std::nullopt : std::optional(least);
  }

  /// Solves `row` for the variable of `column`, and puts that into the other rows.
  void exchange(WordRow& row, std::size_t column, bool keepsColumn) {
    const std::int64_t sign = row.cells[column] > 0 ? 1 : -1;
    const std::int64_t denominator = sign * std::exchange(row.cells[column], keepsColumn ? -row.denominator : 0);
    row.occupied &= ~bitOf(column, !keepsColumn);
    forEachColumn(row.occupied, [&](std::size_t each) { row.cells[each] *= -sign; });
    row.constant *= -sign;
    row.denominator = denominator;
    std::swap(row.basic, columns_[column]);
    Work work = 4 + lengthOf(row) + rows_.size() / 2;
    for (WordRow& other : rows_)
      if (&other != &row && other.cells[column] != 0) {
        other.occupied &= ~bitOf(column, true);
        work += addScaled(other, std::exchange(other.cells[column], 0), row);
      }
    spend(work);
  }

  /// Adds `factor` times the value of `source` to the numerator of `target`. Returns the work of that.
  Work addScaled(WordRow& target, std::int64_t factor, const WordRow& source) {
    if (source.denominator != 1) {
      forEachColumn(target.occupied, [&](std::size_t column) { target.cells[column] *= source.denominator; });
      target.constant *= source.denominator;
      target.denominator *= source.denominator;
    }
    target.constant += factor * source.constant;
    Work work = 2;
    std::int64_t longest = target.denominator;
    forEachColumn(std::exchange(target.occupied, 0) | source.occupied, [&](std::size_t column) {
      const std::int64_t cell = target.cells[column] += factor * source.cells[column];
      target.occupied |= bitOf(column, cell != 0);
      longest = std::max(longest, std::abs(cell));
      ++work;
    });
    if (longest >= longestCell || target.constant >= longestConstant || target.constant <= -longestConstant)
      shorten(target, longest);
    return work;
  }

  void shorten(WordRow& row, std::int64_t longest) {
    std::int64_t common = row.denominator;
    forEachColumn(row.occupied, [&](std::size_t column) { common = std::gcd(common, row.cells[column] % common); });
    common = std::gcd(common, static_cast<std::int64_t>(row.constant % common));
    forEachColumn(row.occupied, [&](std::size_t column) { row.cells[column] /= common; });
    row.constant /= common;
    row.denominator /= common;
    isFull_ = isFull_ || longest / common >= longestCell || row.constant >= longestConstant ||
              row.constant <= -longestConstant;
  }

  /// The first is the working row.
  std::vector<WordRow> rows_;
  std::array<Var, mostColumns> columns_{};
  std::size_t width_ = 0;
  bool isFull_ = false;
};

} // namespace

std::unique_ptr<Tableau> wordTableau() {
  return std::make_unique<WordTableau>();
}

} // namespace phasebound::core
