// The answers for the functions of a C program, as text and as JSON.
#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/table.hpp"

namespace phasebound::cli {

/// The views that the reports below need of each function: its JSON, and with `--explain` its text.
[[nodiscard]] Names viewsOf(const CostAnswer& answer);

// Two cells of a function's row.
[[nodiscard]] std::string classTextOf(const FunctionAnswer& answer);
/// It has at most 160 characters, so it may end in dots.
[[nodiscard]] std::string boundTextOf(const FunctionAnswer& answer);

[[nodiscard]] std::string textReport(const ProjectAnswer& table);
/// With `own`, it is that answer, with the table's `functions` beside it.
[[nodiscard]] std::string jsonReport(const ProjectAnswer& table, const std::optional<CostAnswer>& own);
/// Those of the files and of all functions, each once. With `namesFunctions`, a function's begin with its name.
[[nodiscard]] Names warningsOf(const ProjectAnswer& table, bool namesFunctions);

} // namespace phasebound::cli
