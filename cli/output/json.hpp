// Answers in the schema phasebound.result/1.
#pragma once

#include "phasebound/cli/answers.hpp"

namespace phasebound::cli {

[[nodiscard]] std::string jsonReport(const CostAnswer& answer);
[[nodiscard]] std::string jsonReport(const TerminationAnswer& answer);
[[nodiscard]] std::string jsonReport(const InvariantsAnswer& answer);

} // namespace phasebound::cli
