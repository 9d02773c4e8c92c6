#include "cli/output/functions_table.hpp"

#include "cli/output/json.hpp"
#include "cli/output/table.hpp"
#include "cli/output/text.hpp"
#include "driver/answers/causes.hpp"
#include "frontend/c/model.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t longestFormulaInTable = 160;
constexpr std::size_t mostCausesInText = 5;

/// Its first terms, and dots for the others.
std::string cutToFit(const std::string& formula) {
  const std::string dots = " + ...";
  if (formula.size() <= longestFormulaInTable)
    return formula;
  std::string best = "...";
  std::size_t depth = 0;
  for (std::size_t i = 0; i + dots.size() + depth <= longestFormulaInTable; ++i) {
    depth += std::size_t{formula[i] == '('} - std::size_t{formula[i] == ')'};
    if (formula.compare(i, 3, " + ") != 0 && formula.compare(i, 2, "; ") != 0)
      continue;
    // What follows a parenthesis that is closed early is left out too.
    const std::string cut =
        formula.substr(0, i) + (formula[i] == ';' ? "; ..." : dots) + std::string(depth, ')') + (depth > 0 ? dots : "");
    if (cut.size() <= longestFormulaInTable)
      best = cut;
  }
  return best;
}

std::string causesText(const ProjectAnswer& table) {
  std::vector<Cause> causes = causesIn(table);
  causes.resize(std::min(causes.size(), mostCausesInText));
  std::string text;
  for (const Cause& cause : causes) {
    const auto [key, entry] = cause.statement();
    text += "  " + cause.symbol.name +
            (cause.symbol.kind <= frontend::Symbol::Kind::work ? " in " + cause.symbol.function : "") + ", for " +
            std::to_string(cause.functions.size()) + (cause.functions.size() == 1 ? " function: " : " functions: ") +
            cause.symbol.reason + (key.empty() ? "\n" : "\n    --" + key + " '" + entry + "'\n");
  }
  return text.empty() ? ""
                      : "What keeps the most functions from a closed bound, and the statement that would settle it:\n" +
                            text + "\n";
}

std::string certifiedText(const ProjectAnswer& table) {
  const auto closed = filtered(table.functions, [](const auto& each) { return each.bound || each.conditional; });
  const auto proofs = std::ranges::count_if(closed, [](const FunctionAnswer& each) {
    return contains(each.certified, each.bound ? "bound" : "conditional");
  });
  return "certified: " + std::to_string(proofs) + " of " + std::to_string(closed.size()) + " closed bounds" +
         (table.certificatePath.empty() ? "" : ", in " + table.certificatePath) + "\n";
}

Json causeJson(const Cause& cause) {
  const auto [key, entry] = cause.statement();
  return {{"name", cause.symbol.name},
          {"file", cause.symbol.file},
          {"line", cause.symbol.line},
          {"function", cause.symbol.function},
          {"reason", cause.symbol.reason},
          {"functions", cause.functions.size()},
          {"option", key},
          {"statement", entry}};
}

Json landmarkJson(const c::Landmark& landmark) {
  Json json{{"line", landmark.line}, {"depth", landmark.depth}, {"head", landmark.headMark}, {"whole", landmark.mark}};
  if (!landmark.callee.empty())
    json["calls"] = landmark.callee;
  return json;
}

Json functionJson(const FunctionAnswer& answer) {
  Json json = Json::parse(answer.views.at(0));
  json.update({{"file", answer.file}, {"line", answer.line}, {"landmarks", mapped(answer.landmarks, landmarkJson)}});
  if (answer.isEntryPoint)
    json["entry_point"] = true;
  return json;
}

} // namespace

Names viewsOf(const CostAnswer& answer) {
  return {jsonReport(answer), answer.explains ? textReport(answer, nullptr) : ""};
}

std::string classTextOf(const FunctionAnswer& answer) {
  return answer.bound                             ? answer.bound->complexity
         : answer.diverges                        ? "may not end"
         : answer.relative && !answer.conditional ? "relative"
                                                  : answer.status;
}

std::string boundTextOf(const FunctionAnswer& answer) {
  Names parts;
  if (answer.bound)
    parts.push_back(answer.bound->text);
  if (answer.conditional)
    parts.push_back(answer.conditional->text + " if " + answer.condition);
  if (answer.relative)
    parts.push_back(answer.relative->text.size() <= longestFormulaInTable ? answer.relative->text : answer.brief);
  return cutToFit(joined(parts, "; "));
}

Names warningsOf(const ProjectAnswer& table, bool namesFunctions) {
  constexpr std::size_t mostNamed = 3;
  Names warnings = table.warnings;
  Names wrapping;
  for (const FunctionAnswer& answer : table.functions) {
    for (const std::string& warning : answer.warnings) {
      if (c::isAboutWrapping(warning))
        appendNew(wrapping, answer.function);
      else
        appendNew(warnings, namesFunctions ? answer.function + ", " + warning : warning);
    }
  }
  if (const std::size_t count = wrapping.size(); count > 0) {
    wrapping.resize(std::min(count, mostNamed));
    warnings.push_back("values may wrap around in " + joined(wrapping, ", ") +
                       (count > mostNamed ? " and " + std::to_string(count - mostNamed) + " more functions" : "") +
                       ". --function shows the lines");
  }
  return warnings;
}

std::string textReport(const ProjectAnswer& table) {
  const bool showsPlaces =
      table.files || any(table.functions, [&](const auto& each) { return each.file != table.functions[0].file; });
  Table rows{"", showsPlaces ? Names{"function", "place", "class", "bound"} : Names{"function", "class", "bound"}};
  const bool showsEntries = any(table.functions, &FunctionAnswer::isEntryPoint);
  const bool showsHeld = any(table.functions, [](const auto& each) { return !each.held.empty(); });
  if (showsEntries)
    rows.header.insert(rows.header.begin() + 1, "entry");
  if (showsHeld)
    rows.header.emplace_back("held at the return");
  if (table.isCertified)
    rows.header.insert(rows.header.end() - (showsHeld ? 2 : 1), "certified");
  std::set<std::string> assumptions;
  std::set<std::string> uncounted;
  std::string details;
  for (const std::size_t i : table.byCost()) {
    const FunctionAnswer& answer = table.functions[i];
    Names& row = rows.rows.emplace_back(Names{answer.function, classTextOf(answer), boundTextOf(answer)});
    if (showsPlaces)
      row.insert(row.begin() + 1, answer.file + ":" + std::to_string(answer.line));
    if (showsEntries)
      row.insert(row.begin() + 1, answer.isEntryPoint ? "yes" : "");
    if (table.isCertified)
      row.insert(row.end() - 1, joined(answer.certified, ", "));
    if (showsHeld)
      row.push_back(cutToFit(answer.held));
    assumptions.insert(answer.assumptions.begin(), answer.assumptions.end());
    uncounted.insert(answer.uncounted.begin(), answer.uncounted.end());
    if (!answer.views.at(1).empty())
      details += "\n== " + answer.function + "\n" + answer.views[1];
  }
  std::string text = causesText(table) + plainText(rows) + (table.isCertified ? certifiedText(table) : "");
  for (const FunctionAnswer& answer : table.functions)
    if (!answer.claim.empty())
      text += answer.function + ": claim " + answer.verdict + ": " + answer.claim + "\n  " + answer.reason + "\n";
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
  if (const std::vector<Cause> causes = causesIn(table); !causes.empty())
    document["causes"] = mapped(causes, causeJson);
  if (!table.warnings.empty() && !own)
    document["warnings"] = table.warnings;
  if (table.isCertified && !own)
    document["certificate"] = {{"covers", table.certificatePath.empty() ? Names() : Names{"functions"}},
                               {"gaps", Names()}};
  if (!table.certificatePath.empty())
    document["certificate"]["path"] = table.certificatePath;
  if (table.files)
    document["files"] = *table.files;
  for (const auto& [name, message] : table.refused)
    document["refused"].push_back({{"file", name}, {"message", message}});
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasebound::cli
