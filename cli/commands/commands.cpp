#include "phasebound/cli/commands.hpp"

#include "phasebound/cli/json_report.hpp"
#include "phasebound/cli/options.hpp"
#include "phasebound/cli/text_report.hpp"
#include "phasebound/core/support/budget.hpp"
#include "phasebound/crs/formats/ces_writer.hpp"
#include "phasebound/crs/formats/json.hpp"
#include "phasebound/crs/nesting.hpp"
#include "phasebound/frontend/formats/formats.hpp"
#include "phasebound/frontend/formats/koat.hpp"
#include "phasebound/frontend/transform/costs.hpp"
#include "phasebound/frontend/transform/entry.hpp"

namespace phasebound::cli {
namespace {

constexpr Work workForExhaustiveSearch = 50'000'000;

/// Nothing if the deadline passes first.
template <class Job>
std::optional<std::invoke_result_t<Job>> inTime(const Job& job) {
  try {
    return job();
  } catch (const Timeout&) {
    return std::nullopt;
  }
}

/// A share of the time that is left, so that what follows has the rest.
std::optional<double> shareOfTime(double share) {
  const auto left = Deadline::secondsLeft();
  return left ? std::optional(*left * share) : std::nullopt;
}

void requireProgram(const Input& input, const Settings& settings) {
  if (input.isRelations)
    input.source.fail(0, "'" + settings.command + "' needs a transition system, and these are cost relations");
}

template <class Answer, class... Context>
std::string report(const Settings& settings, const Answer& answer, const Context&... context) {
  if (settings.format == OutputFormat::text)
    return textReport(answer, context...);
  return settings.format == OutputFormat::json ? jsonReport(answer) : competitionReport(answer);
}

upperbound::Analysis exportable(const Input& input, const Settings& settings, Names& warnings) {
  upperbound::Analysis analysis = upperbound::refinedForExport(input.system, settings.refinement);
  if (analysis.timedOut)
    warnings.emplace_back("the time limit cut refinement short");
  if (analysis.system.locations.empty())
    analysis.system = input.system;
  return analysis;
}

upperbound::Analysis analysed(const Input& input, const Settings& settings, Names& warnings) {
  const std::string& solver = settings.solver.name;
  if (solver == "builtin") {
    upperbound::Analysis analysis =
        upperbound::analyse(input.system, settings.refinement, {settings.ranking, settings.refinement.disabled});
    if (input.isRelations) // The run found may not be an evaluation.
      analysis.divergence.reset();
    return analysis;
  }
  upperbound::Analysis analysis;
  {
    const Deadline half(shareOfTime(0.5));
    analysis = exportable(input, settings, warnings);
  }
  const auto bound = inTime([&] { return solveExternally(analysis.system, settings.solver); });
  const upperbound::LoopOutcome failure{.reason = solver + (bound ? " found none" : " was stopped at the time limit")};
  return {
      .solution = {bound.value_or(std::nullopt), {failure}}, .refinements = analysis.refinements, .timedOut = !bound};
}

void simulate(const Input& input, const Settings& settings, const Point& inputs, CostAnswer& answer) {
  const Interpreter interpreter(input.system);
  Run& worst = answer.run.emplace();
  Random random(settings.seed);
  (void)inTime([&] {
    for (; answer.runCount < settings.runs && !worst.isCutOff; ++answer.runCount) {
      const Run run = interpreter.randomRun(inputs, random, settings.mostSteps);
      worst = {std::max(worst.cost, run.cost), run.steps, run.isCutOff};
    }
    const auto highest = worst.isCutOff ? std::nullopt : attempt(workForExhaustiveSearch, [&] {
                                                           return interpreter.worstCost(inputs);
                                                         }).value_or(std::nullopt);
    worst.cost = std::max(worst.cost, highest.value_or(0));
    answer.isExhaustive = highest && all(input.system.edges, [](const Edge& edge) { return edge.auxiliaries.empty(); });
    return true;
  });
}

Outcome bound(const Settings& settings) {
  const bool simulates = settings.command == "simulate";
  Outcome outcome;
  CostAnswer answer{.analysis = {.timedOut = true}, .solver = settings.solver.name, .explains = settings.explains};
  std::optional<Input> input;
  {
    const Deadline deadline(settings.timeout);
    if ((input = inTime([&] { return load(settings); }))) {
      answer.variables = input->system.inputs();
      if (simulates)
        requireProgram(*input, settings);
      if (settings.at || simulates)
        answer.at = pointOf(settings.at.value_or(std::vector<Value>()), *input, outcome.warnings);
      {
        const Deadline share(shareOfTime(simulates ? 0.5 : 1));
        answer.analysis = analysed(*input, settings, outcome.warnings);
      }
      if (simulates && answer.at)
        simulate(*input, settings, *answer.at, answer);
    }
  }
  // The lines of a JSON file are those of the program that it was made from.
  const bool quotes = input && !input->source.text().starts_with("{\n  \"schema\"");
  outcome.output = report(settings, answer, quotes ? &input->source : nullptr);
  return outcome;
}

Outcome terminate(const Settings& settings) {
  TerminationAnswer answer{.verdict = {.timedOut = true}};
  {
    const Deadline deadline(settings.timeout);
    if (const auto input = inTime([&] { return load(settings); })) {
      answer = {input->system.inputs(),
                termination::proveTermination(input->system, settings.refinement, settings.ranking)};
      if (input->isRelations)
        answer.verdict.divergence.reset();
    }
  }
  return {report(settings, answer)};
}

Outcome invariants(const Settings& settings) {
  InvariantsAnswer answer{.report = {.timedOut = true}};
  {
    const Deadline deadline(settings.timeout);
    if (const auto input = inTime([&] { return load(settings); })) {
      requireProgram(*input, settings);
      answer = {input->system, cfr::reportInvariants(input->system, settings.refinement)};
    }
  }
  if (settings.assumption && !answer.system.locations.empty()) { // Its entry is no location of the input.
    answer.system.entry = answer.system.edges.empty() ? LocationId() : answer.system.edges.back().calls[0].target;
    answer.system.locations.pop_back();
  }
  const bool isRead = !answer.system.locations.empty();
  return {report(settings, answer), {}, isRead && answer.report.unprovedCount() == 0 ? 0 : 1};
}

std::string targetAmong(const Settings& settings, const Names& formats) {
  if (!settings.to)
    throw InputError("'" + settings.command + "' needs --to, with one of " + joined(formats, ", "));
  return formats[choice(*settings.to, formats)];
}

Outcome finished(Written written, Names warnings) {
  append(warnings, written.warnings);
  return {std::move(written.text), std::move(warnings)};
}

Outcome refine(const Settings& settings) {
  const Format& format = formatNamed(targetAmong(settings, {"koat", "koat2", "ari", "smt2", "fc", "json", "dot"}));
  const Input input = load(settings);
  requireProgram(input, settings);
  Names warnings;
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

Outcome exportRelations(const Settings& settings) {
  const std::string target = targetAmong(settings, {"cofloco", "pubs", "koat", "koat2", "json"});
  const Input input = load(settings);
  Names warnings;
  TransitionSystem system;
  {
    const Deadline deadline(settings.timeout);
    system = withFreshEntry(exportable(input, settings, warnings).system);
  }
  if (target.starts_with("koat"))
    return finished(formatNamed(target).write(shapedForKoat(system)), warnings);
  if (target == "json")
    return finished(crs::writeRelationsJson(settings.form == crs::Form::nested ? crs::nestedRelations(system)
                                                                               : crs::flatRelations(system)),
                    warnings);
  return finished((target == "pubs" ? crs::writePubs : crs::writeCofloco)(crs::nestedRelations(system)), warnings);
}

} // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> table{
      {"analyze", "Print an upper bound on the cost of every run.", bound},
      {"refine", "Write the refined transition system. With --cfr none, convert between formats.", refine},
      {"export", "Write the cost relations of the refined system for another solver.", exportRelations},
      {"terminate", "Prove that every run ends.", terminate},
      {"invariants", "Print each location's invariant, and prove the file's assertions.", invariants},
      {"simulate", "Run the program, and print the highest cost seen beside the bound.", bound},
  };
  return table;
}

} // namespace phasebound::cli
