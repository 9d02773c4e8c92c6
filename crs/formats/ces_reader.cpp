#include "crs/formats/ces_reader.hpp"

#include "core/support/names.hpp"
#include "frontend/formats/builder.hpp"
#include "frontend/text/infix_parser.hpp"

#include <deque>

namespace phasebound::crs {
namespace {

using Kind = Term::Kind;

/// Replaces what is no polynomial in a cost by new variables, and collects what holds of those.
class CostNames {
public:
  void name(Term& cost) {
    for (Term& child : cost.children)
      name(child);
    offset_ = cost.offset;
    const std::vector<Term> operands = cost.children;
    if (cost.is("nat") && operands.size() == 1) {
      cost = newVariable();
      // The operand may be a fraction. An integer variable iterations it either way, so the costlier way is among them.
      conditions.push_back(
          apply("or", {apply("and", {apply(">", {operands[0], number("0")}), isNear(cost, operands[0])}),
                       apply("and", {apply("<=", {operands[0], number("0")}), apply("=", {cost, number("0")})})}));
    } else if ((cost.is("max") || cost.is("min")) && operands.size() == 1 && !operands[0].children.empty() &&
               operands[0].kind == Kind::list) {
      const std::string_view beyond = cost.is("max") ? ">=" : "<=";
      cost = newVariable();
      conditions.push_back(apply("or", mapped(operands[0].children, [&](const Term& extreme) {
                                   auto parts = mapped(operands[0].children, [&](const Term& other) {
                                     return apply(beyond, {extreme, other});
                                   });
                                   parts.push_back(isNear(cost, extreme));
                                   return apply("and", std::move(parts));
                                 })));
    } else if (cost.is("inf") && operands.empty()) {
      cost = newVariable();
    } else if (cost.is("*")) {
      nameQuotient(cost);
    }
  }

  std::vector<Term> conditions;

private:
  /// A product with a divisor that is a nat. It is rounded up, and is arbitrary where the divisor is 0.
  void nameQuotient(Term& product) {
    const auto isDivisor = [&](const Term& factor) {
      return factor.is("/") && factor.children.size() == 1 && contains(names_, factor.children[0].text);
    };
    const auto found = std::ranges::find_if(product.children, isDivisor);
    if (found == product.children.end())
      return;
    const Term divisor = found->children[0];
    product.children.erase(found);
    nameQuotient(product);
    const Term dividend = std::exchange(product, newVariable());
    const Term isRounded = apply("and", {apply("<", {apply("*", {product, divisor}), apply("+", {dividend, divisor})}),
                                         apply(">=", {apply("*", {product, divisor}), dividend})});
    // The last part follows from the others, and is linear.
    const Term isSmall =
        apply("or", {apply("<", {product, apply("+", {dividend, number("1")})}), apply("<=", {product, number("0")})});
    conditions.push_back(apply("or", {apply("<=", {divisor, number("0")}),
                                      apply("and", {apply(">", {divisor, number("0")}), isRounded, isSmall})}));
  }

  [[nodiscard]] Term apply(std::string_view name, std::vector<Term> operands) const {
    return {.kind = Kind::application, .text = name, .offset = offset_, .children = std::move(operands)};
  }
  [[nodiscard]] Term number(std::string_view text) const { return {Kind::number, text, offset_}; }
  [[nodiscard]] Term isNear(const Term& a, const Term& b) const {
    return apply("and", {apply("<", {a, apply("+", {b, number("1")})}), apply("<", {b, apply("+", {a, number("1")})})});
  }
  Term newVariable() { return {Kind::name, names_.emplace_back("nat " + std::to_string(names_.size() + 1)), offset_}; }

  std::deque<std::string> names_;
  std::size_t offset_ = 0;
};

class Reader {
public:
  Reader(const Source& source, std::string centre)
      : source_(source), centre_(std::move(centre)), parser_(source, InfixParser::Dialect::prolog),
        builder_(source, {.allowsFractions = true}) {}

  Entries read() && {
    while (!parser_.atEnd()) {
      fact(parser_.name());
      parser_.expect(".");
    }
    if (!first_)
      source_.fail(0, "there is no equation");
    CostRelations relations = asRelations(std::move(builder_).finish(entries_.empty() ? *first_ : entries_[0].second));
    for (const auto& [relation, outputs] : outputs_)
      relations.relations[relation].outputs = outputs;
    if (entries_.empty())
      entries_.emplace_back(relations.relations[relations.entry].name, relations.entry);
    return {std::move(relations), std::move(entries_), std::move(centres_)};
  }

private:
  void fact(const Term& name) {
    parser_.expect("(");
    if (name.is("entry")) {
      entry();
      return;
    }
    std::vector<Term> parts = parser_.sequence(")");
    if (name.is("eq") && parts.size() == 5) {
      parts[0].children = items(parts[1]);
      parts[0].kind = Kind::application;
      parts.erase(parts.begin() + 1);
    }
    // It only tells CoFloCo to forget what it knows.
    if (name.is("reset_scc") && parts.size() == 3)
      return;
    if (name.is("eq") && parts.size() == 4)
      equation(std::move(parts));
    else if (name.is("input_output_vars") && parts.size() == 3)
      declareOutputs(parts[0], items(parts[2]));
    else
      source_.fail(name.offset,
                   "'" + name.name() + "/" + std::to_string(parts.size()) + "' is not supported" +
                       suggestion(name.name(), {"eq/4", "eq/5", "entry/1", "input_output_vars/3", "reset_scc/3"}));
  }

  [[nodiscard]] const std::vector<Term>& items(const Term& list) const {
    if (list.kind != Kind::list)
      source_.fail(list.offset, "expected a list in '[' and ']'");
    return list.children;
  }

  /// With 1 for each centre that `counts`, and 0 for the others.
  Term withCentres(Term cost, const std::function<bool(const std::string&)>& counts) {
    if (cost.is("c") && cost.children.size() == 1 && cost.children[0].children.empty()) {
      appendNew(centres_, cost.children[0].name());
      return {Kind::number, counts(cost.children[0].name()) ? "1" : "0", cost.offset};
    }
    for (Term& child : cost.children)
      child = withCentres(std::move(child), counts);
    return cost;
  }

  void equation(std::vector<Term> parts) {
    CostNames names;
    names.name(parts[1]);
    const Term own = withCentres(parts[1], [&](const std::string& name) { return centre_.empty() || name == centre_; });
    const Term none = withCentres(parts[1], [](const std::string&) { return false; });
    parts[1] = centre_.empty() ? own : Term{Kind::application, "-", own.offset, {own, none}};
    append(names.conditions, items(parts[3]));
    const Term guard{.kind = Kind::list, .text = "", .offset = parts[3].offset, .children = names.conditions};
    first_ = first_.value_or(builder_.location(parts[0]));
    builder_.addRule({.head = parts[0],
                      .calls = mapped(items(parts[2]), [](const Term& call) { return &call; }),
                      .guard = &guard,
                      .cost = &parts[1]});
  }

  void entry() {
    const Term call = parser_.primary();
    const Term precondition = parser_.accept(":") ? parser_.primary() : Term{Kind::list};
    parser_.expect(")");
    Term head = call;
    head.text = entryNames_.emplace_back(entries_.empty() ? "$entry" : "$entry" + std::to_string(entries_.size() + 1));
    const Term zero{Kind::number, "0"};
    entries_.emplace_back(unique_.take(call.name()), builder_.location(head));
    builder_.addRule({.head = head, .calls = {&call}, .guard = &precondition, .cost = &zero});
  }

  void declareOutputs(const Term& head, const std::vector<Term>& outputs) {
    std::vector<Var>& positions = outputs_[builder_.location(head)];
    for (const Term& output : outputs) {
      const auto position = positionOf(mapped(head.children, &Term::text), output.text);
      if (!position || output.kind != Kind::name)
        source_.fail(output.offset, "this output is no parameter of '" + head.name() + "'");
      positions.push_back(*position);
    }
    sortUnique(positions);
  }

  const Source& source_;
  std::string centre_;
  Names centres_;
  InfixParser parser_;
  SystemBuilder builder_;
  std::optional<RelationId> first_;
  std::vector<std::pair<std::string, RelationId>> entries_;
  std::deque<std::string> entryNames_;
  UniqueNames unique_;
  std::map<RelationId, std::vector<Var>> outputs_;
};

} // namespace

CostRelations readCes(const Source& source) {
  return readEntries(source).relations;
}

Entries readEntries(const Source& source) {
  return readEntries(source, "");
}

Entries readEntries(const Source& source, const std::string& centre) {
  return Reader(source, centre).read();
}

} // namespace phasebound::crs
