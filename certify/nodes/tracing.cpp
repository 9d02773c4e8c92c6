#include "certify/nodes/tracing.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "frontend/linear_view.hpp"
#include "frontend/transform/chaining.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t longestWay = 400;
/// No recipe fuses more iterations of a loop.
constexpr std::size_t mostIterationsOnWay = 17;
constexpr std::size_t mostLeaves = 2500;

/// The values of the variables of `edge` with which it has these arguments, as far as those tell them.
std::vector<std::optional<Polynomial>> valuesFor(const Edge& edge, const std::vector<Var>& parameters,
                                                 const std::vector<Polynomial>& arguments) {
  auto values = mapped(parameters, [](Var variable) { return std::optional(Polynomial::variable(variable)); });
  values.resize(edge.variableCount());
  for (bool isGrowing = true; std::exchange(isGrowing, false);) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Polynomial& own = edge.calls[0].arguments[i];
      std::vector<Var> open;
      own.forEachVariable([&](Var variable) {
        if (!values[variable])
          open.push_back(variable);
      });
      if (open.size() != 1 || !own.linear().mentions(open[0]))
        continue;
      const auto known = mapped(values, [](const auto& value) { return value.value_or(0); });
      values[open[0]] = (arguments[i] - own.composed(known)) * (1 / own.linear().coefficient(open[0]));
      isGrowing = true;
    }
  }
  return values;
}

class Tracer {
public:
  Tracer(const checker::Program& program, const TransitionSystem& refined, checker::Terms& terms)
      : program_(program), refined_(refined), outgoing_(refined.outgoing()), terms_(terms) {
    for (const TransitionSystem* system : {&program.system, &refined})
      if (any(system->edges, [](const Edge& edge) { return edge.calls.size() > 1; }))
        throw Unproved();
    for (Node location = 0; location < program.system.locations.size(); ++location)
      byName_.try_emplace(program.system.locations[location].origin, location);
  }

  Trace trace(const std::vector<Guard>& precondition) && {
    Skeleton& skeleton = trace_.skeleton;
    const std::size_t inputs = program_.system.inputs().size();
    if (refined_.inputs().size() != inputs)
      throw Unproved();
    skeleton.addShape({inputs, {{program_.system.entry, identity(inputs)}}, indices(inputs)});
    skeleton.invariants.emplace_back();
    skeleton.system.entry = LocationId(0);
    locations_.push_back(refined_.entry);
    for (current_ = 0; current_ < skeleton.shapes.size(); ++current_) {
      const Shape shape = skeleton.shapes[current_];
      edges_ = edgesFrom(locations_[current_]);
      for (const Guard& guard : current_ == 0 ? precondition : std::vector{Guard()}) {
        const Way way{{shape.variables, program_.activeOf(shape.calls)},
                      skeleton.invariants[current_].renamed(shape.parameters)};
        Tree tree = treeOf(way, guard.constraints(), false);
        skeleton.shapes[current_].trees.push_back(std::move(tree));
      }
    }
    return std::move(trace_);
  }

private:
  /// An edge that only leads to another version of its location is no move of the program, so the next one is added.
  [[nodiscard]] std::vector<Edge> edgesFrom(Node location) const {
    std::vector<Edge> edges;
    for (const std::size_t index : outgoing_[location]) {
      const Edge& edge = refined_.edges[index];
      if (edge.calls.empty())
        continue;
      edges.push_back(edge);
      const Node target = edge.calls[0].target;
      if (edge.cost == 0 && edge.calls[0].arguments == identity(edge.arity) &&
          refined_.locations[target].origin == refined_.locations[location].origin)
        for (const std::size_t next : outgoing_[target])
          if (auto both = fused(edge, refined_.edges[next]); both && !both->calls.empty())
            edges.push_back(std::move(*both));
    }
    return edges;
  }

  [[nodiscard]] std::optional<Node> originOf(Node location) const {
    const auto found = byName_.find(refined_.locations[location].origin);
    return found == byName_.end() ? std::nullopt : std::optional(found->second);
  }

  /// The positions of its parameters among those of `origin`.
  [[nodiscard]] std::vector<Var> parametersOf(Node location, Node origin) const {
    return mapped(refined_.locations[location].parameters, [&](const std::string& name) {
      const auto position = positionOf(program_.system.locations[origin].parameters, name);
      return position ? *position : throw Unproved();
    });
  }

  /// What all edges to a location ensure. It has its context and its invariant, since their guards have theirs.
  [[nodiscard]] Conjunction arrivalAt(Node location) const {
    const std::size_t arity = refined_.locations[location].parameters.size();
    std::vector<LinearConstraint> tested;
    for (const std::size_t index : outgoing_[location])
      for (const LinearConstraint& constraint : refined_.edges[index].guard.linear().inequalities())
        if (constraint.expr().dimension() <= arity)
          appendNew(tested, constraint);
    std::optional<Conjunction> hull;
    for (const Edge& edge : refined_.edges) {
      if (edge.calls.empty() || edge.calls[0].target != location)
        continue;
      const LinearEdge view(edge);
      const Conjunction arrival = image(view.guard, view.arguments[0]);
      tested = entailedPart(arrival, tested).inequalities();
      hull = hull ? minimized(join(*hull, arrival, Domain::directions)) : arrival;
    }
    return minimized(hull.value_or(Conjunction()) & Conjunction(tested));
  }

  std::size_t shapeOf(Node location, const Call& call) {
    if (!trace_.shapes.contains(location)) {
      const std::size_t count = call.arguments.size();
      trace_.shapes[location] =
          trace_.skeleton.addShape({count, {{call.target, identity(count)}}, parametersOf(location, call.target)});
      trace_.skeleton.invariants.push_back(arrivalAt(location));
      locations_.push_back(location);
    }
    return trace_.shapes[location];
  }

  /// What must hold yet for the way to be that edge. Nothing if it cannot be.
  [[nodiscard]] std::optional<std::vector<Polynomial>> conditionsFor(const Edge& edge, const Way& way,
                                                                     Simplex& known) const {
    const Call& call = way.state.calls[0];
    if (originOf(edge.calls[0].target) != Node(call.target) ||
        (way.cost.isConstant() && edge.cost.isConstant() && way.cost.constant() > edge.cost.constant()))
      return std::nullopt;
    spend(20);
    const auto arguments =
        mapped(parametersOf(edge.calls[0].target, call.target), [&](Var position) { return call.arguments[position]; });
    const auto values = valuesFor(edge, trace_.skeleton.shapes[current_].parameters, arguments);
    const auto given = mapped(values, [](const auto& value) { return value.value_or(0); });
    const auto isTold = [&](const Polynomial& term) {
      bool isKnown = true;
      term.forEachVariable([&](Var variable) { isKnown = isKnown && values[variable]; });
      return isKnown;
    };
    const std::vector<Polynomial> products = checker::factsOf(way.guard.nonLinear());
    const auto holds = [&](const Polynomial& term) {
      return term.isLinear() ? known.entailsNonNegative(term.linear()) : contains(products, checker::tightened(term));
    };
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Polynomial& own = edge.calls[0].arguments[i];
      if (const Polynomial gap = own.composed(given) - arguments[i];
          isTold(own) && gap != 0 && !(holds(gap) && holds(-gap)))
        return std::nullopt;
    }
    std::vector<Polynomial> open;
    for (const Polynomial& fact : filtered(checker::factsOf(edge.guard.constraints()), isTold)) {
      const Polynomial boundary = checker::tightened(fact.composed(given));
      if (holds(boundary))
        continue;
      if (holds(-boundary - 1))
        return std::nullopt;
      open.push_back(boundary);
    }
    return open;
  }

  /// Folds if the way is an edge, and takes cases if it may be one.
  bool addMatch(const Way& way, Tree& tree) {
    Simplex known(way.guard.linear());
    const Edge* nearest = nullptr;
    std::vector<Polynomial> boundaries;
    for (const Edge& edge : edges_) {
      auto open = conditionsFor(edge, way, known);
      if (open && (nearest == nullptr || open->size() < boundaries.size())) {
        nearest = &edge;
        boundaries = std::move(*open);
      }
    }
    if (nearest == nullptr)
      return false;
    if (boundaries.empty()) {
      const Call& call = way.state.calls[0];
      tree.folds = {{shapeOf(nearest->calls[0].target, call), call.arguments, true}};
      trace_.skeleton.addLeaf(current_, way, tree, false);
      return true;
    }
    tree.step.kind = StepKind::split;
    tree.boundary = boundaries[0];
    for (const Polynomial& side : {boundaries[0], -boundaries[0] - 1}) {
      tree.branches.push_back(treeOf(way, {{side}}, false));
      tree.branches.back().facts.clear();
    }
    return true;
  }

  Tree treeOf(Way way, const std::vector<Constraint>& guard, bool isIdle) {
    spend(50);
    Tree tree{checker::factsOf(guard), way.state.count};
    const Guard before = way.guard;
    way.guard.add(Guard(guard));
    if (way.guard != before && !maybeSatisfiable(way.guard, way.state.count))
      return tree;
    if (way.state.calls.empty()) {
      trace_.skeleton.addLeaf(current_, way, tree, isIdle);
      return tree;
    }
    const Node location = way.state.calls[0].target;
    if (trace_.skeleton.isIdle.size() > mostLeaves || passed_.size() > longestWay ||
        static_cast<std::size_t>(std::ranges::count(passed_, location)) > mostIterationsOnWay)
      throw Unproved();
    if ((way.state.hasMoved || current_ == 0) && addMatch(way, tree))
      return tree;
    passed_.push_back(location);
    for (checker::Branch& branch : program_.branchesOf(way.state, terms_)) {
      Way next = way;
      next.take(branch, program_);
      tree.branches.push_back(treeOf(std::move(next), branch.guard, !branch.edge && way.alwaysGoesOn(program_)));
    }
    passed_.pop_back();
    return tree;
  }

  const checker::Program& program_;
  const TransitionSystem& refined_;
  std::vector<std::vector<std::size_t>> outgoing_;
  checker::Terms& terms_;
  std::map<std::string, Node> byName_;
  Trace trace_;
  /// Of each shape.
  std::vector<Node> locations_;
  std::size_t current_ = 0;
  /// Those that the current shape may take.
  std::vector<Edge> edges_;
  /// The program's locations on the current way.
  std::vector<Node> passed_;
};

} // namespace

Trace traced(const checker::Program& program, const std::vector<Guard>& precondition, const TransitionSystem& refined,
             checker::Terms& terms) {
  return Tracer(program, refined, terms).trace(precondition);
}

} // namespace phasebound::certify
