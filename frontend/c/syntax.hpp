// Clang's syntax tree, cut down to what the translation reads. Clang runs as a child process, so it is no part of the
// build.
#pragma once

#include "phasebound/frontend/text/source.hpp"

#include <string>
#include <vector>

namespace phasebound::frontend::c {

struct Syntax {
  /// Clang's name for the node, such as "WhileStmt". Empty for a part that is left out, as in `for (;;)`.
  std::string kind;
  /// Of a declaration or a label, or of the one that this refers to.
  std::string id;
  std::string name;
  /// Without typedefs.
  std::string type;
  /// The type that a compound assignment computes in, or that `sizeof` asks about, or a parameter as it is written.
  std::string otherType;
  /// An operator, the kind of a cast, a storage class, or the kind of the declaration that this refers to.
  std::string operation;
  std::string value;
  /// Whether an operator is postfix, a member is reached by an arrow, or a variable has an initialiser.
  bool isMarked = false;
  /// 0 outside the input file.
  std::size_t line = 0;
  std::vector<Syntax> children;

  [[nodiscard]] bool is(std::string_view wanted) const { return kind == wanted; }
  /// Without the parentheses and implicit casts around it.
  [[nodiscard]] const Syntax& bare() const;

  /// Shows this node and all below it to `visit`.
  template <class Visit>
  void forEach(const Visit& visit) const {
    visit(*this);
    for (const Syntax& child : children)
      child.forEach(visit);
  }
};

struct ClangOptions {
  std::string path = "clang";
  std::vector<std::string> includeFolders;
  /// Each is NAME or NAME=VALUE.
  std::vector<std::string> macros;
};

/// The translation unit. Throws InputError with Clang's first error, and Fault if Clang is missing or crashes.
[[nodiscard]] Syntax parse(const Source& source, const ClangOptions& options);

} // namespace phasebound::frontend::c
