#include "frontend/symbol.hpp"

#include <algorithm>
#include <array>

namespace phasebound::frontend {
namespace {

/// By Symbol::Kind.
constexpr std::array<std::string_view, 8> symbolStarts{"iterations(", "iterations(", "iterations(", "calls(",
                                                       "calls(",      "cost(",       "depth(",      "cost("};

bool endsSubject(char c) {
  return c == '(' || c == ')' || static_cast<unsigned char>(c) <= ' ';
}

} // namespace

std::string symbolName(Symbol::Kind kind, std::string subject) {
  // `--at` separates its items by commas.
  std::ranges::replace_if(subject, [](char c) { return endsSubject(c) || c == ',' || c == '='; }, '_');
  return std::string(symbolStarts.at(static_cast<std::size_t>(kind))) + subject + ")";
}

std::string kindName(Symbol::Kind kind) {
  return std::array{"loop", "jump", "work", "recursion", "callback", "cost", "depth", "frame"}.at(
      static_cast<std::size_t>(kind));
}

std::size_t symbolLength(std::string_view text) {
  for (const std::string_view start : symbolStarts) {
    if (!text.starts_with(start))
      continue;
    const std::string_view rest = text.substr(start.size());
    const auto length = static_cast<std::size_t>(std::ranges::find_if(rest, endsSubject) - rest.begin());
    return length > 0 && rest.substr(length).starts_with(')') ? start.size() + length + 1 : 0;
  }
  return 0;
}

} // namespace phasebound::frontend
