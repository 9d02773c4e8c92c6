// From Clang's classes to Syntax. Types, conversions and constants are asked of Clang here, and nowhere worked out.
#pragma once

#include "frontend/c/tree/syntax.hpp"

#include <clang/AST/ASTContext.h>
#include <clang/Frontend/CompilerInstance.h>

#include <map>

namespace phasebound::frontend::c {

/// How the build's compiler differs from what Clang's tree says.
struct Quirks {
  bool isGcc = false;
  /// Whether it computes floating point in a wider type, as for the x87.
  bool hasExcessPrecision = false;
  /// At each of these, Clang has left out a statement.
  std::vector<clang::SourceLocation> gaps;
};

class TreeBuilder {
public:
  TreeBuilder(clang::CompilerInstance& compiler, Quirks quirks);

  [[nodiscard]] Syntax unit();

private:
  // declarations.cpp
  [[nodiscard]] bool isNeeded(const clang::Decl& declaration) const;
  /// The file that defines `function`, if it is the project's own and the input file includes it.
  [[nodiscard]] std::optional<std::string> includedFileOf(const clang::FunctionDecl& function) const;
  [[nodiscard]] bool hasGap(const clang::FunctionDecl& function) const;
  Syntax declaration(const clang::Decl& declaration);
  void describeFunction(const clang::FunctionDecl& function, Syntax& node);
  void describeVariable(const clang::VarDecl& variable, Syntax& node);
  std::string idOf(const clang::NamedDecl& declaration);
  /// Adds what is evaluated where `type` is written.
  void addLengths(clang::QualType type, Syntax& node, bool areOptional = false);
  [[nodiscard]] std::size_t lineOf(clang::SourceLocation location) const;

  // layouts.cpp
  void setType(clang::QualType type, Syntax& node);
  [[nodiscard]] std::optional<IntegerType> integerOf(clang::QualType type) const;
  [[nodiscard]] std::int64_t bytesOf(clang::QualType type) const;
  const std::string& nameOf(clang::QualType type);
  std::string recordNameOf(clang::QualType type);
  void describeField(const clang::FieldDecl& field, Syntax& node);
  void describeList(const clang::InitListExpr& list, Syntax& node);
  void listMembers(clang::QualType type, Syntax& node);

  // statements.cpp
  Syntax statement(const clang::Stmt* statement);
  void describeStatement(const clang::Stmt& statement, Syntax& node);
  void describeExpression(const clang::Expr& expression, Syntax& node);
  void describeReference(const clang::DeclRefExpr& reference, Syntax& node);
  void describeUnary(const clang::UnaryOperator& unary, Syntax& node);
  void describeBinary(const clang::BinaryOperator& binary, Syntax& node);
  /// Whether GCC may give an operation on it another value than Clang does.
  [[nodiscard]] bool isComputedOtherwise(const clang::Expr& operand) const;
  void fold(const clang::Expr& expression, Syntax& node) const;

  clang::ASTContext& context_;
  bool mayAlias_;
  bool hasEmbeddedLibrary_;
  Quirks quirks_;
  std::vector<std::string> systemFolders_;
  /// The file whose lines are given.
  clang::FileID file_;
  std::map<const clang::Decl*, std::size_t> numbers_;
  std::map<const clang::Decl*, std::size_t> numbersOfStatics_;
  std::map<void*, std::string> typeNames_;
  std::size_t depth_ = 0;
};

} // namespace phasebound::frontend::c
