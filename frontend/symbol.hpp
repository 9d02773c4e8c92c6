// A symbol stands for a count that the analysis cannot bound, such as `iterations(probe.c:3)`. A relative bound holds
// with each symbol at its value in the run.
#pragma once

#include <cstdint>
#include <string>

namespace phasebound::frontend {

struct Symbol {
  enum class Kind : std::uint8_t {
    /// The most iterations of a loop, any one time that it is reached.
    loop,
    /// The same for the backward jumps to a label.
    jump,
    /// The same for the loop inside a function of the C library, at one call of it: `iterations(strlen@a.c:3)`.
    work,
    /// The most calls of a function during one outermost call into its recursion.
    recursion,
    /// The most calls of a function during one call of an outside function.
    callback,
    /// The most that one call of a function costs.
    cost,
    /// The most calls of a function that are active at once.
    depth,
    /// The most stack that one call of a function takes, where its frame is not known. It is written `cost(F)`.
    frame,
  };

  Kind kind = Kind::loop;
  std::string name;
  std::string file;
  std::size_t line = 0;
  /// The one that it is in, or is about.
  std::string function;
  /// Why the count has no bound.
  std::string reason;
};

/// Such as "iterations(probe.c:3)", where `subject` is "probe.c:3". Blanks and parentheses in that are replaced.
[[nodiscard]] std::string symbolName(Symbol::Kind kind, std::string subject);

/// As JSON has it.
[[nodiscard]] std::string kindName(Symbol::Kind kind);

/// The length of the symbol that `text` begins with, or 0.
[[nodiscard]] std::size_t symbolLength(std::string_view text);

[[nodiscard]] inline bool isSymbol(std::string_view name) {
  return !name.empty() && symbolLength(name) == name.size();
}

template <class Fields>
void listFields(Fields& fields, Symbol& symbol) {
  fields.each(symbol.kind, symbol.name, symbol.file, symbol.line, symbol.function, symbol.reason);
}

} // namespace phasebound::frontend
