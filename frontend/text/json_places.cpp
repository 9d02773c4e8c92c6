#include "frontend/text/json_places.hpp"

#include "core/support/containers.hpp"
#include "core/support/unicode.hpp"

namespace phasebound::frontend {
namespace {

using Json = nlohmann::ordered_json;

std::size_t afterBlanks(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(" \t\r\n,:", at), text.size());
}

std::size_t afterValue(std::string_view text, std::size_t at) {
  std::size_t depth = 0;
  do {
    const char c = text[at++];
    if (c == '"') {
      while (at < text.size() && text[at] != '"')
        at += text[at] == '\\' ? 2U : 1U;
      ++at;
    } else if (c == '[' || c == '{' || c == ']' || c == '}') {
      depth = c == '[' || c == '{' ? depth + 1 : depth - 1;
    } else if (depth == 0) {
      at = text.find_first_of(",]}", at);
    }
  } while (depth > 0 && at < text.size());
  return std::min(at, text.size());
}

/// Of the item `step` of the list or object at `at`.
std::optional<std::size_t> offsetOfItem(std::string_view text, std::size_t at, const std::string& step) {
  const char opening = at < text.size() ? text[at] : '\0';
  at = opening == '[' || opening == '{' ? afterBlanks(text, at + 1) : text.size();
  for (std::size_t index = 0; at < text.size() && text[at] != ']' && text[at] != '}'; ++index) {
    std::string name = std::to_string(index);
    if (opening == '{') {
      const std::size_t end = afterValue(text, at);
      name = text.substr(at + 1, end - at - 2);
      at = afterBlanks(text, end);
    }
    if (name == step)
      return at;
    at = at < text.size() ? afterBlanks(text, afterValue(text, at)) : at;
  }
  return std::nullopt;
}

std::optional<std::string> pointerTo(const Json& value, const Json& from) {
  if (&from == &value)
    return "";
  if (from.is_structured())
    for (const auto& item : from.items())
      if (const auto rest = pointerTo(value, item.value()))
        return "/" + item.key() + *rest;
  return std::nullopt;
}

} // namespace

std::size_t offsetOfPointer(std::string_view text, const std::string& pointer) {
  std::size_t at = afterBlanks(text, 0);
  const std::vector<std::string> steps = core::split(pointer, '/');
  for (auto step = steps.begin() + 1; step != steps.end(); ++step) {
    const auto item = offsetOfItem(text, at, *step);
    if (!item)
      break;
    at = *item;
  }
  return at;
}

std::size_t offsetOfValue(std::string_view text, const Json& root, const Json& value) {
  return offsetOfPointer(text, pointerTo(value, root).value_or(""));
}

JsonFault faultIn(std::string_view text, const nlohmann::json::exception& error) {
  constexpr std::size_t longest = 300;
  // As in "[json.exception.type_error.302] (/edges/2) type must be array, but is string".
  std::string message = core::withoutControls(error.what());
  message.erase(0, message.find(' ') + 1);
  if (const auto* syntax = dynamic_cast<const nlohmann::json::parse_error*>(&error)) {
    const std::size_t end = text.find_last_not_of(" \t\r\n") + 1;
    if (syntax->byte > end)
      return {end, "the text ends before its JSON does, so it may be cut off"};
    return {syntax->byte - 1, message.substr(message.find(": ") + 2, longest)};
  }
  const std::size_t end = message.starts_with("(/") ? message.find(") ") : std::string::npos;
  if (end == std::string::npos)
    return {afterBlanks(text, 0), message.substr(0, longest)};
  return {offsetOfPointer(text, message.substr(1, end - 1)), message.substr(end + 2, longest)};
}

} // namespace phasebound::frontend
