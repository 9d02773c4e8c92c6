// Small helpers for vectors and strings that the standard library of C++20 lacks.
#pragma once

#include <algorithm>
#include <cctype>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace phasebound::core {

template <class Range, class Value>
[[nodiscard]] bool contains(const Range& range, const Value& value) {
  return std::find(std::begin(range), std::end(range), value) != std::end(range);
}

template <class T, class Range>
void append(std::vector<T>& to, const Range& from) {
  to.insert(to.end(), from.begin(), from.end());
}

/// Appends `value` unless it is there already.
template <class T>
void appendNew(std::vector<T>& to, std::type_identity_t<T> value) {
  if (!contains(to, value))
    to.push_back(std::move(value));
}

template <class T>
void sortUnique(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class Range, class Function>
[[nodiscard]] auto mapped(const Range& range, Function&& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(range)))>> result;
  result.reserve(std::size(range));
  for (const auto& value : range)
    result.push_back(std::invoke(function, value));
  return result;
}

template <class T, class Predicate>
[[nodiscard]] std::vector<T> filtered(const std::vector<T>& values, Predicate&& keep) {
  std::vector<T> result;
  for (const T& value : values)
    if (std::invoke(keep, value))
      result.push_back(value);
  return result;
}

template <class Range, class Predicate>
[[nodiscard]] bool any(const Range& range, Predicate&& holds) {
  return std::any_of(std::begin(range), std::end(range), [&](const auto& x) { return std::invoke(holds, x); });
}

template <class Range, class Predicate>
[[nodiscard]] bool all(const Range& range, Predicate&& holds) {
  return std::all_of(std::begin(range), std::end(range), [&](const auto& x) { return std::invoke(holds, x); });
}

template <class Range, class Value>
[[nodiscard]] std::optional<std::size_t> positionOf(const Range& range, const Value& value) {
  const auto found = std::find(std::begin(range), std::end(range), value);
  return found == std::end(range) ? std::nullopt : std::optional<std::size_t>(found - std::begin(range));
}

/// 0, 1, ..., count - 1.
template <class Index = std::size_t>
[[nodiscard]] std::vector<Index> indices(std::size_t count) {
  std::vector<Index> result;
  result.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    result.push_back(Index(i));
  return result;
}

[[nodiscard]] inline std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i)
    text.append(i == 0 ? "" : separator).append(parts[i]);
  return text;
}

inline std::string lowerCase(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return text;
}

/// The parts of `text` between separators, without the blanks around them.
[[nodiscard]] inline std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    std::string_view part = text.substr(start, end - start);
    part.remove_prefix(std::min(part.find_first_not_of(" \t\r"), part.size()));
    parts.emplace_back(part.substr(0, part.find_last_not_of(" \t\r") + 1));
    start = end + 1;
  }
  return parts;
}

} // namespace phasebound::core
