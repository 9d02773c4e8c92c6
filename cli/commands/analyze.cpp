#include "cli/commands/analyze.hpp"

#include "cli/commands/certificate_file.hpp"
#include "cli/output/functions_table.hpp"
#include "cli/output/progress.hpp"
#include "cli/output/sarif.hpp"
#include "cli/output/text.hpp"
#include "cli/report/program_report.hpp"
#include "cli/report/project_report.hpp"
#include "cli/running/watchdog.hpp"
#include "core/support/files.hpp"
#include "driver/claims/verdict.hpp"
#include "driver/input/project.hpp"
#include "driver/tasks/analyse.hpp"

#include <filesystem>

namespace phasebound::cli {
namespace {

std::string sarifOf(const CostResult& result, const Settings& settings) {
  if (result.table)
    return sarifText(findingsIn(*result.table), result.project->sources.at(0).name());
  std::error_code ignored;
  const std::string project = settings.project.value_or("");
  return sarifText(
      {{.rule = Finding::Rule::notAnalysed, .message = "The time limit was reached before the files were read."}},
      !settings.files.empty()                           ? settings.files[0]
      : std::filesystem::is_directory(project, ignored) ? project + "/compile_commands.json"
                                                        : project);
}

Outcome outcomeOf(const CostResult& result, const Settings& settings) {
  const Deadline none = Deadline::lifted();
  const bool isJson = settings.format == OutputFormat::json;
  const auto& [answer, input, entries, table, project] = result;
  Outcome outcome{.warnings = answer  ? answer->warnings
                              : table ? warningsOf(*table, table->files.has_value())
                                      : Names()};
  for (const CostAnswer& entry : entries)
    for (const std::string& warning : entry.warnings)
      appendNew(outcome.warnings, warning);
  const auto isOpen = [](const CostAnswer& each) {
    return each.verdict && each.verdict->kind != Verdict::Kind::proved;
  };
  const bool isCutShort =
      answer && !answer->verdict && answer->analysis.timedOut && (settings.claim || !settings.claims.empty());
  if (isCutShort || (answer && isOpen(*answer)) || any(entries, isOpen) ||
      (table && any(table->functions,
                    [](const FunctionAnswer& each) { return !each.claim.empty() && each.verdict != "proved"; })))
    outcome.exitStatus = 1;
  if (settings.format == OutputFormat::sarif)
    outcome.output = sarifOf(result, settings);
  else if (table && isJson)
    outcome.output = jsonReport(*table, answer);
  else if (answer)
    outcome.output = reportIn(settings.format, *answer, input && input->hasOwnLines ? &input->source : nullptr) +
                     (table ? "\n" + textReport(*table) : "");
  else
    outcome.output = table ? textReport(*table) : isJson ? jsonReport(entries) : textReport(entries);
  return outcome;
}

void writeReport(CostResult& result, const std::string& path, const Settings& settings) {
  if (!result.answer && result.table) {
    const Deadline none = Deadline::lifted();
    return replaceFile(path, projectReport(*result.table, result.project->sources));
  }
  CostAnswer& answer = result.answer.value();
  const auto& input = result.input;
  if (const auto html = input ? inTime([&] { return programReport(answer, *input, settings); }) : std::nullopt)
    replaceFile(path, *html);
  else
    answer.warnings.emplace_back("the time limit was reached before the report could be made");
}

} // namespace

Outcome analyze(const Settings& settings, const Log& log) {
  CostResult result(questionOf(settings));
  return analyzeInto(result, settings, log);
}

Outcome analyzeInto(CostResult& result, const Settings& settings, const Log& log) {
  requireAnswerFormat(settings);
  Question question = questionOf(settings);
  result.answer.value().verdict = openVerdict(question.function.value_or(Value()).text, question);
  std::optional<Progress> progress;
  const Observer observer{.render = viewsOf,
                          .onStart =
                              [&](std::size_t count) {
                                if (log.isTerminal)
                                  progress.emplace(log.stream, true, count);
                              },
                          .onFinished =
                              [&](const std::string& name, const std::string& status) {
                                if (progress)
                                  progress->finished(name, status);
                              },
                          .onChange = [&] { offerAtTimeLimit([&] { return outcomeOf(result, settings); }); }};
  const Deadline deadline(settings.timeout);
  forgetCertificate(settings);
  observer.onChange();
  (void)inTime([&] {
    File file = open(question);
    if (settings.wantsTable && allowsTable(settings) && file.project && !file.project->isSeveral && !question.function)
      file.functions = file.project->functions();
    if (question.rows == Rows::one && allowsTable(settings) && file.functions.size() > 1)
      question.rows = Rows::table;
    if (settings.format == OutputFormat::sarif && (!file.project || question.rows == Rows::one))
      throw InputError("sarif is for the functions of C, without --at and certificates", {"--format"});
    analyse(std::move(file), question, observer, result);
    return true;
  });
  if (result.answer)
    storeCertificate(result.answer->certification, settings);
  else if (result.table)
    storeCertificate(*result.table, settings);
  if (settings.report) {
    observer.onChange();
    writeReport(result, *settings.report, settings);
  }
  return outcomeOf(result, settings);
}

} // namespace phasebound::cli
