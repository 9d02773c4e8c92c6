#include "lowerbound/search.hpp"

#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "lowerbound/acceleration.hpp"
#include "lowerbound/recurrence.hpp"
#include "lowerbound/solutions.hpp"
#include "lowerbound/trees.hpp"

#include <deque>
#include <set>

namespace phasebound::lowerbound {
// A member of WitnessSearch holds these types, so they need linkage.
inline namespace walking {

using Kind = Witness::Kind;
using Shared = std::shared_ptr<const Path>;

constexpr std::size_t stepsReplayed = 3000;
constexpr std::size_t mostVisitsTried = 3;
constexpr int mostVariants = 3;
constexpr std::size_t deepestNest = 5;
constexpr std::size_t mostLoopsAtNode = 12;
/// In walks that have shown nothing new.
constexpr std::size_t patience = 150;
constexpr std::size_t mostRestarts = 2;
constexpr std::size_t mostShallowWalks = 300;
constexpr Work deepWorkPerShallow = 3;

struct Option {
  Shared path;
  Node target = 0;
  /// How many accelerations lie inside each other in it.
  std::size_t nesting = 0;
  std::size_t uses = 0;
  /// The sorted edges that it is made of.
  std::vector<std::size_t> edges;

  /// Whether it is a loop that goes along all of `others`, so that they add nothing to it.
  [[nodiscard]] bool repeats(const std::vector<std::size_t>& others) const {
    return nesting > 0 && std::ranges::includes(edges, others);
  }
};

std::vector<std::size_t> edgesOf(const std::vector<const Option*>& options) {
  std::vector<std::size_t> edges;
  for (const Option* option : options)
    append(edges, option->edges);
  sortUnique(edges);
  return edges;
}

/// What has been made of one cycle.
struct Cycle {
  int variants = 0;
  std::vector<std::pair<Shared, Guard>> recurrent;
  std::vector<Option*> loops;
  /// Whether it has been tried as a branch of a tree of calls.
  bool isPaired = false;
};

/// The state of the walk after a step.
struct Frame {
  const Option* option = nullptr;
  Node node = 0;
  /// Its guard and parts are those of the last step alone.
  Path state;
  std::shared_ptr<const Simplex> solver;
};

} // namespace walking

class WitnessSearch::Walk {
public:
  Walk(TransitionSystem system, Aim aim, bool takesSmallSteps)
      : course_(std::make_shared<const Course>(std::move(system))), aim_(aim), takesSmallSteps_(takesSmallSteps),
        outgoing_(course_->system.outgoing()), options_(outgoing_.size()), isExpanded_(outgoing_.size()) {
    const TransitionSystem& own = course_->system;
    const Graph graph = own.graph();
    components_ = graph.components();
    std::vector<Node> goals =
        filtered(indices(graph.size()), [&](Node node) { return components_.cyclic[components_.of[node]]; });
    for (const Edge& edge : own.edges)
      if (aim != Aim::divergence && !edge.cost.isConstant())
        goals.push_back(edge.source);
    isPromising_ = graph.reversed().search(goals).reached;
    isHead_ = graph.search({own.entry}).isLoopHead;
    frames_.push_back({nullptr, own.entry, Path::idle(own.inputs().size()), std::make_shared<const Simplex>()});
  }

  void improve(Work work, const Witness::Strength& enough) {
    const auto before = best;
    (void)attempt(work, [&] {
      for (idleWalks_ = 0;
           isPromising_[frames_[0].node] && idleWalks_ < patience && !(best && best->strength() >= enough);) {
        const Work start = workSpent();
        const bool goesOn = attempt(effort::witnessStep, [&] { return step(); }).value_or(false);
        (isShallow_ ? shallowWork_ : deepWork_) += workSpent() - start;
        if (!goesOn)
          turnBack();
      }
      return true;
    });
    (void)attempt(effort::witnessStep, [&] {
      if (best != before && best->kind == Kind::polynomial && !best->family.isGeometric &&
          best->family.inputDegree == 1)
        polish();
      return true;
    });
  }

  /// A walk that has accelerated the wrong loops first stays with them. False unless it is such a one, and has given
  /// up.
  bool startAfresh() {
    if (best || all(cycles_, [](const auto& cycle) { return cycle.second.loops.empty(); }))
      return false;
    frames_.resize(1);
    cycles_.clear();
    branches_.clear();
    measured_.clear();
    options_.assign(options_.size(), {});
    isExpanded_.assign(isExpanded_.size(), false);
    return true;
  }

  [[nodiscard]] Aim aim() const { return aim_; }

  std::shared_ptr<const Witness> best;

private:
  /// False at a dead end.
  bool step() {
    spend(20);
    const Node node = frames_.back().node;
    const auto visits = std::ranges::count(frames_, node, &Frame::node);
    if (node == outgoing_.size() || visits > mostVisits_)
      return false;
    std::vector<std::pair<std::size_t, Option*>> order;
    for (Option& option : optionsAt(node)) {
      // An accelerated loop is best taken on arrival, and never twice in a row.
      const bool isFresh = frames_.back().option == nullptr || frames_.back().option->nesting == 0;
      const std::size_t reluctance = !isFresh && frames_.back().option->repeats(option.edges) ? 400
                                     : option.nesting == 0 ? 8 + std::min<std::size_t>(option.uses, 24)
                                     : isFresh             ? 4 / option.nesting + 1
                                                           : 40;
      if (option.nesting == 0 || (&option != frames_.back().option && (!isShallow_ || option.nesting == 1)))
        order.emplace_back(reluctance * (1 + random_() % 1000), &option);
    }
    std::ranges::stable_sort(order, {}, [](const auto& entry) { return entry.first; });
    if (!any(order, [&](const auto& entry) { return take(*entry.second); }))
      return false;
    if (frames_.back().node < isHead_.size() && isHead_[frames_.back().node])
      closeCycles();
    return frames_.back().node < isHead_.size();
  }

  void turnBack() {
    ++(isShallow_ ? shallowWalks_ : idleWalks_);
    const bool wasShallow = isShallow_;
    isShallow_ =
        shallowWalks_ < mostShallowWalks && deepWork_ > effort::witnessStep + deepWorkPerShallow * shallowWork_;
    frames_.resize((isShallow_ && !wasShallow) || random_() % 3 == 0 ? 1 : 1 + random_() % frames_.size());
    mostVisits_ = std::array{4, 4, 7, 14}.at(random_() % 4);
  }

  std::deque<Option>& optionsAt(Node node) {
    if (isExpanded_[node])
      return options_[node];
    std::deque<Option> options;
    for (const std::size_t index : outgoing_[node]) {
      const Edge& edge = course_->system.edges[index];
      for (std::size_t call = 0; call < edge.calls.size(); ++call)
        if (isPromising_[edge.calls[call].target])
          options.push_back(
              {std::make_shared<const Path>(course_->pathOf(index, call)), edge.calls[call].target, 0, 0, {index}});
      if (!edge.cost.isConstant() && aim_ != Aim::divergence)
        options.push_back({std::make_shared<const Path>(course_->pathOf(index, edge.calls.size())), outgoing_.size()});
    }
    isExpanded_[node] = true;
    return options_[node] = std::move(options);
  }

  bool take(Option& option) {
    const Frame& last = frames_.back();
    Frame next{.option = &option,
               .node = option.target,
               .state = {.arity = last.state.arity,
                         .count = last.state.count,
                         .values = last.state.values,
                         .cost = last.state.cost},
               .solver = last.solver};
    const Guard added = next.state.append(option.path);
    if (added.isFalse())
      return false;
    if (!added.linear().isTrue()) {
      auto solver = std::make_shared<Simplex>(*last.solver);
      spend(4 * frames_.size());
      solver->add(added.linear());
      if (!solver->feasible())
        return false;
      next.solver = std::move(solver);
    }
    if (!added.isLinear() && !maybeSatisfiable(added, next.state.count))
      return false;
    if (option.uses++ == 0)
      idleWalks_ = 0;
    frames_.push_back(std::move(next));
    if (!option.path->cost.isConstant() && (aim_ == Aim::cost || aim_ == Aim::growth))
      measure();
    return true;
  }

  /// The steps from the frame `first` on, as one.
  [[nodiscard]] Path pathFrom(std::size_t first) const {
    Path result = Path::idle(frames_[first].state.values.size());
    for (std::size_t i = first + 1; i < frames_.size(); ++i)
      result.append(frames_[i].option->path);
    return result;
  }

  void closeCycles() {
    std::vector<Option*> loops;
    std::vector<const Option*> key;
    std::size_t tried = 0;
    for (std::size_t first = frames_.size() - 1; first-- > 0 && tried < mostVisitsTried;) {
      key.push_back(frames_[first + 1].option);
      if (components_.of[frames_[first].node] != components_.of[frames_.back().node])
        break;
      if (frames_[first].node != frames_.back().node ||
          any(key, [edges = edgesOf(key)](const Option* part) { return part->repeats(edges); }))
        continue;
      if (isShallow_ && any(key, [](const Option* part) { return part->nesting > 0; }))
        break;
      ++tried;
      Cycle& cycle = cycles_[key];
      if (cycle.variants < mostVariants)
        study(cycle, first, key, loops.empty());
      for (const auto& [iteration, set] : cycle.recurrent)
        if (tryEndless(iteration, set))
          return;
      if (!std::exchange(cycle.isPaired, true) && aim_ != Aim::divergence && aim_ != Aim::endlessCost)
        tryTrees({key.rbegin(), key.rend()});
      append(loops, cycle.loops);
    }
    if (random_() % 8 != 0)
      (void)any(loops, [&](Option* loop) { return take(*loop); });
  }

  void study(Cycle& cycle, std::size_t first, const std::vector<const Option*>& key, bool isWanted) {
    const int variant = std::exchange(cycle.variants, mostVariants);
    const Path plain = pathFrom(first);
    const auto iteration = std::make_shared<const Path>(withChoicesMade(plain, variant, takesSmallSteps_, random_));
    if (aim_ != Aim::growth)
      for (Guard& set : recurrentSetsOf(*iteration, aim_ != Aim::divergence))
        cycle.recurrent.emplace_back(iteration, std::move(set));
    const std::size_t nesting = std::ranges::max(key, {}, &Option::nesting)->nesting + 1;
    const Node node = frames_.back().node;
    std::deque<Option>& options = optionsAt(node);
    const auto alike = static_cast<std::size_t>(std::ranges::count(options, nesting, &Option::nesting));
    if ((isWanted || nesting > 1) && nesting <= deepestNest && alike < mostLoopsAtNode) {
      auto loop = accelerated(iteration, variant);
      if (loop && !any(options, [&](const Option& other) {
            return other.path->guard == loop->guard && other.path->values == loop->values &&
                   other.path->cost == loop->cost;
          }))
        cycle.loops.push_back(&options.emplace_back(Option{.path = std::make_shared<const Path>(std::move(*loop)),
                                                           .target = node,
                                                           .nesting = nesting,
                                                           .uses = 0,
                                                           .edges = edgesOf(key)}));
    }
    if (plain.count > plain.arity || !all(plain.values, &Polynomial::isLinear) || !plain.guard.isLinear() ||
        cycle.loops.empty() || !all(cycle.loops.back()->path->values, &Polynomial::isLinear))
      cycle.variants = variant + 1;
  }

  bool tryEndless(const Shared& iteration, const Guard& set) {
    const auto inSet = std::make_shared<const Path>(Path{.arity = iteration->arity,
                                                         .count = iteration->count,
                                                         .guard = set,
                                                         .values = identity(iteration->arity),
                                                         .powers = iteration->powers});
    Path end{.count = frames_.back().state.count, .values = frames_.back().state.values};
    Simplex solver = *frames_.back().solver;
    solver.add(end.append(inSet).linear());
    if (!solver.feasible())
      return false;
    Path path = pathFrom(0);
    path.append(inSet);
    const auto point = integerSolution(path.guard, path.count, path.powers, random_);
    return point && offer({.kind = Kind::infinite,
                           .course = course_,
                           .path = std::move(path),
                           .family = {mapped(*point, [](const Rational& value) { return Polynomial(value); })},
                           .cycle = iteration,
                           .head = LocationId(frames_.back().node),
                           .recurrentSet = set});
  }

  /// With each earlier cycle through this node that takes another call of one of its edges.
  void tryTrees(const std::vector<const Option*>& cycle) {
    const auto branches = [&](const Option* option) {
      return option->path->step && course_->system.edges[option->path->step->first].calls.size() > 1;
    };
    if (!any(cycle, branches) || (best && best->kind >= Kind::exponential))
      return;
    const auto pathOf = [](auto first, auto last) {
      Path path = Path::idle((*first)->path->arity);
      for (; first != last; ++first)
        path.append((*first)->path);
      path.chooseDetermined();
      return std::make_shared<const Path>(std::move(path));
    };
    auto& known = branches_[frames_.back().node];
    for (const std::vector<const Option*>& other : known) {
      const auto [own, others] = std::ranges::mismatch(cycle, other);
      if (own == cycle.end() || others == other.end() || !branches(*own) || !branches(*others) ||
          (*own)->path->step.value().first != (*others)->path->step.value().first ||
          std::any_of(cycle.begin(), own + 1, [](const Option* each) { return each->path->count > each->path->arity; }))
        continue;
      Witness witness{.course = course_,
                      .path = pathFrom(0),
                      .head = LocationId(frames_.back().node),
                      .branches = {pathOf(cycle.begin(), cycle.end()), pathOf(other.begin(), other.end())}};
      const Polynomial cost =
          witness.branches[0]->cost + witness.branches[1]->cost - pathOf(cycle.begin(), own + 1)->cost;
      witness.costOfNode = cost.isConstant() ? cost.constant() : 0;
      if (auto tree = withTreeOfCalls(std::move(witness), random_); tree && offer(std::move(*tree)))
        return;
    }
    if (known.size() < mostLoopsAtNode)
      known.push_back(cycle);
  }

  /// Looks for a family along the walk so far.
  void measure() {
    const Polynomial& cost = frames_.back().state.cost;
    const bool isCurved =
        any(frames_, [](const Frame& frame) { return !frame.state.guard.isLinear() || !frame.state.powers.empty(); });
    const bool mayGrow = !best || (best->kind == Kind::polynomial && (isCurved || cost.degree() > best->degree()));
    const bool mayBeUnbounded = aim_ == Aim::cost && (!best || best->kind < Kind::unbounded) && looksForUnbounded;
    if ((!mayGrow && !mayBeUnbounded) || !measured_.insert(mapped(frames_, &Frame::option)).second)
      return;
    Path path = pathFrom(0);
    path.chooseDetermined();
    for (const bool fixesInputs : {true, false}) {
      auto family = (fixesInputs ? mayBeUnbounded : mayGrow) ? familyOf(path, fixesInputs, random_) : std::nullopt;
      if (!family)
        continue;
      const bool areFixed = all(indices(path.arity), [&](Var input) { return family->values[input].isConstant(); });
      const Kind kind = areFixed ? Kind::unbounded : family->isExponential() ? Kind::exponential : Kind::polynomial;
      if ((!areFixed || aim_ == Aim::cost) &&
          offer({.kind = kind, .course = course_, .path = path, .family = std::move(*family)}))
        break;
    }
    if (auto family = mayGrow && !path.powers.empty() ? geometricFamilyOf(path, random_) : std::nullopt)
      (void)offer({.course = course_, .path = path, .family = std::move(*family)});
    if (auto family = looksForRoots && mayGrow ? rootFamilyOf(path, random_) : std::nullopt)
      (void)offer({.course = course_, .path = path, .family = std::move(*family)});
  }

  void polish() {
    Witness witness = *best;
    saturate(witness.path, witness.family, random_);
    if (witness.replay(witness.family.first, stepsReplayed) &&
        !all(indices(witness.path.arity), [&](Var input) { return witness.family.values[input].isConstant(); }))
      best = std::make_shared<const Witness>(std::move(witness));
  }

  bool offer(Witness witness) {
    if ((best && best->strength() >= witness.strength()) ||
        !witness.replay(witness.family.first, witness.cycle ? stepsReplayed / 10 : stepsReplayed))
      return false;
    best = std::make_shared<const Witness>(std::move(witness));
    idleWalks_ = 0;
    return true;
  }

public:
  /// It need not where an upper bound is known.
  bool looksForUnbounded = true;
  /// It does where the upper bound has one.
  bool looksForRoots = false;

private:
  std::shared_ptr<const Course> course_;
  Aim aim_;
  bool takesSmallSteps_;
  std::vector<std::vector<std::size_t>> outgoing_;
  Components components_;
  LocationSet isPromising_;
  LocationSet isHead_;
  std::vector<std::deque<Option>> options_;
  LocationSet isExpanded_;
  std::map<std::vector<const Option*>, Cycle> cycles_;
  /// By node, the cycles through an edge with several calls.
  std::map<Node, std::vector<std::vector<const Option*>>> branches_;
  std::set<std::vector<const Option*>> measured_;
  std::vector<Frame> frames_;
  Random random_; // the default seed, for the same answer each time
  std::size_t idleWalks_ = 0;
  /// Nested loops make a walk a hundred times as expensive, so a few walks would use up the budget. A share of it goes
  /// to shallow ones, which neither take nor learn such loops.
  bool isShallow_ = false;
  std::size_t shallowWalks_ = 0;
  Work shallowWork_ = 0;
  Work deepWork_ = 0;
  int mostVisits_ = 4;
};

WitnessSearch::WitnessSearch(TransitionSystem system, Aim aim, bool takesSmallSteps)
    : walk_(std::make_unique<Walk>(std::move(system), aim, takesSmallSteps)) {}
WitnessSearch::WitnessSearch(WitnessSearch&&) noexcept = default;
WitnessSearch& WitnessSearch::operator=(WitnessSearch&&) noexcept = default;
WitnessSearch::~WitnessSearch() = default;

void WitnessSearch::improve(Work work, const Witness::Strength& enough) {
  const Stage stage("witnesses");
  walk_->looksForUnbounded = enough.kind >= Kind::unbounded;
  walk_->looksForRoots = !enough.degree.isInteger();
  const Work start = workSpent();
  walk_->improve(work, enough);
  // A walk that succeeds mostly does so early. So one for an endless run that was long in vain gets short new ones.
  const bool wasLong = walk_->aim() == Aim::divergence && workSpent() - start > work / 4;
  for (std::size_t i = 0; i < mostRestarts; ++i) {
    const Work left = wasLong ? work / 4 : work - std::min(work, workSpent() - start);
    if (left == 0 || !(wasLong || enough.kind == Kind::polynomial) || !walk_->startAfresh())
      break;
    walk_->improve(left, enough);
  }
}

const std::shared_ptr<const Witness>& WitnessSearch::best() const {
  return walk_->best;
}

} // namespace phasebound::lowerbound
