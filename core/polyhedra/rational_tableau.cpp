#include "core/polyhedra/tableau.hpp"
#include "core/support/budget.hpp"

#include <algorithm>

namespace phasebound::core {
namespace {

class RationalTableau final : public Tableau {
public:
  RationalTableau(std::vector<Row> definitions, std::vector<Row> slackRows, LinearExpr working)
      : definitions_(std::move(definitions)), slackRows_(std::move(slackRows)), working_(std::move(working)) {
    std::ranges::sort(definitions_, {}, &Row::basic);
  }

  [[nodiscard]] std::unique_ptr<Tableau> copy() const override { return std::make_unique<RationalTableau>(*this); }
  [[nodiscard]] std::unique_ptr<Tableau> widened() const override { return copy(); }
  [[nodiscard]] bool isFull() const override { return false; }

  bool load(const LinearExpr& expr, int sign) override {
    working_ = expr.constant();
    for (const auto& [variable, coefficient] : expr.terms()) {
      if (const LinearExpr* value = definitionOf(variable))
        working_.addScaled(coefficient, *value);
      else
        working_.addTerm(variable, coefficient);
    }
    if (sign < 0)
      working_ *= -1;
    return true;
  }

  [[nodiscard]] std::optional<Var> firstFree() const override {
    if (working_.isConstant() || working_.terms()[0].variable >= firstSlack)
      return std::nullopt;
    return working_.terms()[0].variable;
  }

  [[nodiscard]] std::optional<Var> firstWithSign(int sign) const override {
    for (const auto& term : working_.terms())
      if (term.coefficient.sign() == sign)
        return term.variable;
    return std::nullopt;
  }

  [[nodiscard]] bool isNegative() const override { return working_.constant().sign() < 0; }
  [[nodiscard]] Rational constant() const override { return working_.constant(); }

  [[nodiscard]] Rational valueOf(Var variable) const override {
    const LinearExpr* value = definitionOf(variable);
    return value == nullptr ? 0 : value->constant();
  }

  [[nodiscard]] std::optional<std::size_t> firstToReachZero(Var entering) const override {
    std::optional<std::size_t> first;
    Rational least;
    for (std::size_t i = 0; i < slackRows_.size(); ++i) {
      const auto& [basic, value] = slackRows_[i];
      if (value.coefficient(entering).sign() >= 0)
        continue;
      Rational distance = distanceToZero(value, entering);
      if (!first || distance < least || (distance == least && basic < slackRows_[*first].basic)) {
        first = i;
        least = std::move(distance);
      }
    }
    return first;
  }

  [[nodiscard]] bool reachesZeroWith(std::size_t row, Var entering) const override {
    return distanceToZero(slackRows_[row].value, entering) >= distanceToZero(working_, entering);
  }

  void pivot(std::size_t row, Var entering) override {
    Row& leaving = slackRows_[row];
    leaving.value.addTerm(leaving.basic, -1);
    LinearExpr value = std::exchange(leaving.value, {}).solvedFor(entering);
    eliminate(entering, value);
    leaving = {entering, std::move(value)};
  }

  std::size_t keep(Var slack) override {
    slackRows_.push_back({slack, std::exchange(working_, {})});
    return slackRows_.size() - 1;
  }

  void define(Var free, std::optional<Var> slack) override {
    if (slack)
      working_.addTerm(*slack, -1);
    LinearExpr value = std::exchange(working_, {}).solvedFor(free);
    eliminate(free, value);
    definitions_.insert(std::ranges::lower_bound(definitions_, free, {}, &Row::basic), {free, std::move(value)});
  }

private:
  static Rational distanceToZero(const LinearExpr& value, Var entering) {
    return value.constant() / -value.coefficient(entering);
  }

  [[nodiscard]] const LinearExpr* definitionOf(Var variable) const {
    const auto row = std::ranges::lower_bound(definitions_, variable, {}, &Row::basic);
    return row != definitions_.end() && row->basic == variable ? &row->value : nullptr;
  }

  void eliminate(Var variable, const LinearExpr& value) {
    spend(1 + (definitions_.size() + slackRows_.size()) / 2);
    for (Row& row : definitions_)
      row.value.substitute(variable, value);
    if (variable >= firstSlack)
      for (Row& row : slackRows_)
        row.value.substitute(variable, value);
    working_.substitute(variable, value);
  }

  std::vector<Row> definitions_; ///< Sorted.
  std::vector<Row> slackRows_;
  LinearExpr working_;
};

} // namespace

std::unique_ptr<Tableau> rationalTableau(std::vector<Tableau::Row> definitions, std::vector<Tableau::Row> slackRows,
                                         LinearExpr working) {
  return std::make_unique<RationalTableau>(std::move(definitions), std::move(slackRows), std::move(working));
}

} // namespace phasebound::core
