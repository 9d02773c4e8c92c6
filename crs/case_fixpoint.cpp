#include "crs/case_fixpoint.hpp"

#include "core/polyhedra/cover.hpp"
#include "core/polyhedra/join.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/support/budget.hpp"
#include "frontend/linear_view.hpp"

#include <set>

namespace phasebound::crs {
namespace {

constexpr std::size_t joinsOfCase = 2;
constexpr std::size_t wideningsOfCase = 8;
constexpr std::size_t mostKeys = 14;
constexpr std::size_t mostCases = 5;
constexpr std::size_t mostCombinations = 48;

using Constants = std::vector<std::optional<Rational>>;

/// What keeps evaluations apart.
struct Key {
  std::size_t first = 0;
  /// The equation that ended the last recursive call, or a number of its own outside recursion.
  std::size_t last = 0;
  Constants outputs;
  friend auto operator<=>(const Key&, const Key&) = default;
};

using Table = std::map<Key, Conjunction>;

class Fixpoint {
public:
  Fixpoint(const CostRelations& relations, const std::vector<std::vector<std::size_t>>& definitions,
           const std::vector<Node>& members, const KnownCases& known, bool isFine)
      : relations_(relations), definitions_(definitions), members_(members), known_(known), isFine_(isFine),
        domain_(isFine ? Domain::polyhedra : Domain::directions) {
    for (const Node member : members) {
      tables_[member];
      for (const std::size_t index : definitions[member])
        isCyclic_ = isCyclic_ || any(relations.equations[index].calls,
                                     [&](const Call& call) { return contains(members, call.target); });
    }
  }

  std::map<Node, std::vector<Conjunction>> solve() && {
    // What the equations give without recursion are the constants worth a case.
    for (const Node member : members_)
      tables_[member] = consequences(member);
    learnsConstants_ = false;
    for (bool changed = isCyclic_; std::exchange(changed, false);)
      for (const Node member : members_)
        changed = grow(member) || changed;
    // One more step from a fixpoint gives back what widening lost.
    for (const Node member : isCyclic_ ? members_ : std::vector<Node>())
      tables_[member] = consequences(member);
    std::map<Node, std::vector<Conjunction>> result;
    for (const Node member : members_)
      result[member] = fewer(tables_[member], member);
    return result;
  }

private:
  bool grow(Node member) {
    bool changed = false;
    for (const auto& [key, found] : consequences(member)) {
      Conjunction& old = tables_[member].try_emplace(key, Conjunction::contradiction()).first->second;
      if (Simplex(found).entails(old))
        continue;
      const Conjunction next = join(old, found, domain_);
      const std::size_t iteration = changes_[{member, key}]++;
      if (iteration > wideningsOfCase)
        old = entailedPart(next, old.inequalities());
      else
        old = iteration <= joinsOfCase ? next : widen(old, next, {}, domain_);
      changed = true;
    }
    return changed;
  }

  /// A choice of a case for each call so far.
  struct Combination {
    Conjunction holds;
    std::optional<std::size_t> last;
  };

  Table consequences(Node member) {
    Table table;
    const std::size_t arity = relations_.relations[member].parameters.size();
    for (const std::size_t index : definitions_[member]) {
      std::vector<LinearExpr> values = mapped(indices(arity), [](Var v) { return LinearExpr::variable(v); });
      for (const Combination& combination : combinationsOf(relations_.equations[index], values)) {
        const Conjunction holds = image(combination.holds, values);
        if (holds.isFalse())
          continue;
        Key key = isFine_ ? Key{index, isCyclic_ ? combination.last.value_or(index) : table.size(),
                                constantsOf(holds, member)}
                          : Key();
        if (!tables_[member].contains(key) && !table.contains(key) &&
            std::max(table.size(), tables_[member].size()) >= mostKeys)
          key = {index, relations_.equations.size()};
        Conjunction& entry = table.try_emplace(key, Conjunction::contradiction()).first->second;
        entry = join(entry, holds, domain_);
      }
    }
    return table;
  }

  /// Appends the variable for the cost to `values`.
  std::vector<Combination> combinationsOf(const Equation& equation, std::vector<LinearExpr>& values) {
    const LinearEdge view(equation);
    Var next = equation.variableCount() + view.products.size();
    values.push_back(LinearExpr::variable(next++));
    LinearExpr sum = view.cost.isConstant() ? std::max(view.cost.constant(), Rational(0)).ceil() : view.cost;
    const bool isKnown = view.cost.isConstant() ||
                         (equation.cost.commonDenominator() == 1 && Simplex(view.guard).entailsNonNegative(sum));
    std::vector<Combination> combinations{{view.guard}};
    for (std::size_t i = 0; i < equation.calls.size(); ++i) {
      std::vector<LinearExpr> arguments = view.arguments[i];
      arguments.push_back(LinearExpr::variable(next++));
      sum += arguments.back();
      const RelationId callee = equation.calls[i].target;
      std::vector<Combination> cases;
      if (tables_.contains(callee))
        cases = mapped(tables_[callee], [](const auto& entry) { return Combination{entry.second, entry.first.last}; });
      else
        cases = mapped(known_(callee, isFine_ && combinations.size() * mostCases <= mostCombinations),
                       [](const Conjunction& holds) { return Combination{holds}; });
      for (const Combination& earlier : std::exchange(combinations, {})) {
        for (const Combination& each : cases) {
          Conjunction both = earlier.holds & each.holds.composed(arguments);
          if (isSatisfiable(both))
            combinations.push_back({std::move(both), each.last ? each.last : earlier.last});
        }
      }
      if (combinations.size() > 4 * mostCombinations)
        throw OutOfBudget();
    }
    for (Combination& combination : combinations)
      if (isKnown)
        combination.holds.add(LinearConstraint::nonNegative(sum - values.back()));
    return combinations;
  }

  Constants constantsOf(const Conjunction& holds, Node member) {
    return mapped(relations_.relations[member].outputs, [&](Var output) -> std::optional<Rational> {
      for (const LinearConstraint& constraint : holds) {
        if (!constraint.isEquality() || constraint.expr().terms().size() != 1 || !constraint.expr().mentions(output))
          continue;
        Rational value = constraint.expr().solvedFor(output).constant();
        if (learnsConstants_)
          constants_.insert(value);
        if (constants_.contains(value))
          return value;
      }
      return std::nullopt;
    });
  }

  /// Cases merge where that adds no pair of inputs and outputs, and otherwise only where there are too many.
  std::vector<Conjunction> fewer(const Table& table, Node member) {
    const std::size_t arity = relations_.relations[member].parameters.size();
    struct Case {
      Conjunction holds;
      Conjunction shape;
      Constants outputs;
    };
    std::vector<Case> cases;
    const auto hullOf = [&](const Case& a, const Case& b) {
      const Conjunction holds = join(a.holds, b.holds, domain_);
      return Case{holds, project(holds, arity), constantsOf(holds, member)};
    };
    for (const auto& [key, holds] : table) {
      Case next{holds, project(holds, arity), key.outputs};
      for (auto other = cases.begin(); other != cases.end();) {
        const Case hull = hullOf(next, *other);
        // A case that is cheap inside an expensive one stays, since it pays differently.
        if (!covers({next.shape, other->shape}, hull.shape) ||
            (next.outputs != other->outputs && !covers({next.holds, other->holds}, hull.holds) &&
             Simplex(next.shape & other->shape).feasible())) {
          ++other;
          continue;
        }
        next = hull;
        cases.erase(other);
        other = cases.begin();
      }
      cases.push_back(std::move(next));
    }
    while (cases.size() > mostCases) {
      std::ranges::stable_sort(cases, {}, &Case::outputs);
      auto pair = std::ranges::adjacent_find(cases, {}, &Case::outputs);
      pair = pair == cases.end() ? cases.begin() : pair;
      *pair = hullOf(*pair, *std::next(pair));
      cases.erase(std::next(pair));
    }
    return mapped(cases, &Case::holds);
  }

  const CostRelations& relations_;
  const std::vector<std::vector<std::size_t>>& definitions_;
  const std::vector<Node>& members_;
  const KnownCases& known_;
  bool isFine_;
  Domain domain_;
  bool isCyclic_ = false;
  bool learnsConstants_ = true;
  std::set<Rational> constants_;
  std::map<Node, Table> tables_;
  std::map<std::pair<Node, Key>, std::size_t> changes_;
};

} // namespace

std::map<Node, std::vector<Conjunction>> casesOf(const CostRelations& relations,
                                                 const std::vector<std::vector<std::size_t>>& definitions,
                                                 const std::vector<Node>& members, const KnownCases& known,
                                                 bool isFine) {
  return Fixpoint(relations, definitions, members, known, isFine).solve();
}

} // namespace phasebound::crs
