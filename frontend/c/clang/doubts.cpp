#include "frontend/c/clang/doubts.hpp"

#include <clang/AST/Attr.h>
#include <clang/AST/Decl.h>
#include <clang/Basic/DiagnosticSema.h>
#include <clang/Lex/Pragma.h>
#include <llvm/ADT/StringExtras.h>

namespace phasebound::frontend::c {
namespace {

/// Clang passes over these two pragmas. For GCC they define macros such as `__AVX2__` and `__OPTIMIZE__`.
class OptionsOfGcc : public clang::PragmaHandler {
public:
  OptionsOfGcc(llvm::StringRef name, std::set<std::string>& found) : PragmaHandler(name), found_(found) {}

  void HandlePragma(clang::Preprocessor& preprocessor, clang::PragmaIntroducer start, clang::Token&) override {
    if (!preprocessor.getSourceManager().isInSystemHeader(start.Loc))
      found_.insert("'#pragma GCC " + getName().str() + "' changes no macro, and no meaning of the code");
  }

private:
  std::set<std::string>& found_;
};

/// Whether GCC has another rule for where such a member lies.
bool isPlacedOtherwise(const clang::FieldDecl& field, const clang::ASTContext& context) {
  const clang::QualType type = field.getType();
  return context.getBaseElementType(type)->isVectorType() ||
         (field.isBitField() && context.getTypeAlign(type) != context.getTypeAlign(type.getCanonicalType()));
}

} // namespace

class Doubts::Pragmas : public clang::PPCallbacks {
public:
  Pragmas(Doubts& doubts, clang::Preprocessor& preprocessor) : doubts_(doubts), preprocessor_(preprocessor) {}

  void PragmaDirective(clang::SourceLocation place, clang::PragmaIntroducerKind kind) override {
    if (kind != clang::PIK_HashPragma)
      return;
    const llvm::StringRef line =
        llvm::StringRef(preprocessor_.getSourceManager().getCharacterData(place)).split('\n').first;
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(line.split('/').first, words, "# \t\r(),=");
    const bool packs = words.size() > 1 && words[1] == "pack";
    if (packs)
      doubts_.packings_.push_back(place);
    // GCC expands no macro there, and has the other two only for Darwin.
    if (packs ? llvm::any_of(words, [&](llvm::StringRef word) { return preprocessor_.isMacroDefined(word); })
              : words.size() > 1 &&
                    llvm::is_contained({"options", "align", "ms_struct", "scalar_storage_order"}, words[1]))
      doubts_.found_.insert("GCC reads '" + line.trim().str() + "' as Clang does");
  }

private:
  Doubts& doubts_;
  clang::Preprocessor& preprocessor_;
};

void Doubts::watch(clang::Preprocessor& preprocessor) {
  for (const char* name : {"target", "optimize"})
    preprocessor.AddPragmaHandler("GCC", std::make_unique<OptionsOfGcc>(name, found_).release());
  preprocessor.addPPCallbacks(std::make_unique<Pragmas>(*this, preprocessor));
  preprocessor.getDiagnostics().setSeverity(clang::diag::warn_unknown_attribute_ignored, clang::diag::Severity::Warning,
                                            {});
}

void Doubts::note(const clang::Diagnostic& diagnostic) {
  if (diagnostic.getID() != clang::diag::warn_unknown_attribute_ignored)
    return;
  llvm::SmallString<0> message;
  diagnostic.FormatDiagnostic(message);
  const llvm::StringRef name = message.str().split('\'').second.split('\'').first.trim('_');
  if (llvm::is_contained({"copy", "gcc_struct", "scalar_storage_order", "hardbool", "optimize"}, name))
    found_.insert("GCC's attribute '" + name.str() + "' changes no layout, and no meaning of the code");
}

std::set<std::string> Doubts::assumptions(const clang::ASTContext& context) const {
  const clang::SourceManager& sources = context.getSourceManager();
  std::set<std::string> all = found_;
  const auto doubtLayoutOf = [&](const clang::Type* type) {
    all.insert("GCC lays out '" + clang::QualType(type, 0).getAsString(context.getPrintingPolicy()) +
               "' as Clang does");
  };
  // Laying out a type may add further ones.
  for (const clang::Type* type :
       std::vector<const clang::Type*>(context.getTypes().begin(), context.getTypes().end())) {
    if (const auto* atomic = llvm::dyn_cast<clang::AtomicType>(type);
        atomic != nullptr && !atomic->getValueType()->isIncompleteType() &&
        context.getTypeSize(type) != context.getTypeSize(atomic->getValueType()))
      doubtLayoutOf(type);
    const clang::RecordDecl* record =
        llvm::isa<clang::RecordType>(type) ? type->getAsRecordDecl()->getDefinition() : nullptr;
    if (record == nullptr || record->isImplicit() || sources.isInSystemHeader(record->getLocation()))
      continue;
    // Clang takes the packing at the first brace and from an earlier declaration. GCC takes it at the last brace.
    const clang::SourceRange braces = record->getBraceRange();
    if (llvm::any_of(record->fields(),
                     [&](const clang::FieldDecl* field) { return isPlacedOtherwise(*field, context); }) ||
        llvm::any_of(record->attrs(),
                     [](const clang::Attr* each) {
                       return each->isInherited() && llvm::isa<clang::PackedAttr, clang::AlignedAttr>(each);
                     }) ||
        (braces.isValid() && llvm::any_of(packings_, [&](clang::SourceLocation place) {
           return sources.isPointWithin(place, braces.getBegin(), braces.getEnd());
         })))
      doubtLayoutOf(type);
  }
  return all;
}

} // namespace phasebound::frontend::c
