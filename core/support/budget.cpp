#include "core/support/budget.hpp"

#include "core/support/allowance.hpp"
#include "core/support/effort.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

namespace phasebound::core {
namespace {

constexpr Work workBetweenClockReadings = 20'000;
constexpr double longestDeadlineSeconds = 1e9;
/// Sums and small multiples of budgets must not overflow.
constexpr double greatestBudget = 1e14;

struct Meter {
  Work spent = 0;
  Work limit = std::numeric_limits<Work>::max();
  Work allowance = std::numeric_limits<Work>::max();
  Work nextClockReading = 0;
  std::optional<Deadline::Clock::time_point> deadline;
  double effort = 1;
  std::size_t budgetsSpent = 0;
  std::size_t deadlinesPassed = 0;
};

Meter meter; // One for the process: PPL rules out threads.

} // namespace

void spend(Work work) {
  meter.spent += work;
  if (meter.spent > meter.limit) {
    effort::noteBudgetSpent();
    throw OutOfBudget();
  }
  if (meter.deadline && meter.spent >= meter.nextClockReading) {
    if (meter.spent > meter.allowance || Deadline::Clock::now() >= *meter.deadline)
      throw Timeout();
    meter.nextClockReading = std::min(meter.spent + workBetweenClockReadings, meter.allowance);
  }
}

Work workSpent() {
  return meter.spent;
}

Budget::Budget(Work work) : enclosing_(meter.limit) {
  if (meter.spent < meter.limit && work < meter.limit - meter.spent)
    meter.limit = meter.spent + work;
}

Budget::~Budget() {
  meter.limit = enclosing_;
}

Allowance::Allowance(Work work)
    : deadline_(longestDeadlineSeconds), end_(std::min(meter.spent + work, meter.allowance)),
      enclosing_(std::exchange(meter.allowance, end_)) {}

Allowance::~Allowance() {
  meter.allowance = enclosing_;
}

Unmetered::Unmetered()
    : spent_(meter.spent), limit_(std::exchange(meter.limit, Meter().limit)),
      allowance_(std::exchange(meter.allowance, Meter().allowance)) {}

Unmetered::~Unmetered() {
  std::tie(meter.spent, meter.limit, meter.allowance) = std::tie(spent_, limit_, allowance_);
  meter.nextClockReading = 0;
}

effort::Scale::Scale(double factor) : enclosing_(std::exchange(meter.effort, factor)) {}

effort::Scale::~Scale() {
  meter.effort = enclosing_;
}

effort::Row::operator Work() const {
  return static_cast<Work>(std::clamp(static_cast<double>(usual) * meter.effort, 1.0, greatestBudget));
}

std::size_t effort::budgetsSpent() {
  return meter.budgetsSpent;
}

void effort::noteBudgetSpent() {
  ++meter.budgetsSpent;
}

Deadline::Deadline(std::optional<double> seconds) : enclosing_(meter.deadline) {
  if (!seconds)
    return;
  const std::chrono::duration<double> span(std::min(*seconds, longestDeadlineSeconds));
  const auto end = Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
  meter.deadline = std::min(end, enclosing_.value_or(end));
  meter.nextClockReading = 0;
}

Deadline::Deadline() : enclosing_(std::exchange(meter.deadline, std::nullopt)) {}

std::size_t deadlinesPassed() {
  return meter.deadlinesPassed;
}

Deadline::~Deadline() {
  if (meter.deadline && Clock::now() >= *meter.deadline)
    ++meter.deadlinesPassed;
  meter.deadline = enclosing_;
}

std::optional<double> Deadline::secondsLeft() {
  if (!meter.deadline)
    return std::nullopt;
  return std::max(0.0, std::chrono::duration<double>(*meter.deadline - Clock::now()).count());
}

} // namespace phasebound::core
