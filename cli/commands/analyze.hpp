#pragma once

#include "cli/running/outcome.hpp"

namespace phasebound::driver {
struct CostResult;
} // namespace phasebound::driver

namespace phasebound::cli {

/// The commands `analyze` and `simulate`.
[[nodiscard]] Outcome analyze(const Settings& settings, const Log& log);
/// The same, which fills in `result` on the way.
[[nodiscard]] Outcome analyzeInto(CostResult& result, const Settings& settings, const Log& log);

} // namespace phasebound::cli
