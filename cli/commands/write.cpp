#include "phasebound/cli/commands/write.hpp"

#include "phasebound/cli/settings/options.hpp"
#include "phasebound/crs/formats/ces_writer.hpp"
#include "phasebound/crs/formats/json.hpp"
#include "phasebound/crs/nesting.hpp"
#include "phasebound/frontend/formats/formats.hpp"
#include "phasebound/frontend/formats/koat.hpp"
#include "phasebound/frontend/transform/costs.hpp"
#include "phasebound/frontend/transform/entry.hpp"

namespace phasebound::cli {

namespace {

std::string targetAmong(const Settings& settings, const Names& formats) {
  if (!settings.to)
    throw InputError("'" + settings.command + "' needs --to, with one of " + joined(formats, ", "));
  return formats[choice(*settings.to, formats)];
}

Outcome finished(Written written, Names warnings) {
  append(warnings, written.warnings);
  return {std::move(written.text), std::move(warnings)};
}

} // namespace

upperbound::Analysis exportable(const Input& input, const Settings& settings, Names& warnings) {
  upperbound::Analysis analysis = upperbound::refinedForExport(input.system, settings.refinement);
  if (analysis.timedOut)
    warnings.emplace_back("the time limit cut refinement short");
  if (analysis.system.locations.empty())
    analysis.system = input.system;
  return analysis;
}

Outcome refine(const Settings& settings, const Log& /*log*/) {
  const Format& format = formatNamed(targetAmong(settings, {"koat", "koat2", "ari", "smt2", "fc", "json", "dot"}));
  const Input input = load(settings);
  requireProgram(input, settings);
  Names warnings = input.warnings;
  auto system = inTime([&] {
    const Deadline deadline(settings.timeout);
    return cfr::refined(input.system, settings.refinement);
  });
  if (!system) {
    warnings.emplace_back("the time limit was reached, so the system is written as it came");
    system = input.system;
  }
  return finished(format.write(settings.costAs ? withCostAsVariable(*system, *settings.costAs) : *system), warnings);
}

Outcome exportRelations(const Settings& settings, const Log& /*log*/) {
  const std::string target = targetAmong(settings, {"cofloco", "pubs", "koat", "koat2", "json"});
  const Input input = load(settings);
  Names warnings = input.warnings;
  TransitionSystem system;
  {
    const Deadline deadline(settings.timeout);
    system = exportable(input, settings, warnings).system;
  }
  system = withFreshEntry(std::move(system));
  if (target.starts_with("koat"))
    return finished(formatNamed(target).write(shapedForKoat(system)), warnings);
  if (target == "json")
    return finished(crs::writeRelationsJson(settings.form == crs::Form::nested ? crs::nestedRelations(system)
                                                                               : crs::flatRelations(system)),
                    warnings);
  return finished((target == "pubs" ? crs::writePubs : crs::writeCofloco)(crs::nestedRelations(system)), warnings);
}

} // namespace phasebound::cli
