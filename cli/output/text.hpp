#pragma once

#include "phasebound/cli/answers.hpp"

namespace phasebound::cli {

/// `source` is the input, whose lines are quoted. It may be null.
[[nodiscard]] std::string textReport(const CostAnswer& answer, const Source* source);
[[nodiscard]] std::string textReport(const TerminationAnswer& answer);
[[nodiscard]] std::string textReport(const InvariantsAnswer& answer);

/// The first line that the Termination Competition expects.
[[nodiscard]] std::string competitionReport(const CostAnswer& answer);
[[nodiscard]] std::string competitionReport(const TerminationAnswer& answer);
[[nodiscard]] std::string competitionReport(const InvariantsAnswer& answer);

} // namespace phasebound::cli
