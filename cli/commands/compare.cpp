#include "cli/commands/compare.hpp"

#include "cli/compare/tables.hpp"
#include "cli/compare/versions.hpp"
#include "cli/report/batch_report.hpp"
#include "core/support/files.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {

namespace {

using Json = nlohmann::ordered_json;

Json columnJson(const Column& column) {
  Json json{{"name", column.name}, {"programs", column.rows.size()}, {"classes", Json::object()}};
  for (const auto& [grade, count] : countsOf(column))
    json["classes"][grade.toString()] = count;
  if (const auto times = timesOf(column))
    json["seconds"] = {{"median", times->median}, {"total", times->total}};
  return json;
}

Json pairJson(const Results& results, const Pair& pair) {
  const auto name = [&](std::size_t program) { return results.programs[program]; };
  const auto tieJson = [&](const Tie& tie) {
    Json json{{"program", name(tie.program)}, {"bounds", nameOf(tie.relation)}};
    if (!tie.smallerAt.empty())
      json["smaller_at"] = tie.smallerAt;
    if (!tie.largerAt.empty())
      json["larger_at"] = tie.largerAt;
    return json;
  };
  return {{"first", results.columns[pair.first].name},
          {"second", results.columns[pair.second].name},
          {"better", mapped(pair.better, name)},
          {"worse", mapped(pair.worse, name)},
          {"equal", mapped(pair.equal, tieJson)}};
}

std::string jsonText(const Results& results, const Comparison& comparison, const Names& regressions) {
  const Json json{{"schema", "phasebound.comparison/1"},
                  {"configurations", mapped(results.columns, columnJson)},
                  {"pairs", mapped(comparison.pairs, [&](const Pair& pair) { return pairJson(results, pair); })},
                  {"conflicts", mapped(conflictsTable(results, comparison).rows,
                                       [](const Names& row) {
                                         return Json{{"configuration", row[0]},
                                                     {"program", row[1]},
                                                     {"answer", row[2]},
                                                     {"lower", row[3]}};
                                       })},
                  {"regressions", regressions}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string tablesText(const Results& results, const Comparison& comparison, const Settings& settings) {
  const std::vector<Table> tables{summaryTable(results), pairsTable(results, comparison),
                                  differencesTable(results, comparison), conflictsTable(results, comparison)};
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
  return joined(texts, "\n");
}

/// Those of `lines` that `versions` do not tell better, and theirs.
std::vector<Finding> regressionsAmong(const Names& lines, const std::optional<Versions>& versions) {
  std::vector<Finding> findings = versions ? versions->rises : std::vector<Finding>();
  for (const std::string& line : lines)
    if (!versions || !(versions->areProjects || any(versions->rises, [&](const Finding& rise) {
                         return line.starts_with("program:" + rise.function + ": ");
                       })))
      findings.push_back({.message = line});
  return findings;
}

/// What keeps the comparison from showing that nothing has become worse.
Names blindSpotsOf(const Results& results, const Comparison& comparison) {
  Names spots = results.cuts;
  for (const Pair* pair : pairsWithBaseline(results, comparison)) {
    const Column& old = results.columns[pair->first];
    const Column& next = results.columns[pair->second];
    if (old.source != next.source && !commandOf(old).empty() && !commandOf(next).empty() &&
        commandOf(old) != commandOf(next))
      spots.push_back(old.name + " has results of '" + commandOf(old) + "', and " + next.name + " has those of '" +
                      commandOf(next) + "'");
    for (const auto& [program, row] : old.rows)
      if (const auto other = next.rows.find(program); old.source != next.source && other != next.rows.end() &&
                                                      row.options && other->second.options &&
                                                      row.options != other->second.options)
        appendNew(spots, old.name + " has results of 'analyze" + *row.options + "', and " + next.name +
                             " has those of 'analyze" + *other->second.options + "'");
  }
  return spots;
}

/// The programs that only the later source has. They may just be new.
Names unmatchedIn(const Results& results, const Comparison& comparison) {
  if (results.columns.size() == 1)
    return {"there is only one set of results, and nothing to hold it against"};
  Names lines;
  for (const Pair* pair : pairsWithBaseline(results, comparison)) {
    const Column& old = results.columns[pair->first];
    const Column& next = results.columns[pair->second];
    Names programs;
    for (const auto& entry : next.rows)
      if (!old.rows.contains(entry.first))
        programs.push_back(results.programs[entry.first]);
    if (!programs.empty())
      lines.push_back(old.name + " has no result for " + programs[0] +
                      (programs.size() == 1 ? "" : " and " + std::to_string(programs.size() - 1) + " more") + ", so " +
                      next.name + " is not checked there");
  }
  return lines;
}

std::string sarifOf(std::vector<Finding> findings, const std::optional<Versions>& versions, const Settings& settings) {
  if (versions)
    append(findings,
           filtered(versions->others, [](const Finding& each) { return each.rule != Finding::Rule::noBound; }));
  return sarifText(findings, settings.files.back());
}

} // namespace

Outcome compare(const Settings& settings, const Log& /*log*/) {
  if (settings.format == OutputFormat::termcomp)
    throw InputError("'compare' writes text, json, csv, markdown, latex or sarif");
  Results results = readResults(settings.files);
  // What one version of a function costs at least says nothing of another.
  if (all(settings.files, isAnswerForC))
    results.lowerBounds.clear();
  const Comparison comparison = compared(results);
  const auto versions = versionsOf(settings.files);
  const std::vector<Finding> findings = regressionsAmong(regressionsOf(results, comparison), versions);
  const Names regressions = mapped(findings, [](const Finding& each) {
    return (each.file.empty() ? "" : each.file + (each.line == 0 ? "" : ":" + std::to_string(each.line)) + ": ") +
           each.message;
  });
  Outcome outcome{settings.format == OutputFormat::json    ? jsonText(results, comparison, regressions)
                  : settings.format == OutputFormat::sarif ? sarifOf(findings, versions, settings)
                                                           : tablesText(results, comparison, settings)};
  if (versions && !versions->rises.empty() && settings.format == OutputFormat::text && !settings.table)
    outcome.output += "\nRegressions\n" + joined(mapped(regressions, printable), "\n") + "\n";
  if (settings.report)
    replaceFile(*settings.report, batchReport(results));
  for (const Names& row : conflictsTable(results, comparison).rows)
    outcome.warnings.push_back(row[1] + ": " + row[0] + " has " + row[2] + ", under the lower bound " + row[3]);
  const auto isDisjoint = [](const Pair& pair) {
    return pair.better.empty() && pair.worse.empty() && pair.equal.empty();
  };
  const auto across = filtered(comparison.pairs, [&](const Pair& pair) {
    return results.columns[pair.first].source != results.columns[pair.second].source;
  });
  const bool comparesNothing = !across.empty() && all(across, isDisjoint);
  if (comparesNothing)
    outcome.warnings.emplace_back("the sources have no program in common");
  append(outcome.warnings, blindSpotsOf(results, comparison));
  if (settings.failsOnRegression) {
    append(outcome.warnings, mapped(regressions, [](const std::string& line) { return "regression on " + line; }));
    outcome.exitStatus = outcome.warnings.empty() ? 0 : 1;
    if (!comparesNothing && !versions)
      append(outcome.warnings, unmatchedIn(results, comparison));
  }
  append(outcome.warnings, results.warnings);
  return outcome;
}

} // namespace phasebound::cli
