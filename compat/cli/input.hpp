// Reading a program by the settings of the command line. The driver takes a Question.
#pragma once

#include "cli/settings/settings.hpp"
#include "driver/input/input.hpp"

namespace phasebound::cli {

[[nodiscard]] inline File open(const Settings& settings) {
  return driver::open(questionOf(settings));
}
[[nodiscard]] inline File opened(Source source, const Settings& settings) {
  return driver::opened(std::move(source), questionOf(settings));
}
[[nodiscard]] inline Input inputOf(const File& file, const std::string& function, const Settings& settings) {
  return driver::inputOf(file, function, questionOf(settings));
}
[[nodiscard]] inline Input onlyInputOf(const File& file, const Settings& settings) {
  return driver::onlyInputOf(file, questionOf(settings));
}
[[nodiscard]] inline Input load(const Settings& settings) {
  return driver::load(questionOf(settings));
}
[[nodiscard]] inline Input withLoopCounted(const Input& input, std::size_t line, const Settings& settings) {
  return withCost(input, {CostKind::loop, "", line}, questionOf(settings));
}
[[nodiscard]] Input withGraph(const Input& input, c::FlowGraph graph, const Settings& settings);
[[nodiscard]] inline bool followsOutcomes(const Input& input, const Settings& settings) {
  return driver::followsOutcomes(input, questionOf(settings));
}
inline void requireProgram(const Input& input, const Settings& settings) {
  driver::requireProgram(input, settings.command);
}

} // namespace phasebound::cli
