#include "driver/compare/cells.hpp"

#include "core/support/containers.hpp"

#include <array>
#include <utility>

namespace phasebound::driver {

namespace {

using namespace core;

struct Reading {
  Cells cells;
  /// The offset of a cell whose quote is not closed.
  std::optional<std::size_t> unclosed;
};

/// Without the blanks around it, and without the apostrophe that keeps a spreadsheet from running it.
std::string cleaned(const std::string& raw) {
  std::string text = split(raw, '\0')[0];
  if (text.size() > 1 && text[0] == '\'' && std::string_view("=+-@").find(text[1]) != std::string_view::npos)
    text.erase(0, 1);
  return text;
}

/// A script that prints the competition's answers seldom quotes the comma in them.
bool awaitsUpperBound(const std::string& cell) {
  const std::size_t open = cell.find('(');
  return open != std::string::npos && cell.find(',') == std::string::npos &&
         contains(std::array{"worst_case", "yes"}, lowerCase(cleaned(cell.substr(0, open))));
}

Reading readWith(const std::string& text, char separator) {
  Reading reading{{separator}};
  Line line(1);
  bool isQuoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    std::string& cell = line.back().text;
    if (c == '"' && isQuoted && text[at + 1] == '"') {
      cell += text[++at];
    } else if (c == '"' && (isQuoted || cell.find_first_not_of(' ') == std::string::npos)) {
      isQuoted = !isQuoted;
    } else if (isQuoted || (c != separator && c != '\n') || (c == ',' && awaitsUpperBound(cell))) {
      cell += c;
    } else {
      cell = cleaned(cell);
      while (c == '\n' && !line.empty() && line.back().text.empty())
        line.pop_back();
      if (c == '\n' && !line.empty())
        reading.cells.lines.push_back(std::exchange(line, {}));
      line.push_back({"", at + 1});
    }
  }
  if (isQuoted)
    reading.unclosed = line.back().offset;
  return reading;
}

} // namespace

Cells cellsOf(const frontend::Source& source) {
  const std::string text = source.text() + "\n";
  const auto divided = [](const Reading& reading) {
    return std::ranges::count_if(reading.cells.lines, [](const Line& line) { return line.size() > 1; });
  };
  Reading best = readWith(text, '\t');
  for (const char separator : {';', ','})
    if (Reading other = readWith(text, separator); divided(other) > divided(best))
      best = std::move(other);
  if (best.unclosed)
    source.fail(*best.unclosed, "this quote is not closed");

  auto margin = std::ssize(text);
  for (const Line& line : best.cells.lines)
    margin = std::min(margin, std::ranges::find_if_not(line, &std::string::empty, &Cell::text) - line.begin());
  for (Line& line : best.cells.lines)
    line.erase(line.begin(), line.begin() + margin);
  return std::move(best.cells);
}

} // namespace phasebound::driver
