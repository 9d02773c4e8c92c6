#include "cli/output/comparison_tables.hpp"

#include "driver/compare/table_reader.hpp"

#include <iomanip>
#include <numeric>
#include <sstream>

namespace phasebound::cli {

namespace {

std::string answerText(const Row& row) {
  return row.bound.empty() ? row.grade.toString() : row.bound;
}

} // namespace

std::string secondsText(std::optional<double> seconds) {
  std::ostringstream text;
  if (seconds)
    text << std::fixed << std::setprecision(3) << *seconds;
  return text.str();
}

std::optional<Times> timesOf(const Column& column) {
  std::vector<double> times;
  for (const auto& entry : column.rows)
    if (const auto seconds = entry.second.seconds)
      times.push_back(*seconds);
  if (times.empty())
    return std::nullopt;
  std::ranges::sort(times);
  return Times{(times[times.size() / 2] + times[(times.size() - 1) / 2]) / 2,
               std::accumulate(times.begin(), times.end(), 0.0)};
}

std::map<Grade, std::size_t> countsOf(const Column& column) {
  std::map<Grade, std::size_t> counts;
  for (const auto& entry : column.rows)
    ++counts[entry.second.grade];
  return counts;
}

Table summaryTable(const Results& results) {
  std::set<Grade> grades;
  for (const Column& column : results.columns)
    for (const auto& count : countsOf(column))
      grades.insert(count.first);
  Table table{"Configurations", {"configuration", "programs", "solved"}};
  append(table.header, mapped(grades, &Grade::toString));
  append(table.header, Names{"median s", "total s"});
  for (const Column& column : results.columns) {
    auto counts = countsOf(column);
    const auto times = timesOf(column);
    const auto solved =
        std::ranges::count_if(column.rows, [](const auto& entry) { return entry.second.grade.isSolved(); });
    Names& row =
        table.rows.emplace_back(Names{column.name, std::to_string(column.rows.size()), std::to_string(solved)});
    append(row, mapped(grades, [&](const Grade& grade) { return std::to_string(counts[grade]); }));
    append(row, times ? Names{secondsText(times->median), secondsText(times->total)} : Names(2));
  }
  return table;
}

Table rowsTable(const Results& results) {
  Table table{"Results",
              {"input",
               "configuration",
               "status",
               "class",
               "bound",
               "variables",
               "seconds",
               "message",
               "assumptions",
               "warnings",
               "condition",
               "conditional bound",
               "conditional class",
               "conditional lines",
               "lower",
               "certified",
               "command",
               "solver",
               "lower by",
               "rows"}};
  std::size_t count = 0;
  for (const Column& column : results.columns)
    count += column.rows.size();
  for (const Column& column : results.columns) {
    for (const auto& [program, row] : column.rows) {
      const bool isBounded = row.grade.kind == Grade::Kind::bounded;
      const bool diverges = row.grade.kind == Grade::Kind::diverges;
      const Conditional conditional = row.conditional.value_or(Conditional());
      table.rows.push_back({results.programs[program],
                            column.name,
                            isBounded  ? "bounded"
                            : diverges ? "unknown"
                                       : row.grade.toString(),
                            isBounded || diverges ? row.grade.toString() : "",
                            row.bound,
                            joined(row.variables, " "),
                            secondsText(row.seconds),
                            row.message,
                            joined(row.assumptions, betweenItems),
                            joined(row.warnings, betweenItems),
                            conditional.condition,
                            conditional.bound,
                            conditional.complexity,
                            joined(conditional.lines, " "),
                            row.lower,
                            joined(row.certified, betweenItems),
                            row.command,
                            row.solver,
                            row.solver.empty() || row.lower.empty() ? "" : "builtin",
                            std::to_string(count)});
    }
  }
  return table;
}

Table pairsTable(const Results& results, const Comparison& comparison) {
  std::set<Relation> relations;
  for (const Pair& pair : comparison.pairs)
    for (const Tie& tie : pair.equal)
      relations.insert(tie.relation);
  relations.erase(Relation::unknown);
  Table table{"Pairs: the first against the second, by class and then by bound",
              {"first", "second", "better", "worse", "equal"}};
  append(table.header, mapped(relations, nameOf));
  for (const Pair& pair : comparison.pairs) {
    Names& row = table.rows.emplace_back(Names{results.columns[pair.first].name, results.columns[pair.second].name,
                                               std::to_string(pair.better.size()), std::to_string(pair.worse.size()),
                                               std::to_string(pair.equal.size())});
    for (const Relation relation : relations)
      row.push_back(std::to_string(std::ranges::count(pair.equal, relation, &Tie::relation)));
  }
  return table;
}

Table differencesTable(const Results& results, const Comparison& comparison) {
  Table table{"Differences",
              {"first", "second", "program", "the first is", "first answer", "second answer", "evidence"}};
  for (const Pair& pair : comparison.pairs) {
    const Column& a = results.columns[pair.first];
    const Column& b = results.columns[pair.second];
    for (const auto& [verdict, programs] : {std::pair("better", &pair.better), std::pair("worse", &pair.worse)})
      for (const std::size_t program : *programs)
        table.rows.push_back({a.name, b.name, results.programs[program], verdict, a.rows.at(program).grade.toString(),
                              b.rows.at(program).grade.toString(), ""});
    for (const Tie& tie : pair.equal) {
      Names evidence;
      if (!tie.smallerAt.empty())
        evidence.push_back("smaller at " + tie.smallerAt);
      if (!tie.largerAt.empty())
        evidence.push_back("larger at " + tie.largerAt);
      if (tie.relation != Relation::same && tie.relation != Relation::unknown)
        table.rows.push_back({a.name, b.name, results.programs[tie.program], nameOf(tie.relation),
                              answerText(a.rows.at(tie.program)), answerText(b.rows.at(tie.program)),
                              joined(evidence, "; ")});
    }
  }
  return table;
}

Table conflictsTable(const Results& results, const Comparison& comparison) {
  return {"WRONG: answers under a known lower bound",
          {"configuration", "program", "answer", "lower bound"},
          mapped(comparison.conflicts, [&](const Conflict& conflict) {
            const Column& column = results.columns[conflict.column];
            return Names{column.name, results.programs[conflict.program],
                         column.rows.at(conflict.program).grade.toString(), conflict.lower};
          })};
}

} // namespace phasebound::cli
