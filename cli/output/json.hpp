// Answers in the schema phasebound.result/1.
#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::cli {

[[nodiscard]] std::string jsonReport(const CostAnswer& answer);
/// The answers for several functions. The whole has no bound of its own, so its status is "unknown".
[[nodiscard]] std::string jsonReport(const std::vector<CostAnswer>& answers);
[[nodiscard]] std::string jsonReport(const TerminationAnswer& answer);
[[nodiscard]] std::string jsonReport(const InvariantsAnswer& answer);

} // namespace phasebound::cli
