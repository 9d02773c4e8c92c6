// The answers for the functions of a C program. They are plain data, so a process can hand them to another, and they
// can be read back from a stored result.
#pragma once

#include "driver/answers/answers.hpp"
#include "frontend/c/tree/call_graph.hpp"
#include "frontend/symbol.hpp"

namespace phasebound::driver {

using frontend::Symbol;

struct FunctionAnswer {
  /// A formula such as "nat(n)^2 + 1", and its class.
  struct Formula {
    std::string text;
    std::string complexity;
  };
  /// Why there is no bound.
  struct Obstacle {
    std::vector<std::size_t> lines;
    std::string reason;
  };

  std::string function;
  /// "bounded", "unknown" or "timeout".
  std::string status;
  Names variables;
  std::optional<Formula> bound;
  /// A bound for the inputs that meet `condition`.
  std::optional<Formula> conditional;
  std::string condition;
  /// A bound with symbols. `brief` is its text with the costs of callees named, or else the same.
  std::optional<Formula> relative;
  std::string brief;
  std::vector<frontend::Symbol> symbols;
  bool diverges = false;
  /// The class of a polynomial lower bound, such as "Omega(n)", or empty.
  std::string lower;
  std::vector<Obstacle> obstacles;
  bool mayGainFromEffort = false;
  /// By its line, how often a loop's body starts. Only where that was asked for and found.
  std::map<std::size_t, std::string> iterations;
  /// The classes of those and of the best bound, as the exponents of n. A logarithm adds a little.
  std::map<std::size_t, double> iterationDegrees;
  double degree = 0;
  Names assumptions;
  Names warnings;
  /// The functions whose cost is left out.
  Names uncounted;
  /// Orders the answers by their cost: by class, and then by the value where all inputs are large.
  std::vector<double> rank;
  /// What the caller has made of the whole CostAnswer, which stays in the process that found it.
  Names views;

  std::string file;
  std::size_t line = 0;
  std::vector<c::Landmark> landmarks;
  /// In a table of peaks, whether no other function calls it by name.
  bool isEntryPoint = false;
  /// See CostAnswer. `held` is a formula, or empty.
  std::vector<PathStep> deepestPath;
  std::string held;
  /// Where there is a claim about it: that, and "proved", "refuted" or "open" with the reason.
  std::string claim;
  std::string verdict;
  std::string reason;
  /// Where one was asked for: the keys of the answer that have a proof, and its text, or none.
  Names certified;
  std::string certificate;
};

/// Without its place and its views.
[[nodiscard]] FunctionAnswer functionAnswerOf(const CostAnswer& answer);

struct ProjectAnswer {
  /// In the order of the files.
  std::vector<FunctionAnswer> functions;
  /// Those that were read, if the program was given as several files or as a compilation database.
  std::optional<Names> files;
  /// For each of the others, its name and the first error.
  std::vector<std::pair<std::string, std::string>> refused;
  /// About the files and the build. The functions do not repeat them.
  Names warnings;
  CostKind cost = CostKind::work;
  /// Whether the functions were certified, and where the certificate was written, if it was.
  bool isCertified = false;
  std::string certificatePath;

  /// The positions of the functions, entry points first, and then the most expensive. Those without a bound count as
  /// such.
  [[nodiscard]] std::vector<std::size_t> byCost() const;
};

/// Something at a place in the code that a user should look at.
struct Finding {
  enum class Rule : std::uint8_t { costRose, endlessRun, noBound, notAnalysed, deepRecursion, claimFails };

  Rule rule = Rule::costRose;
  std::string message;
  /// Each may be empty or 0.
  std::string file;
  std::size_t line = 0;
  std::string function;
};

/// The files that were refused, the loops that may never end or have no bound, and the recursions whose depth the input
/// decides.
[[nodiscard]] std::vector<Finding> findingsIn(const ProjectAnswer& table);

// For core/support/wire.hpp.
template <class Fields>
void listFields(Fields& fields, FunctionAnswer::Formula& formula) {
  fields.each(formula.text, formula.complexity);
}

template <class Fields>
void listFields(Fields& fields, FunctionAnswer::Obstacle& obstacle) {
  fields.each(obstacle.lines, obstacle.reason);
}

/// Its place is known to both ends.
template <class Fields>
void listFields(Fields& fields, FunctionAnswer& own) {
  fields.each(own.function, own.status, own.bound, own.conditional, own.condition, own.diverges, own.lower,
              own.obstacles, own.mayGainFromEffort, own.iterations, own.assumptions, own.warnings, own.uncounted,
              own.rank, own.views, own.relative, own.brief, own.symbols, own.variables, own.iterationDegrees,
              own.degree, own.deepestPath, own.held, own.claim, own.verdict, own.reason, own.certified,
              own.certificate);
}

} // namespace phasebound::driver
