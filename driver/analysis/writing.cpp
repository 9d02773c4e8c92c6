#include "driver/analysis/writing.hpp"

#include "core/support/effort.hpp"
#include "crs/formats/ces_writer.hpp"
#include "crs/formats/json.hpp"
#include "crs/nesting.hpp"
#include "driver/analysis/exportable.hpp"
#include "frontend/formats/formats.hpp"
#include "frontend/formats/koat.hpp"
#include "frontend/transform/costs.hpp"
#include "frontend/transform/entry.hpp"
#include "upperbound/calls.hpp"

namespace phasebound::driver {

namespace {

/// Reading and writing may go on this long past the time limit, since without them there is no result at all.
constexpr double secondsToWrite = 0.25;
/// Writing a large system takes time too.
constexpr double shareForRefinement = 0.6;

std::optional<double> timeForRefinement(const Question& question) {
  return question.timeout ? std::optional((Deadline::secondsLeft().value_or(0) - secondsToWrite) * shareForRefinement)
                          : std::nullopt;
}

Written refinedRelations(const Input& input, const Question& question, const std::string& target, Names& warnings) {
  crs::CostRelations relations = *input.relations;
  if (question.assumption) {
    const crs::Relation entry = relations.relations[relations.entry];
    const crs::RelationId guarded(relations.relations.size());
    relations.relations.push_back({"assuming", entry.parameters, "assuming", entry.outputs});
    for (const Guard& guard : input.precondition)
      relations.equations.push_back(
          {guarded, entry.parameters.size(), {}, guard, 0, {{relations.entry, identity(entry.parameters.size())}}});
    relations.entry = guarded;
  }
  if (auto refined = inTime([&] {
        const Deadline deadline(timeForRefinement(question));
        return upperbound::refinedRelations(relations, question.refinement);
      }))
    relations = std::move(*refined);
  else
    warnings.emplace_back("the time limit was reached, so the relations are written as they came");
  return (target == "json"   ? crs::writeRelationsJson
          : target == "pubs" ? crs::writePubs
                             : crs::writeCofloco)(relations);
}

Written refinedAs(const std::string& target, const Input& input, const Question& question, Names& warnings) {
  const bool isForRelations = target == "cofloco" || target == "pubs";
  if (input.isRelations && (isForRelations || target == "json"))
    return refinedRelations(input, question, target, warnings);
  if (input.isRelations || isForRelations)
    throw InputError(input.isRelations ? "refined cost relations are written as cofloco, pubs or json"
                                       : "'export' writes the cost relations of a program",
                     {"--to"});
  const Format& format = formatNamed(target);
  auto system = inTime([&] {
    const Deadline deadline(timeForRefinement(question));
    return cfr::refined(input.system, question.refinement);
  });
  if (!system) {
    warnings.emplace_back("the time limit was reached, so the system is written as it came");
    system = input.system;
  }
  // Refinement does not tell which of its edges come from those that are not exact.
  for (Edge& edge : system->edges)
    edge.isExact = edge.isExact && (input.model || input.isExact);
  return format.write(question.costAs ? withCostAsVariable(*system, *question.costAs) : *system);
}

Written exportedAs(const std::string& target, const Input& input, const Question& question, Names& warnings) {
  TransitionSystem system;
  {
    const Deadline deadline(timeForRefinement(question));
    system = exportable(input, question, warnings).system;
  }
  system = withFreshEntry(std::move(system));
  if (target == "koat") {
    Written shaping;
    system = shapedForPlainKoat(std::move(system), shaping);
    append(warnings, shaping.warnings);
    return writeKoat(system);
  }
  if (target == "koat2")
    return writeKoat2(shapedForKoat(system));
  if (target == "json")
    return crs::writeRelationsJson(question.form == crs::Form::nested ? crs::nestedRelations(system)
                                                                      : crs::flatRelations(system));
  return (target == "pubs" ? crs::writePubs : crs::writeCofloco)(crs::nestedRelations(system));
}

/// With the warnings of the input, then those on the way, and then the writer's own.
Written withWarnings(const Input& input, const std::function<Written(Names&)>& write) {
  Names warnings = input.warnings;
  Written written = write(warnings);
  written.warnings.insert(written.warnings.begin(), warnings.begin(), warnings.end());
  return written;
}

} // namespace

std::optional<double> timeToWrite(const Question& question) {
  return question.timeout ? std::optional(*question.timeout + secondsToWrite) : std::nullopt;
}

std::string targetOf(const Question& question) {
  const Names formats = question.task == Task::refine
                            ? Names{"koat", "koat2", "ari", "smt2", "fc", "json", "dot", "cofloco", "pubs"}
                            : Names{"cofloco", "pubs", "koat", "koat2", "json"};
  if (!question.to)
    throw InputError((question.task == Task::refine ? "'refine'" : "'export'") +
                     std::string(" needs --to, with one of ") + joined(formats, ", "));
  return formats[choice(*question.to, formats)];
}

Written refinedText(const Input& input, const Question& question) {
  const effort::Scale scale(question.effort);
  return withWarnings(input, [&](Names& warnings) { return refinedAs(targetOf(question), input, question, warnings); });
}

Written exportedText(const Input& input, const Question& question) {
  const effort::Scale scale(question.effort);
  return withWarnings(input,
                      [&](Names& warnings) { return exportedAs(targetOf(question), input, question, warnings); });
}

} // namespace phasebound::driver
