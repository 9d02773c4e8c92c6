#include "cli/settings/settings.hpp"

namespace phasebound::cli {

bool allowsTable(const Settings& settings) {
  return settings.command == "analyze" && !settings.at && settings.format != OutputFormat::termcomp &&
         settings.format != OutputFormat::its && !isNotation(settings.format);
}

Question questionOf(const Settings& settings) {
  const Names commands{"analyze", "simulate", "terminate", "invariants", "refine", "export", "check"};
  const bool wantsCertificate = (settings.certificate || settings.onlyCertified) && settings.command != "simulate";
  return {.task = Task(positionOf(commands, settings.command).value_or(0)),
          .files = settings.files,
          .from = settings.from,
          .project = settings.project,
          .clang = settings.clang,
          .compiler = settings.compiler,
          .allowedCompilers = settings.allowedCompilers,
          .asksCompilers = settings.asksCompilers,
          .function = settings.function,
          .cost = settings.resource      ? *settings.resource
                  : settings.countsTicks ? CostKind::ticks
                  : settings.countsWork  ? CostKind::work
                                         : CostKind::steps,
          .costVariable = settings.costVariable,
          .assumption = settings.assumption,
          .integers = settings.integers,
          .memoryAssumptions = settings.memoryAssumptions,
          .functionCosts = settings.functionCosts,
          .functionChanges = settings.functionChanges,
          .loopLimits = settings.loopLimits,
          .refinement = settings.refinement,
          .userProperties = settings.userProperties,
          .locations = settings.locations,
          .ranking = settings.ranking,
          .solver = settings.solver,
          .timeout = settings.timeout,
          .effort = settings.effort,
          .jobs = settings.batch.jobs,
          .rows = !allowsTable(settings) || (wantsCertificate && !settings.wantsTable) ? Rows::one
                  : settings.format == OutputFormat::sarif || settings.wantsTable      ? Rows::table
                                                                                       : Rows::several,
          .at = settings.at,
          .explains = settings.explains,
          .isForReport = settings.report.has_value(),
          .wantsCertificate = wantsCertificate,
          .onlyCertified = settings.onlyCertified,
          .runs = settings.runs,
          .mostSteps = settings.mostSteps,
          .seed = settings.seed,
          .replay = settings.replay,
          .to = settings.to,
          .form = settings.form,
          .costAs = settings.costAs,
          .callLimits = settings.callLimits,
          .isPeak = settings.isPeak,
          .allocators = settings.allocators,
          .stackFrames = settings.stackFrames,
          .stackUsage = settings.stackUsage,
          .costCentre = settings.costCentre,
          .claim = settings.claim,
          .claims = settings.claims,
          .invariantHints = settings.invariantHints,
          .rankingHints = settings.rankingHints,
          .cache = settings.cache,
          .cacheMegabytes = settings.cacheMegabytes};
}

bool isNotation(OutputFormat format) {
  return format == OutputFormat::latex || format == OutputFormat::sympy || format == OutputFormat::smtlib;
}

void requireAnswerFormat(const Settings& settings) {
  using enum OutputFormat;
  const bool isOfAnalyze = settings.format == sarif || isNotation(settings.format);
  if (isOfAnalyze ? settings.command != "analyze" : !contains(std::array{text, json, termcomp, its}, settings.format))
    throw InputError("'" + settings.command + "' writes text, json or termcomp", {"--format"});
}

} // namespace phasebound::cli
