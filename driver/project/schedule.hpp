// The functions of a C program, bottom-up and in parallel. A small function has its callees inlined, so that they are
// specialised to it. A large one uses their summaries, and waits for those.
#pragma once

#include "driver/analysis/answering.hpp"
#include "driver/answers/table.hpp"

namespace phasebound::driver {

/// Whoever wants to see the work go on. Each function has a default that does nothing.
struct Observer {
  /// Gives the `views` of a function's answer. It may be called in another process.
  std::function<Names(const CostAnswer&)> render = [](const CostAnswer&) { return Names(); };
  /// With the number of functions that will be analysed, and then with the name and the status of each.
  std::function<void(std::size_t)> onStart = [](std::size_t) {};
  std::function<void(const std::string&, const std::string&)> onFinished = [](const auto&, const auto&) {};
  /// Whenever the result that is being filled in may have changed. What is still open in it has timed out.
  std::function<void()> onChange = [] {};
};

/// Fills in `table` as it goes, with a row for each of `file.functions`.
void answerFunctions(const File& file, const Question& question, const Observer& observer, ProjectAnswer& table);

/// The answer for the file's only program, function or entry. A function comes after the summaries that it needs.
[[nodiscard]] Answered onlyAnswerFor(const File& file, const Question& question);

} // namespace phasebound::driver
