#include "upperbound/sums/trees.hpp"

#include "core/support/effort.hpp"
#include "upperbound/sums/closure.hpp"
#include "upperbound/sums/iterations.hpp"
#include "upperbound/sums/maximum.hpp"
#include "upperbound/sums/measures.hpp"
#include "upperbound/sums/series.hpp"

namespace phasebound::upperbound::sums {
namespace {

using Kind = Factor::Kind;

/// A longer one is counted as this.
constexpr int longestStep = 8;

/// The sum of (start + step * m)^power / ratio^m over all natural m, by Newton's differences.
Rational dampedSum(const Rational& start, const Rational& step, std::size_t power, const Rational& ratio) {
  auto values = mapped(indices(power + 1), [&](std::size_t m) { return (start + step * m).pow(power); });
  Rational sum;
  for (Rational weight = ratio / (ratio - 1); !values.empty(); weight = weight / (ratio - 1)) {
    sum += values[0] * weight;
    values = mapped(indices(values.size() - 1), [&](std::size_t m) { return values[m + 1] - values[m]; });
  }
  return sum;
}

class Levels {
public:
  /// No call with recursive calls has a `function` below `least`, and none of those has a greater one.
  Levels(const Tree& tree, const Rational& width, const LinearExpr& function, const Rational& least)
      : tree_(tree), arity_(tree.children[0].arity), width_(width), function_(function), least_(least) {
    const Polynomial size = Polynomial::variable(arity_);
    const Cost leaf = ownWhere(Constraint::positive(least - size), arity_);
    // A tree with i inner calls has at most (width - 1) * i + 1 leaves.
    total_ = leaf;
    Cost inner = ownWhere({size - least}, arity_ + 1);
    for (const Piece& piece : leaf)
      inner.push_back(Piece{piece.domain, piece.value * (width - 1), piece.factors}.where(size - least));
    for (const Piece& piece : coalesced(inner)) {
      for (const Piece& fixed : withFixedFactors(piece.where(function - size), arity_)) {
        const Guard domain = projected(fixed.domain, arity_);
        const std::vector<Polynomial> coefficients = coefficientsIn(fixed.value, arity_);
        for (std::size_t power = 0; power < coefficients.size(); ++power)
          terms_.emplace_back(positivePart(coefficients[power], domain, fixed.factors), power);
      }
    }
  }

  Cost divided(const Rational& ratio) && {
    const Polynomial levels = function_ * (1 / least_);
    for (const auto& [piece, power] : terms_) {
      const Rational rise = width_ / ratio.pow(power);
      if (rise < 1) {
        add(piece, function_.pow(power) * (1 / (1 - rise)));
      } else if (rise == 1) {
        add(piece, function_.pow(power));
        add(piece.times({Kind::log, levels, ratio}), function_.pow(power));
      } else {
        add(piece.times({.kind = Kind::logPower, .argument = levels, .base = ratio, .count = width_}),
            least_.pow(power) * rise / (rise - 1));
      }
    }
    return coalesced(total_);
  }

  Cost shared() && {
    for (const auto& [piece, power] : terms_)
      add(piece, substituted(partialSum(Polynomial::variable(arity_).pow(power), arity_), arity_, function_));
    return coalesced(total_);
  }

  Cost lowered(const Rational& step) && {
    const Polynomial depth = (function_ - least_) * (1 / step) + 1;
    for (const auto& [piece, power] : terms_) {
      if (power == 0)
        add(piece.times({Kind::series, depth, width_}), 1 / (width_ - 1));
      else
        add(piece.times({Kind::power, depth, width_}), dampedSum(least_ + step - 1, step, power, width_) / width_);
    }
    return coalesced(total_);
  }

  /// The calls of one call lower the measure by at most `longest` each, as far as is counted, and the powers of 1/base
  /// to those steps add up to at most 1. By induction there are then (base^(g + longest - 1) - 1) / (width - 1) inner
  /// calls.
  Cost loweredUnevenly(const Rational& base, const Rational& longest) && {
    for (const auto& [piece, power] : terms_)
      add(piece.times({Kind::series, function_ + longest - 1, base}), function_.pow(power) * (1 / (width_ - 1)));
    return coalesced(total_);
  }

private:
  /// What a call can cost, over the root's parameters and, if `dimension` has room for it, the call's own measure.
  [[nodiscard]] Cost ownWhere(const Constraint& onSize, std::size_t dimension) const {
    PathSummary descent{.arity = dimension, .count = arity_ + 1, .guard = Guard({onSize}), .values = identity(arity_)};
    for (const Var variable : changedBy(tree_.children))
      descent.values[variable] = descent.newVariable();
    descent.guard.add({Polynomial::variable(arity_) - function_.composed(descent.values), true});
    return before(descent, {{}, tree_.own}).restricted();
  }

  void add(Piece piece, const Polynomial& factor) {
    piece.value = piece.value * factor;
    total_.push_back(std::move(piece));
  }

  const Tree& tree_;
  std::size_t arity_;
  Rational width_;
  Polynomial function_;
  Rational least_;
  /// The cost of an inner call is at most the sum of piece * measure^power.
  std::vector<std::pair<Piece, std::size_t>> terms_;
  Cost total_;
};

class TreeSolver {
public:
  TreeSolver(const Tree& tree, const Switches& disabled) : tree_(tree), disabled_(disabled) {}

  std::optional<Sum> solve() && {
    const Cost widest = maximised(tree_.overChildren({{{}, 1}}), {}, 0);
    if (widest.size() != 1 || !widest[0].factors.empty())
      return std::nullopt;
    width_ = std::max(widest[0].value.constant(), Rational(2));
    for (const LinearExpr& measure : measuresOf(tree_.children)) {
      if (const auto scale = scaleOf(tree_.children, measure); scale && !scale->grows)
        if (const auto least = leastOf(scale->function); least && *least > 0)
          offer(rule::divideAndConquer, scale->function,
                [&] { return Levels(tree_, width_, scale->function, *least).divided(scale->ratio); });
      const auto least = leastOf(measure);
      const auto step = leastStepOf(measure, tree_.children);
      if (!least || !step || *step < 1)
        continue;
      const LinearExpr function = measure - *least + 1;
      if (isSharedOut(function))
        offer(rule::splitSum, function, [&] { return Levels(tree_, width_, function, 1).shared(); });
      offer(rule::treeSum, function, [&] {
        Levels levels(tree_, width_, function, 1);
        const auto uneven = unevenBaseOf(measure, *step);
        return uneven ? std::move(levels).loweredUnevenly(uneven->first, uneven->second)
                      : std::move(levels).lowered(*step);
      });
    }
    return std::move(best_);
  }

private:
  [[nodiscard]] std::optional<Rational> leastOf(const LinearExpr& function) const {
    return leastOver(tree_.children, [&](const PathSummary&) { return function; });
  }

  static std::optional<Rational> leastStepOf(const LinearExpr& measure, const std::vector<PathSummary>& children) {
    return leastOver(children,
                     [&](const PathSummary& child) { return measure - Polynomial(measure).composed(child.values); });
  }

  /// A base in hundredths and the longest step, for `loweredUnevenly`. Nothing unless that beats calls that all take
  /// the `shortest` step.
  [[nodiscard]] std::optional<std::pair<Rational, Rational>> unevenBaseOf(const LinearExpr& measure,
                                                                          const Rational& shortest) const {
    const auto wholeOf = [](const Rational& number) {
      return static_cast<std::size_t>(std::min(number.floor(), Rational(longestStep)).toInt().value_or(1));
    };
    std::vector<std::vector<std::size_t>> steps;
    std::size_t longest = 0;
    for (const std::vector<std::size_t>& siblings : tree_.siblings) {
      std::vector<std::size_t>& own = steps.emplace_back(mapped(siblings, [&](std::size_t child) {
        return wholeOf(leastStepOf(measure, {tree_.children[child]}).value_or(shortest));
      }));
      std::ranges::sort(own);
      own.resize(std::min(own.size(), wholeOf(width_)));
      longest = std::max(longest, own.empty() ? 0 : own.back());
    }
    if (longest <= shortest || !width_.isInteger() || width_ > longestStep)
      return std::nullopt;
    const auto isEnough = [&](const Rational& base) {
      return all(steps, [&](std::vector<std::size_t> own) {
        own.resize(wholeOf(width_), longest);
        Rational sum;
        for (const std::size_t step : own)
          sum += 1 / base.pow(step);
        return sum <= 1;
      });
    };
    const Rational hundredth = Rational(1) / 100;
    for (Rational base = 1 + hundredth; base.pow(wholeOf(shortest)) < width_; base += hundredth)
      if (isEnough(base))
        return std::pair(base, Rational(longest));
    return std::nullopt;
  }

  [[nodiscard]] bool isSharedOut(const LinearExpr& function) const {
    return attempt(effort::sumOfTree,
                   [&] {
                     return isAtMost(tree_.overChildren({positivePart(function)}), function - 1,
                                     Guard({Constraint{function - 1}}));
                   })
        .value_or(false);
  }

  void offer(const std::string& name, const LinearExpr& function, const std::function<Cost()>& find) {
    const auto total = disabled_.contains(name) ? std::nullopt : attempt(effort::sumOfTree, find);
    if (total && (!best_ || roughGrowth(*total) < roughGrowth(best_->total)))
      best_ = {.rule = name, .each = tree_.own, .total = *total, .measure = function};
  }

  const Tree& tree_;
  const Switches& disabled_;
  Rational width_;
  std::optional<Sum> best_;
};

} // namespace

std::optional<Sum> sumOfTree(const Tree& tree, const Switches& disabled) {
  if (tree.children.empty() || tree.own.empty())
    return Sum{rule::summation, tree.own, tree.own};
  return TreeSolver(tree, disabled).solve();
}

} // namespace phasebound::upperbound::sums
