#pragma once

#include "crs/relations.hpp"
#include "driver/question.hpp"
#include "frontend/c/program.hpp"
#include "frontend/text/source.hpp"

namespace phasebound::frontend::c {
class Model;
struct Detail;
struct FlowGraph;
struct Knowledge;
} // namespace phasebound::frontend::c

namespace phasebound::driver {

struct Project;

struct File {
  Source source;
  std::string format;
  std::optional<c::Program> program;
  /// Of a C file: the function that was asked for, or `main`, or else all.
  Names functions;
  /// Of cost relations with several: the entry that was asked for, or else all.
  Names entries;
  // Of C.
  std::shared_ptr<const Project> project;
  std::shared_ptr<const c::Knowledge> knowledge;
  std::shared_ptr<const c::Detail> detail;
  /// The function against which the limits of loops have been held, and a warning for each that it refutes.
  std::string limitsCheckedFor;
  Names refutations;
  /// Whether the function that is analysed has only the short budget.
  bool hasShortBudget = false;
};

/// The program, with the question's cost model, precondition and properties.
struct Input : File {
  TransitionSystem system;
  /// Whether it came from cost relations.
  bool isRelations = false;
  /// Whether every run of `system` is one of the input. Cost relations and C may have fewer.
  bool isExact = true;
  /// Whether the lines of the edges are lines of `source`. In JSON they are of the program that it was made from.
  bool hasOwnLines = true;
  /// The question's precondition, as cases.
  std::vector<Guard> precondition{Guard()};

  // Of a C function.
  std::string function;
  Names assumptions;
  Names warnings;
  std::vector<std::size_t> loopLines;
  std::shared_ptr<const c::Model> model;
  /// The input's cost relations, or those of a C function whose cost depends on the results of recursive calls.
  std::shared_ptr<const crs::CostRelations> relations;
  /// Of cost relations that have several.
  std::string entry;
  /// Whether it is no C, and has been rewritten such that its cost is the peak.
  bool hasLevel = false;
  /// Of cost relations: those that it has, unless the question is about one of them.
  Names centres;

  /// Whether these values of the inputs satisfy the precondition.
  [[nodiscard]] bool admits(const Point& point) const;
};

[[nodiscard]] File open(const Question& question);
/// The same for a text in the place of the question's files.
[[nodiscard]] File opened(Source source, const Question& question);
/// Without the user's limits of loops that the C function refutes.
[[nodiscard]] File withoutRefutedLimits(File file, const std::string& function, const Question& question);
/// `function` may also be an entry.
[[nodiscard]] Input inputOf(const File& file, const std::string& function, const Question& question);
/// Throws InputError if there are several functions to choose from.
[[nodiscard]] std::string onlyNameOf(const File& file);
[[nodiscard]] Input onlyInputOf(const File& file, const Question& question);
[[nodiscard]] inline Input load(const Question& question) {
  return onlyInputOf(open(question), question);
}
/// The same C function with the same inputs, and another cost.
[[nodiscard]] Input withCost(const Input& input, const c::CostModel& cost, const Question& question);

/// The same C function, with the system of another of its graphs.
[[nodiscard]] Input withGraph(const Input& input, c::FlowGraph graph, const Question& question);
/// Whether the input has relations, and the question names no location of its system.
[[nodiscard]] bool followsOutcomes(const Input& input, const Question& question);
/// Throws InputError for cost relations.
void requireProgram(const Input& input, const std::string& command);
/// The values of `--at`. An input that it leaves out is 0, and is named in `warnings`.
[[nodiscard]] Point pointOf(const std::vector<Value>& at, const Input& input, Names& warnings);
/// Its two halves: the values for any names, and the check that the input has a run from them.
[[nodiscard]] Point valuesOf(const std::vector<Value>& at, const Names& names, Names& warnings);
[[nodiscard]] Point admitted(Point point, const Input& input, Names& warnings);

} // namespace phasebound::driver
