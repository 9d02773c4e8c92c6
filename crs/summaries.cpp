#include "crs/summaries.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/support/effort.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::crs {
namespace {

constexpr std::size_t joinsBeforeWidening = 2;
constexpr std::size_t mostWidenings = 8;

class Summaries {
public:
  explicit Summaries(const CostRelations& relations)
      : relations_(relations), definitions_(relations.definitions()), summaries_(relations.relations.size()) {}

  std::vector<Conjunction> solve() && {
    const Components components = relations_.graph().components();
    for (auto members = components.members.rbegin(); members != components.members.rend(); ++members) {
      const bool solved = any(std::array{Domain::polyhedra, Domain::directions}, [&](Domain domain) {
        return attempt(effort::summaryOfComponent, [&] { return iterate(*members, domain); }).has_value();
      });
      if (!solved)
        for (const Node relation : *members)
          summaries_[relation] = {};
    }
    return std::move(summaries_);
  }

private:
  bool iterate(const std::vector<Node>& members, Domain domain) {
    std::map<Node, std::size_t> changes;
    for (const Node relation : members)
      summaries_[relation] = Conjunction::contradiction();
    for (bool changed = true; changed;) {
      changed = false;
      for (const Node relation : members) {
        Conjunction& old = summaries_[relation];
        const Conjunction next = join(old, consequence(relation, domain), domain);
        if (next.isFalse() || Simplex(next).entails(old))
          continue;
        const std::size_t iteration = changes[relation]++;
        if (iteration > mostWidenings)
          old = entailedPart(next, old.inequalities());
        else
          old = iteration <= joinsBeforeWidening ? next : widen(old, next, {}, domain);
        changed = true;
      }
    }
    for (const Node relation : members)
      summaries_[relation] = minimized(summaries_[relation] & consequence(relation, domain));
    return true;
  }

  [[nodiscard]] Conjunction consequence(Node relation, Domain domain) const {
    Conjunction result = definitions_[relation].empty() ? Conjunction() : Conjunction::contradiction();
    for (const std::size_t index : definitions_[relation]) {
      const Equation& equation = relations_.equations[index];
      LinearEdge view(equation);
      for (std::size_t i = 0; i < equation.calls.size(); ++i)
        view.guard.add(summaries_[equation.calls[i].target].composed(view.arguments[i]));
      result = join(result, project(view.guard, equation.arity), domain);
    }
    return result;
  }

  const CostRelations& relations_;
  std::vector<std::vector<std::size_t>> definitions_;
  std::vector<Conjunction> summaries_;
};

} // namespace

std::vector<Conjunction> summariesOf(const CostRelations& relations) {
  return Summaries(relations).solve();
}

void addSummary(Guard& guard, const Conjunction& summary, const Call& call) {
  guard.add(Guard(summary).composed(call.arguments));
}

} // namespace phasebound::crs
