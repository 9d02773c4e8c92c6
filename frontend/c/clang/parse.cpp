#include "frontend/c/clang/parse.hpp"

#include "frontend/c/clang/doubts.hpp"
#include "frontend/c/clang/invocation.hpp"
#include "frontend/c/clang/lookups.hpp"
#include "frontend/c/clang/preprocessor.hpp"
#include "frontend/c/clang/target.hpp"
#include "frontend/c/clang/tree.hpp"

#include <clang/Basic/DiagnosticAST.h>
#include <clang/Basic/DiagnosticSema.h>
#include <clang/Frontend/FrontendAction.h>
#include <clang/Lex/PreprocessorOptions.h>

namespace phasebound::frontend::c {
namespace {

/// Whether Clang objects only since it is another compiler, or has another target. It then still builds the whole tree:
/// it drops the attribute, and keeps the assembly code with its operands.
bool isForeignButHarmless(unsigned error) {
  using namespace clang::diag;
  return llvm::is_contained<unsigned>({err_attribute_wrong_number_arguments, err_attribute_too_many_arguments,
                                       err_asm_invalid_output_constraint, err_asm_invalid_input_constraint,
                                       err_asm_unknown_register_name, err_asm_invalid_escape,
                                       err_asm_invalid_global_var_reg, err_asm_register_size_mismatch},
                                      error);
}

class FirstError : public clang::DiagnosticConsumer {
public:
  FirstError(Reading& reading, bool isLenient) : reading_(reading), isLenient_(isLenient) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level, const clang::Diagnostic& diagnostic) override {
    doubts.note(diagnostic);
    if (isLenient_ && diagnostic.getID() == clang::diag::err_invalid_asm_value_for_constraint)
      return droppedAssembly.push_back(diagnostic.getLocation());
    if (level < clang::DiagnosticsEngine::Error || !reading_.error.empty() ||
        (isLenient_ && isForeignButHarmless(diagnostic.getID())))
      return;
    llvm::SmallString<0> message;
    diagnostic.FormatDiagnostic(message);
    reading_.error = message.str().str();
    if (!diagnostic.hasSourceManager() || diagnostic.getLocation().isInvalid())
      return;
    const clang::SourceManager& sources = diagnostic.getSourceManager();
    const clang::SourceLocation location = sources.getFileLoc(diagnostic.getLocation());
    reading_.place = {.file = sources.isWrittenInMainFile(location) ? "" : sources.getBufferName(location).str(),
                      .line = sources.getSpellingLineNumber(location),
                      .column = sources.getSpellingColumnNumber(location)};
  }

  /// Clang drops assembly code whose constant is out of range. GCC objects only if the code can be reached.
  std::vector<clang::SourceLocation> droppedAssembly;
  Doubts doubts;

private:
  Reading& reading_;
  bool isLenient_;
};

class BuildTree : public clang::ASTFrontendAction {
public:
  BuildTree(const std::optional<Dialect>& dialect, bool isGcc, FirstError& errors, Reading& reading)
      : dialect_(dialect), isGcc_(isGcc), errors_(errors), reading_(reading) {}

  bool BeginSourceFileAction(clang::CompilerInstance& compiler) override {
    if (dialect_) {
      setSizes(*dialect_, compiler.getTarget());
      imitatePreprocessor(*dialect_, compiler.getPreprocessor(), reading_.openTests);
    }
    if (isGcc_) {
      defineKeywordsOfGcc(compiler.getPreprocessor());
      errors_.doubts.watch(compiler.getPreprocessor());
    }
    return true;
  }

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& compiler, llvm::StringRef) override {
    return dialect_ ? layoutsOf(*dialect_, compiler.getASTContext()) : std::make_unique<clang::ASTConsumer>();
  }

  void EndSourceFileAction() override {
    if (!reading_.error.empty())
      return;
    const bool isWide = dialect_ && dialect_->macros.find("#define __FLT_EVAL_METHOD__ 2") != std::string::npos;
    const Quirks quirks{.isGcc = isGcc_, .hasExcessPrecision = isWide, .gaps = errors_.droppedAssembly};
    reading_.root = reading_.openTests.empty() ? TreeBuilder(getCompilerInstance(), quirks).unit() : Syntax{"Open"};
    if (isGcc_)
      reading_.assumptions = errors_.doubts.assumptions(getCompilerInstance().getASTContext());
  }

private:
  const std::optional<Dialect>& dialect_;
  bool isGcc_;
  FirstError& errors_;
  Reading& reading_;
};

Reading parsed(const ParseRequest& request, bool isGcc) {
  Reading reading;
  FirstError errors(reading, isGcc || request.dialect || !request.target.empty());
  const auto invocation = invocationFor(request, errors, reading);
  if (invocation == nullptr || !reading.error.empty())
    return reading;
  if (const auto& dialect = request.dialect) {
    setLanguage(*dialect, invocation->getLangOpts());
    useHeadersOf(*dialect, *invocation);
  }
  invocation->getFrontendOpts().Inputs = {clang::FrontendInputFile(request.name, clang::Language::C)};
  invocation->getPreprocessorOpts().addRemappedFile(
      request.name, llvm::MemoryBuffer::getMemBuffer(request.text, request.name).release());
  invocation->getDiagnosticOpts().ShowCarets = false;
  invocation->getDiagnosticOpts().ErrorLimit = 0;
  invocation->getDependencyOutputOpts() = {};
  clang::CompilerInstance compiler;
  compiler.setInvocation(invocation);
  compiler.createDiagnostics(&errors, false);
  compiler.createFileManager(
      clang::createVFSFromCompilerInvocation(*invocation, compiler.getDiagnostics(), fileSystem()));
  BuildTree action(request.dialect, isGcc, errors, reading);
  compiler.ExecuteAction(action);
  return reading;
}

} // namespace

Reading readingOf(const ParseRequest& request) {
  if (request.recordsLookups)
    recordLookups(request);
  Reading reading = parsed(request, request.dialect && request.dialect->isGcc);
  // What GCC has preprocessed holds the C library's declarations for GCC.
  const llvm::StringRef text = request.text;
  const bool mayBeForGcc = !request.dialect && (text.contains("_Float") || text.contains("__malloc__"));
  if (!reading.error.empty() && mayBeForGcc)
    reading = parsed(request, true);
  reading.lookups = recordedLookups();
  return reading;
}

} // namespace phasebound::frontend::c
