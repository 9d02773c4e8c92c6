#include "frontend/c/clang/tree.hpp"

#include <clang/AST/Attr.h>
#include <clang/AST/Expr.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Lex/HeaderSearchOptions.h>
#include <clang/Lex/Preprocessor.h>

namespace phasebound::frontend::c {
namespace {

using llvm::dyn_cast;
using llvm::isa;

std::string kindOf(const clang::Attr& attribute) {
  switch (attribute.getKind()) {
#define ATTR(name)                                                                                                     \
  case clang::attr::name:                                                                                              \
    return #name "Attr";
#include <clang/Basic/AttrList.inc>
  }
  return "Attr";
}

/// The name that the linker sees.
std::string symbolOf(const clang::NamedDecl& declaration) {
  const auto* label = declaration.getMostRecentDecl()->getAttr<clang::AsmLabelAttr>();
  return label == nullptr ? declaration.getNameAsString() : label->getLabel().str();
}

/// `#pragma weak a = b` declares `a` anew, apart from its earlier declarations.
const clang::NamedDecl& lastOf(const clang::NamedDecl& declaration) {
  const clang::NamedDecl* last = declaration.getMostRecentDecl();
  for (const clang::NamedDecl* each : declaration.getTranslationUnitDecl()->lookup(declaration.getDeclName()))
    last = each->hasAttr<clang::AliasAttr>() ? each : last;
  return *last;
}

/// An alias stands for its target, which may be an alias too.
std::string targetOf(const clang::NamedDecl& declaration) {
  constexpr int longestChain = 100;
  clang::ASTContext& context = declaration.getASTContext();
  std::string symbol = symbolOf(declaration);
  const clang::NamedDecl* named = &declaration;
  for (int link = 0; named != nullptr && link < longestChain; ++link) {
    const clang::AliasAttr* alias = nullptr;
    for (const clang::Decl* each : lastOf(*named).redecls())
      alias = each->hasAttr<clang::AliasAttr>() ? each->getAttr<clang::AliasAttr>() : alias;
    if (alias == nullptr)
      break;
    symbol = alias->getAliasee().str();
    named = context.getTranslationUnitDecl()->lookup(&context.Idents.get(symbol)).find_first<clang::ValueDecl>();
  }
  return symbol;
}

template <class... Attributes>
bool hasAny(const clang::Decl& declaration) {
  return llvm::any_of(declaration.redecls(),
                      [](const clang::Decl* each) { return (each->hasAttr<Attributes>() || ...); });
}

/// Then a call may as well go to the definition in another file.
bool isOnlyInline(const clang::FunctionDecl& function) {
  const clang::FunctionDecl* definition = function.getDefinition();
  return definition != nullptr && definition->isInlined() && definition->doesThisDeclarationHaveABody() &&
         definition->isExternallyVisible() && !definition->isInlineDefinitionExternallyVisible();
}

/// Under optimisation, the C library's headers follow a prototype with an inline version, which checks the arguments or
/// takes a short cut. What the function does is known without it.
bool isLibraryShortCut(const clang::FunctionDecl& function) {
  const clang::FunctionDecl* definition = function.getDefinition();
  return isOnlyInline(function) && definition->hasAttr<clang::GNUInlineAttr>() &&
         function.getASTContext().getSourceManager().isInSystemHeader(definition->getLocation()) &&
         (!definition->isFirstDecl() || definition->hasAttr<clang::ArtificialAttr>());
}

bool liesIn(const clang::Decl& declaration, std::initializer_list<llvm::StringRef> sections) {
  const auto* section = declaration.getAttr<clang::SectionAttr>();
  return section != nullptr &&
         llvm::any_of(sections, [&](llvm::StringRef name) { return section->getName().starts_with(name); });
}

/// What a local variable takes of the stack beside its size. Its children from `length` on are the lengths in its type.
void describeStorage(const clang::VarDecl& variable, Syntax& node, std::size_t length) {
  const clang::ASTContext& context = variable.getASTContext();
  node.facts.offset = context.getDeclAlign(&variable).getQuantity();
  clang::QualType type = variable.getType();
  if (type->isConstantSizeType())
    return;
  // A typedef hides its lengths, and `dyn_cast` does not look through it.
  for (const clang::VariableArrayType* array = nullptr;
       (array = dyn_cast<clang::VariableArrayType>(type.IgnoreParens())) != nullptr && length < node.children.size();
       type = array->getElementType())
    node.children[length++].isMarked = true;
  node.facts.position =
      type->isConstantSizeType() ? std::max<std::int64_t>(context.getTypeSizeInChars(type).getQuantity(), 1) : -1;
}

} // namespace

TreeBuilder::TreeBuilder(clang::CompilerInstance& compiler, Quirks quirks)
    : context_(compiler.getASTContext()), mayAlias_(compiler.getCodeGenOpts().RelaxedAliasing),
      hasEmbeddedLibrary_(
          llvm::any_of(std::array{"__NEWLIB__", "__PICOLIBC__", "__AVR__"},
                       [&](const char* macro) { return compiler.getPreprocessor().isMacroDefined(macro); })),
      quirks_(std::move(quirks)) {
  for (const auto& entry : compiler.getHeaderSearchOpts().UserEntries)
    if (entry.Group > clang::frontend::IndexHeaderMap)
      systemFolders_.push_back(entry.Path);
}

Syntax TreeBuilder::unit() {
  const clang::SourceManager& sources = context_.getSourceManager();
  Syntax root{.kind = "TranslationUnitDecl"};
  for (const clang::Decl* each : context_.getTranslationUnitDecl()->decls()) {
    if (!isNeeded(*each))
      continue;
    const auto* function = dyn_cast<clang::FunctionDecl>(each);
    const auto included = function == nullptr ? std::nullopt : includedFileOf(*function);
    file_ = included ? sources.getFileID(sources.getExpansionLoc(each->getLocation())) : sources.getMainFileID();
    Syntax& node = root.children.emplace_back(declaration(*each));
    if (included) {
      node.facts.mark(Mark::isIncluded);
      node.value = *included;
    }
  }
  return root;
}

std::optional<std::string> TreeBuilder::includedFileOf(const clang::FunctionDecl& function) const {
  const clang::SourceManager& sources = context_.getSourceManager();
  const clang::SourceLocation location = sources.getExpansionLoc(function.getLocation());
  if (!function.doesThisDeclarationHaveABody() || sources.isInMainFile(location))
    return std::nullopt;
  // A file that is preprocessed holds its headers itself.
  if (sources.isWrittenInMainFile(location))
    return sources.isInSystemHeader(location) ? std::nullopt : std::optional("");
  // A pragma makes a system header of all that CMake's precompiled header includes, so the folder decides.
  const llvm::StringRef path = sources.getFilename(location);
  const bool isOfSystem =
      sources.isInSystemHeader(location)
          ? llvm::any_of(systemFolders_, [&](const std::string& folder) { return path.starts_with(folder); }) ||
                path.starts_with(PHASEBOUND_CLANG_RESOURCES)
          : path.starts_with("/usr/include/");
  return isOfSystem || path.empty() ? std::nullopt : std::optional(path.str());
}

bool TreeBuilder::hasGap(const clang::FunctionDecl& function) const {
  const clang::SourceManager& sources = context_.getSourceManager();
  const clang::CharSourceRange range = sources.getExpansionRange(function.getSourceRange());
  return llvm::any_of(quirks_.gaps, [&](clang::SourceLocation gap) {
    return sources.isPointWithin(sources.getExpansionLoc(gap), range.getBegin(), range.getEnd());
  });
}

bool TreeBuilder::isNeeded(const clang::Decl& declaration) const {
  const clang::SourceManager& sources = context_.getSourceManager();
  if (declaration.isImplicit())
    return false;
  if (isa<clang::EnumDecl>(declaration) || sources.isInMainFile(declaration.getLocation()))
    return true;
  if (const auto* function = dyn_cast<clang::FunctionDecl>(&declaration))
    return function->doesThisDeclarationHaveABody() && !isLibraryShortCut(*function) &&
           // One of the system that is not whole counts as having no body.
           (!hasGap(*function) || includedFileOf(*function)) &&
           (function->isReferenced() || includedFileOf(*function) ||
            !sources.isInSystemHeader(function->getLocation()) ||
            hasAny<clang::ConstructorAttr, clang::DestructorAttr>(declaration));
  return isa<clang::VarDecl, clang::FileScopeAsmDecl>(declaration);
}

Syntax TreeBuilder::declaration(const clang::Decl& declaration) {
  Syntax node{.kind = std::string(declaration.getDeclKindName()) + "Decl", .line = lineOf(declaration.getBeginLoc())};
  if (const auto* named = dyn_cast<clang::NamedDecl>(&declaration)) {
    node.id = idOf(*named);
    node.name = named->getNameAsString();
  }
  node.facts.mark(Mark::isOwn, context_.getSourceManager().isInMainFile(declaration.getLocation()));
  if (const auto* function = dyn_cast<clang::FunctionDecl>(&declaration)) {
    setType(function->getReturnType(), node);
    node.type = function->getType().getCanonicalType().getAsString(context_.getPrintingPolicy());
    describeFunction(*function, node);
    node.facts.construct = Construct::function;
    node.facts.mark(Mark::isDefinition, function->doesThisDeclarationHaveABody());
    node.operation = clang::VarDecl::getStorageClassSpecifierString(
        function->getStorageClass() == clang::SC_Static ? clang::SC_Static : clang::SC_Extern);
    for (const clang::ParmVarDecl* parameter : function->parameters())
      node.children.push_back(this->declaration(*parameter));
    if (function->doesThisDeclarationHaveABody())
      node.children.push_back(statement(function->getBody()));
    if (function->doesThisDeclarationHaveABody() && hasGap(*function)) {
      Syntax gap{.kind = "GCCAsmStmt", .line = node.line};
      gap.name = "assembly code with a constant that Clang refuses";
      gap.facts.construct = Construct::unsupported;
      node.children.back().children.insert(node.children.back().children.begin(), std::move(gap));
    }
  } else if (const auto* variable = dyn_cast<clang::VarDecl>(&declaration)) {
    describeVariable(*variable, node);
  } else if (const auto* alias = dyn_cast<clang::TypedefNameDecl>(&declaration)) {
    node.facts.construct = Construct::typeName;
    addLengths(alias->getUnderlyingType(), node);
  } else if (const auto* assembly = dyn_cast<clang::FileScopeAsmDecl>(&declaration)) {
    node.facts.construct = Construct::assembly;
    node.value = assembly->getAsmString()->getString().str();
  } else if (const auto* enumeration = dyn_cast<clang::EnumDecl>(&declaration)) {
    for (const clang::EnumConstantDecl* enumerator : enumeration->enumerators())
      node.children.push_back(this->declaration(*enumerator));
  } else if (const auto* enumerator = dyn_cast<clang::EnumConstantDecl>(&declaration)) {
    setType(enumerator->getType(), node);
    if (enumerator->getInitExpr() != nullptr)
      node.children.push_back(statement(enumerator->getInitExpr()));
  }
  for (const clang::Attr* attribute : declaration.attrs()) {
    Syntax& child = node.children.emplace_back(Syntax{.kind = kindOf(*attribute), .line = node.line});
    if (isa<clang::CleanupAttr>(attribute)) {
      child.name = "a cleanup function";
      child.facts.construct = Construct::unsupported;
    }
  }
  return node;
}

void TreeBuilder::describeFunction(const clang::FunctionDecl& function, Syntax& node) {
  const clang::FunctionDecl& latest = *function.getMostRecentDecl();
  const bool isShortCut = isLibraryShortCut(latest);
  node.id = idOf(function);
  node.facts.mark(Mark::isExternal, latest.isExternallyVisible());
  node.facts.mark(Mark::isWeak, latest.isWeak() || lastOf(latest).hasAttr<clang::WeakAttr>() || isOnlyInline(latest) ||
                                    (latest.getBuiltinID() != 0 && !latest.isDefined()));
  node.facts.mark(Mark::neverReturns, latest.isNoReturn());
  node.facts.mark(Mark::returnsTwice, hasAny<clang::ReturnsTwiceAttr>(latest));
  node.facts.mark(Mark::isLibrary, latest.getBuiltinID() != 0);
  node.facts.mark(Mark::isOfSystem, llvm::any_of(latest.redecls(), [&](const clang::Decl* each) {
                    return context_.getSourceManager().isInSystemHeader(each->getLocation());
                  }));
  node.facts.mark(Mark::isRedirected,
                  latest.isMultiVersion() || hasAny<clang::IFuncAttr>(latest) ||
                      (hasAny<clang::OverloadableAttr>(latest) && latest.isDefined() && !isShortCut));
  node.facts.mark(Mark::isFortified, isShortCut && hasAny<clang::AlwaysInlineAttr>(latest));
  node.facts.mark(Mark::isOfEmbeddedLibrary, hasEmbeddedLibrary_);
  node.facts.mark(Mark::runsAtStart, hasAny<clang::ConstructorAttr>(latest));
  node.facts.mark(Mark::runsAtExit, hasAny<clang::DestructorAttr>(latest));
}

void TreeBuilder::describeVariable(const clang::VarDecl& variable, Syntax& node) {
  const auto* parameter = dyn_cast<clang::ParmVarDecl>(&variable);
  setType(variable.getType(), node);
  node.facts.construct = parameter == nullptr ? Construct::variable : Construct::parameter;
  if (variable.getStorageClass() != clang::SC_None)
    node.operation = clang::VarDecl::getStorageClassSpecifierString(variable.getStorageClass());
  node.facts.mark(Mark::isStatic, variable.hasGlobalStorage());
  node.facts.mark(Mark::isExternal, variable.hasExternalFormalLinkage() || hasAny<clang::SectionAttr>(variable));
  node.facts.mark(Mark::isWeak, variable.getMostRecentDecl()->isWeak());
  node.facts.mark(Mark::isDefinition, variable.isThisDeclarationADefinition() != clang::VarDecl::DeclarationOnly &&
                                          !hasAny<clang::AliasAttr>(variable));
  // What is tied to a register, or placed by the linker, changes in ways that the file does not show.
  // The linker defines `__start_NAME` for a section whose name is an identifier.
  const auto* section = variable.getAttr<clang::SectionAttr>();
  const bool hasSecondName = section != nullptr && !section->getName().contains('.') && !node.has(Mark::isConst);
  if (hasSecondName || (variable.getStorageClass() == clang::SC_Register && variable.hasGlobalStorage()) ||
      hasAny<clang::LoaderUninitializedAttr>(variable) || liesIn(variable, {".noinit"}) ||
      (node.has(Mark::isWeak) && hasAny<clang::AliasAttr>(variable)))
    node.facts.mark(Mark::isVolatile);
  node.facts.mark(Mark::runsAtStart, liesIn(variable, {".init_array", ".preinit_array", ".ctors"}));
  node.facts.mark(Mark::runsAtExit, liesIn(variable, {".fini_array", ".dtors"}));
  node.isMarked = variable.hasInit();
  if (variable.hasInit())
    node.children.push_back(statement(variable.getInit()));
  if (parameter != nullptr)
    node.otherType = parameter->getOriginalType().getAsString();
  const std::size_t firstLength = node.children.size();
  addLengths(parameter == nullptr ? variable.getType() : parameter->getOriginalType(), node);
  if (parameter == nullptr && variable.hasLocalStorage() && !variable.isInvalidDecl())
    describeStorage(variable, node, firstLength);
}

std::string TreeBuilder::idOf(const clang::NamedDecl& declaration) {
  const auto* variable = dyn_cast<clang::VarDecl>(&declaration);
  const bool isSymbol = variable == nullptr ? isa<clang::FunctionDecl>(declaration)
                                            : variable->hasLinkage() || (variable->hasGlobalStorage() &&
                                                                         hasAny<clang::AsmLabelAttr>(declaration));
  if (isSymbol)
    return targetOf(declaration);
  // A summary names static variables by their ids, which should outlast an edit to another function.
  const bool isStatic = variable != nullptr && variable->hasGlobalStorage();
  auto& numbers = isStatic ? numbersOfStatics_ : numbers_;
  return (isStatic ? "#s" : "#") +
         std::to_string(numbers.try_emplace(declaration.getCanonicalDecl(), numbers.size()).first->second);
}

void TreeBuilder::addLengths(clang::QualType type, Syntax& node, bool areOptional) {
  const auto add = [&](const clang::Expr* expression) {
    Syntax length{.kind = "ArrayLength", .line = node.line, .facts = {.construct = Construct::arrayLength}};
    length.facts.mark(Mark::isOptional, areOptional);
    length.children.push_back(statement(expression));
    node.children.push_back(std::move(length));
  };
  // The lengths behind a typedef were evaluated where it stands.
  while (!type.isNull() && type->isVariablyModifiedType() && !isa<clang::TypedefType, clang::AutoType>(type)) {
    // Declarators share the operand of `typeof`, so it is not evaluated for each.
    areOptional = areOptional || isa<clang::TypeOfExprType, clang::TypeOfType>(type);
    if (const auto* of = dyn_cast<clang::TypeOfExprType>(type)) {
      add(of->getUnderlyingExpr());
      return;
    }
    if (const auto* array = dyn_cast<clang::VariableArrayType>(type); array != nullptr && array->getSizeExpr())
      add(array->getSizeExpr());
    if (const auto* array = dyn_cast<clang::ArrayType>(type))
      type = array->getElementType();
    else if (const auto* function = dyn_cast<clang::FunctionType>(type))
      type = function->getReturnType();
    else if (const auto* atomic = dyn_cast<clang::AtomicType>(type))
      type = atomic->getValueType();
    else if (const clang::QualType plainer = type.getSingleStepDesugaredType(context_); plainer != type)
      type = plainer;
    else
      type = type->getPointeeType();
  }
}

std::size_t TreeBuilder::lineOf(clang::SourceLocation location) const {
  const clang::SourceManager& sources = context_.getSourceManager();
  return location.isValid() && sources.getFileID(sources.getExpansionLoc(location)) == file_
             ? sources.getExpansionLineNumber(location)
             : 0;
}

} // namespace phasebound::frontend::c
