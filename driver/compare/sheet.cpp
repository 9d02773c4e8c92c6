#include "driver/compare/sheet.hpp"

#include "core/support/files.hpp"
#include "driver/compare/table_reader.hpp"
#include "frontend/text/json_places.hpp"
#include "frontend/text/source.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>

namespace phasebound::driver {

namespace {

using PlainJson = nlohmann::json;

Conditional conditionalOf(const PlainJson& json) {
  const PlainJson& bound = json.at("bound");
  return {.condition = json.at("condition"),
          .bound = bound.at("text"),
          .complexity = bound.value("complexity", ""),
          .lines = mapped(json.value("lines", std::vector<std::size_t>()),
                          [](std::size_t line) { return std::to_string(line); })};
}

/// The answer of one function lies in that of its file, and takes these from there.
struct Context {
  std::string input = "program";
  std::string configuration;
  std::optional<double> seconds;
  Names assumptions;
  Names warnings;
};

Context contextOf(const PlainJson& answer, Context outer) {
  outer.input = answer.value("input", outer.input);
  outer.configuration = answer.value("configuration", outer.configuration);
  if (answer.contains("seconds"))
    outer.seconds = answer["seconds"].get<double>();
  for (const auto& [key, texts] :
       {std::pair("assumptions", &outer.assumptions), std::pair("warnings", &outer.warnings)}) {
    Names own = answer.value(key, Names());
    for (const std::string& ofFile : *texts)
      appendNew(own, ofFile);
    *texts = std::move(own);
  }
  return outer;
}

void addAnswer(const PlainJson& answer, const Context& outer, Sheet& sheet) {
  const Context context = contextOf(answer, outer);
  if (const std::string schema = answer.value("schema", "phasebound.result/1"); schema != "phasebound.result/1")
    throw InputError("the schema '" + schema + "' is not supported; this version reads phasebound.result/1");
  if (answer.contains("functions")) {
    for (const PlainJson& function : answer["functions"]) {
      Context inner = context;
      inner.input += ":" + function.value("function", "");
      if (inner.seconds)
        *inner.seconds /= static_cast<double>(answer["functions"].size());
      addAnswer(function, inner, sheet);
    }
    return;
  }
  const std::string status = answer.at("status");
  const bool isBounded = status == "bounded";
  static const PlainJson none = PlainJson::object();
  const PlainJson& bound = isBounded ? answer.at("bound") : none;
  const auto grade = Grade::parse(isBounded                       ? bound.at("complexity").get<std::string>()
                                  : answer.contains("divergence") ? "diverges"
                                                                  : status);
  if (!grade)
    throw InputError("this is no answer of 'analyze' or 'terminate'");
  Row row{.grade = *grade,
          .seconds = context.seconds,
          .bound = bound.value("text", ""),
          .variables = answer.value("variables", Names()),
          .message = answer.value("message", ""),
          .assumptions = context.assumptions,
          .warnings = context.warnings,
          .command = answer.contains("solver") || isBounded                   ? "analyze"
                     : answer.contains("remaining") || status == "terminates" ? "terminate"
                                                                              : ""};
  if (const std::string solver = answer.value("solver", "builtin"); solver != "builtin")
    row.solver = solver + (answer.contains("solver_arguments") ? " " : "") +
                 joined(answer.value("solver_arguments", Names()), " ");
  if (answer.contains("options")) {
    std::string& text = row.options.emplace();
    for (const auto& [name, value] : answer["options"].get<std::map<std::string, std::string>>())
      text += " --" + name + " " + value;
  }
  if (answer.contains("conditional"))
    row.conditional = conditionalOf(answer["conditional"]);
  if (const PlainJson& lower = answer.contains("lower") ? answer["lower"] : none;
      answer.contains("divergence") || lower.contains("kind")) {
    const std::string kind = answer.contains("divergence") ? "infinite" : lower["kind"].get<std::string>();
    row.lower = kind == "polynomial" ? lower.value("complexity", "") : kind;
    raiseLowerBound(sheet.lowerBounds[context.input], parseLowerBound(row.lower).value_or(""));
  }
  if (answer.contains("certificate"))
    row.certified = answer["certificate"].value("covers", Names());
  sheet.entries.push_back({context.input, context.configuration, std::move(row)});
  sheet.withClasses.insert(sheet.entries.back().configuration);
}

/// Either one document, or an answer on each line.
Sheet readAnswers(const Source& source) {
  Sheet sheet;
  const std::string_view text = source.text();
  const std::size_t first = text.find('{');
  const bool isByLine = PlainJson::accept(text.substr(0, text.find('\n', first)));
  for (std::size_t start = first; start < text.size();) {
    const std::string_view part = text.substr(start, isByLine ? text.find('\n', start) - start : text.size());
    try {
      // A batch that was stopped may have left a last line without its end.
      if (start > first && start + part.size() == text.size() && !PlainJson::accept(part)) {
        sheet.cut = "its line " + std::to_string(source.lineAt(start)) + " has no end";
        break;
      }
      const PlainJson answer = PlainJson::parse(part);
      addAnswer(answer, {.configuration = std::filesystem::path(source.name()).stem()}, sheet);
      ++sheet.jobsSeen;
      sheet.jobsInAll = std::max(sheet.jobsInAll, answer.value("rows", std::size_t{0}));
    } catch (const PlainJson::exception& error) {
      const auto [offset, cause] = faultIn(part, error);
      source.fail(start + offset, "this is no JSON answer: " + cause);
    } catch (const InputError& error) {
      source.fail(start, error.cause());
    }
    start = text.find_first_not_of(" \t\n", start + part.size());
  }
  return sheet;
}

} // namespace

Sheet readSheet(const std::string& path) {
  std::error_code ignored;
  const std::string file = std::filesystem::is_directory(path, ignored) ? path + "/results.jsonl" : path;
  return sheetOf({file, readFile(file, SIZE_MAX).value_or("")});
}

Sheet sheetOf(const Source& source) {
  const std::size_t start = source.text().find_first_not_of(" \t\n");
  return start != std::string::npos && source.text()[start] == '{' ? readAnswers(source) : readTable(source);
}

} // namespace phasebound::driver
