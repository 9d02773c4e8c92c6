#include "frontend/c/reading/build.hpp"

#include "core/support/containers.hpp"
#include "frontend/c/reading/database.hpp"

namespace phasebound::frontend::c {

using namespace core;
namespace fs = std::filesystem;

bool isSameEntry(const std::string& one, const std::string& other) {
  return fs::path(one).filename() == fs::path(other).filename() && shownPath(one) == shownPath(other);
}

Build::Build(const BuildOptions& options, Reader& reader) : options_(options), reader_(reader) {
  if (options.command)
    command_ = entryOfCommand(*options.command, reader);
  std::error_code ignored;
  if (const auto& path = options.database)
    addDatabase(fs::is_directory(*path, ignored) ? fs::path(*path) / "compile_commands.json" : fs::path(*path));
  for (const std::string& file : options.files) {
    if (const auto entry =
            std::ranges::find_if(refused, [&](const auto& each) { return isSameEntry(each.first, file); });
        entry != refused.end())
      throw InputError(entry->second);
    // The database may know it only by a link, or only by the file behind one.
    if (!any(files, [&](const SourceFile& known) {
          return options.database ? fs::equivalent(known.source.name(), file, ignored)
                                  : isSameEntry(known.source.name(), file);
        }))
      add(Source::fromFile(file));
  }
}

void Build::add(Source source) {
  if (options_.database && !command_)
    warnings.push_back(source.name() + " is not in the compilation database, and is read as Clang reads it here");
  if (!command_)
    return files.push_back({std::move(source), options_.clang});
  // The user has named this compiler.
  const Trust trust({command_->compiler});
  files.push_back(fileFor(std::move(source), *command_, sorted(*command_), trust));
  files.back().folder.clear();
}

void Build::addDatabase(const fs::path& database) {
  const std::vector<DatabaseEntry> entries = entriesForC(database, reader_);
  Trust trust(options_.allowedCompilers);
  trust.addProject(fs::absolute(database).parent_path(), entries);
  std::map<std::string, std::pair<std::string, SortedFlags>> seen;
  for (const DatabaseEntry& entry : entries) {
    const std::string file = shownPath(fs::path(entry.folder) / entry.file);
    const SortedFlags flags = sorted(entry);
    if (const auto [first, isNew] = seen.try_emplace(file, entry.compiler, flags); !isNew) {
      if (first->second != std::pair(entry.compiler, flags))
        appendNew(warnings, file + " is compiled with several sets of flags, and is read with the first");
      for (SourceFile& known : files)
        if (known.source.name() == file)
          known.compilations.push_back(compilationOf(entry));
      continue;
    }
    try {
      if (!entry.error.empty())
        throw InputError(entry.error, {file});
      SourceFile& added = files.emplace_back(fileFor(Source::fromFile(file), entry, flags, trust));
      added.compilations = {compilationOf(entry)};
      // The spelling in the command is what __FILE__ gives.
      const auto input = std::ranges::find_if(
          entry.inputs, [&](const std::string& each) { return isSameEntry(fs::path(added.folder) / each, file); });
      added.nameInFolder = input == entry.inputs.end() ? fs::absolute(file).string() : *input;
    } catch (const InputError& error) {
      refused.emplace_back(file, error);
    }
  }
}

SourceFile Build::fileFor(Source source, const DatabaseEntry& entry, const SortedFlags& flags, const Trust& trust) {
  const bool hasOwnClang = options_.clang.path != ClangOptions().path;
  const Trust::Verdict verdict = hasOwnClang               ? Trust::Verdict{.reason = "gives way to --clang-path"}
                                 : !options_.asksCompilers ? Trust::Verdict{.reason = "is not to be asked"}
                                                           : trust.verdictOn(entry);
  Words key{entry.compiler, verdict.path};
  append(key, flags.dialect);
  append(key, flags.loadingEnvironment);
  for (const Words& words : flags.loading)
    append(key, words);
  std::shared_ptr<Compiler>& compiler = compilers_[key];
  if (!compiler) {
    compiler = std::make_shared<Compiler>(entry.compiler, verdict, flags, reader_);
    for (const std::string& warning : hasOwnClang ? Words() : compiler->warnings())
      appendNew(warnings, warning);
    for (const std::string& assumption :
         hasOwnClang ? Words{"the compiler '" + entry.compiler + "' has the macros, sizes and headers of the Clang '" +
                             options_.clang.path + "'"}
                     : compiler->assumptions())
      appendNew(assumptions, assumption);
  }
  std::error_code ignored;
  SourceFile file{std::move(source), options_.clang, compiler,
                  fs::is_directory(entry.folder, ignored) ? entry.folder : "/"};
  append(file.options.flags, flags.preprocessor);
  return file;
}

} // namespace phasebound::frontend::c
