// Findings in SARIF 2.1.0, which code hosts show beside the source.
#pragma once

#include <nlohmann/json.hpp>

namespace phasebound::cli {

struct Finding {
  enum class Rule : std::uint8_t { costRose, endlessRun, noBound, notAnalysed };

  Rule rule = Rule::costRose;
  std::string message;
  /// Each may be empty or 0.
  std::string file;
  std::size_t line = 0;
  std::string function;
};

/// The loops that may never end or have no bound, and the files that were refused, in a result for C functions.
[[nodiscard]] std::vector<Finding> findingsIn(const nlohmann::ordered_json& document);

/// Code hosts want a place for each finding, so one without a file of its own is put at the start of `fallback`.
[[nodiscard]] std::string sarifText(const std::vector<Finding>& findings, const std::string& fallback);

} // namespace phasebound::cli
