#include "lowerbound/witness.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/support/budget.hpp"
#include "lowerbound/solutions.hpp"

#include <span>

namespace phasebound::lowerbound {
namespace {

constexpr std::size_t mostBits = 4096;

class Replay {
public:
  Replay(const Course& course, Point inputs, std::size_t mostSteps)
      : course_(course), location_(course.system.entry), state_(std::move(inputs)), mostSteps_(mostSteps) {}

  /// False if it cannot be taken.
  bool take(const Path& path, std::span<const Rational> choices) {
    if (!location_ || !std::ranges::all_of(choices, &Rational::isInteger))
      return false;
    if (path.step)
      return takeEdge(course_.system.edges[path.step->first], path.step->second, choices);
    Point variables = mapped(course_.kept[*location_], [&](Var position) { return state_[position]; });
    append(variables, choices);
    for (const Path::Part& part : path.parts) {
      const Point inner = mapped(part.choices, [&](const Polynomial& choice) { return choice.at(variables); });
      for (Rational left = part.repeats.at(variables); left > 0 && !run.isCutOff; left -= 1)
        if (!take(*part.inner, inner))
          return false;
    }
    return true;
  }

  /// Takes both `branches` from here, and again from the end of each, as far as they go.
  void unfold(const std::vector<std::shared_ptr<const Path>>& branches, const Rational& costOfNode) {
    const std::optional<LocationId> head = location_;
    for (std::vector<Point> open{state_}; !open.empty() && !run.isCutOff;) {
      const Point start = std::move(open.back());
      open.pop_back();
      const Rational before = run.cost;
      std::vector<Point> ends;
      for (const auto& branch : branches) {
        location_ = head;
        state_ = start;
        if (take(*branch, Point(branch->count - branch->arity)))
          ends.push_back(state_);
      }
      run.cost = before;
      if (ends.size() < branches.size() || run.isCutOff)
        continue;
      run.cost += costOfNode;
      append(open, ends);
    }
  }

  /// Its cost is that of all steps so far.
  Run run;

private:
  bool takeEdge(const Edge& edge, std::size_t call, std::span<const Rational> choices) {
    run.isCutOff =
        run.steps == mostSteps_ || any(course_.kept[edge.source], [&](Var v) { return state_[v].bits() > mostBits; });
    if (run.isCutOff)
      return true;
    append(state_, choices);
    spend(2 + state_.size() / 4);
    if (edge.source != location_ || !edge.guard.holdsAt(state_))
      return false;
    ++run.steps;
    run.cost += edge.cost.at(state_);
    location_ = call < edge.calls.size() ? std::optional(edge.calls[call].target) : std::nullopt;
    if (location_) {
      Point next = mapped(edge.calls[call].arguments, [&](const Polynomial& value) { return value.at(state_); });
      // A number that nothing reads need not grow without end.
      for (Var i = 0; i < next.size(); ++i)
        if (next[i].bits() > mostBits && !contains(course_.kept[*location_], i))
          next[i] = 0;
      state_ = std::move(next);
    }
    return true;
  }

  const Course& course_;
  std::optional<LocationId> location_;
  Point state_;
  std::size_t mostSteps_;
};

} // namespace

Point Witness::inputsAt(const Rational& n) const {
  const auto power = family.isGeometric ? valueOf(family.power.value(), n) : std::nullopt;
  return mapped(indices(path.arity), [&](Var input) { return family.values[input].at({n, power.value_or(0)}); });
}

Divergence Witness::asDivergence() const {
  return {inputsAt(0), cycle->linesIn(course->system), !cycle->cost.isConstant() || cycle->cost.constant() > 0};
}

Conjunction Witness::shadowOnInputs() const {
  return project(path.guard.linear(), path.arity);
}

std::optional<Run> Witness::replay(const Rational& n, std::size_t mostSteps) const {
  const auto point = family.at(n);
  if (!point)
    return std::nullopt;
  Replay replay(*course, inputsAt(n), mostSteps);
  if (!replay.take(path, std::span(*point).subspan(path.arity)) ||
      (!replay.run.isCutOff && replay.run.cost != path.cost.at(*point)))
    return std::nullopt;
  if (!branches.empty() && !replay.run.isCutOff) {
    replay.unfold(branches, costOfNode);
    const auto power = valueOf(family.power.value(), family.power->exponent.at({n}));
    if (!replay.run.isCutOff && power && replay.run.cost < family.cost.at({n, *power}))
      return std::nullopt;
  }
  while (cycle && !replay.run.isCutOff)
    if (!replay.take(*cycle, std::span(*point).last(cycle->count - cycle->arity)))
      return std::nullopt;
  return replay.run;
}

} // namespace phasebound::lowerbound
