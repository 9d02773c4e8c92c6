#include "frontend/formats/smt2.hpp"

#include "frontend/formats/builder.hpp"
#include "frontend/transform/entry.hpp"

#include <set>

namespace phasebound::frontend {
namespace {

constexpr Scope::Rules declaredOnly{.declaresOnUse = false, .hasTheory = true};

/// The parameters of a definition: the program counters, and the integers.
struct Signature {
  Names counters;
  Names variables;
  /// Those of the variables that have the sort `Bool`.
  Names booleans;
};

class Smt2Reader {
public:
  explicit Smt2Reader(const Source& source) : source_(source), builder_(source, declaredOnly) {}

  TransitionSystem read() && {
    const std::vector<Term> commands = parseSExpressions(source_);
    for (const Term& each : commands)
      command(each);
    if (init_ == nullptr || next_ == nullptr)
      source_.fail(0,
                   std::string("the definition of ") + (init_ == nullptr ? "init_main" : "next_main") + " is missing");
    const Signature start = signature(*init_);
    const Signature step = signature(*next_);
    if (start.counters.size() != 1 || step.counters.size() != 2 || step.variables.size() != 2 * start.variables.size())
      source_.fail(next_->offset, "next_main must take the parameters of init_main twice");
    // In x^0 and x^post, the variable is x.
    for (std::size_t i = 0; i < start.variables.size(); ++i) {
      const std::string& name = step.variables[i];
      parameters_.push_back(name.ends_with("^0") ? name.substr(0, name.size() - 2) : name);
    }
    Scope scope = scopeOf(step);
    transitions(next_->children[3], step.counters, scope);
    return std::move(*this).finish(start);
  }

private:
  void command(const Term& term) {
    const std::vector<Term>& parts = term.children;
    if (term.is("declare-const") && parts.size() == 2 && parts[1].is("Loc")) {
      declared_.insert(parts[0].name());
    } else if (term.is("define-fun") && parts.size() == 4) {
      if (parts[0].is("init_main") || parts[0].is("next_main")) {
        if (std::exchange(parts[0].is("init_main") ? init_ : next_, &term) != nullptr)
          source_.fail(term.offset, "'" + parts[0].name() + "' is defined twice");
      } else if (!parts[0].is("cfg_init") && !parts[0].is("cfg_trans2") && !parts[0].is("cfg_trans3")) {
        source_.fail(parts[0].offset,
                     "the definition '" + parts[0].name() + "' is not supported: a file has one procedure, main");
      }
    } else if (!isPreamble(term)) {
      source_.fail(term.offset, "this use of '" + term.name() + "' is not supported in a transition system");
    }
  }

  [[nodiscard]] bool isPreamble(const Term& term) const {
    if (term.is("assert") && term.children.size() == 1 && term.children[0].is("distinct"))
      return all(term.children[0].children, [&](const Term& name) { return declared_.contains(name.name()); });
    return term.is("declare-sort") || term.is("set-info") || term.is("set-logic") || term.is("check-sat") ||
           term.is("exit");
  }

  [[nodiscard]] Signature signature(const Term& definition) const {
    Signature result;
    for (const Term& parameter : definition.children[1].children) {
      if (parameter.children.size() != 1)
        source_.fail(parameter.offset, "expected a parameter, such as (x Int)");
      const Term& sort = parameter.children[0];
      if (sort.is("Bool"))
        result.booleans.push_back(parameter.name());
      else if (!sort.is("Loc") && !sort.is("Int"))
        source_.fail(sort.offset, "the sort '" + sort.name() + "' is not supported");
      (sort.is("Loc") ? result.counters : result.variables).push_back(parameter.name());
    }
    return result;
  }

  [[nodiscard]] Scope scopeOf(const Signature& signature) const {
    Scope scope(source_, declaredOnly, signature.variables);
    for (const std::string& name : signature.booleans)
      scope.markBoolean(name);
    return scope;
  }

  LocationId location(const Term& name) {
    if (!declared_.contains(name.name()))
      source_.fail(name.offset, "'" + name.name() + "' is not declared as a location" +
                                    suggestion(name.name(), {declared_.begin(), declared_.end()}));
    const LocationId id = builder_.location(name.name(), parameters_.size());
    builder_.nameParameters(id, parameters_);
    return id;
  }

  void transitions(const Term& term, const Names& counters, Scope& scope) {
    const std::vector<Term>& parts = term.children;
    if (term.is("or") || term.is("false")) {
      for (const Term& part : parts)
        transitions(part, counters, scope);
      return;
    }
    if (term.is("cfg_trans3"))
      source_.fail(term.offset, "calls and returns (cfg_trans3) are not supported");
    if (!term.is("cfg_trans2") || parts.size() != 5 || !parts[0].is(counters[0]) || !parts[2].is(counters[1]))
      source_.fail(term.offset,
                   "expected (cfg_trans2 " + counters[0] + " source " + counters[1] + " target condition)");
    const std::size_t arity = parameters_.size();
    Edge edge{location(parts[1]), arity};
    edge.calls = {{location(parts[3]), mapped(indices(arity), [&](Var i) { return Polynomial::variable(arity + i); })}};
    Formula guard = scope.formula(parts[4]);
    builder_.addEdges(scope.edges(std::move(edge), std::move(guard), {}, term));
    scope.truncate(2 * arity);
  }

  TransitionSystem finish(const Signature& start) && {
    const Term& body = init_->children[3];
    if (!body.is("cfg_init") || body.children.size() != 3)
      source_.fail(body.offset, "expected (cfg_init pc location condition)");
    const LocationId entry = location(body.children[1]);
    TransitionSystem system = std::move(builder_).finish(entry);
    if (body.children[2].is("true"))
      return system;
    Scope scope = scopeOf(start);
    Formula precondition = scope.formula(body.children[2]);
    system = assuming(std::move(system), {});
    append(system.edges, scope.edges(system.jump(system.entry, entry), std::move(precondition), {}, body));
    return system;
  }

  const Source& source_;
  SystemBuilder builder_;
  std::set<std::string> declared_;
  Names parameters_;
  const Term* init_ = nullptr;
  const Term* next_ = nullptr;
};

constexpr const char* definitions = R"(
(define-fun cfg_init ((pc Loc) (src Loc) (rel Bool)) Bool
  (and (= pc src) rel))
(define-fun cfg_trans2 ((pc Loc) (src Loc) (pc1 Loc) (dst Loc) (rel Bool)) Bool
  (and (= pc src) (= pc1 dst) rel))
(define-fun cfg_trans3 ((pc Loc) (exit Loc) (pc1 Loc) (call Loc) (pc2 Loc) (return Loc) (rel Bool)) Bool
  (and (= pc exit) (= pc1 call) (= pc2 return) rel))

)";

Names suffixed(const Names& names, const std::string& suffix) {
  return mapped(names, [&](const std::string& name) { return name + suffix; });
}

std::string declarations(const Names& names) {
  return joined(mapped(names, [](const std::string& name) { return "(" + name + " Int)"; }), " ");
}

std::string transitionFormula(const TransitionSystem& system, const Edge& edge) {
  Names names = suffixed(system.inputs(), "^0");
  append(names, edge.auxiliaries);
  append(names, suffixed(system.inputs(), "^post"));
  std::vector<Constraint> constraints = edge.guard.constraints();
  for (Var i = 0; i < edge.arity; ++i)
    constraints.push_back({Polynomial::variable(edge.variableCount() + i) - edge.calls[0].arguments[i], true});
  std::string relation = sExpression(constraints, names);
  if (!edge.auxiliaries.empty())
    relation = sExpression("exists", {"(" + declarations(edge.auxiliaries) + ")", relation});
  return sExpression("cfg_trans2", {"pc^0", system.locations[edge.source].name, "pc^post",
                                    system.locations[edge.calls[0].target].name, relation});
}

} // namespace

TransitionSystem readSmt2(const Source& source) {
  return Smt2Reader(source).read();
}

Written writeSmt2(const TransitionSystem& original) {
  Written written{"(declare-sort Loc 0)\n"};
  const TransitionSystem system =
      respelled(withSharedParameters(withoutStatedCosts(withSingleCalls(original, "smt2"), "smt2", written)),
                sExpressionSpelling({"pc", "Loc", "cfg_init", "cfg_trans2", "cfg_trans3", "init_main", "next_main"}));
  std::string& text = written.text;
  for (const Location& location : system.locations)
    text += "(declare-const " + location.name + " Loc)\n";
  if (system.locations.size() > 1)
    text += "(assert " + sExpression("distinct", mapped(system.locations, &Location::name)) + ")\n";
  const std::string before = "(pc^0 Loc) " + declarations(suffixed(system.inputs(), "^0"));
  const std::string after = "(pc^post Loc) " + declarations(suffixed(system.inputs(), "^post"));
  text += definitions;
  text += "(define-fun init_main (" + before + ") Bool\n  (cfg_init pc^0 " + system.locations[system.entry].name +
          " true))\n\n";
  text += "(define-fun next_main (" + before + "\n                       " + after + ") Bool\n  (or";
  for (const Edge& edge : system.edges)
    text += "\n    " + transitionFormula(system, edge);
  text += system.edges.empty() ? " false))\n" : "))\n";
  return written;
}

} // namespace phasebound::frontend
