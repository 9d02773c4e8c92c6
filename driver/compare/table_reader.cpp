#include "driver/compare/table_reader.hpp"

#include "driver/compare/cells.hpp"

#include <charconv>
#include <cmath>
#include <filesystem>

namespace phasebound::driver {

namespace {

bool isAmong(const std::string& text, std::initializer_list<std::string_view> words) {
  return contains(words, lowerCase(text));
}

/// Whether the cell says that the tool was not run.
bool isBlank(const Cell& cell) {
  return isAmong(cell.text, {"", "n/a", "n.a.", "na", "#n/a", "nan", "null", "-", "--", "\u2014", "not run"});
}

bool isAnswer(const Cell& cell) {
  return Grade::parse(cell.text).has_value();
}

bool namesPrograms(const Cell& cell) {
  return isAmong(cell.text, {"name", "input", "program"});
}

/// Whether `line` stands above the header. A title with a separator in it shows by the header that follows.
bool isTitle(const Line& line, const Line& next) {
  if (std::ranges::count_if(line, [](const Cell& cell) { return !cell.text.empty(); }) == 1 &&
      (line.size() == 1 || !any(next, isAnswer)))
    return true;
  return !any(line, namesPrograms) && !any(next, isAnswer) && (any(next, namesPrograms) || next.size() > line.size());
}

/// In lower case, and with "TOOL seconds" as "tool_seconds".
std::string titleOf(const std::string& text) {
  std::string title = lowerCase(text);
  if (title.ends_with(" seconds"))
    title[title.rfind(' ')] = '_';
  return title;
}

Names itemsIn(const std::string& text) {
  Names items;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(betweenItems, start), text.size());
    items.push_back(text.substr(start, end - start));
    start = end + betweenItems.size();
  }
  return items;
}

class TableReader {
public:
  explicit TableReader(const Source& source) : source_(source) {
    Cells cells = cellsOf(source);
    separator_ = cells.separator;
    auto header = cells.lines.begin();
    while (cells.lines.end() - header > 1 && isTitle(header[0], header[1]))
      ++header;
    if (header == cells.lines.end() || header->size() < 2)
      source.fail(0, "expected JSON answers, or a table whose header names a column of programs and one for each tool");
    header_ = mapped(*header, &Cell::text);
    titles_ = mapped(header_, titleOf);
    for (const char* title : {"program", "input", "name"})
      programs_ = positionOf(titles_, title).value_or(programs_);
    std::move(header + 1, cells.lines.end(), std::back_inserter(rows_));
  }

  Sheet read() && {
    const bool isOfBatch = contains(titles_, "configuration") && contains(titles_, "status");
    if (isOfBatch)
      dropCutRow();
    for (Line& row : rows_) {
      // Words beside the table are notes. An answer or a number there shows that the cells have slipped.
      for (std::size_t i = header_.size(); i < row.size(); ++i)
        if (isAnswer(row[i]) || row[i].text.find_first_of("0123456789") == 0)
          source_.fail(row[i].offset, "this row has more cells than the header");
      row.resize(header_.size());
    }
    dropRowsWithoutProgram();
    if (isOfBatch) {
      for (const Line& row : rows_)
        readJob(row);
    } else if (contains(titles_, "answer")) {
      for (const Line& row : rows_)
        add(row, std::filesystem::path(source_.name()).stem(), at(row, "answer"), at(row, "seconds"));
    } else {
      const std::vector<std::size_t> tools = toolColumns();
      for (const Line& row : rows_)
        readProgram(row, tools);
    }
    return std::move(sheet_);
  }

private:
  [[nodiscard]] Cell at(const Line& row, const std::string& title) const {
    const auto position = positionOf(titles_, title);
    return position ? row[*position] : Cell();
  }

  /// Each row of a batch has all its separators, and a line feed after it. Editors drop the last of those.
  void dropCutRow() {
    const std::string& text = source_.text();
    if (rows_.empty() || text.ends_with('\n'))
      return;
    const std::size_t start = rows_.back()[0].offset;
    if (std::cmp_less(std::ranges::count(text.substr(start), separator_) + 1, header_.size())) {
      sheet_.cut = "its line " + std::to_string(source_.lineAt(start)) + " has no end";
      rows_.pop_back();
    }
  }

  /// A program may be called `sum`, so such a word counts only where all programs have a suffix or a folder.
  void dropRowsWithoutProgram() {
    const auto label = [&](const Line& row) {
      const std::string& text = row[programs_].text;
      return lowerCase(text.substr(0, text.find_last_not_of(": ") + 1));
    };
    const auto isPath = [&](const Line& row) { return label(row).find_first_of("./") != std::string::npos; };
    const auto isTotal = [&](const Line& row) {
      return isAmong(label(row), {"", "total", "totals", "subtotal", "grand total"}) ||
             (!isPath(row) && label(row).starts_with("total "));
    };
    const auto isStatistic = [&](const Line& row) {
      return isAmong(label(row), {"sum", "count", "solved", "average", "mean", "median", "overall"});
    };
    std::erase_if(rows_, [&](const Line& row) {
      const bool isRemark = all(row, [&](const Cell& cell) { return &cell == &row[programs_] || isBlank(cell); });
      return isRemark || mapped(row, &Cell::text) == header_;
    });
    const bool hasPaths = any(rows_, isPath) &&
                          all(rows_, [&](const Line& row) { return isPath(row) || isTotal(row) || isStatistic(row); });
    std::erase_if(rows_, [&](const Line& row) {
      // In the row of a job, the configuration shows that it is no total.
      const bool drops = at(row, "configuration").text.empty() && (isTotal(row) || (hasPaths && isStatistic(row)));
      if (drops)
        sheet_.warnings.push_back(source_.name() + ":" + std::to_string(source_.lineAt(row[0].offset)) +
                                  ": this row names no program, and is left out");
      return drops;
    });
  }

  /// A column without any answer holds notes, unless the table has nothing else.
  std::vector<std::size_t> toolColumns() {
    auto candidates = filtered(indices(header_.size()), [&](std::size_t i) {
      return i != programs_ && titles_[i] != "lower" && !titles_[i].ends_with("_seconds") &&
             !isAmong(titles_[i], {"note", "notes", "comment", "comments", "remark", "remarks", "description"});
    });
    const auto holdsAnswers = [&](std::size_t i) {
      return !header_[i].empty() && any(rows_, [&](const Line& row) { return isAnswer(row[i]); });
    };
    if (!any(candidates, holdsAnswers) && !contains(titles_, "lower"))
      return candidates;
    for (const std::size_t i : candidates)
      if (!holdsAnswers(i) && !all(rows_, [&](const Line& row) { return isBlank(row[i]); }))
        sheet_.warnings.push_back(
            source_.name() + ": " +
            (header_[i].empty() ? "a column has no title" : "the column '" + header_[i] + "' holds no answer") +
            ", and is left out");
    return filtered(candidates, holdsAnswers);
  }

  void readJob(const Line& row) {
    Row* added = add(row, at(row, "configuration").text, at(row, isBlank(at(row, "class")) ? "status" : "class"),
                     at(row, "seconds"));
    ++sheet_.jobsSeen;
    sheet_.jobsInAll = std::max<std::size_t>(sheet_.jobsInAll, std::strtoul(at(row, "rows").text.c_str(), nullptr, 10));
    if (added == nullptr)
      return;
    const auto words = [&](const char* title) {
      return filtered(split(at(row, title).text, ' '), std::not_fn(&std::string::empty));
    };
    added->lower = at(row, "lower").text;
    readLowerBound(row);
    if (added->lower == "infinite" && !added->grade.isAnswer())
      added->grade = {Grade::Kind::diverges};
    added->command = !isBlank(at(row, "command"))             ? at(row, "command").text
                     : at(row, "status").text == "bounded"    ? "analyze"
                     : at(row, "status").text == "terminates" ? "terminate"
                                                              : "";
    added->solver = at(row, "solver").text;
    added->bound = at(row, "bound").text;
    added->variables = words("variables");
    added->message = at(row, "message").text;
    added->assumptions = itemsIn(at(row, "assumptions").text);
    added->certified = itemsIn(at(row, "certified").text);
    added->warnings = itemsIn(at(row, "warnings").text);
    if (!isBlank(at(row, "condition")))
      added->conditional = {.condition = at(row, "condition").text,
                            .bound = at(row, "conditional bound").text,
                            .complexity = at(row, "conditional class").text,
                            .lines = words("conditional lines")};
  }

  void readLowerBound(const Line& row) {
    if (const Cell cell = at(row, "lower"); !isBlank(cell)) {
      const auto lower = parseLowerBound(cell.text);
      if (!lower)
        source_.fail(cell.offset, "a lower bound is a degree, 'nonpoly', 'unbounded' or 'infinite'");
      addLowerBound(row, *lower);
    }
  }

  void readProgram(const Line& row, const std::vector<std::size_t>& tools) {
    readLowerBound(row);
    for (const std::size_t i : tools)
      add(row, header_[i], row[i], at(row, titles_[i] + "_seconds"));
  }

  void addLowerBound(const Line& row, const std::string& lower) {
    if (!lower.empty())
      raiseLowerBound(sheet_.lowerBounds[row[programs_].text], lower);
  }

  /// Null if there is no answer.
  Row* add(const Line& row, const std::string& configuration, const Cell& answer, const Cell& time) {
    if (isBlank(answer))
      return nullptr;
    const auto grade = Grade::parse(answer.text);
    const auto lower = lowerBoundIn(answer.text);
    if (!grade || !lower)
      source_.fail(answer.offset,
                   "'" + answer.text + "' is no answer, such as 2, O(n^2), exp, yes, unknown or timeout");
    addLowerBound(row, *lower);
    if (lowerCase(answer.text).starts_with("o("))
      sheet_.withClasses.insert(configuration);
    sheet_.entries.push_back({row[programs_].text, configuration, {*grade, secondsIn(time)}});
    return &sheet_.entries.back().row;
  }

  [[nodiscard]] std::optional<double> secondsIn(const Cell& time) const {
    if (isBlank(time))
      return std::nullopt;
    std::string text = time.text.substr(0, time.text.find_last_not_of(" s") + 1);
    // A spreadsheet takes the semicolon where the comma is the decimal mark.
    if (separator_ == ';')
      std::ranges::replace(text, ',', '.');
    double seconds = -1;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, seconds).ptr != end || !(seconds >= 0) || std::isinf(seconds))
      source_.fail(time.offset, "'" + time.text + "' is no number of seconds, such as 1.5");
    return seconds;
  }

  const Source& source_;
  char separator_ = '\t';
  Names header_;
  Names titles_; ///< The header, as `titleOf` spells it.
  std::vector<Line> rows_;
  std::size_t programs_ = 0; ///< Their column.

  Sheet sheet_;
};

} // namespace

Sheet readTable(const Source& source) {
  return TableReader(source).read();
}

} // namespace phasebound::driver
