#include "frontend/c/clang/tree.hpp"

#include <clang/AST/Expr.h>
#include <clang/AST/FormatString.h>
#include <llvm/ADT/StringExtras.h>

namespace phasebound::frontend::c {
namespace {

using clang::Stmt;
using llvm::dyn_cast;
using llvm::isa;

constexpr std::size_t deepestNode = 2000;

/// For the classes that tell it on their own.
Construct constructOf(const Stmt& statement) {
  using enum Construct;
  static const std::map<Stmt::StmtClass, Construct> constructs{{Stmt::NullStmtClass, none},
                                                               {Stmt::CompoundStmtClass, block},
                                                               {Stmt::AttributedStmtClass, block},
                                                               {Stmt::DeclStmtClass, block},
                                                               {Stmt::IfStmtClass, ifElse},
                                                               {Stmt::WhileStmtClass, whileLoop},
                                                               {Stmt::DoStmtClass, doLoop},
                                                               {Stmt::ForStmtClass, forLoop},
                                                               {Stmt::SwitchStmtClass, switchOn},
                                                               {Stmt::CaseStmtClass, caseLabel},
                                                               {Stmt::DefaultStmtClass, defaultLabel},
                                                               {Stmt::BreakStmtClass, breakOut},
                                                               {Stmt::ContinueStmtClass, continueOn},
                                                               {Stmt::ReturnStmtClass, returnFrom},
                                                               {Stmt::LabelStmtClass, label},
                                                               {Stmt::GotoStmtClass, goTo},
                                                               {Stmt::IndirectGotoStmtClass, goToComputed},
                                                               {Stmt::GCCAsmStmtClass, assembly},
                                                               {Stmt::IntegerLiteralClass, none},
                                                               {Stmt::CharacterLiteralClass, none},
                                                               {Stmt::FloatingLiteralClass, none},
                                                               {Stmt::ImaginaryLiteralClass, none},
                                                               {Stmt::StringLiteralClass, none},
                                                               {Stmt::PredefinedExprClass, none},
                                                               {Stmt::SourceLocExprClass, none},
                                                               {Stmt::TypeTraitExprClass, none},
                                                               {Stmt::ImplicitValueInitExprClass, none},
                                                               {Stmt::NoInitExprClass, none},
                                                               {Stmt::CXXBoolLiteralExprClass, none},
                                                               {Stmt::CXXNullPtrLiteralExprClass, none},
                                                               {Stmt::DeclRefExprClass, none},
                                                               {Stmt::ParenExprClass, transparent},
                                                               {Stmt::ConstantExprClass, transparent},
                                                               {Stmt::ExprWithCleanupsClass, transparent},
                                                               {Stmt::GenericSelectionExprClass, transparent},
                                                               {Stmt::ChooseExprClass, transparent},
                                                               {Stmt::AddrLabelExprClass, labelAddress},
                                                               {Stmt::ConditionalOperatorClass, choice},
                                                               {Stmt::BinaryConditionalOperatorClass, shortChoice},
                                                               {Stmt::CallExprClass, call},
                                                               {Stmt::StmtExprClass, blockValue},
                                                               {Stmt::MemberExprClass, member},
                                                               {Stmt::ArraySubscriptExprClass, subscript},
                                                               {Stmt::UnaryOperatorClass, computed},
                                                               {Stmt::BinaryOperatorClass, computed},
                                                               {Stmt::CompoundAssignOperatorClass, update},
                                                               {Stmt::ImplicitCastExprClass, computed},
                                                               {Stmt::CStyleCastExprClass, computed},
                                                               {Stmt::CompoundLiteralExprClass, computed},
                                                               {Stmt::ExtVectorElementExprClass, computed},
                                                               {Stmt::ShuffleVectorExprClass, computed},
                                                               {Stmt::ConvertVectorExprClass, computed},
                                                               {Stmt::VAArgExprClass, computed},
                                                               {Stmt::OffsetOfExprClass, partlyComputed},
                                                               {Stmt::InitListExprClass, partlyComputed},
                                                               {Stmt::DesignatedInitUpdateExprClass, partlyComputed},
                                                               {Stmt::UnaryExprOrTypeTraitExprClass, partlyComputed},
                                                               {Stmt::AtomicExprClass, atomic}};
  const auto found = constructs.find(statement.getStmtClass());
  return found == constructs.end() ? unsupported : found->second;
}

/// Clang's own list also has the operands that are not chosen, and copies of shared ones.
std::vector<const Stmt*> partsOf(const Stmt& statement) {
  if (const auto* selection = dyn_cast<clang::GenericSelectionExpr>(&statement))
    return {selection->getResultExpr()};
  if (const auto* selection = dyn_cast<clang::ChooseExpr>(&statement))
    return {selection->getChosenSubExpr()};
  if (const auto* choice = dyn_cast<clang::BinaryConditionalOperator>(&statement))
    return {choice->getCommon(), choice->getFalseExpr()};
  if (const auto* size = dyn_cast<clang::UnaryExprOrTypeTraitExpr>(&statement); size && size->isArgumentType())
    return {};
  if (isa<clang::DeclStmt, clang::PredefinedExpr>(statement))
    return {};
  return {statement.child_begin(), statement.child_end()};
}

/// Whether no variable and no call has a part in the value. Clang would also fold `__builtin_constant_p(n)`, whose
/// value depends on the optimiser.
bool isClosed(const Syntax& node, bool trustsFloats) {
  using enum Construct;
  if (!node.facts.constant.empty())
    return true;
  if (!trustsFloats && node.is("BinaryOperator") && (node.type == "float" || node.type == "double"))
    return false;
  if (node.is(variableName))
    return node.has(Mark::isStatic) && node.has(Mark::isConst) && !node.has(Mark::isVolatile);
  // What a constant pointer leads to may change.
  const bool mayBe = !node.is(dereference) && !(node.is(member) && node.isMarked) && !node.is(subscript) &&
                     !node.is(call) && !node.is(blockValue) && !node.is(functionName) && !node.is(unsupported);
  return mayBe &&
         std::ranges::all_of(node.children, [&](const Syntax& child) { return isClosed(child, trustsFloats); });
}

bool isPlainFormat(llvm::StringRef text, const clang::ASTContext& context) {
  namespace format = clang::analyze_format_string;
  // The parser stops, and says so, at the first directive for which its handler returns false.
  struct Handler : format::FormatStringHandler {
    bool HandlePrintfSpecifier(const clang::analyze_printf::PrintfSpecifier& directive, const char*, unsigned,
                               const clang::TargetInfo&) override {
      const auto kind = directive.getConversionSpecifier().getKind();
      return kind != format::ConversionSpecifier::nArg && kind != format::ConversionSpecifier::pArg;
    }
    bool HandleInvalidPrintfConversionSpecifier(const clang::analyze_printf::PrintfSpecifier&, const char*,
                                                unsigned) override {
      return false;
    }
  } handler;
  return !format::ParsePrintfString(handler, text.begin(), text.end(), context.getLangOpts(), context.getTargetInfo(),
                                    false);
}

} // namespace

Syntax TreeBuilder::statement(const Stmt* statement) {
  if (statement == nullptr)
    return {};
  Syntax node{.kind = statement->getStmtClassName(), .line = lineOf(statement->getBeginLoc())};
  node.facts.construct = depth_ < deepestNode ? constructOf(*statement) : Construct::unsupported;
  const auto* expression = dyn_cast<clang::Expr>(statement);
  if (expression != nullptr) {
    setType(expression->getType(), node);
    node.facts.mark(Mark::isExpression);
  }
  if (node.is(Construct::unsupported)) {
    node.name =
        depth_ < deepestNode ? "Clang's " + node.kind : "nesting past " + std::to_string(deepestNode) + " levels";
    return node;
  }
  ++depth_;
  for (const Stmt* part : partsOf(*statement))
    node.children.push_back(this->statement(part));
  if (expression == nullptr) {
    describeStatement(*statement, node);
  } else {
    describeExpression(*expression, node);
    if ((node.is(Construct::arithmetic) || node.is(Construct::comparison)) &&
        llvm::any_of(partsOf(*statement),
                     [&](const Stmt* part) { return isComputedOtherwise(*llvm::cast<clang::Expr>(part)); }))
      node.facts.construct = Construct::computed;
    else
      fold(*expression, node);
    if (expression->isPRValue())
      listMembers(expression->getType(), node);
  }
  --depth_;
  return node;
}

void TreeBuilder::describeStatement(const Stmt& statement, Syntax& node) {
  if (const auto* declarations = dyn_cast<clang::DeclStmt>(&statement)) {
    for (const clang::Decl* each : declarations->decls())
      node.children.push_back(declaration(*each));
  } else if (const auto* label = dyn_cast<clang::LabelStmt>(&statement)) {
    node.id = idOf(*label->getDecl());
    node.name = label->getName();
  } else if (const auto* jump = dyn_cast<clang::GotoStmt>(&statement)) {
    node.id = idOf(*jump->getLabel());
  } else if (const auto* assembly = dyn_cast<clang::GCCAsmStmt>(&statement)) {
    node.value = assembly->getAsmString()->getString().str();
    for (const clang::AddrLabelExpr* target : assembly->labels())
      node.children.push_back(this->statement(target));
  }
}

void TreeBuilder::describeExpression(const clang::Expr& expression, Syntax& node) {
  if (const auto* reference = dyn_cast<clang::DeclRefExpr>(&expression)) {
    describeReference(*reference, node);
  } else if (const auto* unary = dyn_cast<clang::UnaryOperator>(&expression)) {
    describeUnary(*unary, node);
  } else if (const auto* binary = dyn_cast<clang::BinaryOperator>(&expression)) {
    describeBinary(*binary, node);
  } else if (const auto* cast = dyn_cast<clang::CastExpr>(&expression)) {
    const clang::CastKind kind = cast->getCastKind();
    node.operation = cast->getCastKindName();
    if (kind == clang::CK_IntegralCast || kind == clang::CK_IntegralToBoolean)
      node.facts.construct = Construct::conversion;
    else if (kind == clang::CK_LValueToRValue || kind == clang::CK_NoOp || !node.facts.integer)
      node.facts.construct = Construct::transparent;
    if (const auto* written = dyn_cast<clang::ExplicitCastExpr>(cast))
      addLengths(written->getTypeAsWritten(), node);
    if (node.children.size() > 1)
      node.facts.construct = Construct::computed;
  } else if (const auto* call = dyn_cast<clang::CallExpr>(&expression)) {
    if (const clang::FunctionDecl* callee = call->getDirectCallee())
      describeFunction(*callee, node);
  } else if (const auto* member = dyn_cast<clang::MemberExpr>(&expression)) {
    node.isMarked = member->isArrow();
    describeField(*llvm::cast<clang::FieldDecl>(member->getMemberDecl()), node);
  } else if (const auto* text = dyn_cast<clang::StringLiteral>(&expression)) {
    node.isMarked = text->getCharByteWidth() == 1;
    node.value = text->getBytes().str();
    node.facts.mark(Mark::isPlainFormat, isPlainFormat(text->getBytes().split('\0').first, context_));
  } else if (const auto* number = dyn_cast<clang::FloatingLiteral>(&expression)) {
    llvm::SmallString<32> digits;
    llvm::APFloat(number->getValueAsApproximateDouble()).toString(digits);
    node.value = digits.str();
  } else if (const auto* size = dyn_cast<clang::UnaryExprOrTypeTraitExpr>(&expression)) {
    node.name = clang::getTraitSpelling(size->getKind());
    if (size->isArgumentType()) {
      node.otherType = size->getArgumentType().getCanonicalType().getAsString();
      addLengths(size->getArgumentType(), node, true);
    }
  } else if (const auto* list = dyn_cast<clang::InitListExpr>(&expression)) {
    describeList(*list, node);
  } else if (const auto* address = dyn_cast<clang::AddrLabelExpr>(&expression)) {
    node.id = idOf(*address->getLabel());
  } else if (isa<clang::CompoundLiteralExpr, clang::VAArgExpr>(expression)) {
    addLengths(expression.getType(), node, true);
  }
}

void TreeBuilder::describeReference(const clang::DeclRefExpr& reference, Syntax& node) {
  const clang::ValueDecl& declaration = *reference.getDecl();
  node.id = idOf(declaration);
  node.name = declaration.getNameAsString();
  node.operation = std::string(declaration.getDeclKindName()) + "Decl";
  if (const auto* function = dyn_cast<clang::FunctionDecl>(&declaration)) {
    node.facts.construct = Construct::functionName;
    describeFunction(*function, node);
  } else if (const auto* variable = dyn_cast<clang::VarDecl>(&declaration)) {
    node.facts.construct = Construct::variableName;
    node.facts.mark(Mark::isStatic, variable->hasGlobalStorage());
  }
}

void TreeBuilder::describeUnary(const clang::UnaryOperator& unary, Syntax& node) {
  using enum Construct;
  const clang::UnaryOperatorKind operation = unary.getOpcode();
  const clang::QualType type = unary.getSubExpr()->getType();
  node.operation = clang::UnaryOperator::getOpcodeStr(operation).str();
  node.isMarked = unary.isPostfix();
  node.facts.mark(Mark::wraps, context_.getLangOpts().isSignedOverflowDefined());
  if (unary.isIncrementDecrementOp()) {
    node.facts.construct = increment;
    node.facts.inner = integerOf(context_.isPromotableIntegerType(type) ? context_.getPromotedIntegerType(type) : type);
  } else if (operation == clang::UO_AddrOf || operation == clang::UO_Deref) {
    node.facts.construct = operation == clang::UO_AddrOf ? addressOf : dereference;
  } else if (operation == clang::UO_Extension || operation == clang::UO_Plus ||
             (operation == clang::UO_Real && !type->isAnyComplexType())) {
    node.facts.construct = transparent;
  } else if (node.facts.integer && operation != clang::UO_Real && operation != clang::UO_Imag) {
    node.facts.construct = operation == clang::UO_LNot ? negation : arithmetic;
  }
}

void TreeBuilder::describeBinary(const clang::BinaryOperator& binary, Syntax& node) {
  using enum Construct;
  node.operation = binary.getOpcodeStr().str();
  node.facts.mark(Mark::wraps, context_.getLangOpts().isSignedOverflowDefined());
  if (const auto* compound = dyn_cast<clang::CompoundAssignOperator>(&binary)) {
    node.otherType = compound->getComputationResultType().getCanonicalType().getAsString();
    node.facts.inner = integerOf(compound->getComputationResultType());
  } else if (binary.isAssignmentOp() || binary.isCommaOp()) {
    node.facts.construct = binary.isCommaOp() ? comma : assignment;
  } else if (node.facts.integer && (binary.isComparisonOp() || binary.isLogicalOp())) {
    node.facts.construct = binary.isLogicalOp() ? logical : comparison;
  } else if (node.facts.integer && node.children[0].facts.integer && node.children[1].facts.integer) {
    node.facts.construct = arithmetic;
  }
}

bool TreeBuilder::isComputedOtherwise(const clang::Expr& operand) const {
  // GCC computes with a bit-field that is wider than `int` in a type of just its width.
  const clang::FieldDecl* field = quirks_.isGcc ? operand.IgnoreParenImpCasts()->getSourceBitField() : nullptr;
  const unsigned bits = field == nullptr ? 0 : field->getBitWidthValue(context_);
  return bits > context_.getIntWidth(context_.IntTy) && bits < context_.getIntWidth(field->getType());
}

void TreeBuilder::fold(const clang::Expr& expression, Syntax& node) const {
  const auto* size = dyn_cast<clang::UnaryExprOrTypeTraitExpr>(&expression);
  const bool isSize = size != nullptr && !size->getTypeOfArgument()->isVariableArrayType();
  clang::Expr::EvalResult result;
  if (!node.facts.integer || !expression.isPRValue() || !(isSize || isClosed(node, !quirks_.hasExcessPrecision)) ||
      !expression.EvaluateAsInt(result, context_))
    return;
  node.facts.constant = llvm::toString(result.Val.getInt(), 10);
  if (isa<clang::IntegerLiteral, clang::CharacterLiteral, clang::ConstantExpr>(expression))
    node.value = node.facts.constant;
}

} // namespace phasebound::frontend::c
