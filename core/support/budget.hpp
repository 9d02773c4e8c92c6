// Limits on work and on time. Work is counted in arithmetic operations, so a budget runs out at the same point on
// every machine. Only a Deadline reads the clock. Both apply to everything that runs while they are in scope.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <type_traits>

namespace phasebound::core {

using Work = std::uint64_t;

struct OutOfBudget : std::runtime_error {
  OutOfBudget() : std::runtime_error("the work budget ran out") {}
};

/// A technique has met a case that it has no rule for. More work would not help.
struct NotApplicable : std::runtime_error {
  NotApplicable() : std::runtime_error("the technique does not apply") {}
};

struct Timeout : std::runtime_error {
  Timeout() : std::runtime_error("the time limit was reached") {}
};

/// Records work. Throws OutOfBudget or Timeout when a limit in scope is passed.
void spend(Work work);
[[nodiscard]] Work workSpent();

/// Allows `work` more units while in scope, and never more than the enclosing budgets do.
class Budget {
public:
  explicit Budget(Work work);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

private:
  Work enclosing_;
};

class Deadline {
public:
  using Clock = std::chrono::steady_clock;

  /// No limit is added if `seconds` is empty.
  explicit Deadline(std::optional<double> seconds);
  ~Deadline();
  /// Lifts the limits in scope, for the little work that puts an answer into words.
  [[nodiscard]] static Deadline lifted() { return {}; }
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;

  [[nodiscard]] static std::optional<double> secondsLeft();

private:
  Deadline();

  std::optional<Clock::time_point> enclosing_;
};

/// The result of `job`, or nothing if it needs more than `work` or does not apply. An enclosing budget that runs out
/// still throws.
template <class Job>
[[nodiscard]] std::optional<std::invoke_result_t<Job>> attempt(Work work, Job&& job) {
  try {
    const Budget budget(work);
    return job();
  } catch (const OutOfBudget&) {
    spend(0);
  } catch (const NotApplicable&) {
    spend(0);
  }
  return std::nullopt;
}

/// A share of the time that is left, so that what follows has the rest.
[[nodiscard]] inline std::optional<double> shareOfTime(double share) {
  const auto left = Deadline::secondsLeft();
  return left ? std::optional(*left * share) : std::nullopt;
}

/// Nothing if the deadline passes first.
template <class Job>
std::optional<std::invoke_result_t<Job>> inTime(const Job& job) {
  try {
    return job();
  } catch (const Timeout&) {
    return std::nullopt;
  }
}

} // namespace phasebound::core
