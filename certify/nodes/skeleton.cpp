#include "certify/nodes/skeleton.hpp"

#include "certify/steps/prover.hpp"
#include "checker/context.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "crs/outputs.hpp"
#include "frontend/transform/auxiliaries.hpp"
#include "frontend/transform/chaining.hpp"
#include "frontend/transform/liveness.hpp"
#include "frontend/transform/pruning.hpp"

#include <set>
#include <span>

namespace phasebound::certify {
namespace {

constexpr std::size_t mostCallsInShape = 6;
constexpr std::size_t deepestTree = 700;
/// A tree with this many times the paths that it was meant to have folds wherever it is.
constexpr std::size_t overgrowth = 16;

struct Path : Way {
  /// The variables that stand for results that are still to come.
  std::set<Var> results;
  std::map<Node, std::size_t> visits;
  std::size_t depth = 0;
  /// How many of the calls were summarised, or passed over for that.
  std::size_t awaited = 0;
};

class Explorer {
public:
  Explorer(Skeleton& skeleton, const checker::Program& program, const Cuts& cuts, Summaries& summaries,
           checker::Terms& terms)
      : skeleton_(skeleton), program_(program), cuts_(cuts), summaries_(summaries), terms_(terms) {
    if (program.isSequential)
      outputs_ = mapped(crs::withOutputsInferred(relationsOf(program)).relations, &crs::Relation::outputs);
    findCuts();
  }

  void explore(const std::vector<Guard>& precondition) {
    const std::size_t inputs = program_.system.inputs().size();
    skeleton_.addShape({inputs, {{program_.system.entry, identity(inputs)}}, indices(inputs)});
    for (current_ = 0; current_ < skeleton_.shapes.size(); ++current_) {
      const Shape shape = skeleton_.shapes[current_];
      firstLeaf_ = skeleton_.isIdle.size();
      for (const Guard& guard : current_ == 0 ? precondition : std::vector{Guard()}) {
        Path path{{{shape.variables, program_.activeOf(shape.calls)}}};
        for (const Var variable : indices(shape.variables))
          if (!contains(shape.parameters, variable))
            path.results.insert(variable);
        Tree tree = treeOf(std::move(path), guard.constraints(), false);
        skeleton_.shapes[current_].trees.push_back(std::move(tree));
      }
    }
  }

private:
  void findCuts() {
    const TransitionSystem& system = program_.system;
    const Graph graph = system.graph();
    const DepthFirstSearch search = graph.search({system.entry});
    const Components components = graph.components();
    const Graph reversed = graph.reversed();
    isHead_ = search.isLoopHead;
    isJoin_.resize(graph.size());
    isDeep_.resize(graph.size());
    for (const Edge& edge : system.edges)
      for (std::size_t i = 0; i + (cuts_.summarisesLoops ? 0 : 1) < edge.calls.size(); ++i)
        if (components.of[edge.calls[i].target] == components.of[edge.source])
          for (const Node member : components.members[components.of[edge.source]])
            isDeep_[member] = true;
    std::vector<std::size_t> paths(graph.size());
    for (auto node = search.order.rbegin(); node != search.order.rend(); ++node) {
      for (const std::size_t index : program_.outgoing[*node]) {
        const auto calls = program_.activeOf(system.edges[index].calls);
        const bool goesOn = !calls.empty() && !isHead_[calls.back().target] && !isJoin_[calls.back().target];
        paths[*node] += goesOn ? paths[calls.back().target] : 1;
      }
      isJoin_[*node] = paths[*node] > cuts_.mostPaths && reversed.successors(*node).size() > 1;
    }
  }

  [[nodiscard]] bool unfolds(const Path& path) const {
    const std::vector<Call>& calls = path.state.calls;
    if (calls.empty() || (!path.state.hasMoved && current_ != 0))
      return !calls.empty();
    const Node first = calls[0].target;
    const auto visits = path.visits.find(first);
    const std::size_t mostVisits = cuts_.unrollings + (current_ == 0 ? cuts_.peelings : 0);
    const bool isCut =
        isJoin_[first] || (isHead_[first] && (visits == path.visits.end() ? 0 : visits->second) >= mostVisits);
    const bool isAside = calls.size() > 1 && (!program_.isSequential || isDeep_[first] || !sharesResults(path));
    return !isCut && !isAside && path.depth < deepestTree &&
           skeleton_.isIdle.size() - firstLeaf_ < overgrowth * cuts_.mostPaths;
  }

  /// Whether a later call uses a result of the first.
  static bool sharesResults(const Path& path) { return lengthOfSegment(path.state.calls, path.results) > 1; }

  static std::size_t lengthOfSegment(std::span<const Call> calls, const std::set<Var>& results) {
    std::set<Var> own;
    std::size_t length = 1;
    for (std::size_t i = 0; i < calls.size(); ++i) {
      std::set<Var> used;
      for (const Polynomial& argument : calls[i].arguments)
        argument.forEachVariable([&](Var variable) {
          if (results.contains(variable))
            used.insert(variable);
        });
      if (i == 0 || any(used, [&](Var variable) { return own.contains(variable); })) {
        length = i + 1;
        own.merge(used);
      }
    }
    return length;
  }

  /// A result is one until an equality gives it its value.
  void noteResults(Path& path, const std::vector<Constraint>& guard) const {
    for (const auto& [expr, isEquality] : guard)
      if (isEquality)
        expr.forEachVariable([&](Var variable) { path.results.erase(variable); });
    for (const Call& call : outputs_.empty() ? std::vector<Call>() : path.state.calls)
      for (const Var position : outputs_[call.target])
        if (const Polynomial& value = call.arguments[position];
            !value.isConstant() && value == Polynomial::variable(value.dimension() - 1))
          path.results.insert(value.dimension() - 1);
  }

  Tree treeOf(Path path, const std::vector<Constraint>& guard, bool isIdle) {
    spend(50);
    Tree tree{checker::factsOf(guard), path.state.count};
    const Guard before = path.guard;
    path.guard.add(Guard(guard));
    if (path.guard != before && !maybeSatisfiable(path.guard, path.state.count))
      return tree;
    noteResults(path, guard);
    if (path.awaited > 0 || !unfolds(path)) {
      if (!addReturn(path, tree, isIdle))
        addLeaf(path, tree, isIdle);
      return tree;
    }
    path.visits[path.state.calls[0].target] += path.state.hasMoved || current_ == 0 ? 1U : 0U;
    ++path.depth;
    for (checker::Branch& branch : program_.branchesOf(path.state, terms_)) {
      Path next = path;
      next.take(branch, program_);
      tree.branches.push_back(treeOf(std::move(next), branch.guard, !branch.edge && path.alwaysGoesOn(program_)));
    }
    return tree;
  }

  /// The calls, in the groups that are folded together, each with the results that are still to come at its start.
  [[nodiscard]] std::vector<std::pair<std::span<const Call>, std::set<Var>>> segmentsOf(const Path& path) const {
    std::vector<std::pair<std::span<const Call>, std::set<Var>>> segments;
    std::set<Var> results = path.results;
    for (std::span<const Call> rest = path.state.calls; !rest.empty();
         rest = rest.subspan(segments.back().first.size())) {
      const std::size_t length =
          isDeep_[rest[0].target] ? 1 : std::min(lengthOfSegment(rest, results), mostCallsInShape);
      segments.emplace_back(rest.first(length), results);
      for (const Call& call : rest.first(length))
        for (const Var position : outputs_.empty() ? std::vector<Var>() : outputs_[call.target])
          call.arguments[position].forEachVariable([&](Var variable) { results.erase(variable); });
    }
    return segments;
  }

  /// Takes the outcomes of the next call that ends a group, if a later one uses its results.
  bool addReturn(const Path& path, Tree& tree, bool isIdle) {
    const std::span<const Call> calls = path.state.calls;
    std::size_t end = 0;
    for (const auto& [segment, results] : segmentsOf(path)) {
      end += segment.size();
      if (!program_.isSequential || end <= path.awaited || lengthOfSegment(calls.subspan(end - 1), results) == 1)
        continue;
      const auto summary = summaries_.of(segment.back().target);
      if (!summary)
        continue;
      if (skeleton_.summaryProofs.empty())
        skeleton_.summaryProofs = summaries_.proofs;
      tree.step = {.kind = StepKind::returns, .target = *summary, .position = end - 1};
      Path after = path;
      after.awaited = end;
      for (const std::vector<Constraint>& outcome : summaries_.outcomesAt(*summary, segment.back()))
        tree.branches.push_back(treeOf(after, outcome, isIdle));
      after.state.calls.resize(end);
      tree.branches.push_back(treeOf(std::move(after), {}, isIdle));
      return true;
    }
    return false;
  }

  void addLeaf(const Path& path, Tree& tree, bool isIdle) {
    for (const auto& [segment, results] : segmentsOf(path))
      tree.folds.push_back(foldOf(segment, results));
    skeleton_.addLeaf(current_, path, tree, isIdle);
  }

  /// The results that one of `calls` hands to a later one.
  [[nodiscard]] std::set<Var> linksIn(std::span<const Call> calls, const std::set<Var>& results) const {
    std::set<Var> links;
    for (std::size_t i = 0; i < calls.size() && !outputs_.empty(); ++i)
      for (const Var position : outputs_[calls[i].target])
        calls[i].arguments[position].forEachVariable([&](Var variable) {
          const auto uses = [&](const Call& call) {
            return any(call.arguments, [&](const Polynomial& argument) { return argument.mentions(variable); });
          };
          if (results.contains(variable) && any(calls.subspan(i + 1), uses))
            links.insert(variable);
        });
    return links;
  }

  /// Each argument gets a parameter, but the links in it stay as they are. Any other result is no parameter.
  Fold foldOf(std::span<const Call> calls, const std::set<Var>& results) {
    const std::set<Var> links = linksIn(calls, results);
    Shape shape;
    Fold fold;
    std::map<Var, Var> renamed;
    for (const Call& call : calls) {
      Call& general = shape.calls.emplace_back(Call{call.target});
      for (Polynomial argument : call.arguments) {
        Polynomial& own = general.arguments.emplace_back();
        const bool isResult =
            !outputs_.empty() && contains(outputs_[call.target], general.arguments.size() - 1) &&
            any(argument.linear().terms(), [&](const auto& term) { return results.contains(term.variable); });
        for (const auto& [variable, coefficient] : std::vector(argument.linear().terms())) {
          if (!links.contains(variable))
            continue;
          if (renamed.try_emplace(variable, fold.values.size()).second)
            fold.values.push_back(Polynomial::variable(variable));
          own += LinearExpr::variable(renamed[variable], coefficient);
          argument += LinearExpr::variable(variable, -coefficient);
        }
        if (own.isConstant() || argument != 0) {
          if (!isResult || !own.isConstant())
            shape.parameters.push_back(fold.values.size());
          own += Polynomial::variable(fold.values.size());
          fold.values.push_back(std::move(argument));
        }
      }
    }
    shape.variables = fold.values.size();
    fold.isPlain = calls.size() == 1 && shape.calls[0].arguments == identity(shape.variables);
    const auto key =
        std::pair(mapped(shape.calls, [](const Call& call) { return std::pair(Node(call.target), call.arguments); }),
                  shape.parameters);
    if (!known_.contains(key))
      known_[key] = skeleton_.addShape(std::move(shape));
    fold.shape = known_[key];
    return fold;
  }

  Skeleton& skeleton_;
  const checker::Program& program_;
  std::vector<std::vector<Var>> outputs_;
  Cuts cuts_;
  Summaries& summaries_;
  checker::Terms& terms_;
  LocationSet isHead_;
  LocationSet isJoin_;
  /// Whether it is in a recursion whose calls are not all the last.
  LocationSet isDeep_;
  std::map<std::pair<std::vector<std::pair<Node, std::vector<Polynomial>>>, std::vector<Var>>, std::size_t> known_;
  std::size_t current_ = 0;
  std::size_t firstLeaf_ = 0;
};

void addSpares(Tree& tree, Var first, std::size_t own, std::size_t count, checker::Terms& terms) {
  const auto values = mapped(
      indices(tree.count), [&](Var variable) { return Polynomial::variable(variable + (variable < first ? 0 : own)); });
  const auto shift = [&](Polynomial& term) { term = terms.composed(term, values); };
  tree.count += own;
  std::ranges::for_each(tree.facts, shift);
  std::ranges::for_each(tree.costs, shift);
  shift(tree.boundary);
  shift(tree.spent);
  for (Fold& fold : tree.folds) {
    std::ranges::for_each(fold.values, shift);
    fold.values.resize(fold.values.size() + count);
    fold.isPlain = false;
  }
  for (Tree& branch : tree.branches)
    addSpares(branch, first, own, count, terms);
}

} // namespace

void Way::take(checker::Branch& branch, const checker::Program& program) {
  std::vector<Polynomial> values = state.calls[0].arguments;
  for (Var variable = state.count; variable < branch.state.count; ++variable)
    values.push_back(Polynomial::variable(variable));
  state = std::move(branch.state);
  const Polynomial own = branch.edge ? program.system.edges[*branch.edge].cost.composed(values) : 0;
  cost += own.isConstant() ? std::max(own.constant(), Rational(0)) : own;
  if (!own.isConstant())
    costs.push_back(own);
}

bool Way::alwaysGoesOn(const checker::Program& program) const {
  const Call& first = state.calls[0];
  return alwaysContinues({.guard = guard, .calls = {first}}, mapped(program.outgoing[first.target], [&](std::size_t i) {
                           return program.system.edges[i];
                         }));
}

std::size_t Skeleton::addShape(Shape shape) {
  const auto names = mapped(shape.parameters, [](Var variable) { return "v" + std::to_string(variable); });
  system.addLocation("n" + std::to_string(shapes.size()), names);
  shapes.push_back(std::move(shape));
  return shapes.size() - 1;
}

void Skeleton::addLeaf(std::size_t shape, const Way& way, Tree& tree, bool isIdleEnd) {
  tree.leaf = isIdle.size();
  isIdle.push_back(isIdleEnd);
  tree.spent = way.state.spent;
  tree.costs = way.costs;
  const std::vector<Var>& parameters = shapes[shape].parameters;
  Edge edge{.source = LocationId(shape),
            .arity = parameters.size(),
            .guard = way.guard,
            .cost = way.cost,
            .lines = {*tree.leaf}};
  for (const Fold& fold : tree.folds)
    edge.calls.push_back({LocationId(fold.shape),
                          mapped(shapes[fold.shape].parameters, [&](Var variable) { return fold.values[variable]; })});
  std::vector<Var> position(way.state.count, way.state.count);
  for (std::size_t i = 0; i < parameters.size(); ++i)
    position[parameters[i]] = i;
  for (Var& each : position)
    if (each == way.state.count) {
      each = edge.variableCount();
      edge.auxiliaries.emplace_back("a");
    }
  edge.rename(position);
  system.edges.push_back(tidied(std::move(edge)));
}

Skeleton Skeleton::withSpares(std::size_t count, checker::Terms& terms) const {
  Skeleton result = *this;
  for (Shape& shape : result.shapes) {
    const std::size_t own = &shape == result.shapes.data() ? 0 : count;
    for (Tree& tree : shape.trees)
      addSpares(tree, shape.variables, own, count, terms);
    shape.variables += own;
  }
  return result;
}

Skeleton::Skeleton(const checker::Program& program, const std::vector<Guard>& precondition, const Cuts& cuts,
                   Summaries& summaries, checker::Terms& terms) {
  Explorer(*this, program, cuts, summaries, terms).explore(precondition);
  system.entry = LocationId(0);
  const auto live = liveParameters(system);
  for (std::size_t i = 0; i < shapes.size(); ++i)
    std::erase_if(shapes[i].parameters, [&, all = shapes[i].parameters](Var variable) {
      return !live[i][positionOf(all, variable).value_or(0)];
    });
  system = sliced(std::move(system));
}

} // namespace phasebound::certify
