#include "cli/project/functions_table.hpp"

#include "cli/input/project.hpp"
#include "cli/output/json.hpp"
#include "cli/output/sarif.hpp"
#include "cli/output/table.hpp"
#include "cli/project/project_report.hpp"
#include "cli/project/schedule.hpp"
#include "cli/running/watchdog.hpp"
#include "core/support/files.hpp"
#include "frontend/c/tree/call_graph.hpp"

#include <span>

namespace phasebound::cli {
namespace {

using Json = nlohmann::ordered_json;

Json landmarksOf(const Project& project, const std::string& function) {
  Json list = Json::array();
  for (const c::Landmark& each : c::landmarksOf(*project.unit, function)) {
    list.push_back({{"line", each.line}, {"depth", each.depth}, {"head", each.headMark}, {"whole", each.mark}});
    if (!each.callee.empty())
      list.back()["calls"] = each.callee;
  }
  return list;
}

/// The dearest first, and those without a bound before them.
std::vector<std::size_t> orderOf(const std::vector<FunctionResult>& results) {
  std::vector<std::size_t> order = indices(results.size());
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) -> const auto& { return results[i].rank; });
  return order;
}

/// Its functions are in the order of the files.
Json documentOf(const File& file, const std::vector<FunctionResult>& results) {
  const Project& project = *file.project;
  Json document = Json::parse(jsonReport(std::vector<CostAnswer>()));
  const Names ofFiles = project.warnings();
  for (std::size_t i = 0; i < results.size(); ++i) {
    Json& answer = document["functions"].emplace_back(Json::parse(results[i].json));
    Names warnings = answer.value("warnings", Names());
    std::erase_if(warnings, [&](const std::string& warning) { return contains(ofFiles, warning); });
    answer["warnings"] = warnings;
    if (warnings.empty())
      answer.erase("warnings");
    answer["file"] = project.sourceOf(file.functions[i]).name();
    answer["line"] = project.unit->function(file.functions[i])->line;
    answer["landmarks"] = landmarksOf(project, file.functions[i]);
  }
  if (!ofFiles.empty())
    document["warnings"] = ofFiles;
  if (project.isSeveral)
    document["files"] = mapped(std::span(project.sources).first(project.compiledCount), &Source::name);
  for (const auto& [name, message] : project.refused)
    document["refused"].push_back({{"file", name}, {"message", message}});
  return document;
}

Names warningsOf(const File& file, const Json& document) {
  Names warnings = file.project->warnings();
  for (const Json& answer : document["functions"])
    for (const std::string& warning : answer.value("warnings", Names()))
      warnings.push_back(answer["function"].get<std::string>() + ", " + warning);
  return warnings;
}

std::string textOf(const File& file, const Json& document, const std::vector<FunctionResult>& results) {
  const bool showsPlaces = file.project->isSeveral || file.project->sources.size() > 1;
  Table table{"", showsPlaces ? Names{"function", "place", "class", "bound"} : Names{"function", "class", "bound"}};
  std::set<std::string> assumptions;
  std::set<std::string> uncounted;
  std::string details;
  for (const std::size_t i : orderOf(results)) {
    const Json& answer = document["functions"][i];
    Names& row = table.rows.emplace_back(Names{file.functions[i], classTextOf(answer), boundTextOf(answer)});
    if (showsPlaces)
      row.insert(row.begin() + 1, answer["file"].get<std::string>() + ":" + answer["line"].dump());
    assumptions.merge(answer.value("assumptions", std::set<std::string>()));
    uncounted.merge(answer.value("uncounted", std::set<std::string>()));
    if (!results[i].text.empty())
      details += "\n== " + file.functions[i] + "\n" + results[i].text;
  }
  std::string text = plainText(table);
  for (const std::string& warning : warningsOf(file, document))
    text += "warning: " + warning + "\n";
  for (const std::string& assumption : assumptions)
    text += "assumes: " + assumption + "\n";
  if (!uncounted.empty())
    text += "leaves out the cost of: " + joined({uncounted.begin(), uncounted.end()}, ", ") + "\n";
  return text + details;
}

Outcome outcomeOf(const File& file, const Json& document, const std::vector<FunctionResult>& results,
                  OutputFormat format) {
  Outcome outcome{format == OutputFormat::json    ? document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"
                  : format == OutputFormat::sarif ? sarifText(findingsIn(document), file.source.name())
                                                  : textOf(file, document, results),
                  file.project->warnings()};
  for (const Json& answer : document["functions"])
    for (const std::string& warning : answer.value("warnings", Names()))
      appendNew(outcome.warnings,
                file.project->isSeveral ? answer["function"].get<std::string>() + ", " + warning : warning);
  return outcome;
}

} // namespace

Outcome tableOfFunctions(const File& file, const Settings& settings, const Log& log) {
  const auto results = resultsBottomUp(file, settings, log, [&](const std::vector<FunctionResult>& soFar) {
    offerAtTimeLimit([&] { return outcomeOf(file, documentOf(file, soFar), soFar, settings.format); });
  });
  const Deadline none = Deadline::lifted();
  const Json document = documentOf(file, results);
  if (settings.report)
    replaceFile(*settings.report, projectReport(*file.project, document, orderOf(results)));
  return outcomeOf(file, document, results, settings.format);
}

Outcome withIncludedFunctions(Outcome answer, File file, const Settings& settings, const Log& log) {
  file.functions = file.project->functions();
  Settings plain = settings;
  plain.report.reset();
  plain.explains = false;
  offerAtTimeLimit([&] { return answer; });
  const auto results = resultsBottomUp(file, plain, log, [](const auto&) {});
  const Deadline none = Deadline::lifted();
  const Json table = documentOf(file, results);
  if (settings.format == OutputFormat::json) {
    Json document = Json::parse(answer.output);
    document["functions"] = table["functions"];
    answer.output = document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  } else {
    answer.output += "\n" + textOf(file, table, results);
  }
  return answer;
}

std::string sarifAtTimeLimit(const Settings& settings) {
  std::error_code ignored;
  const std::string project = settings.project.value_or("");
  return sarifText(
      {{.rule = Finding::Rule::notAnalysed, .message = "The time limit was reached before the files were read."}},
      !settings.files.empty()                           ? settings.files[0]
      : std::filesystem::is_directory(project, ignored) ? project + "/compile_commands.json"
                                                        : project);
}

} // namespace phasebound::cli
