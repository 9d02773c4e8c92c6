#include "frontend/text/infix_parser.hpp"

#include "core/support/budget.hpp"
#include "frontend/symbol.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace phasebound::frontend {
namespace {

using Kind = Term::Kind;

/// Longer symbols stand before their prefixes.
constexpr std::array symbols{
    ":|:", "=:=", "=\\=", "->", "<=", "=<", ">=", "=>", "==", "!=", "<>", "\\=", "&&", "||", "/\\", "\\/", "**"};
constexpr std::string_view singleSymbols = "()[]{},:.+-*/^<>=!";

struct Operator {
  std::string_view symbol;
  std::string_view name;
};
constexpr std::array<Operator, 13> relations{{{"<=", "<="},
                                              {"=<", "<="},
                                              {">=", ">="},
                                              {"=>", ">="},
                                              {"<", "<"},
                                              {">", ">"},
                                              {"=", "="},
                                              {"==", "="},
                                              {"=:=", "="},
                                              {"!=", "distinct"},
                                              {"<>", "distinct"},
                                              {"\\=", "distinct"},
                                              {"=\\=", "distinct"}}};

/// A level of precedence: operands joined by either symbol. The second one may apply `inverse` to its operand.
struct Level {
  std::string_view name;
  std::string_view symbol;
  std::string_view otherSymbol;
  std::string_view inverse;
};
constexpr std::array<Level, 4> levels{{{"or", "||", "\\/"},
                                       {"and", "&&", "/\\"},
                                       {.name = "+", .symbol = "+", .otherSymbol = "-", .inverse = "-"},
                                       {.name = "*", .symbol = "*", .otherSymbol = "/", .inverse = "/"}}};
constexpr std::size_t sumLevel = 2;

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

bool isLetter(char c) {
  return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$';
}

Term applied(std::string_view name, std::size_t offset, Term operand) {
  Term result{Kind::application, name, offset};
  result.children.push_back(std::move(operand));
  return result;
}

} // namespace

class InfixParser::Nesting {
public:
  explicit Nesting(InfixParser& parser) : depth_(parser.depth_) {
    // One level of parentheses takes several stack frames here.
    if (constexpr std::size_t deepest = deepestNesting / 4; ++depth_ > deepest)
      parser.source_.fail(parser.token_.offset, "terms nest more than " + std::to_string(deepest / 2) + " deep");
  }
  ~Nesting() { --depth_; }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;

private:
  std::size_t& depth_;
};

InfixParser::InfixParser(const Source& source, Dialect dialect)
    : source_(source), text_(source.text()), dialect_(dialect) {
  advance();
}

void InfixParser::skipBlanks() {
  while (at_ < text_.size()) {
    const std::string_view rest = text_.substr(at_);
    if (std::isspace(static_cast<unsigned char>(rest[0])) != 0) {
      ++at_;
    } else if (dialect_ == Dialect::prolog ? rest[0] == '%' : rest[0] == '#' || rest.starts_with("//")) {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == std::string_view::npos)
        source_.fail(at_, "this comment is not closed");
      at_ += end + 2;
    } else {
      return;
    }
  }
}

std::size_t InfixParser::endOfName() const {
  if (const std::size_t length = dialect_ == Dialect::places ? symbolLength(text_.substr(at_)) : 0; length > 0)
    return at_ + length;
  const std::string_view punctuation = dialect_ == Dialect::prolog                                 ? ""
                                       : dialect_ == Dialect::plain || dialect_ == Dialect::places ? "'.!"
                                                                                                   : "'.!^";
  const bool isLength = dialect_ == Dialect::places && text_.substr(at_).starts_with("length(");
  std::size_t end = at_ + (isLength ? std::string_view("length(").size() : 0);
  while (end < text_.size()) {
    const std::string_view rest = text_.substr(end);
    const std::size_t close =
        rest[0] == '[' ? rest.find_first_not_of(rest.starts_with("[*]") ? "*" : "0123456789", 1) : 0;
    if (isLetter(rest[0]) || isDigit(rest[0]) || punctuation.find(rest[0]) != std::string_view::npos)
      ++end;
    else if (dialect_ == Dialect::places && rest.size() > 2 && rest.starts_with("->") && isLetter(rest[2]))
      end += 2;
    else if (dialect_ == Dialect::places && close > 1 && close < rest.size() && rest[close] == ']')
      end += close + 1;
    else
      break;
  }
  if (isLength && text_.substr(end).starts_with(')'))
    return end + 1;
  if (text_.substr(end - 1, 2) == "!=")
    --end;
  return end;
}

void InfixParser::readQuoted() {
  const char quote = text_[at_];
  std::size_t end = at_ + 1;
  const auto isDoubled = [&] { return quote == '\'' && text_.substr(end, 2) == "''"; };
  while (end < text_.size() && (text_[end] != quote || isDoubled()))
    end += text_[end] == '\\' || isDoubled() ? 2U : 1U;
  if (end >= text_.size())
    source_.fail(at_, "this quote is not closed");
  token_ = {.text = text_.substr(at_ + 1, end - at_ - 1),
            .offset = at_,
            .kind = quote == '"' ? Kind::string : Kind::name,
            .isAtom = true,
            .isQuoted = true};
  at_ = end + 1;
}

void InfixParser::advance() {
  core::spend(2);
  skipBlanks();
  const std::string_view rest = text_.substr(at_);
  const char c = rest.empty() ? '\0' : rest[0];
  if (rest.empty()) {
    token_ = {"", text_.find_last_not_of(" \t\n") + 1};
  } else if (c == '"' || (c == '\'' && dialect_ == Dialect::prolog)) {
    readQuoted();
    return;
  } else if (isLetter(c)) {
    token_ = {.text = rest.substr(0, endOfName() - at_), .offset = at_, .kind = Kind::name, .isAtom = true};
  } else if (isDigit(c)) {
    std::size_t end = 0;
    while (end < rest.size() &&
           (isDigit(rest[end]) || (rest[end] == '.' && end + 1 < rest.size() && isDigit(rest[end + 1]))))
      ++end;
    token_ = {.text = rest.substr(0, end), .offset = at_, .kind = Kind::number, .isAtom = true};
  } else if (const auto* symbol =
                 std::ranges::find_if(symbols, [&](const char* s) { return s[0] == c && rest.starts_with(s); });
             symbol != symbols.end()) {
    token_ = {*symbol, at_};
  } else if (singleSymbols.find(c) != std::string_view::npos) {
    token_ = {rest.substr(0, 1), at_};
  } else {
    source_.fail(at_, c > ' ' && c <= '~' ? "the character '" + std::string(1, c) + "' has no meaning here"
                                          : "only ASCII characters may stand outside comments");
  }
  at_ += token_.text.size();
}

bool InfixParser::accept(std::string_view text) {
  const bool found = peek(text);
  if (found)
    advance();
  return found;
}

void InfixParser::expect(std::string_view text) {
  if (!accept(text))
    unexpected("'" + std::string(text) + "'");
}

void InfixParser::expectEnd() const {
  if (!atEnd())
    unexpected("the end of the input");
}

void InfixParser::unexpected(const std::string& wanted) const {
  constexpr std::size_t longestShown = 40;
  source_.fail(token_.offset,
               "expected " + wanted + ", but found " +
                   (atEnd() ? "the end of the input" : "'" + std::string(token_.text.substr(0, longestShown)) + "'"));
}

Term InfixParser::expression() {
  return chain(0);
}

Term InfixParser::sum() {
  return chain(sumLevel);
}

Term InfixParser::wholeExpression() {
  Term term = expression();
  expectEnd();
  return term;
}

Term InfixParser::chain(std::size_t level) {
  const auto operand = [&] {
    if (level + 1 == sumLevel)
      return comparison();
    return level + 1 == levels.size() ? unary() : chain(level + 1);
  };
  const auto& [name, symbol, otherSymbol, inverse] = levels.at(level);
  Term first = operand();
  if (!peek(symbol) && !peek(otherSymbol))
    return first;
  const std::size_t start = first.offset;
  Term result = applied(name, start, std::move(first));
  while (peek(symbol) || peek(otherSymbol)) {
    const bool inverts = peek(otherSymbol) && !inverse.empty();
    const std::size_t offset = token_.offset;
    advance();
    result.children.push_back(inverts ? applied(inverse, offset, operand()) : operand());
  }
  return result;
}

Term InfixParser::comparison() {
  Term left = chain(sumLevel);
  const auto* relation = std::ranges::find_if(relations, [&](const Operator& each) { return peek(each.symbol); });
  if (relation == relations.end())
    return left;
  Term result = applied(relation->name, token_.offset, std::move(left));
  advance();
  result.children.push_back(chain(sumLevel));
  return result;
}

Term InfixParser::unary() {
  const Nesting nesting(*this);
  const std::size_t offset = token_.offset;
  if (accept("-"))
    return applied("-", offset, unary());
  if (accept("!"))
    return applied("not", offset, unary());
  if (accept("+"))
    return unary();
  Term base = primary();
  if (!accept("^") && !accept("**"))
    return base;
  Term power = applied("^", offset, std::move(base));
  power.children.push_back(unary());
  return power;
}

Term InfixParser::name() {
  if (!token_.isAtom || token_.kind != Kind::name)
    unexpected("a name");
  Term term{Kind::name, token_.text, token_.offset};
  advance();
  return term;
}

Term InfixParser::primary() {
  const Nesting nesting(*this);
  const std::size_t offset = token_.offset;
  if (accept("(")) {
    Term inner = expression();
    expect(")");
    return inner;
  }
  if (accept("["))
    return {.kind = Kind::list, .text = "", .offset = offset, .children = sequence("]")};
  if (accept("{"))
    return record(offset);
  if (!token_.isAtom)
    unexpected("a number, a name or '('");
  Term term{token_.kind, token_.text, offset};
  advance();
  if (term.kind == Kind::name && accept("(")) {
    term.kind = Kind::application;
    term.children = sequence(")");
  }
  return term;
}

std::vector<Term> InfixParser::sequence(std::string_view closing) {
  std::vector<Term> terms;
  while (!accept(closing)) {
    terms.push_back(expression());
    if (!accept(",") && !peek(closing))
      unexpected("',' or '" + std::string(closing) + "'");
  }
  return terms;
}

Term InfixParser::record(std::size_t offset) {
  Term result{Kind::record, "", offset};
  while (!accept("}")) {
    if (!token_.isAtom)
      unexpected("a key or '}'");
    const Token key = token_;
    advance();
    expect(":");
    result.children.push_back(applied(key.text, key.offset, expression()));
    if (!accept(",") && !peek("}"))
      unexpected("',' or '}'");
  }
  return result;
}

} // namespace phasebound::frontend
