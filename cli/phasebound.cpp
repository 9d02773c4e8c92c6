#include "cli/phasebound.hpp"

#include "cli/analysis/termination.hpp"
#include "cli/analysis/writing.hpp"
#include "cli/certificates/certify.hpp"
#include "cli/certificates/checking.hpp"
#include "cli/output/json.hpp"
#include "cli/project/schedule.hpp"
#include "cli/settings/config.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound {

using namespace cli;

struct Program::State {
  Settings settings;
  File file;

  [[nodiscard]] Settings settingsOf(const char* command) const {
    Settings own = settings;
    own.command = command;
    return own;
  }

  [[nodiscard]] Text written(const char* command, const std::string& format,
                             Written (*write)(const Input&, const Settings&)) const {
    Settings own = settingsOf(command);
    own.to = Value{.text = format};
    const Deadline deadline(timeToWrite(own));
    Written result = write(onlyInputOf(file, own), own);
    return {.text = std::move(result.text), .warnings = std::move(result.warnings)};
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

template <class Found>
Answer answerOf(const Found& found) {
  Answer answer{.status = found.status(), .json = jsonReport(found)};
  if (found.certification && !found.certification->covers.empty())
    answer.certificate = found.certification->text;
  return answer;
}

} // namespace

Program Program::read(const std::vector<std::string>& paths, const std::string& options) {
  const Settings settings = settingsFor(paths, options);
  const Deadline deadline(settings.timeout);
  return Program(std::make_shared<const State>(State{.settings = settings, .file = open(settings)}));
}

Program Program::readText(const std::string& name, const std::string& text, const std::string& options) {
  const Settings settings = settingsFor({name}, options);
  const Deadline deadline(settings.timeout);
  return Program(std::make_shared<const State>(State{.settings = settings, .file = opened({name, text}, settings)}));
}

Text Program::refine(const std::string& format) const {
  return state_->written("refine", format, refinedText);
}

Text Program::exportTo(const std::string& format) const {
  return state_->written("export", format, exportedText);
}

Answer Program::analyse(Certify certify) const {
  const Settings settings = state_->settingsOf("analyze");
  CostAnswer found{.analysis = {.timedOut = true}, .solver = settings.solver.name};
  (void)inTime([&] {
    const Deadline deadline(settings.timeout);
    Answered own = onlyAnswerFor(state_->file, settings);
    found = std::move(own.answer);
    if (certify == Certify::yes || settings.onlyCertified)
      cli::certify(found, own.input, settings);
    return true;
  });
  Answer answer = answerOf(found);
  answer.diverges = found.analysis.divergence.has_value();
  if (const auto& bound = found.analysis.solution.bound) {
    answer.bound = toString(*bound, found.variables);
    answer.complexity = bound->growth().toString();
  }
  return answer;
}

Answer Program::prove(Certify certify) const {
  const Settings settings = state_->settingsOf("terminate");
  TerminationAnswer found{.verdict = {.timedOut = true}};
  (void)inTime([&] {
    const Deadline deadline(settings.timeout);
    const Input input = onlyInputOf(state_->file, settings);
    decideTermination(input, settings, found);
    if (certify == Certify::yes || settings.onlyCertified)
      cli::certify(found, input, settings);
    return true;
  });
  Answer answer = answerOf(found);
  answer.diverges = found.verdict.divergence.has_value();
  return answer;
}

Judgement Program::check(const std::string& certificate) const {
  const Deadline deadline(state_->settings.timeout);
  const Checked result =
      checked(Source("the certificate", certificate), [&](const Settings&) { return state_->file; }, state_->settings);
  return {.isAccepted = result.rejection.empty(), .text = checker::verdictText(result.claim, result.rejection)};
}

} // namespace phasebound
