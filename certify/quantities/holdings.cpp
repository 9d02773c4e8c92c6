#include "certify/quantities/holdings.hpp"

#include "certify/quantities/greatest.hpp"
#include "certify/quantities/norms.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostHeld = 48;
/// Around a loop, a function may come back with ever new coefficients.
constexpr std::size_t mostAlike = 4;
constexpr std::size_t mostOperandsCarried = 6;

class Gatherer {
public:
  Gatherer(Holdings& holdings, const Versions& versions, Leaves& leaves, bool followsNorms)
      : holdings_(holdings), versions_(versions), leaves_(leaves), terms_(leaves.begin()->second.terms),
        components_(versions.system.graph().components()), incoming_(holdings.size()), followsNorms_(followsNorms) {
    for (auto& [edge, leaf] : leaves)
      for (std::size_t call = 0; call < leaf.targets.size(); ++call)
        incoming_[leaf.targets[call]].emplace_back(&leaf, call);
  }

  void addCounters(const std::vector<Counting>& countings, const Meters& meters) {
    for (const auto& meter : meters)
      for (const auto& each : meter->functions)
        add(each.first, {.kind = Quantity::Kind::meter,
                         .term = meter->termAt(each.first),
                         .meter = meter.get(),
                         .isCounter = true});
    for (const Counting& counting : countings)
      for (const auto& [version, functions] : counting.functions)
        if (functions.size() == 1 && functions[0].isLinear() && counting.rule != "closed-form")
          addCounter(version, functions[0].renamed(versions_.shapeOf(version).parameters));
    for (auto& [edge, leaf] : leaves_)
      for (const Polynomial& cost : leaf.tree.costs)
        pull(leaf, peakOf({cost}, terms_), 0, components_.cyclic[components_.of[leaf.source]]);
  }

  /// Follows the inputs along the leaves that copy or shift them.
  void carryClaim() {
    const std::size_t inputs = versions_.shapeOf(0).variables;
    std::map<Node, Places> places{
        {0, mapped(identity(inputs), [](const auto& input) { return std::optional(input); })}};
    for (std::deque<Node> pending{0}; !pending.empty(); pending.pop_front()) {
      for (auto& [edge, leaf] : leaves_) {
        for (std::size_t call = 0; leaf.source == pending.front() && call < leaf.targets.size(); ++call) {
          const Node target = leaf.targets[call];
          if (places.contains(target))
            continue;
          places[target] = placesAfter(places[leaf.source], leaf, call);
          pending.push_back(target);
          for (const Quantity& quantity : holdings_[0])
            carry(quantity, target, places[target]);
        }
      }
    }
  }

  void addParameters() {
    for (Node version = 1; version < holdings_.size(); ++version)
      for (const Var parameter : versions_.shapeOf(version).parameters)
        components_.cyclic[components_.of[version]] ? addCounter(version, Polynomial::variable(parameter))
                                                    : addPeak(version, {Polynomial::variable(parameter)});
  }

  void addGreatest() {
    const std::vector<std::vector<Polynomial>> operands = greatestOperands(versions_, leaves_);
    for (Node version = 1; version < holdings_.size(); ++version)
      addPeak(version, operands[version]);
  }

  void closeBackward() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const auto [version, position] = pending_.front();
      for (const auto& [leaf, call] : incoming_[version])
        if (const bool isInLoop = components_.of[leaf->source] == components_.of[version];
            !isInLoop || !closed_.contains({version, holdings_[version][position].term}))
          pull(*leaf, Ledger(*leaf, holdings_[leaf->source]).debtFor(holdings_[version][position], call), call,
               isInLoop);
    }
  }

private:
  /// Where each input is, if it still is anywhere.
  using Places = std::vector<std::optional<Polynomial>>;

  [[nodiscard]] Places placesAfter(const Places& places, const Leaf& leaf, std::size_t call) const {
    return mapped(places, [&](const std::optional<Polynomial>& place) {
      std::optional<Polynomial> next;
      for (const Var variable : place ? versions_.shapeOf(leaf.targets[call]).parameters : std::vector<Var>())
        if (const Polynomial shift = place.value_or(0) - leaf.folds[call].values[variable];
            shift.isConstant() && (!next || place.value_or(0).mentions(variable)))
          next = Polynomial::variable(variable) + shift;
      return next;
    });
  }

  void carry(const Quantity& quantity, Node version, const Places& places) {
    if (quantity.kind == Quantity::Kind::root || quantity.kind == Quantity::Kind::power)
      return;
    std::vector<Polynomial> operands;
    for (const Polynomial& operand : quantity.operands) {
      bool isThere = true;
      forEachVariableIn(operand, terms_, [&](Var input) { isThere = isThere && places[input]; });
      if (isThere)
        operands.push_back(
            terms_.composed(operand, mapped(places, [](const auto& place) { return place.value_or(0); })));
    }
    std::erase(operands, 0);
    if (quantity.kind == Quantity::Kind::log && !operands.empty())
      add(version, logOf(quantity.base, operands[0], terms_));
    else if (operands.size() <= mostOperandsCarried)
      addPeak(version, operands);
  }

  void add(Node version, Quantity quantity) {
    std::vector<Quantity>& own = holdings_[version];
    spend(own.size());
    if (version == 0 || (quantity.term.isConstant() && quantity.meter == nullptr) ||
        (own.size() >= mostHeld && !quantity.isCounter) ||
        any(own, [&](const Quantity& known) { return known.term == quantity.term && known.meter == quantity.meter; }))
      return;
    pending_.emplace_back(version, own.size());
    own.push_back(std::move(quantity));
  }

  /// It keeps its scale, in which it is compared with the same function at other nodes.
  void addCounter(Node version, const Polynomial& function) {
    Quantity peak = peakOf({function}, terms_);
    peak.isCounter = true;
    add(version, std::move(peak));
    const LinearExpr& exponent = function.linear();
    for (const Quantity& claimed : holdings_[0]) {
      if (claimed.kind != Quantity::Kind::power || exponent.isConstant())
        continue;
      // A counter may fall by more than 1 at each level of a tree of calls.
      for (const LinearExpr& scaled : {exponent * (1 / exponent.content()), exponent}) {
        Quantity power = powerOf(claimed.base, scaled, terms_);
        power.isCounter = true;
        add(version, std::move(power));
      }
    }
  }

  void addPeak(Node version, std::vector<Polynomial> operands, bool isClosed = false) {
    Rational content;
    for (const Polynomial& operand : operands)
      content = gcd(content, operand.linear().content());
    if (content.isZero())
      return;
    for (Polynomial& operand : operands)
      operand = operand * (1 / content);
    const Quantity peak = peakOf(std::move(operands), terms_);
    if (isClosed)
      closed_.emplace(version, peak.term);
    if (!any(holdings_[version],
             [&](const Quantity& known) { return known.term.dimension() == peak.term.dimension(); }))
      add(version, peak);
  }

  [[nodiscard]] bool isOverParameters(const Polynomial& term, Node version) const {
    bool holds = true;
    forEachVariableIn(term, terms_, [&](Var variable) {
      holds = holds && contains(versions_.shapeOf(version).parameters, variable);
    });
    return holds;
  }

  [[nodiscard]] std::vector<LinearExpr> singlesAt(Node version) const {
    std::vector<LinearExpr> singles;
    for (const Quantity& quantity : holdings_[version])
      if (quantity.kind == Quantity::Kind::peak && quantity.operands.size() == 2)
        singles.push_back(quantity.operands[0].linear());
    return singles;
  }

  [[nodiscard]] bool hasParallel(Node version, const LinearExpr& expr) const {
    return expr.isConstant() ||
           any(singlesAt(version), [&, plain = expr * (1 / expr.content())](const LinearExpr& known) {
             return (known * (1 / known.content())).terms() == plain.terms();
           });
  }

  /// Gives the leaf's node what can pay for `debt`. In a loop, nothing is added that is only another one shifted.
  void pull(Leaf& leaf, const Quantity& debt, std::size_t call, bool isInLoop) {
    const Node source = leaf.source;
    if (source == 0 || debt.term.isConstant())
      return;
    const std::vector<Quantity> parts = Ledger(leaf, holdings_[source]).partsOf(debt, call);
    for (const Quantity& part : parts)
      pull(leaf, part, call, isInLoop);
    if (!parts.empty() || debt.meter != nullptr)
      return;
    if (debt.kind == Quantity::Kind::power)
      return pullPower(leaf, debt);
    if (debt.kind == Quantity::Kind::peak && followsNorms_ && pullNorms(leaf, debt, isInLoop))
      return;
    if (debt.kind == Quantity::Kind::peak && debt.operands.size() == 2)
      return pullLinear(leaf, debt.operands[0].linear(), isInLoop, debt.before);
    const auto isAlike = [&](const Quantity& known) {
      return known.kind == debt.kind && known.base == debt.base && known.operands.size() == debt.operands.size() &&
             all(indices(debt.operands.size()), [&](std::size_t i) {
               std::set<Var> own;
               std::set<Var> other;
               forEachVariableIn(debt.operands[i], terms_, [&](Var variable) { own.insert(variable); });
               forEachVariableIn(known.operands[i], terms_, [&](Var variable) { other.insert(variable); });
               return std::ranges::includes(own, other);
             });
    };
    if (isOverParameters(debt.term, source) && !(isInLoop && any(holdings_[source], isAlike)))
      return debt.kind == Quantity::Kind::log ? add(source, debt) : addPeak(source, debt.operands);
    for (const Polynomial& operand : debt.kind == Quantity::Kind::log ? std::vector<Polynomial>() : debt.operands)
      if (!isCovered(source, operand.linear()))
        pullLinear(leaf, operand.linear(), isInLoop, debt.before);
  }

  void pullPower(Leaf& leaf, const Quantity& debt) {
    const LinearExpr& exponent = debt.operands[0].linear();
    const auto powers = filtered(holdings_[leaf.source], [&](const Quantity& own) {
      return own.kind == Quantity::Kind::power && own.base == debt.base;
    });
    if (powers.size() >= mostAlike || leaf.greatest(exponent) || any(powers, [&](const Quantity& own) {
          return leaf.greatest(exponent - own.operands[0].linear()).has_value();
        }))
      return;
    for (const LinearExpr& above : upperBoundsOf(exponent, leaf, versions_.shapeOf(leaf.source).parameters))
      add(leaf.source, powerOf(debt.base, above, terms_));
  }

  /// Gives the leaf's node, and the others of its loop, one maximum for `debt`.
  bool pullNorms(Leaf& leaf, const Quantity& debt, bool isInLoop) {
    const auto isMetBy = [&](const Quantity& own) {
      return own.kind == Quantity::Kind::peak && own.isCounter == debt.isCounter &&
             all(debt.operands, [&](const Polynomial& operand) {
               return any(own.operands, [&](const Polynomial& lower) {
                 return leaf.greatest(operand.linear() - lower.linear()).has_value();
               });
             });
    };
    if ((isInLoop && any(holdings_[leaf.source], isMetBy)) || !followed_.emplace(&leaf, debt.term).second)
      return true;
    const auto norms = normsOf(debt.operands, leaf, versions_, components_, incoming_);
    if (!norms)
      return false;
    for (const auto& [node, operands] : norms->operands)
      addPeak(node, operands, true);
    for (const auto& [where, gain] : norms->gains)
      pull(*where, peakOf({gain}, terms_), 0, true);
    return true;
  }

  [[nodiscard]] bool isCovered(Node version, const LinearExpr& expr) const {
    return any(holdings_[version], [&](const Quantity& quantity) {
      return quantity.kind == Quantity::Kind::peak && any(quantity.operands, [&](const Polynomial& operand) {
               return operand.linear().terms() == expr.terms();
             });
    });
  }

  /// Adds `value`, which is over the parameters. In a loop, what it has more than a known quantity is added too, and
  /// alone if that is what it was `before`. True if there is such a gain.
  bool addWithGain(Node version, const LinearExpr& value, bool isInLoop, const std::vector<Polynomial>& before) {
    const auto addNew = [&](const LinearExpr& expr) {
      const auto variablesOf = [](const LinearExpr& some) { return mapped(some.terms(), &LinearExpr::Term::variable); };
      const auto alike =
          filtered(singlesAt(version), [&](const auto& known) { return variablesOf(known) == variablesOf(expr); });
      if (!isInLoop || (!hasParallel(version, expr) && alike.size() < mostAlike))
        addPeak(version, {expr});
    };
    std::optional<LinearExpr> gain;
    const auto offer = [&](const LinearExpr& known) {
      if (const LinearExpr rest = value - known; rest.terms().size() < gain.value_or(value).terms().size())
        gain = rest;
    };
    for (const Polynomial& known : isInLoop ? before : std::vector<Polynomial>())
      if (!known.isConstant() && (hasParallel(version, known.linear()) || isCovered(version, known.linear())))
        offer(known.linear());
    const bool isOwnGain = gain.has_value();
    for (const LinearExpr& known : isInLoop && !isOwnGain ? singlesAt(version) : std::vector<LinearExpr>())
      offer(known);
    if (gain)
      addNew(*gain);
    if (!isOwnGain)
      addNew(value);
    return gain.has_value();
  }

  void pullLinear(Leaf& leaf, const LinearExpr& value, bool isInLoop, const std::vector<Polynomial>& before) {
    const Node source = leaf.source;
    if (leaf.greatest(value).value_or(1) <= 0 || (isInLoop && hasParallel(source, value)))
      return;
    const bool isOwn = isOverParameters(value, source);
    if (isOwn && (addWithGain(source, value, isInLoop, before) || !isInLoop))
      return;
    // The guard may bound it by other parameters.
    const auto allowed = filtered(versions_.shapeOf(source).parameters,
                                  [&](Var variable) { return !isOwn || !value.mentions(variable); });
    for (const LinearExpr& above : upperBoundsOf(value, leaf, allowed))
      addWithGain(source, above, isInLoop, before);
  }

  Holdings& holdings_;
  const Versions& versions_;
  Leaves& leaves_;
  checker::Terms& terms_;
  Components components_;
  Incoming incoming_;
  bool followsNorms_;
  /// The maxima that their own loop needs nothing more for.
  std::set<std::pair<Node, Polynomial>> closed_;
  std::set<std::pair<const Leaf*, Polynomial>> followed_;
  std::deque<std::pair<Node, std::size_t>> pending_;
};

} // namespace

void addHoldings(Holdings& holdings, const Versions& versions, Leaves& leaves, const std::vector<Counting>& countings,
                 const Meters& meters, Sizes sizes) {
  if (leaves.empty())
    return;
  Gatherer gatherer(holdings, versions, leaves, sizes == Sizes::norms);
  gatherer.addCounters(sizes == Sizes::parameters ? std::vector<Counting>() : countings, meters);
  if (sizes == Sizes::parameters)
    gatherer.addParameters();
  if (sizes == Sizes::greatest || sizes == Sizes::parameters)
    return gatherer.addGreatest();
  gatherer.closeBackward();
  if (sizes == Sizes::claimed)
    gatherer.carryClaim();
  gatherer.closeBackward();
}

} // namespace phasebound::certify
