#pragma once

#include "core/support/budget.hpp"

namespace phasebound::core {

/// A deadline that counts work. Past it, `spend` throws Timeout, so each stage keeps the best that it has, as it does
/// when time is up. Yet it ends at the same point on every machine.
class Allowance {
public:
  explicit Allowance(Work work);
  ~Allowance();
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;

  [[nodiscard]] bool isSpent() const { return workSpent() > end_; }

private:
  /// Lifting the deadlines lifts the allowance with them.
  Deadline deadline_;
  Work end_;
  Work enclosing_;
};

/// How many deadlines had passed by the end of their scopes. While it stays the same, no answer depends on the clock.
[[nodiscard]] std::size_t deadlinesPassed();

/// The work done while this is in scope counts towards no budget. It is for what must not change an answer.
class Unmetered {
public:
  Unmetered();
  ~Unmetered();
  Unmetered(const Unmetered&) = delete;
  Unmetered& operator=(const Unmetered&) = delete;

private:
  Work spent_;
  Work limit_;
  Work allowance_;
};

} // namespace phasebound::core
