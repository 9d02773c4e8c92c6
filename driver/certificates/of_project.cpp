#include "driver/certificates/of_project.hpp"

#include "driver/input/project.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::driver {
namespace {

constexpr const char* schemaOfProject = "phasebound.project-certificate/1";

/// The text of each function's certificate, if `text` has the schema of a project.
std::optional<Names> certificatesIn(const Source& text) {
  using Json = nlohmann::json;
  constexpr int deepest = 16;
  if (text.text().find(schemaOfProject) == std::string::npos)
    return std::nullopt;
  const Json json = Json::parse(
      text.text(),
      [&](int depth, Json::parse_event_t, Json&) {
        if (depth > deepest)
          throw InputError("this is no certificate: it is nested too deeply", {text.name()});
        return true;
      },
      false);
  if (!json.is_object() || !json.contains("schema") || json["schema"] != schemaOfProject)
    return std::nullopt;
  if (!json.contains("functions") || !json["functions"].is_array() || json["functions"].empty())
    throw InputError("this is no certificate: it has no list of functions", {text.name()});
  Names texts;
  for (const Json& each : json["functions"])
    texts.push_back(each.dump());
  return texts;
}

} // namespace

std::string certificateOf(const ProjectAnswer& table) {
  const Names texts = filtered(mapped(table.functions, &FunctionAnswer::certificate),
                               [](const std::string& text) { return !text.empty(); });
  return texts.empty()
             ? ""
             : R"({"schema":")" + std::string(schemaOfProject) + "\",\"functions\":[\n" + joined(texts, ",") + "]}\n";
}

bool CheckedProject::isAccepted() const {
  return all(functions, [](const Checked& each) { return each.rejection.empty(); });
}

std::optional<CheckedProject> checkedProject(const Source& text, const std::function<File(const Question&)>& open,
                                             const Question& question, const Names& configured) {
  const auto texts = certificatesIn(text);
  if (!texts)
    return std::nullopt;
  std::optional<File> file;
  const auto openOnce = [&](const Question& reading) {
    if (!file)
      file = open(reading);
    if (!file->project)
      throw InputError("the certificate of a project is for C", {text.name()});
    return *file;
  };
  CheckedProject result;
  for (const std::string& each : *texts)
    result.functions.push_back(
        checked(Source(text.name() + ", entry " + std::to_string(result.functions.size() + 1), each), openOnce,
                question, configured));
  const Names covered =
      mapped(result.functions, [](const Checked& each) { return each.claim.option("function").value_or(""); });
  result.uncovered =
      filtered(file.value().project->functions(), [&](const std::string& name) { return !contains(covered, name); });
  return result;
}

} // namespace phasebound::driver
