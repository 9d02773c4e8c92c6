#include "cli/report/batch_report.hpp"

#include "cli/output/comparison_tables.hpp"
#include "cli/report/page.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {

namespace {

using Json = nlohmann::json;

/// What stands under a row's bound, each as [kind, text].
Json remarksOf(const Row& row) {
  Json remarks = Json::array();
  if (!row.lower.empty())
    remarks.push_back(Json::array({"lower", row.lower + (row.solver.empty() ? "" : " (by phasebound itself)")}));
  if (!row.solver.empty())
    remarks.push_back(Json::array({"solver", row.solver}));
  if (const auto& conditional = row.conditional) {
    const Names& lines = conditional->lines;
    remarks.push_back(Json::array(
        {"conditional",
         conditional->bound + " if " + conditional->condition +
             (lines.empty() ? "" : (lines.size() == 1 ? " (line " : " (lines ") + joined(lines, ", ") + ")")}));
  }
  if (!row.certified.empty())
    remarks.push_back(Json::array({"certified", joined(row.certified, ", ")}));
  for (const std::string& warning : row.warnings)
    remarks.push_back(Json::array({"warning", warning}));
  for (const std::string& assumption : row.assumptions)
    remarks.push_back(Json::array({"assumes", assumption}));
  return remarks;
}

/// A row is [program, configuration, rank of its class, class, solved, seconds, bound or message, remarks].
std::string dataText(const Results& results) {
  std::map<Grade, std::size_t> ranks;
  for (const Column& column : results.columns)
    ranks.merge(countsOf(column));
  std::size_t next = 0;
  for (auto& rank : ranks)
    rank.second = next++;
  Json rows = Json::array();
  for (std::size_t i = 0; i < results.columns.size(); ++i)
    for (const auto& [program, row] : results.columns[i].rows)
      rows.push_back({program, i, ranks.at(row.grade), row.grade.toString(), row.grade.isSolved(),
                      row.seconds ? Json(*row.seconds) : Json(), row.bound + row.message, remarksOf(row)});
  const Json data{
      {"programs", results.programs}, {"configurations", mapped(results.columns, &Column::name)}, {"rows", rows}};
  // No name may end the script element.
  std::string text;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace))
    text += c == '<' ? "\\u003c" : std::string(1, c);
  return text;
}

} // namespace

std::string batchReport(const Results& results) {
  const std::string plots =
      section("Programs solved against time", "<div id=legend></div><svg id=cactus class=plot></svg>\n") +
      section("Two configurations",
              "<div><label>x <select id=across></select></label> <label>y <select id=up></select></label></div>"
              "<svg id=scatter class=plot></svg><div id=verdicts></div>\n");
  const std::string table = "<div><input id=filter type=search placeholder=\"Filter by any words\" aria-label=Filter> "
                            "<span id=count></span></div>\n"
                            "<div class=scroll><table id=results><thead></thead><tbody></tbody></table></div>\n<button "
                            "id=more>Show more</button>\n";
  return page("phasebound: " + std::to_string(results.programs.size()) + " programs",
              section("Summary", htmlText(summaryTable(results))) + "<div class=columns>\n" + plots + "</div>\n" +
                  section("Results", table) + "<script id=data type=application/json>" + dataText(results) +
                  "</script>\n<script>\n" + batchScript + "</script>\n");
}

} // namespace phasebound::cli
