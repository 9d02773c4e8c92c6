#include "cfr/partial_evaluation.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/support/names.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/chaining.hpp"

namespace phasebound::cfr {
namespace {

class Evaluator {
public:
  Evaluator(const TransitionSystem& system, const EvaluationOptions& options, const LocationSet& chosen)
      : system_(system), options_(options), properties_(system, options.heuristics, chosen),
        outgoing_(system.outgoing()), versionsOf_(system.locations.size()),
        leadsToChosen_(system.graph()
                           .reversed()
                           .search(filtered(indices(chosen.size()), [&](Node n) { return chosen[n]; }))
                           .reached) {}

  TransitionSystem evaluate() && {
    result_.entry = versionFor(system_.entry, {});
    for (std::size_t version = 0; version < versions_.size(); ++version) {
      const auto [location, context] = versions_[version];
      for (const std::size_t index : outgoing_[location])
        if (auto edge = strengthened(system_.edges[index], context))
          emit(LocationId(version), unfolded(std::move(*edge)));
    }
    nameVersions();
    return std::move(result_);
  }

private:
  struct Version {
    LocationId location;
    Conjunction context;
  };

  [[nodiscard]] Edge unfolded(Edge edge) const {
    while (options_.unfolds && !edge.calls.empty()) {
      const LocationId target = edge.calls.back().target;
      if (properties_.abstracts(target) || outgoing_[target].size() != 1 ||
          !system_.locations[target].assertions.empty())
        break;
      const Edge& next = system_.edges[outgoing_[target][0]];
      auto longer = isCheapToFuse(edge, next) && alwaysContinues(edge, {next}) ? fused(edge, next) : std::nullopt;
      if (!longer)
        break;
      edge = std::move(*longer);
    }
    return edge;
  }

  void emit(LocationId source, Edge edge) {
    const LinearEdge view(edge);
    for (std::size_t i = 0; i < edge.calls.size(); ++i) {
      LocationId& target = edge.calls[i].target;
      const bool matters = leadsToChosen_[target] && !(properties_.abstracts(target) && properties_.of(target).empty());
      Conjunction context = matters ? image(view.guard, view.arguments[i]) : Conjunction();
      if (context.isFalse())
        return;
      if (properties_.abstracts(target))
        context = properties_.conjunction(target, properties_.abstract(target, context));
      target = versionFor(target, std::move(context));
    }
    edge.source = source;
    result_.edges.push_back(std::move(edge));
  }

  LocationId versionFor(LocationId location, Conjunction context) {
    std::vector<LocationId>& known = versionsOf_[location];
    const bool hasGeneral = any(known, [&](LocationId version) { return versions_[version].context.isTrue(); });
    if (known.size() + (hasGeneral ? 0 : 1) >= options_.mostVersions)
      context = generalised(known, context);
    for (const LocationId version : known)
      if (versions_[version].context == context)
        return version;
    known.emplace_back(versions_.size());
    versions_.push_back({location, std::move(context)});
    result_.locations.push_back(system_.locations[location]);
    return known.back();
  }

  /// The most detailed context of `known` that `context` entails. The last version allowed is the one for `true`.
  [[nodiscard]] Conjunction generalised(const std::vector<LocationId>& known, const Conjunction& context) const {
    Simplex states(context);
    const auto detailOf = [](const Conjunction& some) {
      return std::ssize(some) + std::ranges::count_if(some, &LinearConstraint::isEquality);
    };
    Conjunction best;
    for (const LocationId version : known)
      if (const Conjunction& other = versions_[version].context;
          detailOf(other) > detailOf(best) && states.entails(other))
        best = other;
    return best;
  }

  void nameVersions() {
    UniqueNames unique(mapped(system_.locations, &Location::name));
    std::map<std::string, std::size_t> counts;
    for (const std::vector<LocationId>& versions : versionsOf_) {
      for (const LocationId version : versions.size() > 1 ? versions : std::vector<LocationId>()) {
        Location& location = result_.locations[version];
        location.name = unique.take(location.name + "_v" + std::to_string(++counts[location.name]));
      }
    }
  }

  const TransitionSystem& system_;
  const EvaluationOptions& options_;
  Properties properties_;
  std::vector<std::vector<std::size_t>> outgoing_;
  std::vector<std::vector<LocationId>> versionsOf_;
  LocationSet leadsToChosen_;
  std::vector<Version> versions_;
  TransitionSystem result_;
};

} // namespace

TransitionSystem partiallyEvaluated(const TransitionSystem& system, const EvaluationOptions& options,
                                    const LocationSet& chosen) {
  return Evaluator(system, options, chosen).evaluate();
}

} // namespace phasebound::cfr
