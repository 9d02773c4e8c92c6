#include "driver/compare/review.hpp"

#include "driver/compare/limits.hpp"
#include "driver/compare/versions.hpp"

namespace phasebound::driver {
namespace {

/// Those of `lines` that `versions` do not tell better, and theirs.
std::vector<Finding> regressionsAmong(const Names& lines, const std::optional<Versions>& versions) {
  std::vector<Finding> findings = versions ? versions->rises : std::vector<Finding>();
  for (const std::string& line : lines)
    if (!versions || !(versions->goByClass || any(versions->rises, [&](const Finding& rise) {
                         return line.starts_with("program: ") || line.starts_with("program:" + rise.function + ": ");
                       })))
      findings.push_back({.message = line});
  return findings;
}

/// The sources that are cut off, or answer another question than their baseline.
Names blindSpotsOf(const Results& results, const Comparison& comparison, bool areOfC) {
  Names spots = results.cuts;
  for (const Pair* pair : pairsWithBaseline(results, comparison)) {
    const Column& old = results.columns[pair->first];
    const Column& next = results.columns[pair->second];
    if (old.source != next.source && !commandOf(old).empty() && !commandOf(next).empty() &&
        commandOf(old) != commandOf(next))
      spots.push_back(old.name + " has results of '" + commandOf(old) + "', and " + next.name + " has those of '" +
                      commandOf(next) + "'");
    for (const auto& [program, row] : old.rows)
      // The answer for one function and a table have no name in common.
      if (const auto other = next.rows.contains(program) || !areOfC ? next.rows.find(program) : next.rows.begin();
          old.source != next.source && other != next.rows.end() && row.options && other->second.options &&
          row.options != other->second.options)
        appendNew(spots, old.name + " has results of 'analyze" + *row.options + "', and " + next.name +
                             " has those of 'analyze" + *other->second.options + "'");
  }
  return spots;
}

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

bool comparesNothing(const Results& results, const Comparison& comparison) {
  const auto across = filtered(comparison.pairs, [&](const Pair& pair) {
    return results.columns[pair.first].source != results.columns[pair.second].source;
  });
  return !across.empty() &&
         all(across, [](const Pair& pair) { return pair.better.empty() && pair.worse.empty() && pair.equal.empty(); });
}

} // namespace

Review reviewed(const Names& sources, const std::vector<Value>& limits) {
  Review review{readResults(sources)};
  Results& results = review.results;
  const auto tables = mapped(sources, storedTableAt);
  const bool areOfC = all(tables, &std::optional<StoredTable>::has_value);
  // What one version of a function costs at least says nothing of another.

  if (areOfC)
    results.lowerBounds.clear();
  const Comparison& comparison = review.comparison = compared(results);
  const auto versions =
      areOfC && tables.size() == 2 ? std::optional(versionsOf(tables[0].value(), tables[1].value())) : std::nullopt;
  review.regressions = regressionsAmong(regressionsOf(results, comparison), versions);
  if (!limits.empty() && !tables.back())
    limits[0].fail("a limit is for a function of C, and '" + sources.back() + "' is no answer for those");
  const auto broken = limits.empty() ? std::vector<Finding>() : brokenLimitsIn(tables.back().value().table, limits);
  append(review.regressions, broken);
  review.hasRises = !broken.empty() || (versions && !versions->rises.empty());
  if (versions)
    std::tie(review.added, review.vanished, review.renamed) =
        std::tie(versions->added, versions->vanished, versions->renamed);
  if (versions)
    review.others = filtered(versions->others, [](const Finding& each) { return each.rule != Finding::Rule::noBound; });
  for (const Conflict& conflict : comparison.conflicts) {
    const Column& column = results.columns[conflict.column];
    review.doubts.push_back(results.programs[conflict.program] + ": " + column.name + " has " +
                            column.rows.at(conflict.program).grade.toString() + ", under the lower bound " +
                            conflict.lower);
  }
  if (versions ? !versions->haveCommonFunction : comparesNothing(results, comparison))
    review.doubts.emplace_back("the sources have no program in common");
  else if (!versions && (limits.empty() || sources.size() > 1))
    review.unmatched = unmatchedIn(results, comparison);
  append(review.doubts, blindSpotsOf(results, comparison, areOfC));
  return review;
}

} // namespace phasebound::driver
