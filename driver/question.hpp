// What a user asks of a program. It says nothing of how the answer is shown, or where it goes.
#pragma once

#include "core/support/budget.hpp"
#include "core/support/diagnostic.hpp"
#include "frontend/c/program.hpp"
#include "upperbound/external.hpp"

#include <cstdint>

namespace phasebound::driver {

using namespace frontend;
using CostKind = c::CostModel::Kind;

/// A value as the user gave it, and where.
struct Value {
  std::string text;
  Place place;

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, place); }
};

enum class Task : std::uint8_t { analyse, simulate, terminate, invariants, refine, exportRelations, check };

/// How many answers a program with several functions or entries gets.
enum class Rows : std::uint8_t {
  /// For `function`, or else `main`, or else the only one.
  one,
  /// A table, unless one of them is plainly meant.
  several,
  /// A table of C functions, even if it has only one.
  table,
};

struct Question {
  Task task = Task::analyse;

  // The program.
  Names files;
  /// Its format. By default the content tells.
  std::optional<std::string> from;
  /// A `compile_commands.json`, or its folder.
  std::optional<std::string> project;
  c::ClangOptions clang;
  /// The compiler, with its flags, of the C files that no compilation database has.
  std::optional<std::string> compiler;
  /// Patterns for the compilers of a database that may be run wherever they lie, and with all their flags.
  Names allowedCompilers;
  bool asksCompilers = true;

  // What is to be bounded, and what may be assumed. A certificate's claim repeats these.
  std::optional<Value> function;
  CostKind cost = CostKind::work;
  std::optional<Value> costVariable;
  std::optional<Value> assumption;
  c::Integers integers = c::Integers::c;
  Names memoryAssumptions{"separate", "types", "strings", "lists", "hooks"};
  /// Each is "function(parameters): text", or for a loop "place: limit".
  std::vector<Value> functionCosts;
  std::vector<Value> functionChanges;
  std::vector<Value> loopLimits;

  // How the answer is searched for.
  cfr::Options refinement;
  /// Each is "location: formula".
  std::vector<Value> userProperties;
  std::vector<Value> locations;
  RankingClass ranking = RankingClass::any;
  upperbound::ExternalSolver solver{"builtin"};
  std::optional<double> timeout;
  /// The factor on every budget.
  double effort = 1;
  /// How many processes work at once. By default one for each processor.
  std::optional<std::size_t> jobs;

  // What the answer holds.
  Rows rows = Rows::one;
  /// An input at which the bound is evaluated. Each is "name=integer".
  std::optional<std::vector<Value>> at;
  bool explains = false;
  /// Whether a report will be made of it. That needs the transition system, each loop's bound, and half of the time.
  bool isForReport = false;
  bool wantsCertificate = false;
  /// Whether an answer without a proof gives way to a weaker one that has one.
  bool onlyCertified = false;

  // Of a simulation.
  std::size_t runs = 100;
  std::size_t mostSteps = 100'000;
  std::size_t seed = 1;
  /// The size at which the run of the witness is taken.
  std::optional<std::size_t> replay;

  // Of a program that is written for another tool.
  std::optional<Value> to;
  std::optional<crs::Form> form;
  std::optional<std::string> costAs;

  /// Each is "function: limit", for the symbol `calls(function)`, or "depth(function): limit".
  std::vector<Value> callLimits;

  /// Whether negative costs give back, and the highest level is bounded.
  bool isPeak = false;
  /// Each is "function(parameters): bytes" or "function(parameters): frees parameter".
  std::vector<Value> allocators;
  /// Each is "function: bytes".
  std::vector<Value> stackFrames;
  /// The folders with the `.su` files of the build, where no compilation database tells them.
  Names stackUsage;
  /// Of cost relations: only the multiples of `c(name)` cost.
  std::optional<Value> costCentre;

  /// A formula or a class that the cost is said to stay within. Each of `claims` is "function: claim", and beats it.
  std::optional<Value> claim;
  std::vector<Value> claims;
  /// Each is "location: formula". They are used only where they are shown to hold.
  std::vector<Value> invariantHints;
  std::vector<Value> rankingHints;

  /// A folder that keeps what is found for each file and function of C, and the most that it holds.
  std::optional<std::string> cache;
  std::size_t cacheMegabytes = 1024;

  /// Whether it says something of a location, which must then keep its name and all its variables.
  [[nodiscard]] bool namesLocations() const {
    return !userProperties.empty() || !locations.empty() || !invariantHints.empty() || !rankingHints.empty();
  }
};

/// What costs in C. A task that is about no cost takes the default.
[[nodiscard]] c::CostModel costModelOf(const Question& question);
/// Whether the bound is of the highest level of something that is given back.
[[nodiscard]] bool asksForPeak(const Question& question);
/// The same question where nothing is given back, if it has one. Its cost is at least the peak.
[[nodiscard]] std::optional<Question> grossOf(const Question& question);

/// The position of the value among `choices`, in upper or lower case. Anything else is an error that names the nearest.
std::size_t choice(const Value& value, const Names& choices);

// The values of options, by the names that flags, configurations and certificates have for them.
[[nodiscard]] CostKind costNamed(const Value& value);
[[nodiscard]] std::string costName(CostKind kind);
[[nodiscard]] c::Integers integersNamed(const Value& value);
[[nodiscard]] Names memoryAssumptionsNamed(const std::vector<Value>& values);

/// The techniques that can be switched off. Three of them are the driver's own.
[[nodiscard]] Names techniqueNames();
inline constexpr const char* witnessesName = "witnesses";
inline constexpr const char* conditionsName = "conditions";
inline constexpr const char* partsName = "parts";
/// It cannot be switched off.
inline constexpr const char* potentialOfClaimName = "potential-of-claim";

} // namespace phasebound::driver
