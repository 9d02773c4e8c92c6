// The functions of the C library whose effects, results and work are known. One unit of work is one byte or character
// that a function goes over, or one comparison of a sort.
#pragma once

#include "frontend/c/lowering/writer.hpp"

namespace phasebound::frontend::c {

inline constexpr const char* streamAssumption = "no stream that another file has made runs code of the program";

struct LibraryCall {
  std::string name;
  const Syntax& node;
  std::vector<Value> arguments;
  bool countsWork = false;
  /// See Knowledge::isFirstTranslation.
  bool isFirstTranslation = false;
  /// See Unit::replacementsRunBy.
  Names replacements;
  /// Writes a call of one of the program's functions, whose result may go to a variable, and which may be the iteration
  /// of a loop.
  std::function<void(const std::string&, const std::vector<Value>&, std::optional<Var>, std::optional<std::size_t>)>
      callBack;
  /// Writes work.
  std::function<void(const Value&)> pay;
  /// Adds the loop in which it calls this function of the program.
  std::function<std::size_t(const std::string&)> loopFor;
};

[[nodiscard]] bool isKnownToLibrary(const std::string& symbol);

/// Writes the call, and gives its result. Nothing, and nothing is written, if the function is not known.
[[nodiscard]] std::optional<Value> callOfLibrary(Writer& out, LibraryCall call);

} // namespace phasebound::frontend::c
