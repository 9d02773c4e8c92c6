// The flags of a compiler's command, by what may be done with them.
#pragma once

#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

struct SortedFlags {
  /// The macros and headers of the file, as `clang` takes them. Their paths start in the entry's folder.
  Words preprocessor;
  /// Those that may change the compiler's own macros, sizes or folders, and run no code and write no file. Each is one
  /// word, with an absolute path.
  Words dialect;
  /// Those that make the compiler load a plugin, a spec file or another program, each with its words.
  std::vector<Words> loading;
  /// Settings of the environment that do the same.
  Words loadingEnvironment;

  friend bool operator==(const SortedFlags&, const SortedFlags&) = default;
};

/// The other flags are about warnings, debugging, output and linking.
[[nodiscard]] SortedFlags sorted(const DatabaseEntry& entry);

/// Whether Clang needs this flag of the dialect even where the compiler has told its macros and sizes.
[[nodiscard]] bool changesMeaning(const std::string& flag);

} // namespace phasebound::frontend::c
