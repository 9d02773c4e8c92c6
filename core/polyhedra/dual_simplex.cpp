#include "core/polyhedra/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace phasebound::core {
namespace {

/// A sum that is this much smaller than its terms is taken for 0.
constexpr double cancellation = 1e-10;
constexpr double feasibilityTolerance = 1e-9;
/// A smaller one may come from rounding.
constexpr double plainViolation = 1e-5;

double sumOf(double a, double b) {
  const double sum = a + b;
  return std::abs(sum) <= cancellation * std::abs(a) ? 0 : sum;
}

} // namespace

bool DualSimplex::Row::isViolated() const {
  return constant < -feasibilityTolerance || (range == Range::zero && constant > feasibilityTolerance);
}

void DualSimplex::addUnknown(bool isFree, double weight) {
  columns_.push_back({static_cast<std::uint32_t>(columns_.size()), isFree ? Range::free : Range::nonNegative, weight});
}

void DualSimplex::addRow(std::vector<Entry> entries, double constant, bool isEquality) {
  const auto row = static_cast<std::uint32_t>(rows_.size());
  for (const Entry& entry : entries) {
    constexpr std::size_t usualRowsOfColumn = 8;
    columns_[entry.column].rows.reserve(usualRowsOfColumn);
    columns_[entry.column].rows.push_back(row);
  }
  rows_.push_back({static_cast<std::uint32_t>(columns_.size()) + row, isEquality ? Range::zero : Range::nonNegative,
                   constant, std::move(entries)});
  list(row);
}

void DualSimplex::list(std::uint32_t row) {
  if (rows_[row].isViolated() && !std::exchange(rows_[row].isListed, true))
    listed_.push_back(row);
}

DualSimplex::Outcome DualSimplex::solve(std::size_t mostWrites, Work workOfPivot) {
  while (const auto leaving = leavingRow()) {
    const auto entering = enteringColumn(rows_[*leaving]);
    if (!entering)
      return std::abs(rows_[*leaving].constant) < plainViolation ? Outcome::abandoned : Outcome::infeasible;
    if (writes_ > mostWrites)
      return Outcome::abandoned;
    spend(workOfPivot);
    pivot(*leaving, *entering);
  }
  return Outcome::optimal;
}

// The shortest row makes the least fill-in.
std::optional<std::uint32_t> DualSimplex::leavingRow() {
  std::erase_if(listed_, [&](std::uint32_t row) {
    return !rows_[row].isViolated() && std::exchange(rows_[row].isListed, false);
  });
  writes_ += listed_.size();
  if (listed_.empty())
    return std::nullopt;
  return std::ranges::min(listed_, {}, [&](std::uint32_t row) { return rows_[row].entries.size(); });
}

// Of the columns that keep the reduced costs from turning negative, the one in the fewest rows makes the least fill-in.
std::optional<DualSimplex::Entry> DualSimplex::enteringColumn(const Row& row) const {
  std::optional<Entry> best;
  std::pair<double, std::size_t> least;
  for (const Entry& entry : row.entries) {
    const Column& column = columns_[entry.column];
    const bool isFree = column.range == Range::free;
    if (!isFree && entry.value * row.constant > 0)
      continue;
    const std::pair price{isFree ? -1 : column.reducedCost / std::abs(entry.value), column.rows.size()};
    if (!best || (sumOf(price.first, -least.first) == 0 ? price.second < least.second : price.first < least.first)) {
      best = entry;
      least = price;
    }
  }
  return best;
}

void DualSimplex::pivot(std::uint32_t leaving, Entry entering) {
  Row& row = rows_[leaving];
  Column& column = columns_[entering.column];
  const double scale = -1 / entering.value;
  // The variable that leaves takes the column of the one that enters, unless it has to stay 0.
  if (row.range == Range::zero)
    std::erase_if(row.entries, [&](const Entry& entry) { return entry.column == entering.column; });
  row.constant *= scale;
  const double cost = std::exchange(column.reducedCost, 0);
  for (Entry& entry : row.entries) {
    entry.value = entry.column == entering.column ? -scale : entry.value * scale;
    scattered_[entry.column] = entry.value;
    double& reduced = columns_[entry.column].reducedCost;
    reduced = std::max(sumOf(reduced, cost * entry.value), 0.0);
  }
  std::swap(row.variable, column.variable);
  std::swap(row.range, column.range);

  std::vector<std::uint32_t> targets = std::exchange(column.rows, {});
  std::ranges::sort(targets);
  targets.erase(std::ranges::unique(targets).begin(), targets.end());
  for (const std::uint32_t target : targets)
    if (target != leaving)
      substitute(target, entering.column, row);
  for (const Entry& entry : row.entries)
    scattered_[entry.column] = 0;
  if (row.range != Range::free) {
    column.rows.push_back(leaving);
    return;
  }
  for (Entry& entry : row.entries)
    entry.column = columns_[entry.column].variable;
  definitions_.push_back(std::exchange(row, Row{.variable = row.variable, .isListed = row.isListed}));
}

void DualSimplex::substitute(std::uint32_t target, std::uint32_t column, const Row& definition) {
  std::vector<Entry>& entries = rows_[target].entries;
  const auto own = std::ranges::find(entries, column, &Entry::column);
  if (own == entries.end())
    return;
  const double factor = own->value;
  *own = entries.back();
  entries.pop_back();
  writes_ += entries.size() + definition.entries.size();
  ++substitutions_;
  auto kept = entries.begin();
  for (const Entry& entry : entries) {
    lastSeen_[entry.column] = substitutions_;
    *kept = {entry.column, sumOf(entry.value, factor * scattered_[entry.column])};
    kept += kept->value != 0 ? 1 : 0;
  }
  entries.erase(kept, entries.end());
  for (const Entry& entry : definition.entries) {
    if (lastSeen_[entry.column] != substitutions_) {
      entries.push_back({entry.column, factor * entry.value});
      columns_[entry.column].rows.push_back(target);
    }
  }
  rows_[target].constant = sumOf(rows_[target].constant, factor * definition.constant);
  list(target);
}

std::vector<double> DualSimplex::point() const {
  std::vector<double> values(columns_.size() + rows_.size());
  for (const Row& row : rows_)
    values[row.variable] = row.constant;
  for (auto row = definitions_.rbegin(); row != definitions_.rend(); ++row) {
    double value = row->constant;
    for (const Entry& entry : row->entries)
      value += entry.value * values[entry.column];
    values[row->variable] = value;
  }
  values.resize(columns_.size());
  return values;
}

} // namespace phasebound::core
