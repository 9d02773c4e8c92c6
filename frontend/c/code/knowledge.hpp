// What the translation of a function may take for granted, beside the program's text.
#pragma once

#include "frontend/c/code/code.hpp"
#include "frontend/c/code/resources.hpp"

#include <memory>

namespace phasebound::frontend::c {

/// The element at the position i is first + step * i.
struct Filling {
  int first = 0;
  int step = 0;
};

/// What may be assumed of the memory that a function is given.
struct MemoryRules {
  /// Distinct pointer inputs do not overlap.
  bool separate = true;
  /// An object is accessed only through the types that C allows.
  bool types = true;
  /// A string has a zero at its end.
  bool strings = true;
  /// A list or a tree has no cycle.
  bool lists = true;
  /// Whether the characters that a loop reads are taken for a string, as the arguments of the C library are.
  bool scans = true;
  /// See Knowledge::isFirstTranslation.
  bool isFirstTranslation = false;
  /// Whether the greatest element of an array is an input, as in `rows[*].width`.
  bool hasGreatestElements = false;
  /// What each array holds that the function is given and only reads. It then has fewer inputs, for a lower bound.
  std::optional<Filling> filling;
};

/// What the user says of a function.
struct Contract {
  /// Its names are those of `parameters`, also inside `length(..)`. Each counts as at least 0.
  std::optional<Expression> cost;
  Names parameters;
  /// The positions of the arguments whose objects it may store to, and the global variables.
  std::optional<std::pair<std::vector<std::size_t>, Names>> changes;
  std::string changesText;
  /// The value of its symbol `calls(..)`, over its parameters.
  std::optional<Expression> calls;
};

/// The position of a file among the program's, and a line.
using LoopKey = std::pair<std::size_t, std::size_t>;

/// The name of the node at which a run stops that would go past the stated limit of this loop.
[[nodiscard]] inline std::string pastLimitName(const LoopKey& loop) {
  return "past_limit_" + std::to_string(loop.second) + "_in_" + std::to_string(loop.first);
}

struct Knowledge {
  MemoryRules memory;
  std::map<std::string, Contract> contracts;
  /// How often a loop's body starts each time that the loop is reached, by its file and line.
  std::map<LoopKey, Expression> loopLimits;
  /// Those of them that are only for the first loop of their line, as a comment is.
  std::set<LoopKey> firstLoops;
  /// The same for the loop inside a function of the C library, by the line of the call and that function.
  std::map<std::pair<LoopKey, std::string>, Expression> workLimits;
  /// Short code that has the cost and the effects of a function. See summary.hpp.
  std::shared_ptr<const std::map<std::string, Code>> summaries = std::make_shared<std::map<std::string, Code>>();
  /// Whether to translate as for a certificate without the key `translation`, whose proof is about that very system. A
  /// negative cost is then subtracted, `qsort` is a merge sort, and a structure has all links that the code reads.
  /// Bit-fields, lists that the code builds and counters in floating point are not followed, and less of the C
  /// library's work costs.
  bool isFirstTranslation = false;
  /// For each of the program's files, its path and the end of that which symbols show.
  std::shared_ptr<const std::vector<std::pair<std::string, std::string>>> files;
  /// The project's own, by their names.
  std::map<std::string, Allocator> allocators;
  std::shared_ptr<const Frames> frames = std::make_shared<Frames>();
  /// The stated value of `depth(..)` for each of these functions.
  std::map<std::string, Rational> depthLimits;

  /// For what is at `line` of `function`, or for the function itself. The work of the C library is also named by its
  /// `callee`, as in `iterations(strlen@a.c:3)`.
  [[nodiscard]] Symbol symbolFor(Symbol::Kind kind, const Syntax& function, std::size_t line,
                                 const std::string& callee = "") const {
    const auto [path, label] = files ? files->at(function.file) : std::pair<std::string, std::string>();
    const bool isPlace = kind <= Symbol::Kind::work && line != 0;
    return {kind,
            symbolName(kind, (callee.empty() ? "" : callee + "@") +
                                 (isPlace ? label + ":" + std::to_string(line) : function.name)),
            path, line, function.name};
  }
};

inline constexpr const char* refundAssumption = "a negative cost may be subtracted from what was spent before";

} // namespace phasebound::frontend::c
