#include "cli/output/functions_table.hpp"

#include "cli/output/json.hpp"
#include "cli/output/table.hpp"
#include "cli/output/text.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {
namespace {

using Json = nlohmann::ordered_json;

Json landmarkJson(const c::Landmark& landmark) {
  Json json{{"line", landmark.line}, {"depth", landmark.depth}, {"head", landmark.headMark}, {"whole", landmark.mark}};
  if (!landmark.callee.empty())
    json["calls"] = landmark.callee;
  return json;
}

Json functionJson(const FunctionAnswer& answer) {
  Json json = Json::parse(answer.views.at(0));
  json.update({{"file", answer.file}, {"line", answer.line}, {"landmarks", mapped(answer.landmarks, landmarkJson)}});
  return json;
}

} // namespace

Names viewsOf(const CostAnswer& answer) {
  return {jsonReport(answer), answer.explains ? textReport(answer, nullptr) : ""};
}

std::string classTextOf(const FunctionAnswer& answer) {
  return answer.bound ? answer.bound->complexity : answer.diverges ? "may not end" : answer.status;
}

std::string boundTextOf(const FunctionAnswer& answer) {
  Names parts;
  if (answer.bound)
    parts.push_back(answer.bound->text);
  if (answer.conditional)
    parts.push_back(answer.conditional->text + " if " + answer.condition);
  return joined(parts, "; ");
}

Names warningsOf(const ProjectAnswer& table, bool namesFunctions) {
  Names warnings = table.warnings;
  for (const FunctionAnswer& answer : table.functions)
    for (const std::string& warning : answer.warnings)
      appendNew(warnings, namesFunctions ? answer.function + ", " + warning : warning);
  return warnings;
}

std::string textReport(const ProjectAnswer& table) {
  const bool showsPlaces =
      table.files || any(table.functions, [&](const auto& each) { return each.file != table.functions[0].file; });
  Table rows{"", showsPlaces ? Names{"function", "place", "class", "bound"} : Names{"function", "class", "bound"}};
  std::set<std::string> assumptions;
  std::set<std::string> uncounted;
  std::string details;
  for (const std::size_t i : table.byCost()) {
    const FunctionAnswer& answer = table.functions[i];
    Names& row = rows.rows.emplace_back(Names{answer.function, classTextOf(answer), boundTextOf(answer)});
    if (showsPlaces)
      row.insert(row.begin() + 1, answer.file + ":" + std::to_string(answer.line));
    assumptions.insert(answer.assumptions.begin(), answer.assumptions.end());
    uncounted.insert(answer.uncounted.begin(), answer.uncounted.end());
    if (!answer.views.at(1).empty())
      details += "\n== " + answer.function + "\n" + answer.views[1];
  }
  std::string text = plainText(rows);
  if (const auto open = filtered(table.functions, &FunctionAnswer::mayGainFromEffort); !open.empty())
    text += "note: a budget ran out, so a higher --effort may find an answer for " +
            joined(mapped(open, &FunctionAnswer::function), ", ") + "\n";
  for (const std::string& warning : warningsOf(table, true))
    text += "warning: " + warning + "\n";
  for (const std::string& assumption : assumptions)
    text += "assumes: " + assumption + "\n";
  if (!uncounted.empty())
    text += "leaves out the cost of: " + joined({uncounted.begin(), uncounted.end()}, ", ") + "\n";
  return text + details;
}

std::string jsonReport(const ProjectAnswer& table, const std::optional<CostAnswer>& own) {
  Json document = Json::parse(own ? jsonReport(*own) : jsonReport(std::vector<CostAnswer>()));
  document["functions"] = mapped(table.functions, functionJson);
  if (!table.warnings.empty() && !own)
    document["warnings"] = table.warnings;
  if (table.files)
    document["files"] = *table.files;
  for (const auto& [name, message] : table.refused)
    document["refused"].push_back({{"file", name}, {"message", message}});
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasebound::cli
