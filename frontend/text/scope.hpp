// Gives terms their meaning, as polynomials and formulas over numbered variables. It is the one place that knows the
// operators (theory.cpp has those that only SMT-LIB has), and it refuses every other by name.
#pragma once

#include "frontend/system.hpp"
#include "frontend/text/term.hpp"

#include <array>
#include <functional>
#include <map>
#include <set>
#include <unordered_map>

namespace phasebound::frontend {

/// A disjunction of conjunctions.
using Formula = std::vector<std::vector<Constraint>>;

class Scope {
public:
  struct Rules {
    /// Whether a name that was not declared is a new variable, or an error.
    bool declaresOnUse = true;
    /// Whether `/` by a constant and decimal fractions are allowed. They are exact.
    bool allowsFractions = false;
    /// Whether each `_` is a variable of its own, as in Prolog, or a name like any other.
    bool hasWildcard = true;
    /// Whether terms are those of SMT-LIB's theory of integers, with `div`, `ite`, `let`, `forall` and the sort `Bool`.
    bool hasTheory = false;
  };

  Scope(const Source& source, Rules rules) : source_(&source), rules_(rules) {}
  Scope(const Source& source, Rules rules, const Names& names);

  /// A new variable. It hides an earlier one of its name.
  Var declare(const std::string& name);
  /// A new variable that no term can name.
  Var declareHidden(const std::string& hint);
  /// Declares a rule's parameters. One that is no new variable gets an equality in `constraints`.
  void declareParameters(const std::vector<Term>& parameters, std::vector<Constraint>& constraints);
  /// The variable of this name has the sort `Bool`. It is true where its value is positive.
  void markBoolean(const std::string& name) { booleans_.insert(name); }
  /// Marks the free variables of `term` whose place in it tells that they have that sort.
  void inferBooleans(const Term& term, bool isFormula);
  /// Forgets all variables but the first `count`.
  void truncate(std::size_t count);
  [[nodiscard]] const Names& names() const { return names_; }

  [[nodiscard]] Polynomial polynomial(const Term& term);
  /// A value for an integer parameter. One with fractions becomes a variable that `constraints` round either way.
  [[nodiscard]] Polynomial argument(const Term& term, std::vector<Constraint>& constraints);
  /// A list is a conjunction.
  [[nodiscard]] Formula formula(const Term& term) { return formula(term, true); }

  /// The edges for one rule: a copy of `edge`, over the variables declared so far, for each case of `guard`.
  [[nodiscard]] std::vector<Edge> edges(Edge edge, Formula guard, const std::vector<Constraint>& further,
                                        const Term& rule) const;

private:
  [[nodiscard]] Formula formula(const Term& term, bool isPositive);
  [[nodiscard]] Formula combined(std::vector<Formula> parts, bool isConjunction, const Term& term) const;
  [[nodiscard]] Formula comparison(const Term& term, bool isPositive);

  [[nodiscard]] Polynomial variable(const Term& term);
  [[nodiscard]] Polynomial number(const Term& term) const;
  [[nodiscard]] Polynomial power(const Term& term);
  [[nodiscard]] Polynomial quotient(const Term& term);
  [[nodiscard]] Polynomial product(const Polynomial& a, const Polynomial& b, const Term& term) const;

  // theory.cpp
  /// What a `let` or a quantifier gives a name: a number, or else the formulas for false and for true.
  struct Binding {
    Polynomial value;
    std::optional<std::array<Formula, 2>> truth;
  };
  using Bindings = std::vector<std::pair<std::string, Binding>>;

  /// Nothing for an operator that the theory does not add.
  [[nodiscard]] std::optional<Polynomial> valueInTheory(const Term& term);
  [[nodiscard]] std::optional<Formula> formulaInTheory(const Term& term, bool isPositive);
  [[nodiscard]] bool isBoolean(const Term& term, std::map<std::string, bool> local = {}) const;
  void inferBooleans(const Term& term, bool isFormula, const std::map<std::string, bool>& local);
  [[nodiscard]] const Binding* bindingOf(std::string_view name) const;
  [[nodiscard]] Bindings bindingsOf(const Term& list);
  [[nodiscard]] Binding truthOf(const Term& term);
  [[nodiscard]] Formula quantified(const Term& term, bool isPositive);
  [[nodiscard]] Formula equivalence(const Binding& a, const Binding& b, bool holds, const Term& term) const;
  [[nodiscard]] Formula amongBooleans(const Term& term, bool isPositive);
  /// A new variable, of which `cases` must tell the value wherever the others have one.
  Polynomial defined(const std::string& hint, const std::function<Formula(const Polynomial&)>& cases);
  [[nodiscard]] std::pair<Polynomial, Polynomial> division(const Polynomial& a, const Polynomial& b, const Term& term);
  [[nodiscard]] Polynomial exponential(const Polynomial& base, const Polynomial& exponent, const Term& term);
  /// It marks a case that allows more than the term does.
  [[nodiscard]] Constraint inexact();

  const Source* source_;
  Rules rules_;
  std::set<std::string> booleans_;
  Bindings bound_;
  std::vector<Formula> definitions_;
  std::map<std::pair<Polynomial, Polynomial>, std::pair<Polynomial, Polynomial>> divisions_;
  std::optional<Var> inexact_;
  Names names_;
  std::unordered_map<std::string, Var> variables_;
};

/// Reads a formula that stands alone, over `names`. `origin` names it in errors.
[[nodiscard]] std::vector<Guard> parseFormula(const std::string& origin, const std::string& text, const Names& names);

} // namespace phasebound::frontend
