#include "certify/quantities/norms.hpp"

#include "core/polyhedra/projection.hpp"

#include <deque>

namespace phasebound::certify {
namespace {

constexpr std::size_t mostSources = 8;

class Sources {
public:
  Sources(const Versions& versions, const Components& components, const Incoming& incoming)
      : versions_(versions), components_(components), incoming_(incoming) {}

  std::optional<Norms> follow(const std::vector<Polynomial>& values, Leaf& first) && {
    for (const Polynomial& value : values)
      if (!explain(value, first, false))
        return std::nullopt;
    for (; !pending_.empty(); pending_.pop_front()) {
      const auto [node, source] = pending_.front();
      for (const auto& [leaf, call] : incoming_[node])
        if (components_.of[leaf->source] == components_.of[node] && !explain(leaf->after(source, call), *leaf, true))
          return std::nullopt;
    }
    for (auto& each : norms_.operands)
      each.second.emplace_back(highest_);
    return std::move(norms_);
  }

private:
  bool explain(const Polynomial& whole, Leaf& leaf, bool mayGain) {
    const LinearExpr& value = whole.linear();
    if (!whole.isLinear())
      norms_.gains.emplace_back(&leaf, whole - value);
    std::vector<Polynomial>& known = norms_.operands[leaf.source];
    const auto risesAtMost = [&](const LinearExpr& expr, const std::optional<Rational>& limit) {
      return any(known, [&](const Polynomial& source) {
        const std::optional<Rational>& rise = leaf.greatest(expr - source.linear());
        return rise && *rise <= limit.value_or(*rise);
      });
    };
    if (risesAtMost(value, 0))
      return true;
    if (const auto most = leaf.greatest(value)) {
      highest_ = std::max(highest_, *most);
      return true;
    }
    const std::vector<Var>& parameters = versions_.shapeOf(leaf.source).parameters;
    // What the guard keeps below parameters that stay as they are does not grow.
    auto upper = known.empty() ? std::nullopt : upperBoundOf(value, leaf, filtered(parameters, [&](Var variable) {
                                                               return isKept(variable, leaf);
                                                             }));
    if (!upper && mayGain && risesAtMost(value, std::nullopt))
      return true;
    if (!upper)
      upper = upperBoundOf(value, leaf, parameters);
    if (!upper || known.size() == mostSources)
      return false;
    for (const Polynomial& source : mayGain ? known : std::vector<Polynomial>()) {
      if (const LinearExpr gain = *upper - source.linear(); gain.terms().size() < upper->terms().size()) {
        norms_.gains.emplace_back(&leaf, gain);
        return true;
      }
    }
    known.emplace_back(*upper);
    pending_.emplace_back(leaf.source, *upper);
    return true;
  }

  /// Whether each leaf of the component passes it on in its place.
  [[nodiscard]] bool isKept(Var variable, const Leaf& own) const {
    const std::size_t component = components_.of[own.source];
    return all(components_.members[component], [&](Node node) {
      return all(incoming_[node], [&](const auto& each) {
        const std::vector<Polynomial>& values = each.first->folds[each.second].values;
        return components_.of[each.first->source] != component ||
               (variable < values.size() && values[variable] == Polynomial::variable(variable));
      });
    });
  }

  const Versions& versions_;
  const Components& components_;
  const Incoming& incoming_;
  Norms norms_;
  Rational highest_;
  std::deque<std::pair<Node, Polynomial>> pending_;
};

} // namespace

std::vector<LinearExpr> upperBoundsOf(const LinearExpr& value, const Leaf& leaf, const std::vector<Var>& parameters) {
  auto tuple = mapped(parameters, [](Var variable) { return LinearExpr::variable(variable); });
  const Rational scale = Polynomial(value).commonDenominator();
  tuple.push_back(value * scale);
  std::vector<LinearExpr> bounds;
  for (const LinearConstraint& constraint : image(leaf.guard.linear(), tuple).inequalities())
    if (constraint.expr().coefficient(parameters.size()) < 0)
      bounds.push_back(constraint.expr().solvedFor(parameters.size()).renamed(parameters) * (1 / scale));
  return bounds;
}

std::optional<LinearExpr> upperBoundOf(const LinearExpr& value, const Leaf& leaf, const std::vector<Var>& parameters) {
  if (all(value.terms(), [&](const auto& term) { return contains(parameters, term.variable); }))
    return value;
  const std::vector<LinearExpr> bounds = upperBoundsOf(value, leaf, parameters);
  const auto shortest =
      std::ranges::min_element(bounds, {}, [](const LinearExpr& each) { return each.terms().size(); });
  return shortest == bounds.end() ? std::nullopt : std::optional(*shortest);
}

std::optional<Norms> normsOf(const std::vector<Polynomial>& values, Leaf& leaf, const Versions& versions,
                             const Components& components, const Incoming& incoming) {
  return Sources(versions, components, incoming).follow(values, leaf);
}

} // namespace phasebound::certify
