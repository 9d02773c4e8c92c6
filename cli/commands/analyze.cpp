#include "cli/commands/analyze.hpp"

#include "cli/analysis/answering.hpp"
#include "cli/certificates/certify.hpp"
#include "cli/input/project.hpp"
#include "cli/output/json.hpp"
#include "cli/output/text.hpp"
#include "cli/project/functions_table.hpp"
#include "cli/project/schedule.hpp"
#include "cli/report/program_report.hpp"
#include "cli/running/watchdog.hpp"
#include "core/support/files.hpp"

namespace phasebound::cli {

namespace {

std::string tableIn(OutputFormat format, const std::vector<CostAnswer>& answers) {
  return format == OutputFormat::json ? jsonReport(answers) : textReport(answers);
}

/// Each entry gets an equal share of the time that is left. Those for which that was too little then share what the
/// others left over.
Outcome tableOfEntries(const File& file, const Settings& settings) {
  auto answers = mapped(file.entries, [&](const std::string& name) {
    CostAnswer answer{.analysis = {.timedOut = true}, .solver = settings.solver.name};
    answer.entry = name;
    return answer;
  });
  for (int round = 0; round < 2; ++round) {
    const auto open =
        filtered(indices(answers.size()), [&](std::size_t i) { return answers[i].status() == "timeout"; });
    for (std::size_t k = 0; k < open.size() && Deadline::secondsLeft() != 0; ++k) {
      offerAtTimeLimit([&] { return Outcome{tableIn(settings.format, answers)}; });
      const Deadline share(shareOfTime(1.0 / static_cast<double>(open.size() - k)));
      CostAnswer& answer = answers[open[k]];
      if (auto found = inTime([&] { return answered(file, answer.entry, settings).answer; }))
        answer = std::move(*found);
    }
  }
  const Deadline none = Deadline::lifted();
  Outcome outcome{tableIn(settings.format, answers)};
  for (const CostAnswer& answer : answers)
    for (const std::string& warning : answer.warnings)
      appendNew(outcome.warnings, warning);
  return outcome;
}

void writeReport(CostAnswer& answer, const std::optional<Input>& input, const Settings& settings) {
  if (const auto html = input ? inTime([&] { return programReport(answer, *input, settings); }) : std::nullopt)
    replaceFile(settings.report.value_or(""), *html);
  else
    answer.warnings.emplace_back("the time limit was reached before the report could be made");
}

} // namespace

Outcome analyze(const Settings& settings, const Log& log) {
  requireAnswerFormat(settings);
  CostAnswer answer{.analysis = {.timedOut = true}, .solver = settings.solver.name};
  std::optional<Outcome> table;
  std::optional<Input> input;
  std::optional<File> withIncluded;
  const auto outcome = [&] {
    if (settings.format == OutputFormat::sarif)
      return Outcome{sarifAtTimeLimit(settings)};
    return Outcome{reportIn(settings.format, answer, input && input->hasOwnLines ? &input->source : nullptr),
                   answer.warnings};
  };
  const Deadline deadline(settings.timeout);
  forgetCertificate(settings);
  offerAtTimeLimit(outcome);
  const bool allowsTable = settings.command == "analyze" && !settings.at && settings.format != OutputFormat::termcomp &&
                           !wantsCertificate(settings);
  (void)inTime([&] {
    File file = open(settings);
    const bool isSarif = settings.format == OutputFormat::sarif;
    if (isSarif && (!file.project || !allowsTable))
      throw InputError("sarif is for the functions of C, without --at and certificates", {"--format"});
    // A file with one function of its own has that one's answer, and the rows of those that it includes beside it.
    const bool hasIncluded = file.project && allowsTable && !settings.function && file.functions != Names{"main"} &&
                             file.functions.size() == 1 && !file.project->unit->includedFunctions().empty() &&
                             !file.project->isSeveral && file.project->functions().size() > 1;
    if (hasIncluded && isSarif)
      file.functions = file.project->functions();
    else if (hasIncluded && !settings.costVariable && !settings.assumption && settings.locations.empty() &&
             settings.userProperties.empty())
      withIncluded = file;
    if (file.project && allowsTable &&
        (isSarif || file.functions.size() > 1 || (file.project->isSeveral && !settings.function))) {
      table = tableOfFunctions(file, settings, log);
    } else if (allowsTable && !settings.report && file.entries.size() > 1) {
      table = tableOfEntries(file, settings);
    } else {
      Answered found = onlyAnswerFor(file, settings);
      answer = std::move(found.answer);
      if (wantsCertificate(settings)) {
        if (!settings.onlyCertified)
          offerAtTimeLimit(outcome);
        certify(answer, found.input, settings);
      }
      if (!found.input.system.locations.empty())
        input = std::move(found.input);
    }
    return true;
  });
  if (settings.report && !table) {
    offerAtTimeLimit(outcome);
    writeReport(answer, input, settings);
  }
  const Outcome own = [&] {
    const Deadline none = Deadline::lifted();
    return table ? *table : outcome();
  }();
  return withIncluded ? inTime([&] { return withIncludedFunctions(own, *withIncluded, settings, log); }).value_or(own)
                      : own;
}

} // namespace phasebound::cli
