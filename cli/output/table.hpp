// Tables of text, in each output format. Whatever a cell holds stays text: no formula, markup or escape sequence.
#pragma once

#include "core/arithmetic/linear_expr.hpp"

namespace phasebound::cli {

struct Table {
  std::string title;
  core::Names header;
  std::vector<core::Names> rows;
};

[[nodiscard]] std::string plainText(const Table& table);
[[nodiscard]] std::string csvText(const Table& table);
[[nodiscard]] std::string markdownText(const Table& table);
[[nodiscard]] std::string latexText(const Table& table);
[[nodiscard]] std::string htmlText(const Table& table);

/// With a blank for each control character.
[[nodiscard]] std::string printable(std::string text);
[[nodiscard]] std::string htmlEscaped(const std::string& text);

/// For LaTeX's text mode. A character that its usual fonts lack becomes a question mark.
[[nodiscard]] std::string latexEscaped(const std::string& text);
/// `body` such that LaTeX takes it both as a file of its own, with `preamble`, and through `\input`.
[[nodiscard]] std::string latexDocument(const std::string& body, const std::string& preamble = "");

} // namespace phasebound::cli
