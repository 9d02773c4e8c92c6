// The classes and numbers that the user wants functions to stay within.
#pragma once

#include "driver/answers/table.hpp"
#include "driver/question.hpp"

namespace phasebound::driver {

/// Each of `limits` is as in "parse: O(n)" or "tick: 500". Only a closed bound, or one under a condition, keeps one.
/// Throws InputError for a limit that is neither a class nor a number.
[[nodiscard]] std::vector<Finding> brokenLimitsIn(const ProjectAnswer& table, const std::vector<Value>& limits);

} // namespace phasebound::driver
