// Typed functions: what the stages between Clang's tree and the flow graph work on. Control flow, calls and stores are
// instructions on the arcs of a graph, and values have no side effects. Every value has its type of C.
#pragma once

#include "frontend/c/code/instruction.hpp"
#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

/// One of several expressions that are evaluated in any order.
struct Operand {
  std::size_t group = 0;
  std::size_t frame = 0;
  std::optional<std::size_t> enclosing;
};

/// Storage that the program names or allocates.
struct Object {
  enum class Kind : std::uint8_t { local, global, literal, heap, many };

  Kind kind = Kind::local;
  std::string name;
  /// Of a global one, as the Unit knows it.
  std::string key;
  Bytes size = 0;
  /// If it is one integer.
  std::optional<Var> variable;
  /// Of a string literal.
  std::string text;
  bool isVolatile = false;
  std::size_t frame = 0;
  /// Whether it is a part of a global variable's initialiser, which anyone may have changed since.
  bool isShared = false;
};

struct Variable {
  std::string name;
  IntegerType type;
  /// As the Unit knows it. Empty for an intermediate value.
  std::string key;
  bool isGlobal = false;
  std::size_t frame = 0;
  std::optional<Pointee> pointee;
  /// Whether it stands for all its values at once, so that a use may come before a definition.
  bool isTimeless = false;
  /// Of a parameter that points to the callee's own copy of a record.
  bool isCopy = false;
  /// Whether it stands for memory, and whether its first value is an input.
  bool isMemory = false;
  bool isInput = false;
  /// Whether it is an input that no execution can give every value, so that no witness may rest on it.
  bool hasFewerValues = false;
  /// Whether it only counts down the bits of another variable, which is a type's limit.
  bool isLimit = false;
  /// What its values rest on.
  std::set<std::string> assumptions;
};

/// Stands in the name of a variable for memory that the program has no name for.
inline const std::string namelessMemory = "_memory";

/// A summary lists its stores to global integers up to this number. See Code::writesLike.
inline constexpr std::size_t mostGlobalsListed = 32;

struct Remark {
  std::size_t line = 0;
  std::string text;
};

/// One function, or after linking all that it runs. The entry is node 0.
struct Code {
  struct Place {
    std::string name;
    std::size_t line = 0;
    /// Whether the name is the program's own. Any other is completed by the line.
    bool isOwn = false;
  };

  std::vector<Variable> variables;
  std::vector<Place> nodes;
  std::vector<Instruction> instructions;
  /// Nothing for one that is not followed.
  std::vector<std::optional<Var>> parameters;
  std::optional<Var> result;
  Node exit = 0;
  /// For each inlined call, the frame that made it. A procedure's own frame has none.
  std::vector<std::optional<std::size_t>> callers{std::nullopt};
  std::set<std::string> assumptions;
  /// What cannot be modelled.
  std::vector<Remark> obstacles;
  /// The exit of each procedure, by its entry, if a caller goes on only once that is reached.
  std::map<Node, Node> exits;
  /// The entry and the exit of each procedure, by its frame.
  std::map<std::size_t, std::pair<Node, Node>> procedures;
  std::vector<Object> objects;
  std::vector<Operand> operands;
  std::size_t groupCount = 0;
  /// What gives the global objects their first pointers. It is no part of the graph.
  std::vector<Instruction> prelude;
  /// Whether the global variables have their initial values at the entry.
  bool startsProgram = false;
  /// Whether an instruction has `checks`, or would have them if they were kept.
  bool needsChecks = false;
  /// The functions without a body whose cost is left out.
  std::set<std::string> uncounted;
  /// The functions whose summaries stand in their place.
  std::set<std::string> summarised;
  /// The functions whose stores to global integers are not listed one by one: it may store to all that they may. Only
  /// a summary leaves such stores out, and linking adds them for the variables that the caller names.
  std::set<std::string> writesLike;
  /// Whether it calls a function of the C library that may set `errno`, which has no variable here.
  bool maySetErrno = false;
  /// Which of the program's files its lines are of.
  std::size_t file = 0;
  /// What stands for each loop's iterations, and for the calls of the procedure at each entry.
  std::vector<Symbol> loops;
  std::map<Node, Symbol> recursions;
  /// The arrays that MemoryRules::filling is about.
  std::set<std::string> fillable;

  /// The arcs of the instructions. With `followsCalls`, also those into and out of procedures.
  /// Operands then form a cycle if `ignoresOrder`.
  [[nodiscard]] Graph graph(bool followsCalls, bool ignoresOrder = false) const;
  /// The frame of the entry or the procedure that `frame` is inlined into.
  [[nodiscard]] std::size_t rootOf(std::size_t frame) const;
};

} // namespace phasebound::frontend::c
