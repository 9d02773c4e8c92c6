#include "certify/quantities/greatest.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostPasses = 40;

class Offsets {
public:
  Offsets(const Versions& versions, Leaves& leaves) : components_(versions.system.graph().components()) {
    for (Node version = 0; version < versions.shapes.size(); ++version) {
      variableCounts_.push_back(versions.shapeOf(version).variables);
      Simplex known(versions.invariants[version]);
      const std::vector<Var>& parameters = versions.shapeOf(version).parameters;
      std::vector<Operand>& own = operands_.emplace_back(1);
      for (Var i = 0; i < parameters.size(); ++i)
        for (const int sign : {1, -1})
          if (!known.feasible() || !known.maximum(LinearExpr::variable(i, sign)))
            own.push_back({LinearExpr::variable(parameters[i], sign)});
    }
    for (auto& [edge, leaf] : leaves)
      for (std::size_t call = 0; call < leaf.targets.size(); ++call)
        for (Operand& operand : operands_[leaf.targets[call]])
          addNeed(operand, leaf, call);
  }

  std::vector<std::vector<Polynomial>> operands() && {
    for (bool isChanging = true; std::exchange(isChanging, false);) {
      for (Need& need : needs_) {
        spend(1 + need.sources.size());
        std::erase_if(need.sources, [](const auto& source) { return source.first->isArbitrary; });
        if (need.sources.empty() && !std::exchange(need.operand->isArbitrary, true))
          isChanging = true;
      }
    }
    std::erase_if(needs_, [](const Need& need) { return need.operand->isArbitrary; });
    for (std::size_t pass = 0; pass < mostPasses && std::ranges::count_if(needs_, meet) > 0;)
      ++pass;
    return mapped(operands_, [](const std::vector<Operand>& own) {
      return mapped(filtered(own, std::not_fn(&Operand::isArbitrary)),
                    [](const Operand& operand) { return Polynomial(operand.expr + operand.offset); });
    });
  }

private:
  struct Operand {
    LinearExpr expr;
    Rational offset;
    bool isArbitrary = false;
    /// Whether an iteration of its loop may raise it.
    bool rises = false;
  };
  /// After a call, `operand` is at most each of these operands of the caller plus that number.
  struct Need {
    Operand* operand = nullptr;
    std::vector<std::pair<Operand*, Rational>> sources;
  };

  void addNeed(Operand& operand, Leaf& leaf, std::size_t call) {
    const Polynomial value = leaf.after(operand.expr, call);
    Need need{&operand};
    const bool isInLoop = components_.of[leaf.source] == components_.of[leaf.targets[call]];
    for (Operand& source : operands_[leaf.source]) {
      if (const auto& gap = leaf.greatest(value.linear() - source.expr)) {
        need.sources.emplace_back(&source, *gap);
        source.rises = source.rises || (isInLoop && source.expr == operand.expr && *gap > 0);
      }
    }
    // A sum or a product of the node's variables is estimated by several quantities, and no offset helps it.
    const bool isSum = value.linear().terms().size() > 1 && all(value.linear().terms(), [&](const auto& term) {
                         return term.variable < variableCounts_[leaf.source];
                       });
    if (value.isLinear() && (!need.sources.empty() || !isSum))
      needs_.push_back(std::move(need));
  }

  /// True if it raised an offset.
  static bool meet(const Need& need) {
    spend(need.sources.size());
    const auto lackOf = [&](const auto& source) { return need.operand->offset + source.second - source.first->offset; };
    if (any(need.sources, [&](const auto& source) { return lackOf(source) <= 0; }))
      return false;
    const auto& best = *std::ranges::min_element(need.sources, {}, [&](const auto& source) {
      const bool isItself = source.first->expr == need.operand->expr && source.second <= 0;
      return std::tuple(!isItself, source.first->rises, lackOf(source));
    });
    if (best.first->rises && best.second > 0)
      return false;
    best.first->offset += lackOf(best);
    return true;
  }

  Components components_;
  std::vector<std::size_t> variableCounts_;
  /// The first of each node is the constant.
  std::deque<std::vector<Operand>> operands_;
  std::vector<Need> needs_;
};

} // namespace

std::vector<std::vector<Polynomial>> greatestOperands(const Versions& versions, Leaves& leaves) {
  return Offsets(versions, leaves).operands();
}

} // namespace phasebound::certify
