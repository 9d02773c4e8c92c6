#include "cli/commands/check.hpp"

#include "cli/running/watchdog.hpp"
#include "driver/certificates/of_project.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {

namespace {

Outcome outcomeOfCheck(const CheckedProject& project, bool isJson) {
  Outcome result{.exitStatus = project.isAccepted() ? 0 : 1};
  nlohmann::ordered_json json;
  result.output = project.isAccepted() ? "accepted\n" : "rejected\n";
  for (const auto& [claim, rejection, warnings] : project.functions) {
    for (const std::string& warning : warnings)
      appendNew(result.warnings, warning);
    const std::string function = claim.option("function").value_or("");
    json["functions"].push_back(nlohmann::ordered_json::parse(checker::verdictJson(claim, rejection)));
    json["functions"].back()["function"] = function;
    result.output += "\n== " + printable(function) + "\n" + checker::verdictText(claim, rejection);
  }
  if (!project.uncovered.empty())
    result.output += "\nsays nothing of: " + joined(project.uncovered, ", ") + "\n";
  json["accepted"] = project.isAccepted();
  json["uncovered"] = project.uncovered;
  if (isJson)
    result.output = json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  return result;
}

} // namespace

Outcome check(const Settings& settings, const Log& /*log*/) {
  if (settings.format != OutputFormat::text && settings.format != OutputFormat::json)
    throw InputError("'check' writes text or json", {"--format"});
  const InputError late("the time limit was reached before the certificate was checked");
  failAtTimeLimit(late);
  const Deadline deadline(settings.timeout);
  const auto outcome = inTime([&] {
    Question own = questionOf(settings);
    const Source text = Source::fromFile(own.files.back());
    own.files.pop_back();
    const auto read = [](const Question& reading) { return open(reading); };
    if (const auto project = checkedProject(text, read, own, settings.configured))
      return outcomeOfCheck(*project, settings.format == OutputFormat::json);
    const auto [claim, rejection, warnings] = checked(text, read, own, settings.configured);
    Outcome result{.warnings = warnings, .exitStatus = rejection.empty() ? 0 : 1};
    result.output =
        (settings.format == OutputFormat::json ? checker::verdictJson : checker::verdictText)(claim, rejection);
    return result;
  });
  if (!outcome)
    throw InputError(late);
  return *outcome;
}

} // namespace phasebound::cli
