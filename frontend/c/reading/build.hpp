// The files of a build, each with the compiler and the flags that build it.
#pragma once

#include "frontend/c/reading/parsing.hpp"

namespace phasebound::frontend::c {

struct BuildOptions {
  /// A `compile_commands.json`, or its folder.
  std::optional<std::string> database;
  /// Those that the database lacks are read too.
  Words files;
  /// The compiler of those, with its flags.
  std::optional<std::string> command;
  /// See Trust.
  Words allowedCompilers;
  bool asksCompilers = true;
  ClangOptions clang;
};

class Build {
public:
  /// Throws InputError for a bad database, and for a file of `options.files` that cannot be read.
  Build(const BuildOptions& options, Reader& reader);

  /// Adds a file that the database lacks.
  void add(Source source);

  std::vector<SourceFile> files;
  /// The entries that cannot be read, by their files.
  std::vector<std::pair<std::string, core::InputError>> refused;
  /// About the compilers, and about files that are compiled in several ways.
  Words warnings;
  /// What could not be matched of the compilers.
  Words assumptions;

private:
  void addDatabase(const std::filesystem::path& database);
  SourceFile fileFor(Source source, const DatabaseEntry& entry, const SortedFlags& flags, const Trust& trust);

  const BuildOptions& options_;
  Reader& reader_;
  std::optional<DatabaseEntry> command_;
  std::map<Words, std::shared_ptr<Compiler>> compilers_;
};

/// Whether two paths are the same entry of the same folder. A link is not the file that it leads to.
[[nodiscard]] bool isSameEntry(const std::string& one, const std::string& other);

} // namespace phasebound::frontend::c
