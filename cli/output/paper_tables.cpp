#include "cli/output/paper_tables.hpp"

#include <filesystem>

namespace phasebound::cli {
namespace {

bool solves(const Column& column, std::size_t program) {
  return column.rows.contains(program) && column.rows.at(program).grade.isSolved();
}

} // namespace

Table programsTable(const Results& results) {
  Table table{"Programs", {"program"}};
  for (const Column& column : results.columns)
    append(table.header, timesOf(column) ? Names{column.name, column.name + " s"} : Names{column.name});
  const auto hasTimes = mapped(results.columns, [](const Column& column) { return timesOf(column).has_value(); });
  for (std::size_t program = 0; program < results.programs.size(); ++program) {
    Names& cells = table.rows.emplace_back(Names{results.programs[program]});
    for (std::size_t i = 0; i < results.columns.size(); ++i) {
      const auto& rows = results.columns[i].rows;
      cells.push_back(rows.contains(program) ? rows.at(program).grade.toString() : "");
      if (hasTimes[i])
        cells.push_back(secondsText(rows.contains(program) ? rows.at(program).seconds : std::nullopt));
    }
  }
  return table;
}

Table foldersTable(const Results& results) {
  std::map<std::string, std::vector<std::size_t>> folders;
  for (std::size_t program = 0; program < results.programs.size(); ++program) {
    const std::string folder = std::filesystem::path(results.programs[program]).parent_path();
    folders[folder.empty() ? "." : folder].push_back(program);
  }
  Table table{"Solved, by folder", {"folder", "programs"}};
  append(table.header, mapped(results.columns, &Column::name));
  const auto addRow = [&](const std::string& name, const std::vector<std::size_t>& programs) {
    Names& cells = table.rows.emplace_back(Names{name, std::to_string(programs.size())});
    for (const Column& column : results.columns)
      cells.push_back(
          std::to_string(std::ranges::count_if(programs, [&](std::size_t each) { return solves(column, each); })));
  };
  for (const auto& [folder, programs] : folders)
    addRow(folder, programs);
  addRow("total", indices(results.programs.size()));
  return table;
}

Table commonTable(const Results& results) {
  Results common = results;
  for (Column& column : common.columns)
    std::erase_if(column.rows, [&](const auto& row) {
      return !all(results.columns, [&](const Column& other) { return solves(other, row.first); });
    });
  Table table = summaryTable(common);
  table.title = "On the programs that all solve";
  return table;
}

} // namespace phasebound::cli
