#include "driver/compare/stored.hpp"

#include "core/support/files.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>

namespace phasebound::driver {
namespace {

using Json = nlohmann::ordered_json;

std::optional<FunctionAnswer::Formula> formulaIn(const Json& answer) {
  return answer.contains("bound")
             ? std::optional(FunctionAnswer::Formula{answer["bound"].at("text"), answer["bound"].at("complexity")})
             : std::nullopt;
}

Symbol symbolIn(const Json& json) {
  Symbol symbol{Symbol::Kind::loop,         json.at("name"),
                json.value("file", ""),     json.value("line", std::size_t{0}),
                json.value("function", ""), json.value("reason", "")};
  while (symbol.kind != Symbol::Kind::frame && kindName(symbol.kind) != json.value("kind", "loop"))
    symbol.kind = static_cast<Symbol::Kind>(static_cast<int>(symbol.kind) + 1);
  return symbol;
}

FunctionAnswer functionIn(const Json& json) {
  const Json conditional = json.value("conditional", Json::object());
  const Json relative = json.value("relative", Json::object());
  FunctionAnswer answer{.function = json.at("function"),
                        .status = json.value("status", ""),
                        .variables = json.value("variables", Names()),
                        .bound = formulaIn(json),
                        .conditional = formulaIn(conditional),
                        .condition = conditional.value("condition", ""),
                        .relative = formulaIn(relative),
                        .symbols = mapped(relative.value("symbols", Json::array()), symbolIn),
                        .diverges = json.contains("divergence"),
                        .file = json.value("file", ""),
                        .line = json.value("line", std::size_t{0})};
  for (const Json& cause : json.value("unbounded", Json::array()))
    answer.obstacles.push_back({cause.at("lines"), cause.at("reason")});
  for (const Json& mark : json.value("landmarks", Json::array()))
    answer.landmarks.push_back(
        {mark.at("line"), mark.value("calls", ""), mark.at("depth"), mark.at("head"), mark.at("whole")});
  return answer;
}

} // namespace

std::optional<StoredTable> storedTableAt(const std::string& path) try {
  std::error_code ignored;
  const std::string text =
      std::filesystem::is_directory(path, ignored) ? "" : Source(path, readFile(path, SIZE_MAX).value_or("")).text();
  const Json document = Json::parse(text, nullptr, false);
  if (!document.is_object() || !(document.contains("functions") || document.contains("function")) ||
      document.contains("input"))
    return std::nullopt;
  StoredTable stored{.isSingle = !document.contains("functions")};
  if (document.contains("files"))
    stored.table.files = document["files"].get<Names>();
  for (const Json& file : document.value("refused", Json::array()))
    stored.table.refused.emplace_back(file.at("file"), file.at("message"));
  stored.table.functions =
      stored.isSingle ? std::vector{functionIn(document)} : mapped(document["functions"], functionIn);
  return stored;
} catch (const Json::exception&) {
  throw InputError("this is no result for the functions of a program", {path});
}

} // namespace phasebound::driver
