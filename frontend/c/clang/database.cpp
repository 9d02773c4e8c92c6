#include "frontend/c/clang/database.hpp"

#include "core/support/containers.hpp"

#include <clang/Driver/Options.h>
#include <clang/Tooling/JSONCompilationDatabase.h>
#include <llvm/Option/ArgList.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace phasebound::frontend::c {
namespace {

namespace options = clang::driver::options;

/// Takes the compiler off the front of `words`. Clang has removed ccache and its kin only where they come first.
void takeCompiler(llvm::ArrayRef<std::string>& words, DatabaseEntry& entry) {
  static const Words launchers = core::split("env ccache sccache buildcache distcc icecc gomacc time nice", ' ');
  static const Words withOperand = core::split("-u --unset -n -E", ' ');
  bool isInLauncher = false;
  for (; !words.empty() && entry.compiler.empty(); words = words.drop_front()) {
    const std::string& word = words[0];
    const std::string name = llvm::sys::path::filename(word).str();
    const std::size_t equals = word.find('=');
    if (core::contains(launchers, name) || (name == "cmake" && words.size() > 1 && words[1] == "-E"))
      isInLauncher = true;
    else if (isInLauncher && word.starts_with('-'))
      words = words.drop_front(core::contains(withOperand, word) && words.size() > 1 ? 1 : 0);
    else if (equals != std::string::npos && word.find('/') > equals)
      entry.environment.push_back(word);
    else
      entry.compiler = word;
  }
}

Words withResponseFiles(llvm::ArrayRef<std::string> words, DatabaseEntry& entry) {
  llvm::BumpPtrAllocator memory;
  llvm::SmallVector<const char*> expanded;
  for (const std::string& word : words)
    expanded.push_back(word.c_str());
  llvm::cl::ExpansionContext context(memory, llvm::cl::TokenizeGNUCommandLine);
  if (llvm::Error error = context.setCurrentDir(entry.folder).expandResponseFiles(expanded))
    entry.error = llvm::toString(std::move(error));
  return {expanded.begin(), expanded.end()};
}

void addFlags(const Words& words, DatabaseEntry& entry) {
  const auto pointers = core::mapped(words, &std::string::c_str);
  unsigned missingIndex = 0;
  unsigned missingCount = 0;
  const llvm::opt::InputArgList list = clang::driver::getDriverOptTable().ParseArgs(
      pointers, missingIndex, missingCount, llvm::opt::Visibility(options::ClangOption));
  const std::vector<const llvm::opt::Arg*> all(list.begin(), list.end());
  // The preprocessor gets these after the driver's own.
  Words passedOn;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const llvm::opt::Option option = all[i]->getOption().getUnaliasedOption();
    const Words values(all[i]->getValues().begin(), all[i]->getValues().end());
    const std::size_t end = i + 1 < all.size() ? all[i + 1]->getIndex() : words.size();
    const Words own(words.begin() + all[i]->getIndex(), words.begin() + static_cast<std::ptrdiff_t>(end));
    if (option.matches(options::OPT_INPUT) && values[0].starts_with('@') && entry.error.empty())
      entry.error = "the response file '" + values[0].substr(1) + "' cannot be read";
    else if (option.matches(options::OPT_INPUT))
      entry.inputs.push_back(values[0]);
    else if (option.matches(options::OPT_Wp_COMMA) || option.matches(options::OPT_Xpreprocessor) ||
             option.matches(options::OPT_Xclang))
      core::append(passedOn, values);
    else if (option.matches(options::OPT_UNKNOWN))
      entry.flags.push_back({own[0], "", own});
    else
      entry.flags.push_back({option.getPrefixedName().str(), core::joined(values, ","), own});
  }
  if (!passedOn.empty())
    addFlags(passedOn, entry);
}

} // namespace

Database databaseIn(std::string_view text) {
  using namespace clang::tooling;
  Database database;
  const auto commands = JSONCompilationDatabase::loadFromBuffer(text, database.error, JSONCommandLineSyntax::Gnu);
  for (const CompileCommand& command : commands ? commands->getAllCompileCommands() : std::vector<CompileCommand>()) {
    DatabaseEntry& entry = database.entries.emplace_back(DatabaseEntry{command.Directory, command.Filename});
    llvm::ArrayRef<std::string> words = command.CommandLine;
    takeCompiler(words, entry);
    addFlags(withResponseFiles(words, entry), entry);
  }
  return database;
}

} // namespace phasebound::frontend::c
