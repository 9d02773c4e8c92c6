#include "upperbound/calls.hpp"

#include "cfr/recipes.hpp"
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "crs/expansion.hpp"
#include "frontend/transform/entry.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/solver/switches.hpp"

namespace phasebound::upperbound {

using frontend::TransitionSystem;

namespace {

constexpr std::size_t divisorWithSummaries = 8;
constexpr std::size_t mostSignedAtoms = 3;

/// At least `bound`, where the variable `first + i` stands for nat(atoms[i]). Nothing for an exponential.
std::optional<Polynomial> polynomialAbove(const Bound& bound, std::vector<LinearExpr>& atoms, Var first) {
  const auto symbol = [&](const LinearExpr& expr) {
    appendNew(atoms, expr);
    return Polynomial::variable(first + positionOf(atoms, expr).value_or(0));
  };
  Polynomial sum;
  for (const auto& [product, coefficient] : bound.terms()) {
    Polynomial term = coefficient;
    for (const Atom& atom : product) {
      if (atom.kind > Atom::Kind::max && (atom.kind != Atom::Kind::log || atom.base < 2))
        return std::nullopt;
      Polynomial factor;
      if (atom.operands.empty())
        factor = symbol(atom.linear) + (atom.kind == Atom::Kind::abs ? symbol(-atom.linear) : 0);
      for (const Bound& operand : atom.operands) {
        const auto value = polynomialAbove(operand, atoms, first);
        if (!value)
          return std::nullopt;
        factor += *value;
      }
      term = term * factor;
    }
    sum += term;
  }
  return sum;
}

std::optional<std::vector<Guard>> costCases(const TransitionSystem& system, const SolverOptions& solver) {
  const auto bound = solve(crs::flatRelations(cfr::prepared(system, {})), solver).bound;
  // Without its constant, each atom has one sign on most domains.
  const auto plain = bound ? bound->substituted([](const LinearExpr& expr) {
    return Bound::nat(expr.withConstant(0)) + expr.constant();
  })
                           : std::nullopt;
  const Var cost = system.inputs().size();
  std::vector<LinearExpr> atoms;
  const auto polynomial = plain ? polynomialAbove(*plain, atoms, cost) : std::nullopt;
  if (!polynomial || atoms.size() > mostSignedAtoms)
    return std::nullopt;
  std::vector<Guard> cases;
  for (unsigned signs = 0; signs < 1U << atoms.size(); ++signs) {
    Guard& guard = cases.emplace_back();
    std::vector<Polynomial> values = identity(cost);
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const bool isNegative = ((signs >> i) & 1U) != 0;
      guard.add(isNegative ? Constraint::positive(-atoms[i]) : Constraint{atoms[i]});
      values.emplace_back(isNegative ? 0 : atoms[i]);
    }
    guard.add(Constraint{polynomial->composed(values) - Polynomial::variable(cost)});
  }
  return cases;
}

Growth classOf(const Analysis& analysis) {
  return analysis.solution.bound ? analysis.solution.bound->growth() : Growth::none();
}

} // namespace

crs::CostCases resultSizesBy(const SolverOptions& solver) {
  return [solver](const TransitionSystem& system) { return costCases(system, solver); };
}

std::optional<TransitionSystem> summarisedSystem(const crs::CostRelations& relations, const cfr::Options& refinement,
                                                 const SolverOptions& solver) {
  const Stage stage("outcomes of calls");
  if (!refinement.schemes.any() || refinement.disabled.contains(outcomesName) ||
      all(relations.equations, [](const crs::Equation& equation) { return equation.calls.size() < 2; }))
    return std::nullopt;
  const LinearProgram::Memory memory;
  return attempt(effort::summarisingCalls, [&] {
    crs::Outcomes outcomes(relations,
                           solver.disabled.contains(resultSizesName) ? crs::CostCases() : resultSizesBy(solver));
    return summarised(outcomes);
  });
}

crs::CostRelations refinedRelations(const crs::CostRelations& relations, const cfr::Options& refinement) {
  if (!refinement.schemes.any())
    return relations;
  crs::CostRelations result = relations;
  if (!refinement.disabled.contains(outcomesName)) {
    crs::Outcomes outcomes(relations);
    result = splitByOutcome(outcomes);
  }
  cfr::EvaluationOptions evaluation = refinement.evaluation;
  evaluation.unfolds = false;
  for (std::size_t iteration = 0; iteration < refinement.iterations.value_or(1); ++iteration) {
    // A context is about inputs alone. The line of each edge tells which equation it is.
    TransitionSystem view = locationsOf(result);
    for (std::size_t index = 0; index < result.equations.size(); ++index) {
      view.edges.push_back(overInputs(result.equations[index], result));
      view.edges.back().lines = {index};
    }
    const frontend::LocationSet chosen = versionsOf(view, cfr::allOrigins(view), refinement);
    for (std::size_t id = 0; id < view.locations.size(); ++id)
      view.locations[id].origin = std::to_string(id);
    view = assuming(std::move(view), {Guard()});
    frontend::LocationSet all = chosen;
    all.push_back(false);
    const TransitionSystem versions = cfr::partiallyEvaluated(view, evaluation, all);

    // The first version and the first edge are those of the added entry.
    const auto idOf = [](frontend::LocationId location) { return crs::RelationId(location - 1); };
    crs::CostRelations next{.entry = idOf(versions.edges[0].calls[0].target)};
    const auto definitions = result.definitions();
    const auto outgoing = versions.outgoing();
    for (std::size_t location = 1; location < versions.locations.size(); ++location) {
      const std::size_t original = std::stoul(versions.locations[location].origin);
      const crs::RelationId id(next.relations.size());
      next.relations.push_back(result.relations[original]);
      next.relations.back().name = versions.locations[location].name;
      for (const std::size_t edge : outgoing[location]) {
        crs::Equation& equation = next.equations.emplace_back(result.equations[versions.edges[edge].lines[0]]);
        equation.source = id;
        for (std::size_t call = 0; call < equation.calls.size(); ++call)
          equation.calls[call].target = idOf(versions.edges[edge].calls[call].target);
      }
      if (outgoing[location].empty() && !definitions[original].empty())
        next.equations.push_back({.source = id,
                                  .arity = next.relations.back().parameters.size(),
                                  .guard = Conjunction::contradiction(),
                                  .cost = 0});
    }
    result = std::move(next);
  }
  return result;
}

Analysis analyseRelations(const crs::CostRelations& relations, const std::vector<Guard>& precondition,
                          const TransitionSystem& plain, bool isPreferred, const cfr::Options& refinement,
                          const SolverOptions& solver, const ClassReachedBy& classReachedBy) {
  std::optional<Analysis> first;
  if (isPreferred) {
    first = analyse(plain, refinement, solver);
    if (classOf(*first) <= Growth::linear() || first->timedOut)
      return std::move(*first);
  }
  std::optional<TransitionSystem> system;
  try {
    system = summarisedSystem(relations, refinement, solver);
  } catch (const Timeout&) {
    first = first.value_or(Analysis());
    first->timedOut = true;
  }
  if (!system)
    return first ? std::move(*first) : analyse(plain, refinement, solver);
  // Where the summaries themselves allow a cost, no refinement of them gets below it.
  system = assuming(std::move(*system), precondition);
  SolverOptions stopping = solver;
  stopping.thrift = divisorWithSummaries;
  stopping.classReached = [&](Growth upper) {
    const Growth known = solver.classReached ? solver.classReached(upper) : Growth();
    return upper <= known || upper < Growth::linear() || !classReachedBy
               ? known
               : std::max(known, classReachedBy(*system, upper));
  };
  Analysis second = analyse(*system, refinement, stopping);
  second.refinements.insert(second.refinements.begin(), outcomesName);
  if (first && !(second.solution.bound &&
                 (!first->solution.bound || upperbound::isPreferred(*second.solution.bound, *first->solution.bound)))) {
    first->timedOut = second.timedOut;
    return std::move(*first);
  }
  return second;
}

} // namespace phasebound::upperbound
