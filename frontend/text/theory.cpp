// What SMT-LIB's theory of integers has beyond polynomials and their comparisons. An operator such as `div` or `ite`
// becomes a new variable, with a case for each way in which it gets its value. A case that cannot be stated exactly
// allows more, and marks its edge.
#include "core/support/budget.hpp"
#include "frontend/text/scope.hpp"

#include <ranges>

namespace phasebound::frontend {
namespace {

bool isOneOf(const Term& term, std::initializer_list<std::string_view> operators) {
  return term.kind == Term::Kind::application && contains(operators, term.text);
}

bool isBinder(const Term& term) {
  return isOneOf(term, {"let", "exists", "forall"}) && term.children.size() == 2 &&
         term.children[0].kind == Term::Kind::list;
}

/// `((_ divisible 3) x)`
bool isDivisibility(const Term& term) {
  return term.kind == Term::Kind::list && term.children.size() == 2 && term.children[0].is("_") &&
         term.children[0].children.size() == 2 && term.children[0].children[0].is("divisible");
}

bool isConnective(const Term& term) {
  return isOneOf(term, {"and", "or", "not", "=>", "xor"});
}

Constraint isZero(const Polynomial& value) {
  return {value, true};
}

/// Whether some integer for `variable` satisfies `constraints`, as constraints on the others. Fourier and Motzkin's
/// elimination is exact for that if all its lower ends, or all its upper ones, have the coefficient 1.
std::optional<std::vector<Constraint>> withoutVariable(const std::vector<Constraint>& constraints, Var variable) {
  std::vector<Constraint> rest;
  std::array<std::vector<std::pair<Rational, Polynomial>>, 2> ends;
  for (const Constraint& each : constraints) {
    const Rational slope = each.expr.linear().coefficient(variable);
    const Polynomial other = each.expr - Polynomial::variable(variable) * slope;
    if (other.mentions(variable))
      return std::nullopt;
    if (slope.isZero())
      rest.push_back(each);
    else
      ends.at(slope > 0 ? 1 : 0).emplace_back(slope.abs(), other);
    if (!slope.isZero() && each.isEquality)
      ends.at(slope > 0 ? 0 : 1).emplace_back(slope.abs(), -other);
  }
  if (!any(ends, [](const auto& side) { return all(side, [](const auto& end) { return end.first == 1; }); }))
    return std::nullopt;
  spend(ends[0].size() * ends[1].size());
  for (const auto& [a, upper] : ends[0])
    for (const auto& [b, lower] : ends[1])
      rest.push_back({upper * b + lower * a});
  return rest;
}

/// Where one of `constraints` fails.
Formula negationOf(const std::vector<Constraint>& constraints) {
  Formula result;
  for (const auto& [expr, isEquality] : constraints) {
    result.push_back({Constraint::positive(-expr)});
    if (isEquality)
      result.push_back({Constraint::positive(expr)});
  }
  std::erase_if(result, [](const auto& each) { return Guard(each).isFalse(); });
  return result;
}

} // namespace

const Scope::Binding* Scope::bindingOf(std::string_view name) const {
  for (const auto& [own, binding] : bound_ | std::views::reverse)
    if (own == name)
      return &binding;
  return nullptr;
}

bool Scope::isBoolean(const Term& term, std::map<std::string, bool> local) const {
  spend(1 + local.size());
  if (term.kind == Term::Kind::name) {
    const Binding* binding = bindingOf(term.text);
    return local.contains(term.name()) ? local.at(term.name())
           : binding != nullptr        ? binding->truth.has_value()
                                       : term.is("true") || term.is("false") || booleans_.contains(term.name());
  }
  if (term.is("let") && isBinder(term)) {
    auto inner = local;
    for (const Term& binding : term.children[0].children)
      inner[binding.name()] = binding.children.size() == 1 && isBoolean(binding.children[0], local);
    return isBoolean(term.children[1], std::move(inner));
  }
  if (term.is("ite") && term.children.size() == 3)
    return isBoolean(term.children[1], local) || isBoolean(term.children[2], local);
  if (term.is("!") && !term.children.empty())
    return isBoolean(term.children[0], local);
  return isConnective(term) || isBinder(term) || isDivisibility(term) ||
         isOneOf(term, {"=", "distinct", "<", "<=", ">", ">="});
}

void Scope::inferBooleans(const Term& term, bool isFormula) {
  for (std::size_t known = SIZE_MAX; std::exchange(known, booleans_.size()) != booleans_.size();)
    inferBooleans(term, isFormula, {});
}

void Scope::inferBooleans(const Term& term, bool isFormula, const std::map<std::string, bool>& local) {
  const std::vector<Term>& operands = term.children;
  if (term.kind == Term::Kind::name && isFormula && !local.contains(term.name()) && !isBoolean(term))
    booleans_.insert(term.name());
  if (isBinder(term)) {
    auto inner = local;
    for (const Term& binding : operands[0].children) {
      if (binding.children.size() != 1)
        continue;
      inner[binding.name()] = term.is("let") ? isBoolean(binding.children[0], local) : binding.children[0].is("Bool");
      if (term.is("let"))
        inferBooleans(binding.children[0], false, local);
    }
    return inferBooleans(operands[1], isFormula || !term.is("let"), inner);
  }
  const auto hasBoolean = [&] { return any(operands, [&](const Term& each) { return isBoolean(each, local); }); };
  const bool areFormulas = isConnective(term) || (isOneOf(term, {"=", "distinct"}) && hasBoolean());
  for (std::size_t i = 0; i < (term.is("!") ? std::min<std::size_t>(operands.size(), 1) : operands.size()); ++i)
    inferBooleans(operands[i],
                  term.is("ite") ? i == 0 || isFormula || isBoolean(term, local)
                  : term.is("!") ? isFormula
                                 : areFormulas,
                  local);
}

Constraint Scope::inexact() {
  if (!inexact_)
    inexact_ = declareHidden("Inexact");
  return isZero(Polynomial::variable(*inexact_));
}

Polynomial Scope::defined(const std::string& hint, const std::function<Formula(const Polynomial&)>& cases) {
  Polynomial value = Polynomial::variable(declareHidden(hint));
  Formula definition = cases(value);
  std::erase_if(definition, [](const auto& each) { return Guard(each).isFalse(); });
  definitions_.push_back(std::move(definition));
  return value;
}

/// The remainder is never negative. The theory leaves a division by 0 open.
std::pair<Polynomial, Polynomial> Scope::division(const Polynomial& a, const Polynomial& b, const Term& term) {
  if (const auto known = divisions_.find({a, b}); known != divisions_.end())
    return known->second;
  const bool mayBeZero = !b.isConstant() || b.constant().isZero();
  Polynomial remainder;
  const Polynomial quotient = defined("Quotient", [&](const Polynomial& own) {
    const Polynomial rest = a - product(b, own, term);
    remainder = mayBeZero ? Polynomial::variable(declareHidden("Rest")) : rest;
    Formula cases{
        {Constraint::positive(b), isZero(remainder - rest), {remainder}, Constraint::positive(b - remainder)},
        {Constraint::positive(-b), isZero(remainder - rest), {remainder}, Constraint::positive(-b - remainder)}};
    if (mayBeZero)
      cases.push_back({isZero(b), inexact()});
    return cases;
  });
  return divisions_[{a, b}] = {quotient, remainder};
}

/// Tools differ on a negative exponent, so that gives any value.
Polynomial Scope::exponential(const Polynomial& base, const Polynomial& exponent, const Term& term) {
  const Polynomial square = product(base, base, term);
  const Constraint isHigh{exponent - 3};
  return defined("Power", [&](const Polynomial& own) {
    return Formula{{isZero(exponent), isZero(own - 1)},
                   {isZero(exponent - 1), isZero(own - base)},
                   {isZero(exponent - 2), isZero(own - square)},
                   {isHigh, {base}, {1 - base}, isZero(own - base)},
                   {isHigh, {base - 2}, {own - base * 4}, {own - exponent * 2 - 2}, inexact()},
                   {isHigh, Constraint::positive(-base), inexact()},
                   {Constraint::positive(-exponent), inexact()}};
  });
}

Scope::Binding Scope::truthOf(const Term& term) {
  std::array<Formula, 2> truth;
  std::size_t refusals = 0;
  for (const bool holds : {false, true}) {
    const std::size_t depth = bound_.size();
    try {
      truth.at(holds ? 1 : 0) = formula(term, holds);
    } catch (const InputError&) {
      // One side may have too many cases, and not be needed.
      if (++refusals == truth.size())
        throw;
      bound_.resize(depth);
      truth.at(holds ? 1 : 0) = {{inexact()}};
    }
  }
  return {{}, std::move(truth)};
}

Scope::Bindings Scope::bindingsOf(const Term& list) {
  return mapped(list.children, [&](const Term& binding) {
    if (binding.kind != Term::Kind::application || binding.children.size() != 1)
      source_->fail(binding.offset, "expected a name and its value, as in (x (+ y 1))");
    const Term& value = binding.children[0];
    return std::pair(binding.name(), isBoolean(value) ? truthOf(value) : Binding{polynomial(value)});
  });
}

std::optional<Polynomial> Scope::valueInTheory(const Term& term) {
  const std::vector<Term>& operands = term.children;
  if (term.kind == Term::Kind::name && isBoolean(term))
    source_->fail(term.offset, "'" + term.name() + "' has the sort Bool, and a number is expected");
  if (term.is("!") && !operands.empty())
    return polynomial(operands[0]);
  if (isOneOf(term, {"**", "exp"}) && operands.size() == 2)
    return power(term);
  if (term.is("let") && isBinder(term)) {
    append(bound_, bindingsOf(operands[0]));
    Polynomial value = polynomial(operands[1]);
    bound_.resize(bound_.size() - operands[0].children.size());
    return value;
  }
  if (term.is("abs") && operands.size() == 1) {
    const Polynomial value = polynomial(operands[0]);
    return value.isConstant() ? value.constant().abs() : defined("Abs", [&](const Polynomial& own) {
      return Formula{{{value}, isZero(own - value)}, {Constraint::positive(-value), isZero(own + value)}};
    });
  }
  if (term.is("ite") && operands.size() == 3) {
    const Binding test = truthOf(operands[0]);
    const std::array values{polynomial(operands[2]), polynomial(operands[1])};
    return defined("Choice", [&](const Polynomial& own) {
      Formula cases;
      for (std::size_t side = 0; side < values.size(); ++side)
        for (const auto& each : test.truth.value().at(side))
          cases.emplace_back(each).push_back(isZero(own - values.at(side)));
      return cases;
    });
  }
  if (!(term.is("div") && operands.size() >= 2) && !(term.is("mod") && operands.size() == 2))
    return std::nullopt;
  Polynomial value = polynomial(operands[0]);
  for (std::size_t i = 1; i < operands.size(); ++i) {
    const auto [quotient, remainder] = division(value, polynomial(operands[i]), term);
    value = term.is("div") ? quotient : remainder;
  }
  return value;
}

Formula Scope::quantified(const Term& term, bool isPositive) {
  const bool isExistential = term.is("exists") == isPositive;
  if (!isExistential && !rules_.hasTheory)
    source_->fail(term.offset, "'exists' under a negation is not supported");
  std::vector<Var> variables;
  for (const Term& each : term.children[0].children) {
    const bool isTruth = rules_.hasTheory && each.children.size() == 1 && each.children[0].is("Bool");
    if (each.kind != Term::Kind::application || each.children.size() != 1 || !(isTruth || each.children[0].is("Int")))
      source_->fail(each.offset, "expected a variable of the sort Int, as in (x Int)");
    const Polynomial own = Polynomial::variable(variables.emplace_back(declareHidden(each.name())));
    bound_.emplace_back(each.name(), Binding{own});
    if (isTruth)
      bound_.back().second.truth = {Formula{{{-own}}}, Formula{{Constraint::positive(own)}}};
  }
  const std::size_t known = definitions_.size();
  const auto divisions = divisions_;
  // What holds for all values is what has no counterexample.
  Formula cases = formula(term.children[1], isExistential == isPositive);
  bound_.resize(bound_.size() - variables.size());
  if (isExistential)
    return cases;
  // The variables that the body has defined belong to a counterexample too.
  std::vector<Formula> parts(definitions_.begin() + static_cast<std::ptrdiff_t>(known), definitions_.end());
  definitions_.resize(known);
  divisions_ = divisions;
  parts.push_back(std::move(cases));
  for (Var own = variables.empty() ? names_.size() : variables.back() + 1; own < names_.size(); ++own)
    if (own != inexact_ && !any(variables_, [&](const auto& each) { return each.second == own; }))
      variables.push_back(own);
  // A truth value that a `let` outside has bound may have variables of its own quantifiers, and no negation here.
  std::set<Var> opaque;
  if (inexact_)
    opaque.insert(*inexact_);
  for (const auto& [name, binding] : bound_)
    for (const Formula& side : binding.truth.value_or(std::array<Formula, 2>()))
      for (const auto& conjunction : side)
        for (const Constraint& each : conjunction)
          each.expr.forEachVariable([&](Var own) { opaque.insert(own); });
  for (const auto& each : variables_)
    opaque.erase(each.second);
  for (const auto& each : bound_)
    each.second.value.forEachVariable([&](Var own) { opaque.erase(own); });
  std::vector<Formula> refusals;

  for (const auto& counterexample : combined(std::move(parts), true, term)) {
    const bool isExact = !any(counterexample, [&](const Constraint& each) {
      return any(opaque, [&](Var own) { return each.expr.mentions(own); });
    });

    auto rest = isExact ? std::optional(counterexample) : std::nullopt;
    for (const Var own : variables | std::views::reverse)
      rest = rest ? withoutVariable(*rest, own) : std::nullopt;
    refusals.push_back(rest ? negationOf(*rest) : Formula{{inexact()}});
  }
  return combined(std::move(refusals), true, term);
}

Formula Scope::equivalence(const Binding& a, const Binding& b, bool holds, const Term& term) const {
  const auto both = [&](std::size_t side) {
    return combined({a.truth.value().at(side), b.truth.value().at(holds ? side : 1 - side)}, true, term);
  };
  return combined({both(0), both(1)}, false, term);
}

/// `=`, `distinct` or `xor` of truth values.
Formula Scope::amongBooleans(const Term& term, bool isPositive) {
  auto operands = mapped(term.children, [&](const Term& child) { return truthOf(child); });
  for (; term.is("xor") && operands.size() > 2; operands.erase(operands.begin()))
    operands[1].truth = {equivalence(operands[0], operands[1], true, term),
                         equivalence(operands[0], operands[1], false, term)};
  std::vector<Formula> parts;
  for (std::size_t i = 0; i < operands.size(); ++i)
    for (std::size_t j = i + 1; j < operands.size() && (j == i + 1 || term.is("distinct")); ++j)
      parts.push_back(equivalence(operands[i], operands[j], term.is("=") == isPositive, term));
  return combined(std::move(parts), isPositive, term);
}

std::optional<Formula> Scope::formulaInTheory(const Term& term, bool isPositive) {
  const std::vector<Term>& operands = term.children;
  if (term.kind == Term::Kind::name && isBoolean(term)) {
    if (const Binding* binding = bindingOf(term.text))
      return binding->truth.value().at(isPositive ? 1 : 0);
    const Polynomial own = variable(term);
    return Formula{{isPositive ? Constraint::positive(own) : Constraint{-own}}};
  }
  if (term.is("!") && !operands.empty())
    return formula(operands[0], isPositive);
  if (isDivisibility(term)) {
    const Polynomial divisor = polynomial(operands[0].children[1]);
    if (!divisor.isConstant() || divisor.constant() < 1)
      source_->fail(term.offset, "'divisible' needs a positive constant");
    const Polynomial rest = division(polynomial(operands[1]), divisor, term).second;
    return Formula{{isPositive ? isZero(rest) : Constraint::positive(rest)}};
  }
  if (term.is("let") && isBinder(term)) {
    append(bound_, bindingsOf(operands[0]));
    Formula result = formula(operands[1], isPositive);
    bound_.resize(bound_.size() - operands[0].children.size());
    return result;
  }
  if (isBinder(term))
    return quantified(term, isPositive);
  if (term.is("ite") && operands.size() == 3) {
    const auto test = truthOf(operands[0]).truth.value();
    return combined({combined({test[1], formula(operands[1], isPositive)}, true, term),
                     combined({test[0], formula(operands[2], isPositive)}, true, term)},
                    false, term);
  }
  if (term.is("=>") && operands.size() > 2)
    return combined(
        mapped(operands, [&](const Term& each) { return formula(each, isPositive == (&each == &operands.back())); }),
        !isPositive, term);
  if (operands.size() >= 2 && (term.is("xor") || (isOneOf(term, {"=", "distinct"}) &&
                                                  any(operands, [&](const Term& each) { return isBoolean(each); }))))
    return amongBooleans(term, isPositive);
  return std::nullopt;
}

} // namespace phasebound::frontend
