#include "cli/output/comparison_json.hpp"

#include "cli/output/comparison_tables.hpp"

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

} // namespace

Names regressionLines(const Review& review) {
  return mapped(review.regressions, [](const Finding& each) {
    return (each.file.empty() ? "" : each.file + (each.line == 0 ? "" : ":" + std::to_string(each.line)) + ": ") +
           each.message;
  });
}

std::string jsonReport(const Review& review) {
  const Results& results = review.results;
  const Comparison& comparison = review.comparison;
  const Json json{
      {"schema", "phasebound.comparison/1"},
      {"configurations", mapped(results.columns, columnJson)},
      {"pairs", mapped(comparison.pairs, [&](const Pair& pair) { return pairJson(results, pair); })},
      {"conflicts", mapped(conflictsTable(results, comparison).rows,
                           [](const Names& row) {
                             return Json{
                                 {"configuration", row[0]}, {"program", row[1]}, {"answer", row[2]}, {"lower", row[3]}};
                           })},
      {"regressions", regressionLines(review)},
      {"new_functions", review.added},
      {"vanished_functions", review.vanished},
      {"renamed_functions",
       mapped(review.renamed, [](const auto& names) { return Json{{"from", names.first}, {"to", names.second}}; })}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasebound::cli
