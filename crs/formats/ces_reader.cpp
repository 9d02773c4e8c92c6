#include "phasebound/crs/formats/ces_reader.hpp"

#include "phasebound/frontend/formats/builder.hpp"
#include "phasebound/frontend/text/infix_parser.hpp"

namespace phasebound::crs {
namespace {

using Kind = Term::Kind;

constexpr std::size_t mostNats = 8;

/// Replaces each `nat(e)` of `cost` by a new variable, and adds to `conditions` that it is max(e, 0).
void nameNats(Term& cost, std::vector<Term>& conditions) {
  static constexpr std::array<std::string_view, mostNats> names{"nat 1", "nat 2", "nat 3", "nat 4",
                                                                "nat 5", "nat 6", "nat 7", "nat 8"};
  for (Term& child : cost.children)
    nameNats(child, conditions);
  if (!cost.is("nat") || cost.children.size() != 1 || conditions.size() == mostNats)
    return;
  const auto apply = [&](std::string_view name, std::vector<Term> operands) {
    return Term{Kind::application, name, cost.offset, std::move(operands)};
  };
  const Term zero{Kind::number, "0", cost.offset};
  const Term value{Kind::name, names.at(conditions.size()), cost.offset};
  const Term operand = cost.children[0];
  // The operand may be a fraction. An integer variable rounds it either way, so the costlier way is among them.
  const auto isNear = [&](const Term& a, const Term& b) {
    return apply("<", {a, apply("+", {b, {Kind::number, "1", cost.offset}})});
  };
  const Term isRounded = apply("and", {isNear(value, operand), isNear(operand, value)});
  conditions.push_back(apply("or", {apply("and", {apply(">", {operand, zero}), isRounded}),
                                    apply("and", {apply("<=", {operand, zero}), apply("=", {value, zero})})}));
  cost = value;
}

class Reader {
public:
  explicit Reader(const Source& source)
      : source_(source), parser_(source, InfixParser::Dialect::prolog), builder_(source, {.allowsFractions = true}) {}

  CostRelations read() && {
    while (!parser_.atEnd()) {
      fact(parser_.name());
      parser_.expect(".");
    }
    if (!first_)
      source_.fail(0, "there is no equation");
    CostRelations relations = asRelations(std::move(builder_).finish(entry_.value_or(*first_)));
    for (const auto& [relation, outputs] : outputs_)
      relations.relations[relation].outputs = outputs;
    return relations;
  }

private:
  void fact(const Term& name) {
    parser_.expect("(");
    if (name.is("entry")) {
      entry(name);
      return;
    }
    std::vector<Term> parts = parser_.sequence(")");
    if (name.is("eq") && parts.size() == 4)
      equation(std::move(parts));
    else if (name.is("input_output_vars") && parts.size() == 3)
      declareOutputs(parts[0], items(parts[2]));
    else
      source_.fail(name.offset, "'" + name.name() + "/" + std::to_string(parts.size()) + "' is not supported" +
                                    suggestion(name.name(), {"eq/4", "entry/1", "input_output_vars/3"}));
  }

  [[nodiscard]] const std::vector<Term>& items(const Term& list) const {
    if (list.kind != Kind::list)
      source_.fail(list.offset, "expected a list in '[' and ']'");
    return list.children;
  }

  void equation(std::vector<Term> parts) {
    std::vector<Term> conditions;
    nameNats(parts[1], conditions);
    append(conditions, items(parts[3]));
    const Term guard{Kind::list, "", parts[3].offset, std::move(conditions)};
    first_ = first_.value_or(builder_.location(parts[0]));
    builder_.addRule({parts[0], mapped(items(parts[2]), [](const Term& call) { return &call; }), &guard, &parts[1]});
  }

  void entry(const Term& name) {
    if (entry_)
      source_.fail(name.offset, "several entries are not supported");
    const Term call = parser_.primary();
    const Term precondition = parser_.accept(":") ? parser_.primary() : Term{Kind::list};
    parser_.expect(")");
    Term head = call;
    head.text = "$entry";
    const Term zero{Kind::number, "0"};
    entry_ = builder_.location(head);
    builder_.addRule({head, {&call}, &precondition, &zero});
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
  InfixParser parser_;
  SystemBuilder builder_;
  std::optional<RelationId> first_;
  std::optional<RelationId> entry_;
  std::map<RelationId, std::vector<Var>> outputs_;
};

} // namespace

CostRelations readCes(const Source& source) {
  return Reader(source).read();
}

} // namespace phasebound::crs
