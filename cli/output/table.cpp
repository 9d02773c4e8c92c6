#include "cli/output/table.hpp"

#include "core/support/columns.hpp"
#include "core/support/containers.hpp"
#include "core/support/unicode.hpp"

#include <map>

namespace phasebound::cli {

namespace {

using namespace core;

std::string replaced(const std::string& text, const std::map<char, std::string>& replacements) {
  std::string result;
  for (const char c : text) {
    const auto replacement = replacements.find(c);
    result += replacement == replacements.end() ? std::string(1, c) : replacement->second;
  }
  return result;
}

bool isNumeric(const Table& table, std::size_t column) {
  return all(table.rows,
             [&](const Names& row) { return row[column].find_first_not_of("0123456789.") == std::string::npos; });
}

/// A spreadsheet would run a cell that begins like a formula.
std::string csvCell(std::string text) {
  if (!text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos)
    text.insert(0, "'");
  return text.find_first_of(",;\t\"\r\n") == std::string::npos ? text : '"' + replaced(text, {{'"', "\"\""}}) + '"';
}

std::string markdownCell(const std::string& text) {
  std::string result;
  for (const char c : printable(text))
    result += std::string(std::string_view("\\`*_[]<>|&~$").find(c) == std::string_view::npos ? "" : "\\") + c;
  return result;
}

std::string latexCell(const std::string& text) {
  static const std::map<char, std::string> special{{'\\', "\\textbackslash{}"},
                                                   {'^', "\\textasciicircum{}"},
                                                   {'~', "\\textasciitilde{}"},
                                                   {'<', "\\textless{}"},
                                                   {'>', "\\textgreater{}"},
                                                   {'|', "\\textbar{}"},
                                                   {'[', "{[}"},
                                                   {'*', "{*}"},
                                                   {'{', "\\{"},
                                                   {'}', "\\}"},
                                                   {'$', "\\$"},
                                                   {'&', "\\&"},
                                                   {'#', "\\#"},
                                                   {'_', "\\_"},
                                                   {'%', "\\%"}};
  // Up to U+017F, which takes two bytes below this one.
  constexpr unsigned char firstLeadBeyond = 0xC6;
  constexpr unsigned char firstLead = 0xC0;
  std::string plain;
  bool isLeftOut = false;
  for (const char c : printable(validUtf8(text))) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues = byte >= 0x80 && byte < firstLead;
    isLeftOut = continues ? isLeftOut : byte >= firstLeadBeyond;
    plain += !isLeftOut ? std::string(1, c) : continues ? "" : "?";
  }
  return replaced(plain, special);
}

template <class Cell>
std::string rowsText(const std::vector<Names>& rows, const Cell& cell, const std::string& start,
                     const std::string& between, const std::string& end) {
  std::string text;
  for (const Names& row : rows)
    text.append(start).append(joined(mapped(row, cell), between)).append(end).append("\n");
  return text;
}

} // namespace

std::string printable(std::string text) {
  text = withoutControls(text);
  return text;
}

std::string htmlEscaped(const std::string& text) {
  static const std::map<char, std::string> special{
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return replaced(validUtf8(text), special);
}

std::string plainText(const Table& table) {
  std::vector<Names> rows{table.header};
  append(rows, table.rows);
  Names lines(rows.size());
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    const std::size_t width =
        std::ranges::max(mapped(rows, [&](const Names& row) { return core::columnsOf(row[column]); }));
    const bool alignsRight = isNumeric(table, column);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::string padding(width - core::columnsOf(rows[i][column]), ' ');
      lines[i] += (alignsRight ? padding + printable(rows[i][column]) : printable(rows[i][column]) + padding) + "  ";
    }
  }
  for (std::string& line : lines)
    line.erase(line.find_last_not_of(' ') + 1);
  return joined(lines, "\n") + "\n";
}

std::string csvText(const Table& table) {
  return rowsText({table.header}, csvCell, "", ",", "") + rowsText(table.rows, csvCell, "", ",", "");
}

std::string markdownText(const Table& table) {
  std::string rule = "|";
  for (std::size_t column = 0; column < table.header.size(); ++column)
    rule += isNumeric(table, column) ? " ---: |" : " --- |";
  return rowsText({table.header}, markdownCell, "| ", " | ", " |") + rule + "\n" +
         rowsText(table.rows, markdownCell, "| ", " | ", " |");
}

std::string latexText(const Table& table) {
  std::string columns;
  for (std::size_t column = 0; column < table.header.size(); ++column)
    columns += isNumeric(table, column) ? 'r' : 'l';
  return "\\begin{tabular}{" + columns + "}\n\\hline\n" + rowsText({table.header}, latexCell, "", " & ", " \\\\") +
         "\\hline\n" + rowsText(table.rows, latexCell, "", " & ", " \\\\") + "\\hline\n\\end{tabular}\n";
}

std::string latexEscaped(const std::string& text) {
  return latexCell(text);
}

std::string latexDocument(const std::string& body, const std::string& preamble) {
  // LaTeX sets \@nodocument to \relax once a document has begun.
  return "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\phaseboundend{}\\else\n"
         "\\documentclass{article}" +
         preamble + "\\def\\phaseboundend{\\end{document}}\\begin{document}\n\\fi\n" + body + "\\phaseboundend\n";
}

std::string htmlText(const Table& table) {
  return "<div class=scroll><table>\n" + rowsText({table.header}, htmlEscaped, "<tr><th>", "<th>", "") +
         rowsText(table.rows, htmlEscaped, "<tr><td>", "<td>", "") + "</table></div>\n";
}

} // namespace phasebound::cli
