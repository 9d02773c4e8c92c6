#include "driver/compare/comparison.hpp"

#include "driver/answers/answers.hpp"
#include "upperbound/bound/order.hpp"
#include "upperbound/bound/parse.hpp"

namespace phasebound::driver {

namespace {

/// Lower is better.
std::pair<int, upperbound::Growth> rankOf(const Grade& grade, bool byDegree, bool byTermination) {
  if (!grade.isAnswer() || byTermination)
    return {grade.isAnswer() ? 0 : 2, {}};
  if (grade == Grade::finite())
    return {1, {}};
  const auto degree = grade.growth.polynomialDegree();
  return {0, byDegree && degree ? upperbound::Growth{false, *degree} : grade.growth};
}

Relation relationOf(const upperbound::Order& order) {
  if (order.isProvedNoLarger)
    return order.isProvedNoSmaller ? Relation::same : Relation::noLarger;
  if (order.isProvedNoSmaller)
    return Relation::noSmaller;
  if (order.smallerAt)
    return order.largerAt ? Relation::incomparable : Relation::sampledNoLarger;
  return order.largerAt ? Relation::sampledNoSmaller : Relation::sampledSame;
}

Tie tieOf(std::size_t program, const Row& a, const Row& b) {
  if (a.bound.empty() || b.bound.empty())
    return {program};
  if (a.bound == b.bound && a.variables == b.variables)
    return {program, Relation::same};
  try {
    // Inputs are matched by position where as many have other names, and else by name.
    const bool areRenamed =
        a.variables.size() == b.variables.size() && !std::ranges::is_permutation(a.variables, b.variables);
    Names names = a.variables;
    for (const std::string& name : areRenamed ? Names() : b.variables)
      appendNew(names, name);
    const upperbound::Order order =
        orderOf(upperbound::parseBound(a.bound, names),
                upperbound::parseBound(b.bound, areRenamed ? b.variables : names), names.size());
    const auto text = [&](const std::optional<Point>& inputs) {
      if (!inputs)
        return std::string();
      return inputs->empty() ? "any input" : assignmentText(names, *inputs);
    };
    return {.program = program,
            .relation = relationOf(order),
            .smallerAt = text(order.smallerAt),
            .largerAt = text(order.largerAt)};
  } catch (const InputError&) {
    return {program};
  }
}

Pair pairOf(const Results& results, std::size_t first, std::size_t second) {
  const Column& a = results.columns[first];
  const Column& b = results.columns[second];
  Pair pair{first, second};
  for (const auto& [program, row] : a.rows) {
    const auto other = b.rows.find(program);
    if (other == b.rows.end())
      continue;
    const auto rank = [&, own = row.grade](const Grade& grade) {
      const Grade terminates{Grade::Kind::terminates};
      return rankOf(grade, a.hasOnlyDegrees || b.hasOnlyDegrees,
                    own == terminates || other->second.grade == terminates);
    };
    if (rank(row.grade) == rank(other->second.grade))
      pair.equal.push_back(tieOf(program, row, other->second));
    else
      (rank(row.grade) < rank(other->second.grade) ? pair.better : pair.worse).push_back(program);
  }
  return pair;
}

bool refutes(const std::string& lower, const Grade& grade) {
  if (!grade.isAnswer() || grade.kind == Grade::Kind::terminates)
    return grade.isAnswer() && lower == "infinite";
  if (const auto least = Grade::parse(lower))
    return least->kind == Grade::Kind::bounded && grade.growth < least->growth;
  return lower != "nonpoly" || !grade.growth.isExponential;
}

} // namespace

std::string nameOf(Relation relation) {
  constexpr std::array names{
      "proved the same",         "proved no larger",         "proved no smaller",      "incomparable",
      "no larger where sampled", "no smaller where sampled", "the same where sampled", "not compared"};
  return names.at(static_cast<std::size_t>(relation));
}

Comparison compared(const Results& results) {
  Comparison comparison;
  std::map<std::size_t, std::string> lowerBounds = results.lowerBounds;
  // Our own answers have put theirs among the lower bounds, unless they are of different versions of a program.
  for (const Column& column : results.columns)
    for (const auto& [program, row] : column.rows)
      if (row.grade.kind == Grade::Kind::diverges && row.lower.empty())
        lowerBounds[program] = "infinite";
  for (std::size_t first = 0; first < results.columns.size(); ++first) {
    for (std::size_t second = first + 1; second < results.columns.size(); ++second)
      comparison.pairs.push_back(pairOf(results, first, second));
    for (const auto& [program, row] : results.columns[first].rows)
      if (const auto lower = lowerBounds.find(program); lower != lowerBounds.end() && refutes(lower->second, row.grade))
        comparison.conflicts.push_back({first, program, lower->second});
  }
  return comparison;
}

std::vector<const Pair*> pairsWithBaseline(const Results& results, const Comparison& comparison) {
  const std::vector<Column>& columns = results.columns;
  const auto baselineOf = [&](const Column& column) {
    const std::size_t twin = positionOf(mapped(columns, &Column::configuration), column.configuration).value_or(0);
    return columns[twin].source == columns[0].source && &columns[twin] != &column ? twin : 0;
  };
  std::vector<const Pair*> pairs;
  for (const Pair& pair : comparison.pairs) {
    const Column& old = columns[pair.first];
    const Column& next = columns[pair.second];
    if (pair.first == baselineOf(next) && (next.source != old.source || columns.back().source == old.source))
      pairs.push_back(&pair);
  }
  return pairs;
}

std::string commandOf(const Column& column) {
  const auto row = std::ranges::find_if(column.rows, [](const auto& each) { return !each.second.command.empty(); });
  return row == column.rows.end() ? "" : row->second.command;
}

Names regressionsOf(const Results& results, const Comparison& comparison) {
  Names lines;
  for (const Pair* each : pairsWithBaseline(results, comparison)) {
    const Pair& pair = *each;
    const Column& old = results.columns[pair.first];
    const Column& next = results.columns[pair.second];
    const auto report = [&](std::size_t program, const std::string& now, const std::string& before) {
      lines.push_back(results.programs[program] + ": " + next.name + " has " + now + ", and " + old.name + " has " +
                      before);
    };
    for (const std::size_t program : pair.better)
      report(program, next.rows.at(program).grade.toString(), old.rows.at(program).grade.toString());
    for (const auto& [program, row] : old.rows)
      if (row.grade.isAnswer() && !next.rows.contains(program))
        report(program, "no result", row.grade.toString());
    for (const Tie& tie : pair.equal)
      if (tie.relation == Relation::noLarger && !tie.smallerAt.empty())
        report(tie.program, next.rows.at(tie.program).bound, old.rows.at(tie.program).bound);
  }
  return lines;
}

} // namespace phasebound::driver
