#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::cli {

/// The bound and its derivation, the graphs, the cost relations, and the bound against simulated runs. Under a
/// Deadline, the parts that there is no time for say so.
[[nodiscard]] std::string programReport(const CostAnswer& answer, const Input& input, const Settings& settings);

} // namespace phasebound::cli
