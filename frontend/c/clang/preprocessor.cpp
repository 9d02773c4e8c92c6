#include "frontend/c/clang/preprocessor.hpp"

#include "core/support/containers.hpp"

#include <clang/Basic/TargetInfo.h>
#include <clang/Lex/HeaderSearch.h>
#include <clang/Lex/HeaderSearchOptions.h>
#include <clang/Lex/MacroArgs.h>
#include <clang/Lex/PreprocessorOptions.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace phasebound::frontend::c {
namespace {

const std::string clangHeaders = PHASEBOUND_CLANG_RESOURCES "/include";
const std::string askingPrefix = "__phasebound";

bool wrapsBuiltins(llvm::StringRef header) {
  return header.ends_with("intrin.h") || header.starts_with("arm_") || header.starts_with("riscv_") ||
         llvm::is_contained({"altivec.h", "mm3dnow.h", "stdatomic.h", "tgmath.h"}, header);
}

/// `text`, during which the macro has this value.
std::string withMacro(const std::string& name, const std::string& value, const std::string& text) {
  return "#pragma push_macro(\"" + name + "\")\n#undef " + name + "\n#define " + name + " " + value + "\n" + text +
         "#pragma pop_macro(\"" + name + "\")\n";
}

std::string forwardingTo(const std::string& header) {
  std::string inclusion = "#include \"" + clangHeaders + "/" + header + "\"\n";
  if (header == "arm_acle.h")
    return withMacro("__ARM_ACLE", "200", inclusion);
  if (header != "stdatomic.h")
    return inclusion;
  // In a hosted program Clang's header would hand over to the next one of its name.
  std::string text = "#include <stddef.h>\n#include <stdint.h>\n" + withMacro("__STDC_HOSTED__", "0", inclusion);
  for (const std::string& type : core::split("BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER", ' '))
    text += "#define __CLANG_ATOMIC_" + type + "_LOCK_FREE __GCC_ATOMIC_" + type + "_LOCK_FREE\n";
  return text;
}

/// Clang's own operator answers these, as they are about files.
bool looksForFile(const std::string& test) {
  return test.starts_with("__has_include") || test == "__has_embed";
}

/// Each feature test is a macro that expands its operand and passes it to a second one. That has a single number as its
/// body, which is set here just before each expansion. Clang's own headers get Clang's own tests.
class FeatureTests : public clang::PPCallbacks {
public:
  FeatureTests(const Dialect& dialect, clang::Preprocessor& preprocessor, std::set<std::string>& open)
      : dialect_(dialect), preprocessor_(preprocessor), open_(open) {
    for (const std::string& test : featureTests) {
      clang::IdentifierInfo* name = preprocessor.getIdentifierInfo(test);
      setAside_.emplace_back(name, preprocessor.getMacroInfo(name));
    }
  }

  void MacroExpands(const clang::Token& name, const clang::MacroDefinition& definition, clang::SourceRange,
                    const clang::MacroArgs* arguments) override {
    llvm::StringRef test = name.getIdentifierInfo()->getName();
    if (arguments == nullptr || !test.consume_front(askingPrefix) || definition.getMacroInfo()->getNumTokens() != 1)
      return;
    std::string question = test.str() + "(";
    for (const clang::Token* token = arguments->getUnexpArgument(0); token->isNot(clang::tok::eof); ++token)
      question += preprocessor_.getSpelling(*token);
    const auto answer = dialect_.answers.find(question += ")");
    if (answer == dialect_.answers.end())
      open_.insert(question);
    auto& number = const_cast<clang::Token&>(definition.getMacroInfo()->getReplacementToken(0));
    const clang::SourceLocation place = number.getLocation();
    preprocessor_.CreateString(answer == dialect_.answers.end() ? "0" : answer->second, number);
    number.setLocation(place);
  }

  void FileChanged(clang::SourceLocation location, FileChangeReason, clang::SrcMgr::CharacteristicKind,
                   clang::FileID) override {
    const bool isInClangs = preprocessor_.getSourceManager().getFilename(location).starts_with(clangHeaders + "/");
    if (std::exchange(isInClangs_, isInClangs) == isInClangs)
      return;
    for (auto& [name, other] : setAside_) {
      clang::MacroInfo* next = std::exchange(other, preprocessor_.getMacroInfo(name));
      if (next != nullptr)
        preprocessor_.appendDefMacroDirective(name, next, location);
      else if (other != nullptr)
        preprocessor_.appendMacroDirective(name, new (preprocessor_.getPreprocessorAllocator())
                                                     clang::UndefMacroDirective(location));
    }
    // They include further ones, which the other compiler lacks.
    if (const auto folder = preprocessor_.getFileManager().getOptionalDirectoryRef(clangHeaders);
        folder && !std::exchange(searchesClangs_, true))
      preprocessor_.getHeaderSearchInfo().AddSystemSearchPath({*folder, clang::SrcMgr::C_System, false});
  }

private:
  const Dialect& dialect_;
  clang::Preprocessor& preprocessor_;
  std::set<std::string>& open_;
  /// For each test, the definition that is not in force.
  std::vector<std::pair<clang::IdentifierInfo*, clang::MacroInfo*>> setAside_;
  bool isInClangs_ = false;
  bool searchesClangs_ = false;
};

/// Clang's own macros end here, and the flags -D, -U and -include begin.
std::size_t commandLineIn(const std::string& predefines) {
  return std::min(predefines.find("# 1 \"<command line>\""), predefines.size());
}

} // namespace

void useHeadersOf(const Dialect& dialect, clang::CompilerInvocation& invocation) {
  clang::PreprocessorOptions& options = invocation.getPreprocessorOpts();
  std::erase_if(options.Macros, [](const auto& macro) { return macro.first == "__GCC_HAVE_DWARF2_CFI_ASM=1"; });
  for (const std::string& folder : dialect.folders) {
    invocation.getHeaderSearchOpts().AddPath(folder, clang::frontend::System, false, true);
    if (llvm::sys::fs::equivalent(folder, clangHeaders))
      continue;
    std::error_code error;
    for (llvm::sys::fs::directory_iterator each(clangHeaders, error), end; !error && each != end; each.increment(error))
      if (const std::string header = llvm::sys::path::filename(each->path()).str();
          wrapsBuiltins(header) && llvm::sys::fs::exists(folder + "/" + header))
        options.addRemappedFile(folder + "/" + header,
                                llvm::MemoryBuffer::getMemBufferCopy(forwardingTo(header)).release());
  }
}

void imitatePreprocessor(const Dialect& dialect, clang::Preprocessor& preprocessor, std::set<std::string>& openTests) {
  std::string text = "# 1 \"<built-in>\" 3\n" + dialect.macros;
  for (const std::string& test : featureTests) {
    const bool hasIt = core::contains(dialect.tests, test);
    if (!hasIt || !looksForFile(test))
      text += "#undef " + test + "\n";
    if (hasIt && !looksForFile(test))
      text += "#define " + test + "(x) " + askingPrefix + test + "(x)\n#define " + askingPrefix + test + "(x) 0\n";
  }
  const std::string& old = preprocessor.getPredefines();
  preprocessor.setPredefines(text + old.substr(commandLineIn(old)));
  preprocessor.addPPCallbacks(std::make_unique<FeatureTests>(dialect, preprocessor, openTests));
}

void defineKeywordsOfGcc(clang::Preprocessor& preprocessor) {
  // For a GCC before version 7, glibc declares these types itself.
  std::string text = "#if __GNUC__ >= 7 || defined __clang__\n#define _Float32 float\n#define _Float64 double\n"
                     "#define _Float32x double\n#define _Float64x long double\n#define _Float128 ";
  text += preprocessor.getTargetInfo().hasFloat128Type() ? "__float128" : "long double";
  text += "\n#endif\n#ifdef __AVR__\n";
  for (const char* bank : {"", "1", "2", "3", "4", "5"})
    text += std::string("#define __flash") + bank + "\n";
  std::string predefines = preprocessor.getPredefines();
  preprocessor.setPredefines(predefines.insert(commandLineIn(predefines), text + "#endif\n"));
}

} // namespace phasebound::frontend::c
