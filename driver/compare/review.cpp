#include "driver/compare/review.hpp"

#include "driver/compare/versions.hpp"

namespace phasebound::driver {
namespace {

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

/// The sources that are cut off, or answer another question than their baseline.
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

Review reviewed(const Names& sources) {
  Review review{readResults(sources)};
  Results& results = review.results;
  // What one version of a function costs at least says nothing of another.
  if (all(sources, isAnswerForC))
    results.lowerBounds.clear();
  const Comparison& comparison = review.comparison = compared(results);
  const auto versions = versionsOf(sources);
  review.regressions = regressionsAmong(regressionsOf(results, comparison), versions);
  review.hasRises = versions && !versions->rises.empty();
  if (versions)
    review.others = filtered(versions->others, [](const Finding& each) { return each.rule != Finding::Rule::noBound; });
  for (const Conflict& conflict : comparison.conflicts) {
    const Column& column = results.columns[conflict.column];
    review.doubts.push_back(results.programs[conflict.program] + ": " + column.name + " has " +
                            column.rows.at(conflict.program).grade.toString() + ", under the lower bound " +
                            conflict.lower);
  }
  if (comparesNothing(results, comparison))
    review.doubts.emplace_back("the sources have no program in common");
  else if (!versions)
    review.unmatched = unmatchedIn(results, comparison);
  append(review.doubts, blindSpotsOf(results, comparison));
  return review;
}

} // namespace phasebound::driver
