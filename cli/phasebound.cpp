#include "cli/phasebound.hpp"

#include "cli/output/comparison_json.hpp"
#include "cli/output/functions_table.hpp"
#include "cli/output/json.hpp"
#include "cli/settings/config.hpp"
#include "driver/analysis/writing.hpp"
#include "driver/certificates/checking.hpp"
#include "driver/input/project.hpp"
#include "driver/tasks/analyse.hpp"
#include "driver/tasks/prove.hpp"

namespace phasebound {

using namespace cli;

struct Program::State {
  Settings settings;
  File file;

  [[nodiscard]] Question questionFor(Task task, Certify certify = Certify::no) const {
    Question question = questionOf(settings);
    question.task = task;
    question.wantsCertificate = question.wantsCertificate || certify == Certify::yes;
    return question;
  }

  [[nodiscard]] Text written(Task task, const std::string& format,
                             Written (*write)(const Input&, const Question&)) const {
    Question question = questionFor(task);
    question.to = Value{.text = format};
    const Deadline deadline(timeToWrite(question));
    Written result = write(onlyInputOf(file, question), question);
    return {.text = std::move(result.text), .warnings = std::move(result.warnings)};
  }

  [[nodiscard]] CostResult analysed(const File& own, const Question& question) const {
    CostResult result(question);
    (void)inTime([&] {
      const Deadline deadline(settings.timeout);
      driver::analyse(own, question, {.render = viewsOf}, result);
      return true;
    });
    return result;
  }
};

namespace {

Settings settingsFor(Names files, const std::string& options) {
  Settings settings{.files = std::move(files)};
  applyConfig(Source("the options", options), settings);
  settings.refinement.locations = mapped(settings.locations, &Value::text);
  settings.output = settings.report = settings.certificate = std::nullopt;
  if (settings.files.empty() && !settings.project)
    throw InputError("there is no file to read");
  return settings;
}

std::optional<std::string> proofIn(const std::optional<Certification>& certification) {
  return certification && !certification->covers.empty() ? std::optional(certification->text) : std::nullopt;
}

Answer answerOf(const FunctionAnswer& found, std::string json) {
  const FunctionAnswer::Formula bound = found.bound.value_or(FunctionAnswer::Formula());
  return {found.status,
          bound.text,
          bound.complexity,
          found.diverges,
          std::move(json),
          std::nullopt,
          found.relative ? found.relative->text : ""};
}

} // namespace

Program Program::read(const std::vector<std::string>& paths, const std::string& options) {
  const Settings settings = settingsFor(paths, options);
  const Deadline deadline(settings.timeout);
  return Program(std::make_shared<const State>(State{.settings = settings, .file = open(questionOf(settings))}));
}

Program Program::readText(const std::string& name, const std::string& text, const std::string& options) {
  const Settings settings = settingsFor({name}, options);
  const Deadline deadline(settings.timeout);
  return Program(
      std::make_shared<const State>(State{.settings = settings, .file = opened({name, text}, questionOf(settings))}));
}

Text Program::refine(const std::string& format) const {
  return state_->written(Task::refine, format, refinedText);
}

Text Program::exportTo(const std::string& format) const {
  return state_->written(Task::exportRelations, format, exportedText);
}

Answer Program::analyse(Certify certify) const {
  const CostAnswer found =
      state_->analysed(state_->file, state_->questionFor(Task::analyse, certify)).answer.value_or(CostAnswer());
  Answer answer = answerOf(functionAnswerOf(found), jsonReport(found));
  answer.certificate = proofIn(found.certification);
  return answer;
}

CostTable Program::analyseFunctions() const {
  if (!state_->file.project)
    throw InputError("only C has a table of functions", {state_->file.source.name()});
  Question question = state_->questionFor(Task::analyse);
  question.rows = Rows::table;
  question.at.reset();
  File file = state_->file;
  file.functions = functionsOf(*file.project, question);
  const ProjectAnswer found = state_->analysed(file, question).table.value_or(ProjectAnswer());
  CostTable table{.refused = mapped(found.refused, [](const auto& each) { return each.first; }),
                  .warnings = warningsOf(found, true),
                  .json = jsonReport(found, std::nullopt)};
  for (const FunctionAnswer& each : found.functions)
    table.functions.push_back(
        {each.function, each.file, each.line, answerOf(each, each.views.at(0)), each.assumptions, each.uncounted});
  return table;
}

Answer Program::prove(Certify certify) const {
  const Question question = state_->questionFor(Task::terminate, certify);
  TerminationAnswer found{.verdict = {.timedOut = true}};
  (void)inTime([&] {
    const Deadline deadline(question.timeout);
    decideTermination(onlyInputOf(state_->file, question), question, found);
    return true;
  });
  return {.status = found.status(),
          .diverges = found.verdict.divergence.has_value(),
          .json = jsonReport(found),
          .certificate = proofIn(found.certification)};
}

Judgement Program::check(const std::string& certificate) const {
  const Deadline deadline(state_->settings.timeout);
  const Checked result = checked(Source("the certificate", certificate), [&](const Question&) { return state_->file; },
                                 state_->questionFor(Task::check), {});
  return {.isAccepted = result.rejection.empty(), .text = checker::verdictText(result.claim, result.rejection)};
}

Changes compareResults(const std::vector<std::string>& paths) {
  const Review review = reviewed(paths);
  Changes changes{.passes = review.passes(), .warnings = review.doubts, .json = jsonReport(review)};
  for (const Finding& each : review.regressions)
    changes.regressions.push_back({each.message, each.function, each.file, each.line});
  append(changes.warnings, review.unmatched);
  append(changes.warnings, review.results.warnings);
  return changes;
}

} // namespace phasebound
