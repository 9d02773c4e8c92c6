#include "phasebound/crs/loop_forest.hpp"

#include "phasebound/core/flow/stable.hpp"
#include "phasebound/frontend/linear_view.hpp"

namespace phasebound::crs {

using namespace frontend;

namespace {

class Forest {
public:
  explicit Forest(TransitionSystem system) : outgoing_(system.outgoing()), rank_(system.locations.size()) {
    const std::vector<Node> order = system.graph().search({system.entry}).order;
    for (std::size_t i = 0; i < order.size(); ++i)
      rank_[order[i]] = i;
    for (Edge& edge : system.edges)
      if (edge.calls.size() > 1)
        edge.calls.erase(edge.calls.begin(), edge.calls.end() - 1);
    steps_ = flowOf(system).steps;
  }

  std::vector<Loop> build() && {
    decompose(indices(steps_.size()));
    return std::move(loops_);
  }

private:
  void decompose(const StepSet& among) {
    for (const StepSet& inner : loopsOf(steps_, among)) {
      const std::vector<Node> nodes = nodesOf(steps_, inner);
      Loop loop{LocationId(std::ranges::min(nodes, {}, [&](Node node) { return rank_[node]; })),
                LocationSet(rank_.size())};
      for (const Node node : nodes)
        loop.members[node] = true;
      decompose(filtered(inner, [&](std::size_t step) { return steps_[step].target != loop.header; }));
      const StableParameters stable = stableParameters(steps_, inner, loop.header);
      for (const Step& step : steps_)
        if (loop.members[step.source] && !loop.members[step.target] && !outgoing_[step.target].empty())
          addExit(loop, step, stable.at(step.source));
      loops_.push_back(std::move(loop));
    }
  }

  static void addExit(Loop& loop, const Step& step, const std::vector<std::optional<Var>>& stable) {
    const std::vector<Var> atHeader = mapped(stable, [](const auto& variable) { return variable.value_or(0); });
    const auto fixed = mapped(step.updates, [&](const LinearExpr& value) -> std::optional<Polynomial> {
      if (all(value.terms(), [&](const auto& term) { return term.variable < step.arity && stable[term.variable]; }))
        return value.renamed(atHeader);
      return std::nullopt;
    });
    const auto known = std::ranges::find(loop.exits, LocationId(step.target), &Loop::Exit::target);
    if (known == loop.exits.end()) {
      loop.exits.push_back({LocationId(step.target), fixed});
      return;
    }
    for (Var i = 0; i < fixed.size(); ++i)
      if (known->fixed[i] != fixed[i])
        known->fixed[i].reset();
  }

  std::vector<std::vector<std::size_t>> outgoing_;
  std::vector<std::size_t> rank_;
  std::vector<Step> steps_;
  std::vector<Loop> loops_;
};

} // namespace

std::size_t Loop::Exit::outputCount() const {
  return static_cast<std::size_t>(std::ranges::count_if(fixed, [](const auto& value) { return !value; }));
}

std::vector<Loop> loopForest(const TransitionSystem& system) {
  return Forest(system).build();
}

} // namespace phasebound::crs
