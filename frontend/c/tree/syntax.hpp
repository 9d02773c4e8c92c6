// The first stage: Clang's syntax tree, with what Clang knows of each node. Of the system's headers it has only what
// the file uses.
#pragma once

#include "frontend/c/tree/facts.hpp"
#include "frontend/text/source.hpp"

#include <string>
#include <vector>

namespace phasebound::frontend::c {

struct Syntax {
  /// Clang's name for the node, such as "WhileStmt". Empty for a part that is left out, as in `for (;;)`.
  std::string kind;
  /// Of a declaration or a label, or of the one that this refers to. All names of one symbol have the same.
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
  /// 0 outside the input file, or for an included function outside its own file.
  std::size_t line = 0;
  std::vector<Syntax> children;
  Facts facts;
  /// Where a record is copied: its members, with those of inner records in their place.
  std::vector<Syntax> members;
  /// Of a declaration outside all functions: which of the program's files has it.
  std::size_t file = 0;

  [[nodiscard]] bool is(Construct wanted) const { return facts.construct == wanted; }
  [[nodiscard]] bool has(Mark mark) const { return facts.has(mark); }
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

  /// The same without the operands of constants, such as that of `sizeof`.
  template <class Visit>
  void forEachEvaluated(const Visit& visit) const {
    visit(*this);
    if (facts.constant.empty())
      for (const Syntax& child : children)
        child.forEachEvaluated(visit);
  }
};

struct ClangOptions {
  /// Any other Clang than the default one is asked for its target, its headers and its flags.
  std::string path = "clang";
  std::vector<std::string> includeFolders;
  /// Each is NAME or NAME=VALUE.
  std::vector<std::string> macros;
  /// Further flags, as `clang` takes them.
  std::vector<std::string> flags;
};

/// The translation unit. Throws InputError with Clang's first error, and Fault if Clang is missing or crashes.
[[nodiscard]] Syntax parse(const Source& source, const ClangOptions& options);

} // namespace phasebound::frontend::c
