// The C files of a run, read as one program, with what the user has said of its functions and loops.
#pragma once

#include "core/support/cache.hpp"
#include "driver/question.hpp"
#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/reading/stack_usage.hpp"

namespace phasebound::driver {

/// None of the files could be read.
struct UnreadableProject : InputError {
  UnreadableProject(const InputError& first, std::set<std::string> paths)
      : InputError(first), pathsRead(std::make_shared<const std::set<std::string>>(std::move(paths))) {}

  /// See Project::pathsRead.
  std::shared_ptr<const std::set<std::string>> pathsRead;
};

struct Project {
  /// The files that were compiled and could be read, and then those of their included files that define a function.
  std::vector<Source> sources;
  std::shared_ptr<const c::Unit> unit;
  /// For each of the others, its name and the first error.
  std::vector<std::pair<std::string, std::string>> refused;
  /// Whether it was given as several files or as a compilation database.
  bool isSeveral = false;
  /// How many of `sources` were compiled.
  std::size_t compiledCount = 0;
  /// For each of the included sources, by its position, the compiled ones that include it.
  std::map<std::size_t, std::set<std::size_t>> includers;
  /// Those of the build, and what is assumed of its compilers.
  Names buildWarnings;
  Names assumptions;
  /// For each source, the shortest end of its path that tells it from the others.
  Names labels;
  /// Those in comments, as the options would have them. A function is named as the unit names it.
  std::vector<Value> functionCosts;
  std::vector<Value> callLimits;
  std::vector<std::pair<c::LoopKey, Value>> loopLimits;
  /// For each of the compiled sources: the machine that it was read for, and the commands of the database for it.
  std::vector<std::pair<std::string, std::vector<c::Compilation>>> builds;
  /// Null unless the question has one. With it come the paths at which a file was read or looked for.
  std::shared_ptr<const Cache> cache;
  std::set<std::string> pathsRead;

  [[nodiscard]] const Source& sourceOf(const std::string& function) const {
    return sources[unit->function(function)->file];
  }
  /// Those of the compiled files, and then those of the included ones.
  [[nodiscard]] Names functions() const;
  /// Whether one of `files` defines the function, or includes the file that does.
  [[nodiscard]] bool isInOneOf(const std::string& function, const Names& files) const;
  [[nodiscard]] Names warnings() const;
  /// The lines of `function` that a limit may be about: its loops, its jumps back, and its calls of the C library.
  [[nodiscard]] std::set<std::size_t> linesWithLoops(const std::string& function) const;
};

[[nodiscard]] Project projectOf(const Source& source, const Question& question);
/// Throws InputError if no file can be read.
[[nodiscard]] Project projectOf(const Question& question);

/// The functions that the question asks for.
[[nodiscard]] Names functionsOf(const Project& project, const Question& question);
/// Throws InputError for a statement that is about nothing in the program.
[[nodiscard]] c::Knowledge knowledgeOf(const Project& project, const Question& question);

/// The frames that the build's compiler has reported.
[[nodiscard]] c::Frames reportedFramesOf(const Project& project, const Question& question);
/// A warning for each reason why files have none.
[[nodiscard]] Names gapsIn(const c::Frames& frames, const Project& project);

/// A warning for each function that a statement is about, and nothing calls.
[[nodiscard]] Names unusedStatementsIn(const Project& project, const c::Knowledge& knowledge);

/// "place: limit" as its two parts, and the limit as a polynomial. `example` is for the error.
[[nodiscard]] std::pair<std::string, std::string> sidesOf(const Value& entry, const std::string& example);
[[nodiscard]] c::Expression expressionOf(const Value& entry, const std::string& text);

[[nodiscard]] std::size_t jobsOf(const Question& question);

} // namespace phasebound::driver
