#include "frontend/formats/ari.hpp"

#include "frontend/formats/builder.hpp"

namespace phasebound::frontend {
namespace {

class AriReader {
public:
  explicit AriReader(const Source& source)
      : source_(source), builder_(source, {.hasWildcard = false, .hasTheory = true}) {}

  TransitionSystem read() && {
    const std::vector<Term> commands = parseSExpressions(source_);
    for (const Term& each : commands)
      if (each.is("fun"))
        declare(each);
    for (const Term& each : commands)
      command(each);
    if (!entry_)
      source_.fail(0, "the entry is not named: add (entrypoint name)");
    return std::move(builder_).finish(*entry_);
  }

private:
  void command(const Term& term) {
    if (term.kind != Term::Kind::application || term.children.empty())
      source_.fail(term.offset, "expected a command, such as (rule ...)");
    const Term& first = term.children[0];
    if (term.is("rule")) {
      rule(term);
    } else if (term.is("entrypoint")) {
      if (entry_)
        source_.fail(term.offset, "the entry is named twice");
      entry_ = builder_.location(first.name(), arityOf(first));
    } else if (term.is("format") || term.is("theory")) {
      if (!first.is(term.is("format") ? "LCTRS" : "Ints"))
        source_.fail(first.offset, "the " + term.name() + " '" + first.name() + "' is not supported");
    } else if (!term.is("fun") && !term.is("meta-info")) {
      source_.fail(term.offset, "the command '" + term.name() + "' is not supported");
    }
  }

  void declare(const Term& term) {
    if (term.children.size() != 2 || term.children[0].kind != Term::Kind::name)
      source_.fail(term.offset, "expected (fun name (-> Int ... Int))");
    const Term& sort = term.children[1];
    const bool isFunction = sort.is("->") && !sort.children.empty();
    for (const Term& part : isFunction ? sort.children : std::vector{sort})
      if (!part.is("Int"))
        source_.fail(part.offset, "the sort '" + part.name() + "' is not supported");
    if (!arities_.try_emplace(term.children[0].name(), isFunction ? sort.children.size() - 1 : 0).second)
      source_.fail(term.offset, "'" + term.children[0].name() + "' is declared twice");
  }

  [[nodiscard]] std::size_t arityOf(const Term& location) const {
    const auto declared = arities_.find(location.name());
    if (declared == arities_.end())
      source_.fail(location.offset,
                   "'" + location.name() + "' is not declared with (fun ...)" +
                       suggestion(location.name(), mapped(arities_, [](const auto& entry) { return entry.first; })));
    return declared->second;
  }

  /// A rule's left side says which variables are parameters, so a declaration adds only their sorts.
  [[nodiscard]] Names booleansIn(const Term& declarations) const {
    const auto isDeclaration = [](const Term& term) { return term.isCall() && term.children.size() == 1; };
    const auto each = declarations.kind == Term::Kind::list ? declarations.children : std::vector{declarations};
    if (!all(each, isDeclaration))
      source_.fail(declarations.offset, "expected variables with their sorts, as in :var ((x Int) (y Int))");
    Names booleans;
    for (const Term& declaration : each) {
      if (const Term& sort = declaration.children[0]; sort.is("Bool"))
        booleans.push_back(declaration.name());
      else if (!sort.is("Int"))
        source_.fail(sort.offset, "the sort '" + sort.name() + "' is not supported");
    }
    return booleans;
  }

  void rule(const Term& term) {
    const std::vector<Term>& parts = term.children;
    if (parts.size() % 2 != 0)
      source_.fail(term.offset, "expected (rule left right :guard condition :cost expression)");
    for (const Term* side : {parts.data(), &parts[1]})
      if (const std::size_t arity = arityOf(*side); arity != side->children.size())
        source_.fail(side->offset, "'" + side->name() + "' is declared with " + std::to_string(arity) + " arguments");
    RuleTerms terms{parts[0], {&parts[1]}};
    for (std::size_t i = 2; i < parts.size(); i += 2) {
      if (parts[i].is(":var")) {
        append(terms.booleans, booleansIn(parts[i + 1]));
        continue;
      }
      if (!parts[i].is(":guard") && !parts[i].is(":cost"))
        source_.fail(parts[i].offset, "the attribute '" + parts[i].name() + "' is not supported");
      if (std::exchange(parts[i].is(":guard") ? terms.guard : terms.cost, &parts[i + 1]) != nullptr)
        source_.fail(parts[i].offset, "the rule has '" + parts[i].name() + "' twice");
    }
    builder_.addRule(terms);
  }

  const Source& source_;
  SystemBuilder builder_;
  std::map<std::string, std::size_t> arities_;
  std::optional<LocationId> entry_;
};

} // namespace

TransitionSystem readAri(const Source& source) {
  return AriReader(source).read();
}

Written writeAri(const TransitionSystem& original) {
  Written written{"(format LCTRS)\n(theory Ints)\n"};
  const TransitionSystem system =
      respelled(withIntegerCosts(withSingleCalls(original, "ari"), "ari", written),
                sExpressionSpelling({"fun", "rule", "format", "theory", "sort", "entrypoint"}));
  for (const Location& location : system.locations) {
    const std::size_t arity = location.parameters.size();
    written.text +=
        sExpression("fun", {location.name, arity == 0 ? "Int" : sExpression("->", Names(arity + 1, "Int"))}) + "\n";
  }
  written.text += sExpression("entrypoint", {system.locations[system.entry].name}) + "\n";
  for (const Edge& edge : system.edges) {
    const Names names = variablesOf(system, edge);
    const auto text = [&](const Polynomial& value) { return sExpression(value, names); };
    const Location& source = system.locations[edge.source];
    Names parts{sExpression(source.name, source.parameters),
                sExpression(system.locations[edge.calls[0].target].name, mapped(edge.calls[0].arguments, text))};
    if (!edge.guard.isTrue())
      parts.push_back(":guard " + sExpression(edge.guard.constraints(), names));
    if (edge.cost != 1)
      parts.push_back(":cost " + text(edge.cost));
    written.text += sExpression("rule", parts) + "\n";
  }
  return written;
}

} // namespace phasebound::frontend
