// What a run was asked to do, from flags and YAML together.
#pragma once

#include "driver/question.hpp"

namespace phasebound::cli {

using namespace driver;

struct Option;

/// An option with the values that it was given.
struct Choice {
  const Option* option = nullptr;
  std::vector<Value> values;
};

enum class OutputFormat : std::uint8_t { text, json, termcomp, csv, markdown, latex, sarif, its, sympy, smtlib };

/// The `index`-th of `count`, from 1 on. With the count 0 it is the whole batch.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 0;
};

struct BatchSettings {
  std::string folder;
  /// In the place of the batch file's.
  std::vector<Value> inputs;
  std::string command = "analyze";
  std::optional<std::size_t> jobs;
  std::size_t megabytes = 4096;
  Shard shard;
  bool merges = false;
  bool onlyChecks = false;
  bool keepsCertificates = false;
};

struct Settings {
  std::string command;
  Names files;
  /// The options that were given as flags.
  std::vector<Choice> flags;
  std::optional<std::string> from;
  std::optional<std::string> output;
  std::optional<std::string> report;
  OutputFormat format = OutputFormat::text;
  std::optional<double> timeout;

  cfr::Options refinement;
  /// Each is "location: formula".
  std::vector<Value> userProperties;
  std::vector<Value> locations;
  RankingClass ranking = RankingClass::any;
  std::optional<Value> costVariable;
  std::optional<Value> assumption;
  upperbound::ExternalSolver solver{"builtin"};

  /// Each is "name=integer".
  std::optional<std::vector<Value>> at;
  bool explains = false;
  std::optional<Value> to;
  std::optional<crs::Form> form;
  std::optional<std::string> costAs;
  std::size_t runs = 100;
  std::size_t mostSteps = 100'000;
  std::size_t seed = 1;

  std::optional<Value> function;
  bool countsTicks = false;
  c::ClangOptions clang;

  BatchSettings batch;
  /// The position of one of the tables of `compare`.
  std::optional<std::size_t> table;
  bool failsOnRegression = false;
  c::Integers integers = c::Integers::c;
  /// The size at which `simulate` takes the run of the witness.
  std::optional<std::size_t> replay;
  /// A `compile_commands.json`, or its folder.
  std::optional<std::string> project;
  /// Whether the work of the C library costs beside the steps.
  bool countsWork = true;
  Names memoryAssumptions{"separate", "types", "strings", "lists", "hooks"};
  /// Each is "function(parameters): text", or for a loop "place: limit".
  std::vector<Value> functionCosts;
  std::vector<Value> functionChanges;
  std::vector<Value> loopLimits;
  /// Where the answer's proof goes.
  std::optional<std::string> certificate;
  /// Whether an answer without a proof gives way to a weaker one that has one.
  bool onlyCertified = false;
  /// Whether the answer is a table of functions, also where one of them would be chosen.
  bool wantsTable = false;
  /// The compiler, with its flags, of the C files that no compilation database has.
  std::optional<std::string> compiler;
  /// Patterns for the compilers of a database that may be run wherever they lie, and with all their flags.
  Names allowedCompilers;
  bool asksCompilers = true;
  /// The keys that a configuration has set.
  Names configured;
  /// About the way in which the options were given.
  Names warnings;
  double effort = 1;
  bool showsStats = false;
  /// Where the form of the program after each stage goes.
  std::optional<std::string> trace;
  /// Each is "function: limit", for its calls, and for its cost in a comparison.
  std::vector<Value> callLimits;
  std::vector<Value> costLimits;
  /// The depth of calls, the stack or the heap, in the place of what `countsTicks` and `countsWork` say.
  std::optional<CostKind> resource;
  bool isPeak = false;
  /// See Question.
  std::vector<Value> allocators;
  std::vector<Value> stackFrames;
  Names stackUsage;
  std::optional<Value> costCentre;
  std::optional<Value> claim;
  std::vector<Value> claims;
  std::vector<Value> invariantHints;
  std::vector<Value> rankingHints;
  /// The folder for the plots of a comparison.
  std::optional<std::string> plots;
  /// See Question.
  std::optional<std::string> cache;
  std::size_t cacheMegabytes = Question().cacheMegabytes;
  bool watches = false;
  /// The file of `--config`.
  std::optional<std::string> configuration;
};

/// What they ask of the driver.
[[nodiscard]] Question questionOf(const Settings& settings);
/// Whether the format is the bound alone, in the notation of another tool.
[[nodiscard]] bool isNotation(OutputFormat format);
/// Throws InputError for a format that only tables have.
void requireAnswerFormat(const Settings& settings);

/// Whether the command and its format can show a table of functions.
[[nodiscard]] bool allowsTable(const Settings& settings);

} // namespace phasebound::cli
