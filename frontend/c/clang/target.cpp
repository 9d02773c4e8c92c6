#include "frontend/c/clang/target.hpp"

#include <clang/AST/Decl.h>
#include <clang/AST/TypeLoc.h>
#include <clang/Basic/TargetInfo.h>

namespace phasebound::frontend::c {
namespace {

constexpr int byteBits = 8;

std::optional<int> measured(const Dialect& dialect, const std::string& expression) {
  const auto found = dialect.measures.find(expression);
  return found == dialect.measures.end() ? std::nullopt : std::optional(found->second);
}

/// Some of a target's fields are open only to its subclasses.
struct Sizes : clang::TransferrableTargetInfo {
  Sizes(const clang::TransferrableTargetInfo& old, const Dialect& dialect) : TransferrableTargetInfo(old) {
    const auto setBits = [&](const std::string& expression, auto& bits) {
      using Bits = std::remove_reference_t<decltype(bits)>;
      if (const int bytes = measured(dialect, expression).value_or(0);
          bytes > 0 && std::in_range<Bits>(bytes * byteBits))
        bits = static_cast<Bits>(bytes * byteBits);
    };
    for (const auto& [type, width, alignment] :
         {std::tuple("_Bool", &BoolWidth, &BoolAlign), std::tuple("int", &IntWidth, &IntAlign),
          std::tuple("long", &LongWidth, &LongAlign), std::tuple("long long", &LongLongWidth, &LongLongAlign),
          std::tuple("float", &FloatWidth, &FloatAlign), std::tuple("double", &DoubleWidth, &DoubleAlign),
          std::tuple("long double", &LongDoubleWidth, &LongDoubleAlign),
          std::tuple("void *", &PointerWidth, &PointerAlign)}) {
      setBits(measure::bytesOf(type), *width);
      setBits(measure::alignmentOf(type), *alignment);
    }
    setBits(measure::greatestAlignment, DefaultAlignForAttributeAligned);
    for (const auto& [expression, type] :
         {std::pair(measure::sizeType, &SizeType), std::pair(measure::differenceType, &PtrDiffType),
          std::pair(measure::wideCharacterType, &WCharType), std::pair(measure::character16Type, &Char16Type),
          std::pair(measure::character32Type, &Char32Type)})
      if (const int position = measured(dialect, expression).value_or(0); position > 0)
        *type = static_cast<IntType>(position);
    for (const auto* format : {&llvm::APFloat::IEEEsingle(), &llvm::APFloat::IEEEdouble(),
                               &llvm::APFloat::x87DoubleExtended(), &llvm::APFloat::IEEEquad()}) {
      const auto digits = static_cast<int>(llvm::APFloat::semanticsPrecision(*format));
      DoubleFormat = measured(dialect, measure::doubleDigits) == digits ? format : DoubleFormat;
      LongDoubleFormat = measured(dialect, measure::longDoubleDigits) == digits ? format : LongDoubleFormat;
    }
    if (measured(dialect, measure::bitFieldsSize) == 2) {
      UseBitFieldTypeAlignment = false;
      UseZeroLengthBitfieldAlignment = true;
    }
  }
};

// Clang 19 gives `short` the size and the alignment 2 on every target, and AVR aligns it to 1. The only place to say
// otherwise is the context's private table of the types that it has laid out. An explicit instantiation may name that.
using TypeTable = llvm::DenseMap<const clang::Type*, clang::TypeInfo>;
TypeTable& typeTableOf(clang::ASTContext& context);

template <TypeTable clang::ASTContext::* member>
struct TypeTableAccess {
  friend TypeTable& typeTableOf(clang::ASTContext& context) { return context.*member; }
};
template struct TypeTableAccess<&clang::ASTContext::MemoizedTypeInfo>;

/// Whether neither the declaration nor a typedef behind it says `signed`.
bool isPlainInteger(const clang::TypeSourceInfo* written) {
  if (written == nullptr)
    return false;
  const clang::TypeLoc type = written->getTypeLoc().getUnqualifiedLoc();
  if (const auto alias = type.getAsAdjusted<clang::TypedefTypeLoc>())
    return isPlainInteger(alias.getTypedefNameDecl()->getTypeSourceInfo());
  const auto builtin = type.getAsAdjusted<clang::BuiltinTypeLoc>();
  return builtin && builtin.getTypePtr()->isSignedInteger() && !builtin.hasWrittenSignSpec();
}

/// Gives bit-fields and enumerations the types that GCC gives them.
class TagsOfGcc : public clang::ASTConsumer {
public:
  explicit TagsOfGcc(bool hasUnsignedBitFields) : hasUnsignedBitFields_(hasUnsignedBitFields) {}

private:
  void HandleTagDeclDefinition(clang::TagDecl* tag) override {
    const clang::ASTContext& context = tag->getASTContext();
    // Where `short` is as wide as `int`, Clang takes the first for a short enumeration, and GCC the second.
    if (auto* enumeration = llvm::dyn_cast<clang::EnumDecl>(tag); enumeration != nullptr && !enumeration->isFixed()) {
      const clang::QualType type = enumeration->getIntegerType();
      if (!type.isNull() && context.getIntWidth(type) == context.getIntWidth(context.IntTy)) {
        enumeration->setIntegerType(type->isSignedIntegerType() ? context.IntTy : context.UnsignedIntTy);
        enumeration->setPromotionType(enumeration->getIntegerType());
      }
    }
    if (const auto* record = llvm::dyn_cast<clang::RecordDecl>(tag); record != nullptr && hasUnsignedBitFields_)
      for (clang::FieldDecl* field : record->fields())
        if (field->isBitField() && isPlainInteger(field->getTypeSourceInfo()))
          field->setType(context.getQualifiedType(context.getCorrespondingUnsignedType(field->getType()),
                                                  field->getType().getQualifiers()));
  }

  bool hasUnsignedBitFields_;
};

} // namespace

void setLanguage(const Dialect& dialect, clang::LangOptions& language) {
  if (const auto isSigned = measured(dialect, measure::charIsSigned))
    language.CharIsSigned = *isSigned == 1;
  if (const auto size = measured(dialect, measure::enumSize))
    language.ShortEnums = *size == 1;
  if (const auto size = measured(dialect, measure::literalSize))
    language.SinglePrecisionConstants = size != measured(dialect, measure::bytesOf("double"));
  if (llvm::StringRef(dialect.macros).contains("#define __GNUC_GNU_INLINE__ "))
    language.GNUInline = true;
}

void setSizes(const Dialect& dialect, clang::TargetInfo& target) {
  clang::TransferrableTargetInfo& fields = target;
  fields = Sizes(fields, dialect);
}

std::unique_ptr<clang::ASTConsumer> layoutsOf(const Dialect& dialect, clang::ASTContext& context) {
  const auto bitsOf = [&](const std::string& expression) {
    return static_cast<unsigned>(measured(dialect, expression).value_or(2) * byteBits);
  };
  for (const clang::CanQualType type : {context.ShortTy, context.UnsignedShortTy})
    typeTableOf(context)[type.getTypePtr()] = {bitsOf(measure::bytesOf("short")), bitsOf(measure::alignmentOf("short")),
                                               clang::AlignRequirementKind::None};
  if (dialect.isGcc)
    return std::make_unique<TagsOfGcc>(measured(dialect, measure::bitFieldIsSigned) == 0);
  return std::make_unique<clang::ASTConsumer>();
}

} // namespace phasebound::frontend::c
