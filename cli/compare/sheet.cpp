#include "phasebound/cli/compare/sheet.hpp"

#include "phasebound/core/support/files.hpp"
#include "phasebound/frontend/text/source.hpp"

#include <nlohmann/json.hpp>

#include <charconv>
#include <filesystem>
#include <regex>

namespace phasebound::cli {

namespace {

using Json = nlohmann::json;

void addAnswer(const Json& answer, const std::string& configuration, Sheet& sheet) {
  if (const std::string schema = answer.value("schema", "phasebound.result/1"); schema != "phasebound.result/1")
    throw InputError("the schema '" + schema + "' is not supported; this version reads phasebound.result/1");
  if (answer.contains("functions")) {
    for (Json function : answer["functions"]) {
      function["input"] = answer.value("input", "program") + ":" + function.value("function", "");
      if (answer.contains("seconds"))
        function["seconds"] = answer["seconds"].get<double>() / static_cast<double>(answer["functions"].size());
      function.erase("functions");
      addAnswer(function, answer.value("configuration", configuration), sheet);
    }
    return;
  }
  const std::string status = answer.at("status");
  const bool isBounded = status == "bounded";
  const Json bound = isBounded ? answer.at("bound") : Json::object();
  const auto grade = Grade::parse(isBounded ? bound.at("complexity").get<std::string>() : status);
  if (!grade)
    throw InputError("this is no answer of 'analyze' or 'terminate'");
  Row row{*grade, std::nullopt, bound.value("text", ""), answer.value("variables", Names()),
          answer.value("message", "")};
  if (answer.contains("seconds"))
    row.seconds = answer["seconds"].get<double>();
  sheet.entries.push_back(
      {answer.value("input", "program"), answer.value("configuration", configuration), std::move(row)});
  sheet.withClasses.insert(sheet.entries.back().configuration);
}

Sheet readAnswers(const Source& source) {
  Sheet sheet;
  const Names texts = Json::accept(source.text()) ? Names{source.text()} : split(source.text(), '\n');
  for (std::size_t i = 0; i < texts.size(); ++i) {
    // A batch that was stopped may have left a last line without its end.
    if (texts[i].empty() || (i > 0 && i + 1 == texts.size() && !Json::accept(texts[i])))
      continue;
    try {
      addAnswer(Json::parse(texts[i]), std::filesystem::path(source.name()).stem(), sheet);
    } catch (const Json::exception& error) {
      const std::string message = error.what();
      throw InputError("this is no JSON answer: " + message.substr(message.find(' ') + 1), source.placeAt(i + 1, 1));
    } catch (const InputError& error) {
      throw InputError(error.cause(), source.placeAt(i + 1, 1));
    }
  }
  return sheet;
}

struct Cell {
  std::string text;
  std::size_t offset = 0;
};

/// The rows that are not empty. The first line tells whether tabs, semicolons or commas stand between cells.
std::vector<std::vector<Cell>> cellsOf(const Source& source) {
  const std::string text = source.text() + "\n";
  const std::size_t start = std::min(text.find_first_not_of(" \n"), text.size());
  const std::string first = text.substr(start, text.find('\n', start) - start);
  const char separator = std::ranges::max({'\t', ',', ';'}, {}, [&](char c) { return std::ranges::count(first, c); });
  std::vector<std::vector<Cell>> rows;
  std::vector<Cell> row(1);
  bool isQuoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"' && isQuoted && text[at + 1] == '"') {
      row.back().text += text[++at];
    } else if (c == '"' && (isQuoted || row.back().text.empty())) {
      isQuoted = !isQuoted;
    } else if (isQuoted || (c != separator && c != '\n')) {
      row.back().text += c;
    } else {
      std::string& cell = row.back().text = split(row.back().text, '\0')[0];
      if (cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != std::string_view::npos)
        cell.erase(0, 1);
      if (c == '\n' && any(row, [](const Cell& each) { return !each.text.empty(); }))
        rows.push_back(row);
      row.resize(c == '\n' ? 0 : row.size());
      row.push_back({"", at + 1});
    }
  }
  if (isQuoted)
    source.fail(row.back().offset, "this quote is not closed");
  return rows;
}

class TableReader {
public:
  explicit TableReader(const Source& source) : source_(source), rows_(cellsOf(source)) {
    if (rows_.empty() || rows_[0].size() < 2)
      source.fail(
          0, "expected JSON answers, or a table whose first line names a column of programs and one for each tool");
    header_ = mapped(rows_[0], &Cell::text);
    for (std::string& title : header_)
      if (contains(Names{"name", "input", "program", "lower"}, lowerCase(title)))
        title = lowerCase(title);
    for (const char* title : {"program", "input", "name"})
      programs_ = positionOf(header_, title).value_or(programs_);
  }

  Sheet read() && {
    for (std::vector<Cell>& row : std::span(rows_).subspan(1)) {
      if (row.size() > header_.size() && !row[header_.size()].text.empty())
        source_.fail(row[header_.size()].offset, "this row has more cells than the first line");
      row.resize(header_.size());
      if (contains(header_, "configuration") && contains(header_, "status"))
        readJob(row);
      else if (contains(header_, "answer"))
        add(row, std::filesystem::path(source_.name()).stem(), at(row, "answer"), at(row, "seconds"));
      else
        readProgram(row);
    }
    return std::move(sheet_);
  }

private:
  [[nodiscard]] Cell at(const std::vector<Cell>& row, const std::string& column) const {
    const auto position = positionOf(header_, column);
    return position ? row[*position] : Cell();
  }

  void readJob(const std::vector<Cell>& row) {
    const std::size_t before = sheet_.entries.size();
    add(row, at(row, "configuration").text, at(row, at(row, "class").text.empty() ? "status" : "class"),
        at(row, "seconds"));
    if (sheet_.entries.size() > before) {
      Row& added = sheet_.entries.back().row;
      added.bound = at(row, "bound").text;
      added.variables = filtered(split(at(row, "variables").text, ' '), std::not_fn(&std::string::empty));
    }
  }

  void readProgram(const std::vector<Cell>& row) {
    for (const std::size_t i :
         filtered(indices(header_.size()), [&](std::size_t column) { return column != programs_; })) {
      const std::string& text = row[i].text;
      if (header_[i] == "lower" && !text.empty()) {
        if (!Grade::parse(text) && text != "nonpoly" && text != "unbounded" && text != "infinite")
          source_.fail(row[i].offset, "a lower bound is a degree, 'nonpoly', 'unbounded' or 'infinite'");
        raiseLowerBound(sheet_.lowerBounds[row[programs_].text], text);
      } else if (!header_[i].ends_with("_seconds")) {
        add(row, header_[i], row[i], at(row, header_[i] + "_seconds"));
      }
    }
  }

  void add(const std::vector<Cell>& row, const std::string& configuration, const Cell& answer, const Cell& time) {
    if (answer.text.empty())
      return;
    const auto grade = Grade::parse(answer.text);
    if (!grade)
      source_.fail(answer.offset,
                   "'" + answer.text + "' is no answer, such as 2, O(n^2), exp, yes, unknown or timeout");
    static const std::regex lower(R"(WORST_CASE\(\s*(?:Omega\((n(?:\^\d{1,6})?)\)|NON_POLY))");
    if (std::smatch parts; std::regex_search(answer.text, parts, lower))
      raiseLowerBound(sheet_.lowerBounds[row[programs_].text],
                      parts[1].matched ? "O(" + parts.str(1) + ")" : "nonpoly");
    if (answer.text.starts_with("O("))
      sheet_.withClasses.insert(configuration);
    sheet_.entries.push_back({row[programs_].text, configuration, {*grade}});
    if (time.text.empty())
      return;
    double seconds = 0;
    const char* end = time.text.data() + time.text.size();
    if (std::from_chars(time.text.data(), end, seconds).ptr != end || !(seconds >= 0) || std::isinf(seconds))
      source_.fail(time.offset, "'" + time.text + "' is no number of seconds, such as 1.5");
    sheet_.entries.back().row.seconds = seconds;
  }

  const Source& source_;
  std::vector<std::vector<Cell>> rows_;
  Names header_;
  std::size_t programs_ = 0; ///< Their column.

  Sheet sheet_;
};

} // namespace

Sheet readSheet(const std::string& path) {
  std::error_code ignored;
  const std::string file = std::filesystem::is_directory(path, ignored) ? path + "/results.jsonl" : path;
  return sheetOf({file, readFile(file, SIZE_MAX).value_or("")});
}

Sheet sheetOf(const Source& source) {
  const std::size_t start = source.text().find_first_not_of(" \t\n");
  return start != std::string::npos && source.text()[start] == '{' ? readAnswers(source) : TableReader(source).read();
}

} // namespace phasebound::cli
