#include "driver/peaks/call_paths.hpp"

#include "driver/input/project.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/value.hpp"

#include <cmath>

namespace phasebound::driver {

using upperbound::Bound;

namespace {

/// An input stands among the symbols under its position, so that no function's inputs get in the way of another's.
Symbol inputAt(std::size_t position) {
  return {.name = std::to_string(position)};
}

/// The least that must be added to `part`, term by term, to get at least `whole`.
Bound excessOver(const Bound& part, const Bound& whole) {
  Bound excess;
  for (const auto& [product, coefficient] : whole.terms())
    if (const Rational rest = coefficient - (part.terms().contains(product) ? part.terms().at(product) : 0); rest > 0)
      excess += Bound(product, rest);
  return excess;
}

} // namespace

struct CallPaths::Link {
  std::string function;
  Bound amount;
  std::string note;
  std::optional<Bound> times;
  std::shared_ptr<const Link> next;
};

/// Works out chains, callees first.
class CallPaths::Pass {
public:
  Pass(const CallPaths& paths, const Context* context) : paths_(paths), tree_(paths.tree_), context_(context) {}

  /// The other components that it calls must have been done.
  const Chain& chainOf(Node function) {
    if (!chains_.contains(function)) {
      const auto whole = wholeOf(function);
      Chain chain = whole ? *whole : isHead(function) ? recursionOf(function) : tailOf(function);
      if (const auto& segment = whole || isHead(function) ? std::nullopt : segmentOf(function))
        chain = heavier(chain, followed(*segment, recursionOf(function)));
      chains_[function] = std::move(chain);
    }
    return chains_[function];
  }

  [[nodiscard]] Chain step(const std::string& function, const Bound& amount, const std::string& note = "") const {
    return {amount, weightOf(amount), std::make_shared<const Link>(Link{function, amount, note})};
  }

  [[nodiscard]] static Chain followed(const Chain& first, const Chain& second) {
    return {first.bound + second.bound, first.weight + second.weight, linked(first.path, second.path, std::nullopt)};
  }

  /// All of a function as one symbol.
  [[nodiscard]] Chain symbolFor(Node function, Symbol::Kind kind, const std::string& reason) const {
    return step(nameOf(function), countFor(function, kind, reason), withCallees);
  }

private:
  using Path = std::shared_ptr<const Link>;
  static constexpr const char* withCallees = "with all that it calls";

  [[nodiscard]] const std::string& nameOf(Node function) const { return tree_.functions[function].name; }

  static Path linked(const Path& first, Path rest, const std::optional<Bound>& times) {
    std::vector<const Link*> links;
    for (const Link* link = first.get(); link != nullptr; link = link->next.get())
      links.push_back(link);
    for (std::size_t i = links.size(); i-- > 0;)
      rest = std::make_shared<const Link>(
          Link{links[i]->function, links[i]->amount, links[i]->note, times ? times : links[i]->times, rest});
    return rest;
  }

  [[nodiscard]] double weightOf(const Bound& bound) const {
    constexpr int large = 1000;
    if (bound.isConstant())
      return bound.constant().toDouble();
    const auto value = valueAt(bound, mapped(paths_.variables_, [&](const Symbol& symbol) {
                                 return Rational(symbol.kind == Symbol::Kind::frame ? 1 : large);
                               }));
    return value ? value->toDouble() : HUGE_VAL;
  }

  /// A formula with symbols stays a polynomial.
  [[nodiscard]] Bound greater(const Bound& a, const Bound& b) const {
    const auto isClosed = [&](const Bound& bound) {
      return all(variablesOf(bound), [&](Var each) { return !isSymbol(paths_.variables_[each].name); });
    };
    return context_ != nullptr && isClosed(a) && isClosed(b) ? Bound::max(a, b) : termwiseMaximum(a, b);
  }

  [[nodiscard]] Chain heavier(const Chain& a, const Chain& b) const {
    return {greater(a.bound, b.bound), std::max(a.weight, b.weight), b.weight > a.weight || !a.path ? b.path : a.path};
  }

  [[nodiscard]] Bound countFor(Node function, Symbol::Kind kind, const std::string& reason) const {
    const c::Syntax& definition = *paths_.project_->unit->function(nameOf(function));
    Symbol symbol = paths_.knowledge_->symbolFor(kind, definition, definition.line);
    symbol.reason = reason;
    return Bound::nat(LinearExpr::variable(paths_.variableFor(symbol)));
  }

  /// A bound of the context for this function, over our variables.
  [[nodiscard]] std::optional<Bound> foundFor(Node function, std::map<std::string, Bound> FrameParts::* kind) const {
    if (context_ == nullptr || !(context_->parts.*kind).contains(nameOf(function)))
      return std::nullopt;
    return renamed(
        (context_->parts.*kind).at(nameOf(function)),
        mapped(indices(context_->parts.inputs.size()), [&](std::size_t i) { return paths_.variableFor(inputAt(i)); }));
  }

  /// Where its calls are not followed, what stands for the function with all that it calls.
  [[nodiscard]] std::optional<Chain> wholeOf(Node function) const {
    const c::CallTree::Function& own = tree_.functions[function];
    if (context_ != nullptr && context_->opaque.contains(own.name)) {
      const auto& constant = context_->opaque.at(own.name);
      return constant ? step(own.name, *constant, withCallees) : paths_.chains_[function];
    }
    const c::Frame* frame = paths_.countsBytes_ ? paths_.knowledge_->frames->of(own.name) : nullptr;
    if (!own.obstacle.empty() && frame != nullptr && frame->origin == c::Frame::Origin::stated)
      return step(own.name, Rational(frame->bytes), std::string("as given, ") + withCallees);
    if (!own.obstacle.empty())
      return symbolFor(function, paths_.countsBytes_ ? Symbol::Kind::frame : Symbol::Kind::cost, own.obstacle);
    if (paths_.countsBytes_ && frame == nullptr)
      return symbolFor(function, Symbol::Kind::frame, "the compiler has reported no frame for it");
    if (own.growsFrame && !foundFor(function, &FrameParts::growths))
      return symbolFor(function, Symbol::Kind::frame,
                       "no bound was found for what it takes by `alloca` or an array of variable length");
    return std::nullopt;
  }

  [[nodiscard]] Chain frameOf(const std::string& function, const Bound& growth) const {
    const bool hasBody = paths_.project_->unit->function(function) != nullptr;
    if (!paths_.countsBytes_)
      return step(function, 1, hasBody ? "" : "it has no body");
    if (const c::Frame* frame = paths_.knowledge_->frames->of(function))
      return step(function, growth + Rational(frame->bytes),
                  frame->origin == c::Frame::Origin::stated    ? "as given"
                  : frame->origin == c::Frame::Origin::inlined ? "inlined"
                                                               : "");
    const Symbol symbol{
        .kind = Symbol::Kind::frame,
        .name = symbolName(Symbol::Kind::frame, function),
        .function = function,
        .reason =
            function == c::behindPointer
                ? "a function of another file may be called through a pointer, or in the place of a weak or inline one"
                : "it has no body, so its frame is not known"};
    return step(function, Bound::nat(LinearExpr::variable(paths_.variableFor(symbol))), "it has no body");
  }

  [[nodiscard]] Chain ownFrameOf(Node function) const {
    return frameOf(nameOf(function), foundFor(function, &FrameParts::growths).value_or(0));
  }

  [[nodiscard]] Chain wayOf(const c::CallTree::Call& call) const {
    return call.outside.empty() ? Chain() : frameOf(call.outside, 0);
  }

  [[nodiscard]] bool isHead(Node function) const {
    const auto recursion = tree_.recursions.find(tree_.components.of[function]);
    return recursion != tree_.recursions.end() && contains(recursion->second.heads, function);
  }

  /// The context knows only the calls that stand in the source.
  [[nodiscard]] bool isOutOfContext(const c::CallTree::Call& call) const {
    return context_ != nullptr && (call.line == 0 || !paths_.facts_[tree_.components.of[call.callee.value()]].varies);
  }

  [[nodiscard]] bool staysInRecursion(Node caller, const c::CallTree::Call& call) const {
    return call.callee && tree_.components.of[*call.callee] == tree_.components.of[caller] && !isOutOfContext(call) &&
           !wholeOf(*call.callee);
  }

  /// From a function up to the call of the next head.
  const std::optional<Chain>& segmentOf(Node function) {
    if (segments_.contains(function))
      return segments_[function];
    std::optional<Chain> best;
    for (const c::CallTree::Call& call : tree_.functions[function].calls) {
      if (!staysInRecursion(function, call))
        continue;
      const Node callee = call.callee.value();
      if (const auto rest = isHead(callee) ? Chain() : segmentOf(callee))
        best = heavier(best.value_or(Chain()), followed(wayOf(call), *rest));
    }
    return segments_[function] = best ? std::optional(followed(ownFrameOf(function), *best)) : std::nullopt;
  }

  /// From a function to the end of a chain that passes no further head of its recursion.
  const Chain& tailOf(Node function) {
    if (tails_.contains(function))
      return tails_[function];
    const c::Frame* frame = paths_.countsBytes_ ? paths_.knowledge_->frames->of(nameOf(function)) : nullptr;
    Chain best = frame != nullptr && frame->redZone > 0 ? step("", Rational(frame->redZone), "the red zone") : Chain();
    for (const c::CallTree::Call& call : tree_.functions[function].calls) {
      const bool stays = staysInRecursion(function, call);
      if (const auto& callee = call.callee; !callee || !(stays && isHead(*callee)))
        best = heavier(best, followed(wayOf(call), !callee                ? Chain()
                                                   : stays                ? tailOf(*callee)
                                                   : isOutOfContext(call) ? paths_.chains_[*callee]
                                                                          : chainOf(*callee)));
    }
    return tails_[function] = followed(ownFrameOf(function), best);
  }

  [[nodiscard]] Bound depthOf(Node head, const Chain& segment) const {
    const auto& limits = paths_.knowledge_->depthLimits;
    if (limits.contains(nameOf(head)))
      return limits.at(nameOf(head));
    if (const auto found = foundFor(head, &FrameParts::depths))
      return *found;
    std::string reason = "nothing was found that moves toward a known end in every recursive call";
    for (const Link* link = segment.path.get(); link != nullptr; link = link->next.get())
      if (paths_.project_->unit->function(link->function) == nullptr)
        reason = (link->function == c::behindPointer ? "a function behind a pointer" : "`" + link->function + "`") +
                 " has no body, and may call it back";
    return countFor(head, Symbol::Kind::depth, reason);
  }

  [[nodiscard]] Chain repeated(const Chain& segment, const Bound& times) const {
    return {exactProduct(times, segment.bound), weightOf(times) * segment.weight, linked(segment.path, nullptr, times)};
  }

  /// From any head of the recursion that has `member`.
  const Chain& recursionOf(Node member) {
    const std::size_t component = tree_.components.of[member];
    if (recursions_.contains(component))
      return recursions_[component];
    const auto& [heads, guard] = tree_.recursions.at(component);
    Chain segments;
    Chain exit;
    for (const Node head : filtered(heads, [&](Node each) { return !wholeOf(each); })) {
      const Chain own = segmentOf(head).value_or(Chain());
      if (own.path)
        segments = guard ? heavier(segments, own) : followed(segments, repeated(own, depthOf(head, own)));
      // The last call of a head takes its tail in the place of a segment.
      Chain tail = tailOf(head);
      tail.bound = excessOver(own.bound, tail.bound);
      tail.weight = weightOf(tail.bound);
      for (Path shared = own.path; shared && tail.path && shared->function == tail.path->function;
           shared = shared->next)
        tail.path = tail.path->next;
      exit = heavier(exit, tail.bound.isZero() ? Chain() : tail);
    }
    return recursions_[component] = followed(guard ? repeated(segments, guard->depth) : segments, exit);
  }

  const CallPaths& paths_;
  const c::CallTree& tree_;
  const Context* context_;
  std::map<Node, Chain> chains_;
  std::map<Node, Chain> tails_;
  std::map<Node, std::optional<Chain>> segments_;
  std::map<std::size_t, Chain> recursions_;
};

CallPaths::CallPaths(const File& file, const Names& roots, const Question& question)
    : project_(file.project), knowledge_(file.knowledge), countsBytes_(question.cost == CostKind::stack),
      tree_(*project_->unit, roots, *knowledge_, countsBytes_, !question.refinement.disabled.contains(c::guardsName)),
      facts_(tree_.components.members.size()), chains_(tree_.functions.size()) {
  Pass pass(*this, nullptr);
  for (std::size_t component = facts_.size(); component-- > 0;) {
    facts_[component] = factsOf(component);
    for (const Node member : tree_.components.members[component]) {
      nodes_[tree_.functions[member].name] = member;
      chains_[member] = pass.chainOf(member);
    }
  }
}

bool CallPaths::isOpenHead(Node function) const {
  const auto recursion = tree_.recursions.find(tree_.components.of[function]);
  return recursion != tree_.recursions.end() && !recursion->second.guard &&
         contains(recursion->second.heads, function) &&
         !knowledge_->depthLimits.contains(tree_.functions[function].name);
}

CallPaths::Facts CallPaths::factsOf(std::size_t component) const {
  Facts facts;
  const auto add = [&](bool varies, const auto& assumptions, const std::set<std::string>& uncounted) {
    facts.varies = facts.varies || varies;
    facts.assumptions.insert(assumptions.begin(), assumptions.end());
    facts.uncounted.insert(uncounted.begin(), uncounted.end());
  };
  const auto addStated = [&](const std::string& name) {
    if (const c::Frame* frame = countsBytes_ ? knowledge_->frames->of(name) : nullptr;
        frame != nullptr && frame->origin == c::Frame::Origin::stated)
      facts.assumptions.insert("as given, the frame of " + name + " has at most " + std::to_string(frame->bytes) +
                               " bytes");
  };
  const auto recursion = tree_.recursions.find(component);
  if (recursion != tree_.recursions.end() && recursion->second.guard)
    add(false, recursion->second.guard.value().assumptions, {});
  for (const Node member : tree_.components.members[component]) {
    const c::CallTree::Function& own = tree_.functions[member];
    add(own.growsFrame || isOpenHead(member), own.assumptions, countsBytes_ ? std::set<std::string>() : own.uncounted);
    addStated(own.name);
    if (const auto limit = knowledge_->depthLimits.find(own.name);
        limit != knowledge_->depthLimits.end() && recursion != tree_.recursions.end())
      facts.assumptions.insert("as given, depth(" + own.name + ") is at most " + limit->second.toString());
    for (const c::CallTree::Call& call : own.calls) {
      addStated(call.outside);
      if (const Facts* other = call.callee ? &facts_[tree_.components.of[*call.callee]] : nullptr)
        add(other->varies, other->assumptions, other->uncounted);
    }
  }
  return facts;
}

bool CallPaths::varies(const std::string& function) const {
  return nodes_.contains(function) && facts_[tree_.components.of[nodes_.at(function)]].varies;
}

std::pair<Names, Names> CallPaths::varyingBelow(const std::string& function) const {
  std::pair<Names, Names> result;
  for (const Node each : tree_.below(nodes_.at(function))) {
    if (isOpenHead(each))
      result.first.push_back(tree_.functions[each].name);
    if (tree_.functions[each].growsFrame)
      result.second.push_back(tree_.functions[each].name);
  }
  std::ranges::sort(result.second);
  return result;
}

Var CallPaths::variableFor(const Symbol& symbol) const {
  const auto [position, isNew] = positions_.try_emplace(symbol.name, variables_.size());
  if (isNew)
    variables_.push_back(symbol);
  return position->second;
}

RelativeBound CallPaths::named(const Bound& bound, const Names& inputs) const {
  if (bound.isConstant())
    return {inputs, {}, bound};
  RelativeBound result{inputs};
  std::vector<Var> used = variablesOf(bound);
  std::ranges::sort(used, {}, [&](Var each) { return variables_[each].name; });
  std::vector<Var> position(variables_.size());
  for (const Var each : used) {
    const Symbol& symbol = variables_[each];
    position[each] = isSymbol(symbol.name) ? inputs.size() + result.symbols.size() : std::stoul(symbol.name);
    if (isSymbol(symbol.name))
      result.symbols.push_back(symbol);
  }
  result.bound = renamed(bound, position);
  return result;
}

CallPaths::Deepest CallPaths::deepestFrom(const std::string& function, const Context* context) const {
  const Node root = nodes_.at(function);
  const Facts& facts = facts_[tree_.components.of[root]];
  Deepest result{.assumptions = facts.assumptions, .uncounted = facts.uncounted};
  Pass pass(*this, context);
  for (const Node each : context != nullptr ? tree_.below(root) : std::vector<Node>())
    if (facts_[tree_.components.of[each]].varies)
      (void)pass.chainOf(each);
  Chain chain = context != nullptr ? pass.chainOf(root) : chains_[root];
  const c::Frames& frames = *knowledge_->frames;
  if (const c::Frame* own = countsBytes_ ? frames.of(function) : nullptr) {
    const bool isInlined = own->origin == c::Frame::Origin::inlined;
    const c::Bytes host = isInlined ? own->host.value_or(0) : 0;
    if (host > 0)
      chain = Pass::followed(pass.step("", Rational(host), "the greatest frame that it is inlined into"), chain);
    result.once = host;
    if (isInlined && !own->host)
      chain = pass.symbolFor(root, Symbol::Kind::frame, "the compiler has left it out");
    result.assumptions.insert(frames.assumptions.begin(), frames.assumptions.end());
  }
  const Names inputs = context != nullptr ? context->parts.inputs : Names();
  result.bound = named(chain.bound, inputs);
  for (const Link* link = chain.path.get(); link != nullptr; link = link->next.get()) {
    const c::Syntax* definition = project_->unit->function(link->function);
    result.path.push_back({link->function, named(link->amount, inputs).text(),
                           link->times ? named(*link->times, inputs).text() : "", link->note,
                           definition == nullptr ? "" : project_->sourceOf(link->function).name(),
                           definition == nullptr ? 0 : definition->line});
  }
  return result;
}

} // namespace phasebound::driver
