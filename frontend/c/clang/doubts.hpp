// Where Clang may read a file otherwise than GCC does, and cannot be made to agree. Each such place becomes an
// assumption.
#pragma once

#include <clang/AST/ASTContext.h>
#include <clang/Lex/Preprocessor.h>

#include <set>

namespace phasebound::frontend::c {

class Doubts {
public:
  /// Watches the pragmas. This must outlive the preprocessor's work.
  void watch(clang::Preprocessor& preprocessor);
  /// Notes an attribute that Clang ignores, if it has a meaning to GCC that matters.
  void note(const clang::Diagnostic& diagnostic);
  /// Once the file is parsed.
  [[nodiscard]] std::set<std::string> assumptions(const clang::ASTContext& context) const;

private:
  class Pragmas;

  std::set<std::string> found_;
  /// Where `#pragma pack` stands.
  std::vector<clang::SourceLocation> packings_;
};

} // namespace phasebound::frontend::c
