#include "cli/commands/compare.hpp"

#include "cli/output/comparison_json.hpp"
#include "cli/output/comparison_tables.hpp"
#include "cli/output/paper_tables.hpp"
#include "cli/output/plots.hpp"
#include "cli/output/sarif.hpp"
#include "cli/report/batch_report.hpp"
#include "core/support/files.hpp"

#include <filesystem>

namespace phasebound::cli {
namespace {

std::string tablesText(const Results& results, const Comparison& comparison, const Settings& settings) {
  std::vector<Table> tables{summaryTable(results), pairsTable(results, comparison),
                            differencesTable(results, comparison), conflictsTable(results, comparison)};
  if (settings.table >= tables.size())
    append(tables, std::array{programsTable(results), foldersTable(results), commonTable(results)});
  if (settings.format == OutputFormat::csv)
    return csvText(tables.at(settings.table.value_or(0)));
  Names texts;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    const Table& table = tables[i];
    if (settings.table ? i != *settings.table : table.rows.empty())
      continue;
    if (settings.format == OutputFormat::markdown)
      texts.push_back("### " + table.title + "\n\n" + markdownText(table));
    else if (settings.format == OutputFormat::latex)
      texts.push_back("% " + table.title + "\n" + latexText(table));
    else
      texts.push_back(table.title + "\n" + plainText(table));
  }
  return settings.format == OutputFormat::latex ? latexDocument(joined(texts, "\n")) : joined(texts, "\n");
}

std::string changedFunctionsText(const Review& review) {
  const Names renamed = mapped(review.renamed, [](const auto& names) { return names.first + " to " + names.second; });
  std::string text;
  for (const auto& [title, names] :
       {std::pair("New", &review.added), std::pair("Vanished", &review.vanished), std::pair("Renamed", &renamed)})
    text += names->empty() ? "" : title + (" functions: " + printable(joined(*names, ", "))) + "\n";
  return text.empty() ? "" : "\n" + text;
}

} // namespace

Outcome compare(const Settings& settings, const Log& /*log*/) {
  if (settings.format == OutputFormat::termcomp || settings.format > OutputFormat::sarif)
    throw InputError("'compare' writes text, json, csv, markdown, latex or sarif");
  const Review review = reviewed(settings.files, settings.costLimits);
  const Names regressions = regressionLines(review);
  std::vector<Finding> findings = review.regressions;
  append(findings, review.others);
  Outcome outcome{settings.format == OutputFormat::json    ? jsonReport(review)
                  : settings.format == OutputFormat::sarif ? sarifText(findings, settings.files.back())
                                                           : tablesText(review.results, review.comparison, settings),
                  review.doubts};
  if (settings.format == OutputFormat::text && !settings.table)
    outcome.output += changedFunctionsText(review);
  if (review.hasRises && settings.format == OutputFormat::text && !settings.table)
    outcome.output += "\nRegressions\n" + joined(mapped(regressions, printable), "\n") + "\n";
  if (settings.report)
    replaceFile(*settings.report, batchReport(review.results));
  if (const auto& folder = settings.plots) {
    const auto plots = plotsOf(review.results);
    if (plots.empty())
      throw InputError("no configuration has times", {"--plots"});
    std::filesystem::create_directories(*folder);
    for (const auto& [name, text] : plots)
      replaceFile(std::filesystem::path(*folder) / name, text);
  }
  if (settings.failsOnRegression) {
    append(outcome.warnings, mapped(regressions, [](const std::string& line) { return "regression on " + line; }));
    append(outcome.warnings, review.unmatched);
    outcome.exitStatus = review.passes() ? 0 : 1;
  }
  append(outcome.warnings, review.results.warnings);
  return outcome;
}

} // namespace phasebound::cli
