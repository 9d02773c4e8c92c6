// Several files, each with its own compiler and flags, read at the same time.
#pragma once

#include "frontend/c/reading/compiler.hpp"
#include "frontend/c/reading/kept_readings.hpp"
#include "frontend/c/reading/stack_usage.hpp"

#include <set>
#include <variant>

namespace phasebound::frontend::c {

struct SourceFile {
  Source source;
  ClangOptions options;
  /// Null where no build names one. The file is then read as Clang reads it for this machine.
  std::shared_ptr<Compiler> compiler;
  /// Where that runs, and what it calls the file there. Both may be empty.
  std::string folder;
  std::string nameInFolder;
  /// Each command of the database that compiles it.
  std::vector<Compilation> compilations;
};

struct Parsed {
  Syntax tree;
  /// Where its compiler may read the file otherwise.
  std::set<std::string> assumptions;
  /// The machine that it was read for.
  std::string target;
};

inline constexpr const char* notReadInTime = "the time limit was reached before it was read";

/// At the deadline, the files that are left have that error, unless none has been read.
/// For each, its tree or Clang's first error. Throws Fault as `parse` does. `kept` may be null.
[[nodiscard]] std::vector<std::variant<Parsed, core::InputError>>
parseAll(const std::vector<SourceFile>& files, std::size_t jobs, Reader& reader, KeptReadings* kept);

} // namespace phasebound::frontend::c
