#include "certify/steps/prover.hpp"

#include "core/polyhedra/handelman.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/support/containers.hpp"

namespace phasebound::certify {

using checker::hasSymbols;
using checker::tightened;
using Product = checker::Step::Product;

namespace {

constexpr std::size_t deepestCut = 6;

/// The factor by which `fact` gives `goal`, if it does so alone.
std::optional<Rational> factorFor(const Polynomial& goal, const Polynomial& fact) {
  const auto& [own, other] = std::tie(goal.linear().terms(), fact.linear().terms());
  if (own.empty() || own.size() != other.size() || own[0].variable != other[0].variable)
    return std::nullopt;
  const Rational factor = own[0].coefficient / other[0].coefficient;
  const Polynomial rest = goal - fact * factor;
  return factor > 0 && rest.isConstant() && rest.constant() >= 0 ? std::optional(factor) : std::nullopt;
}

} // namespace

void Prover::assume(const std::vector<Polynomial>& facts) {
  for (const Polynomial& fact : facts)
    note(context.facts.emplace_back(fact));
}

void Prover::note(const Polynomial& fact) {
  Known& known = known_.back();
  spend(10 + known.guard.linear().size());
  known.guard.add({fact});
  if (fact.isLinear())
    known.simplex.addNonNegative(fact.linear());
}

bool Prover::decides(const Polynomial& boundary) {
  Simplex& simplex = known_.back().simplex;
  return boundary.isLinear() &&
         (simplex.entailsNonNegative(boundary.linear()) || simplex.entailsNonNegative(-boundary.linear() - 1));
}

std::optional<Polynomial> Prover::boundaryIn(const Polynomial& term) const {
  if (!hasSymbols(term))
    return std::nullopt;
  // The step of the most terms, so that many of them vanish on one side.
  std::map<Var, std::size_t> counts;
  term.forEachVariable([&](Var variable) {
    if (variable >= checker::firstSymbol)
      counts[variable] += variable < checker::firstRealSymbol ? 1 : 0;
  });
  if (const Var most = std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
      most < checker::firstRealSymbol) {
    const Polynomial& argument = context.terms.operandsOf(most)[0];
    return hasSymbols(argument) ? boundaryIn(argument) : argument;
  }
  for (const auto& each : counts) {
    const auto operands = context.terms.operandsOf(each.first);
    for (const Polynomial& operand : operands)
      if (auto boundary = boundaryIn(operand))
        return boundary;
    if (operands.size() > 1 && !any(operands, hasSymbols))
      return operands[0] - operands[1];
  }
  return std::nullopt;
}

void Prover::write(checker::Step step) {
  spend(20);
  if (steps_ != nullptr)
    steps_->push_back(std::move(step));
}

void Prover::split(const Polynomial& boundary, const std::function<void(bool)>& each) {
  if (steps_ != nullptr)
    write({.kind = StepKind::split, .term = context.terms.text(boundary)});
  for (const bool side : {true, false}) {
    const Scope scope(*this);
    context.decide(boundary, side);
    note(context.facts.back());
    if (isPossible())
      each(side);
    else
      dismiss();
  }
}

void Prover::dismiss() {
  if (steps_ == nullptr)
    return;
  write({.kind = StepKind::absurd});
  prove(-1);
}

void Prover::prove(const Polynomial& goal) {
  const Polynomial rest = context.resolved(goal);
  // What is left of a maximum may depend on the order of the cases, so it is resolved as a whole, as the checker does.
  if (const auto boundary = boundaryIn(rest))
    return split(*boundary, [&](bool) { prove(checker::hasRealSymbols(goal) ? goal : rest); });
  if (!byCombination(rest) && !byIntegers(rest))
    byProducts(rest);
}

bool Prover::provesAll(const checker::Step& first, const std::vector<Polynomial>& goals) {
  if (guard().isLinear() && any(goals, [&](const Polynomial& goal) {
        return goal.isLinear() && known_.back().simplex.minimum(goal.linear()).value_or(-1) <= -1;
      }))
    return false;
  const std::size_t before = steps_->size();
  try {
    write(first);
    for (const Polynomial& goal : goals)
      prove(goal);
    return true;
  } catch (const Unproved&) {
    steps_->resize(before);
    return false;
  }
}

std::size_t Prover::have(const Polynomial& fact) {
  return have(fact, [&] { prove(fact); });
}

std::size_t Prover::have(const Polynomial& fact, const std::function<void()>& proof) {
  spend(context.facts.size());
  if (const auto known = positionOf(context.facts, fact))
    return *known;
  write({.kind = StepKind::have, .term = context.terms.text(fact)});
  {
    const checker::Context::Scope scope(context);
    proof();
  }
  context.facts.push_back(fact);
  return context.facts.size() - 1;
}

Names Prover::textsOf(const std::vector<Polynomial>& terms) const {
  return mapped(terms, [&](const Polynomial& term) { return context.terms.text(term); });
}

void Prover::haveLaw(const checker::GrowthLaw& law) {
  const Polynomial conclusion = law.conclusion(context.terms);
  if (contains(context.facts, conclusion))
    return;
  write({.kind = std::array{StepKind::log, StepKind::power, StepKind::root}.at(static_cast<std::size_t>(law.kind)),
         .operands = textsOf(law.greater),
         .base = law.base,
         .distance = law.distance,
         .lesser = textsOf(law.lesser)});
  prove(law.premise(context.terms));
  context.facts.push_back(conclusion);
}

void Prover::haveAbove(const std::vector<Polynomial>& operands) {
  const Polynomial greatest = context.terms.maximum(operands);
  const auto facts = mapped(operands, [&](const Polynomial& operand) { return greatest - operand; });
  if (all(facts, [&](const Polynomial& fact) { return contains(context.facts, fact); }))
    return;
  write({.kind = StepKind::above, .operands = textsOf(operands)});
  append(context.facts, facts);
}

void Prover::among(const std::vector<Polynomial>& operands, const std::function<void(std::size_t)>& each) {
  write({.kind = StepKind::among, .operands = textsOf(operands)});
  const Polynomial greatest = context.terms.maximum(operands);
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const checker::Context::Scope scope(context);
    context.facts.push_back(operands[i] - greatest);
    each(i);
  }
}

void Prover::combine(const Polynomial& goal) {
  if (!combines(goal))
    throw Unproved();
}

void Prover::finish(std::vector<Product> products, std::vector<std::pair<std::size_t, std::size_t>> equalities) {
  if (!products.empty())
    write({.kind = StepKind::use, .products = std::move(products)});
  write({.kind = StepKind::done, .equalities = std::move(equalities)});
}

/// By Farkas' lemma, with each product of variables as a variable of its own.
bool Prover::byCombination(const Polynomial& goal, bool usesSymbols) {
  const std::vector<Polynomial>& facts = context.facts;
  if (goal.isConstant() && goal.constant() >= 0) {
    finish({});
    return true;
  }
  if (!usesSymbols && goal.isLinear() && !hasSymbols(goal) && guard().isLinear() && isPossible() &&
      known_.back().simplex.minimum(goal.linear()).value_or(-1) < 0)
    return false;
  for (std::size_t i = facts.size(); i-- > 0;) {
    // Most cases that cannot arise fail on the last fact and one other.
    const bool isAgainstLast = goal.isConstant() && !facts.back().isConstant();
    if (const auto factor = factorFor(isAgainstLast ? goal - facts.back() : goal, facts[i])) {
      finish(isAgainstLast ? std::vector<Product>{{1, {facts.size() - 1}}, {*factor, {i}}}
                           : std::vector<Product>{{*factor, {i}}});
      return true;
    }
  }
  LinearProgram program;
  std::map<Monomial, LinearExpr> rows{{{}, {}}};
  std::vector<std::size_t> used;
  for (const auto& [monomial, coefficient] : goal.terms())
    rows[monomial] = coefficient;
  for (std::size_t i = 0; i < facts.size(); ++i) {
    if ((!usesSymbols && boundaryIn(facts[i])) || (facts[i].isConstant() && facts[i].constant() >= 0))
      continue;
    used.push_back(i);
    const Var unknown = program.addNonNegative();
    program.penalize(unknown, 1);
    for (const auto& [monomial, coefficient] : facts[i].terms())
      rows[monomial] -= LinearExpr::variable(unknown, coefficient);
  }
  for (auto& [monomial, row] : rows)
    monomial.empty() ? program.requireNonNegative(std::move(row)) : program.requireZero(std::move(row));
  const auto solution = program.solve();
  std::vector<Product> products;
  for (std::size_t i = 0; solution && i < used.size(); ++i)
    if (!(*solution)[i].isZero())
      products.push_back({(*solution)[i], {used[i]}});
  if (solution)
    finish(std::move(products));
  return solution.has_value();
}

bool Prover::byIntegers(const Polynomial& goal) {
  if (!goal.isLinear() || hasSymbols(goal))
    return false;
  const std::size_t before = steps_->size();
  try {
    split(goal, [&](bool holds) {
      if (!holds) {
        write({.kind = StepKind::absurd});
        refuteLinearly(0);
      } else if (!byCombination(goal)) {
        throw Unproved();
      }
    });
    return true;
  } catch (const Unproved&) {
    steps_->resize(before);
    return false;
  }
}

void Prover::refuteLinearly(std::size_t depth) {
  const auto boundary = depth < deepestCut ? cut() : std::nullopt;
  if (!boundary)
    throw Unproved();
  split(*boundary, [&](bool) { refuteLinearly(depth + 1); });
}

/// A boundary that cuts rational solutions off: a fact that the equalities tighten, or else a variable's fraction.
std::optional<LinearExpr> Prover::cut() {
  Simplex& simplex = known_.back().simplex;
  std::vector<LinearExpr> rows = mapped(guard().linear().inequalities(), &LinearConstraint::expr);
  auto zeros = mapped(filtered(guard().linear().constraints(), &LinearConstraint::isEquality), &LinearConstraint::expr);
  for (const LinearExpr& zero : zeros) {
    if (zero.isConstant())
      continue;
    const auto& terms = zero.terms();
    const Var variable = std::ranges::min(terms, {}, [](const auto& term) { return term.coefficient.abs(); }).variable;
    const LinearExpr value = zero.solvedFor(variable);
    for (LinearExpr& row : rows) {
      row.substitute(variable, value);
      LinearExpr tight = tightened(row).linear();
      if (!tight.isConstant() && simplex.minimum(tight).value_or(0) < 0)
        return tight;
    }
    for (LinearExpr& other : zeros)
      other.substitute(variable, value);
  }
  for (const Var variable : guard().linear().variables())
    if (const Rational value = simplex.value(LinearExpr::variable(variable)); !value.isInteger())
      return LinearExpr::variable(variable) - value.ceil();
  return std::nullopt;
}

std::size_t Prover::haveSimply(const Polynomial& fact) {
  return have(fact, [&] {
    if (!byCombination(fact) && !byIntegers(fact))
      throw Unproved();
  });
}

/// number * (number - 1) is f*f + f, for the fact f on either side.
std::size_t Prover::haveWhole(const Polynomial& number) {
  if (hasSymbols(number))
    throw Unproved();
  const Polynomial fact = number * (number - 1);
  write({.kind = StepKind::have, .term = context.terms.text(fact)});
  write({.kind = StepKind::split, .term = context.terms.text(number - 1)});
  const std::size_t next = context.facts.size();
  for (int side = 0; side < 2; ++side)
    finish({{1, {next, next}}, {1, {next}}});
  context.facts.push_back(fact);
  return next;
}

void Prover::byProducts(const Polynomial& goal) {
  const RealSymbols reals({goal}, guard(), context.terms);
  const Guard domain = reals.domain.withLinear(minimized(reals.domain.linear()));
  if (domain.isFalse()) {
    write({.kind = StepKind::absurd});
    return refuteLinearly(0);
  }
  LinearProgram program;
  const Combination parts = requireCombination(program, domain, {reals.withVariables(goal)}, true);
  reals.forbidRounding(parts, program);
  const auto solution = program.solve();
  if (!solution)
    throw Unproved();
  const checker::Context::Scope scope(context);
  for (const checker::GrowthLaw& law : reals.lemmas)
    haveLaw(law);
  for (const auto& [kind, base, operands] : reals.divisors) {
    write({.kind = StepKind::harmonic, .term = context.terms.text(operands[0]), .base = base});
    prove(operands[0] - 2);
    context.facts.push_back(checker::harmonicFact(base, operands[0], context.terms));
  }
  std::vector<std::pair<std::size_t, std::size_t>> equalities;
  for (const auto& [variable, value] : parts.definitions) {
    const Polynomial zero = reals.withSymbols(tightened(LinearExpr::variable(variable) - value));
    const std::size_t one = haveSimply(zero);
    equalities.emplace_back(one, haveSimply(-zero));
  }
  std::vector<Product> products;
  for (const auto& [unknown, seed, inequalities] : parts.products) {
    if ((*solution)[unknown].isZero())
      continue;
    Product& product = products.emplace_back(Product{(*solution)[unknown]});
    if (const Combination::Seed* own = seed ? &parts.seeds[*seed] : nullptr)
      product.facts.push_back(own->isWhole ? haveWhole(reals.withSymbols(own->source))
                                           : haveSimply(reals.withSymbols(own->source)));
    for (const std::size_t index : inequalities)
      product.facts.push_back(haveSimply(reals.withSymbols(parts.inequalities[index].expr())));
  }
  finish(std::move(products), std::move(equalities));
}

void forEachVariableIn(const Polynomial& term, const checker::Terms& terms, const std::function<void(Var)>& visit) {
  term.forEachVariable([&](Var variable) {
    if (variable < checker::firstSymbol)
      return visit(variable);
    for (const Polynomial& operand : terms.operandsOf(variable))
      forEachVariableIn(operand, terms, visit);
  });
}

} // namespace phasebound::certify
