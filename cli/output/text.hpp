#pragma once

#include "cli/output/json.hpp"
#include "cli/settings/settings.hpp"
#include "driver/answers/answers.hpp"

namespace phasebound::cli {

/// `source` is the input, whose lines are quoted. It may be null.
[[nodiscard]] std::string textReport(const CostAnswer& answer, const Source* source);
[[nodiscard]] std::string textReport(const TerminationAnswer& answer);
/// A row for each function.
[[nodiscard]] std::string textReport(const std::vector<CostAnswer>& answers);
[[nodiscard]] std::string textReport(const InvariantsAnswer& answer);

/// The first line that the Termination Competition expects.
[[nodiscard]] std::string competitionReport(const CostAnswer& answer);
[[nodiscard]] std::string competitionReport(const TerminationAnswer& answer);
[[nodiscard]] std::string competitionReport(const InvariantsAnswer& answer);

/// Why there is no bound.
[[nodiscard]] std::string obstaclesText(const CostAnswer& answer, const Source* source);
/// Empty if it has none.
[[nodiscard]] std::string lowerBoundText(const CostAnswer& answer);
inline constexpr const char* modelNote = "the model over-approximates the function, since what is not followed is "
                                         "arbitrary there. No real run need cost this much";
[[nodiscard]] std::string sourceLoopsText(const CostAnswer& answer);
/// The bound alone, or else the relative one, in a format that `isNotation`. Without either, the cost may be infinite.
[[nodiscard]] std::string boundIn(OutputFormat format, const CostAnswer& answer);
/// By the competition's rules for integer transition systems, which have `INF` and `EXP`.
[[nodiscard]] std::string itsReport(const CostAnswer& answer);

template <class Answer, class... Context>
std::string reportIn(OutputFormat format, const Answer& answer, const Context&... context) {
  if (format == OutputFormat::text)
    return textReport(answer, context...);
  if constexpr (std::is_same_v<Answer, CostAnswer>)
    if (format == OutputFormat::its || isNotation(format))
      return format == OutputFormat::its ? itsReport(answer) : boundIn(format, answer);
  return format == OutputFormat::json ? jsonReport(answer) : competitionReport(answer);
}

/// Such as "48", or "48 * depth(walk)" in a recursion.
[[nodiscard]] std::string amountTextOf(const PathStep& step);
/// One line for each frame. Empty if there is no path.
[[nodiscard]] std::string pathText(const std::vector<PathStep>& path);

} // namespace phasebound::cli
