#include "upperbound/sums/fitting.hpp"

#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/estimate.hpp"
#include "upperbound/sums/cells.hpp"

#include <cmath>
#include <set>

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t mostProducts = 500;
constexpr std::size_t mostRegions = 200;

/// Where an atom starts to rise, among the boundaries in its direction.
enum class Shift : std::uint8_t { firstBoundary, lastBoundary, zero, root };

/// Which of min and max are among the atoms.
enum class Extremes : std::uint8_t { both, min, none };

struct Basic {
  Bound bound;
  Cost cost;
  friend bool operator==(const Basic& a, const Basic& b) { return a.bound == b.bound; }
};

/// With coprime integer coefficients, the first of them positive, and no constant.
LinearExpr directionOf(const LinearExpr& expr) {
  return expr.withConstant(0) * (expr.terms()[0].coefficient.sign() / expr.content());
}

Rational weightOf(long double value) {
  constexpr long double greatest = 1e13L;
  return static_cast<std::int64_t>(std::min(value, greatest)) + 1;
}

class Atoms {
public:
  explicit Atoms(std::vector<Cell> cells) : cells_(std::move(cells)) {
    for (const Cell& cell : cells_) {
      for (const LinearConstraint& side : cell.domain.linear().inequalities()) {
        // A boundary at w lies between w - 1 and w.
        const Rational& constant = side.expr().constant();
        walls_[directionOf(side.expr())].insert(side.expr().terms()[0].coefficient > 0 ? -constant : constant + 1);
      }
      cell.values[0].forEachVariable([&](Var variable) { walls_[LinearExpr::variable(variable)]; });
      if (cell.values[0].isLinear() && !cell.values[0].isConstant()) {
        const LinearExpr& value = cell.values[0].linear();
        roots_.emplace(directionOf(value) * value.terms()[0].coefficient.sign(), value * (1 / value.content()));
        walls_[directionOf(value)];
      }
    }
  }

  [[nodiscard]] std::vector<Basic> with(Shift shift, Extremes extremes) const {
    std::vector<Basic> atoms;
    for (const auto& [direction, boundaries] : walls_) {
      for (const int sign : {1, -1})
        if (const LinearExpr expr = shifted(direction * sign, shift); rises(direction * sign))
          appendNew(atoms, {Bound::nat(expr), {positivePart(expr)}});
      std::array<LinearExpr, 2> sides;
      for (const auto& [variable, coefficient] : direction.terms())
        sides.at(coefficient > 0 ? 0 : 1) += LinearExpr::variable(variable, coefficient.abs());
      if (extremes == Extremes::none || boundaries.empty() || sides[1].isConstant() || !rises(direction) ||
          !rises(-direction))
        continue;
      for (const int sign : {1, -1}) {
        if (!rises(sides[0] * sign) || !rises(sides[1] * sign))
          continue;
        const LinearExpr a = shifted(sides[0] * sign, shift);
        const LinearExpr b = shifted(sides[1] * sign, shift);
        const Polynomial above = Constraint::positive(a - b).expr;
        atoms.push_back(
            {Bound::min(Bound::nat(a), Bound::nat(b)), {positivePart(a).where(b - a), positivePart(b).where(above)}});
        if (extremes == Extremes::both)
          atoms.push_back(
              {Bound::max(Bound::nat(a), Bound::nat(b)), {positivePart(b).where(b - a), positivePart(a).where(above)}});
      }
    }
    return atoms;
  }

private:
  /// Whether `expr` has no upper end on a cell where the cost is not constant.
  [[nodiscard]] bool rises(const LinearExpr& expr) const {
    const auto [entry, isNew] = rises_.try_emplace(expr);
    if (isNew)
      entry->second = any(cells_, [&](const Cell& cell) {
        return !cell.values[0].isConstant() && !Simplex(cell.domain.linear()).maximum(expr);
      });
    return entry->second;
  }

  [[nodiscard]] LinearExpr shifted(const LinearExpr& expr, Shift shift) const {
    const Rational content = expr.content();
    if (const auto root = roots_.find(expr * (1 / content)); shift == Shift::root && root != roots_.end())
      return root->second * content;
    const auto boundaries = walls_.find(directionOf(expr));
    if (shift == Shift::zero || boundaries == walls_.end() || boundaries->second.empty())
      return expr;
    const bool isUpward = expr.terms()[0].coefficient > 0;
    const Rational& boundary =
        isUpward == (shift != Shift::lastBoundary) ? *boundaries->second.begin() : *boundaries->second.rbegin();
    return expr + (isUpward ? 1 - boundary : boundary) * content;
  }

  std::vector<Cell> cells_;
  std::map<LinearExpr, std::set<Rational>> walls_;
  std::map<LinearExpr, LinearExpr> roots_;
  mutable std::map<LinearExpr, bool> rises_;
};

class Fit {
public:
  Fit(const std::vector<Cell>& cells, const std::vector<Basic>& atoms) {
    for (const Cell& cell : cells) {
      degree_ = std::max(degree_, cell.values[0].degree());
      dimension_ = std::max({dimension_, dimensionOf(cell.domain), cell.values[0].dimension()});
      for (Cell& region : cellsOf(mapped(atoms, &Basic::cost), cell.domain)) {
        region.values.push_back(cell.values[0]);
        regions_.push_back(std::move(region));
      }
      if (regions_.size() > mostRegions)
        throw NoClosedForm();
    }
    terms_.push_back({1, std::vector<Polynomial>(regions_.size(), 1)});
    for (std::size_t next = 0; next < terms_.size() && terms_[next].degree < degree_; ++next)
      for (std::size_t atom = terms_[next].lastAtom; atom < atoms.size(); ++atom)
        addTerm(Term(terms_[next]), atom, atoms[atom].bound);
  }

  std::optional<Bound> solve() && {
    for (Term& term : terms_)
      term.unknown = program_.addNonNegative();
    for (std::size_t i = 0; i < regions_.size(); ++i) {
      OpenPolynomial gap{-regions_[i].values.back()};
      for (const Term& term : terms_)
        if (term.values[i] != 0)
          gap.unknown.emplace_back(term.unknown, term.values[i]);
      requireNonNegative(program_, regions_[i].domain, std::move(gap));
    }
    // First the highest degree that is needed, and then all the rest.
    for (std::size_t degree = degree_; degree > 0; --degree) {
      const LinearExpr leading = objective(degree, degree, 1e6L, std::pow(1e6L, degree) / 300);
      const auto solution = minimum(leading);
      if (!solution)
        return std::nullopt;
      program_.requireNonNegative(leading.at(*solution) - leading);
      if (leading.at(*solution) > 0)
        break;
    }
    const auto solution = minimum(objective(0, degree_, 12, 0.01L));
    if (!solution)
      return std::nullopt;
    Bound result;
    for (const Term& term : terms_)
      result += term.bound * (*solution)[term.unknown];
    return result;
  }

private:
  /// A product of atoms, with its polynomial on each region.
  struct Term {
    Bound bound;
    std::vector<Polynomial> values;
    std::size_t degree = 0;
    std::size_t lastAtom = 0;
    Var unknown = 0;
  };

  void addTerm(Term term, std::size_t atom, const Bound& factor) {
    for (std::size_t i = 0; i < regions_.size(); ++i) {
      term.values[i] = term.values[i] * regions_[i].values[atom];
      spend(8 * term.values[i].termCount());
    }
    if (!all(term.values, [](const Polynomial& value) { return value == 0; }))
      terms_.push_back({term.bound * factor, std::move(term.values), term.degree + 1, atom});
    if (terms_.size() > mostProducts)
      throw NoClosedForm();
  }

  /// About the mean of the terms of these degrees on inputs of `size`, in `unit`s. A long term weighs a little more.
  [[nodiscard]] LinearExpr objective(std::size_t lowest, std::size_t highest, long double size,
                                     long double unit) const {
    const std::vector<Sample> samples = samplesOf(dimension_, size);
    std::vector<LinearExpr::Term> weights;
    for (const Term& term : terms_) {
      if (term.degree < lowest || term.degree > highest)
        continue;
      long double mean = std::pow(size / 2, term.degree) / 50;
      for (const Sample& sample : samples)
        mean += estimateAt(term.bound, sample) / static_cast<long double>(samples.size());
      const auto length = static_cast<long double>(lowest == 0 ? textLengthOf(term.bound) : 0);
      weights.push_back({term.unknown, weightOf(mean * (1 + length / 500) / unit)});
    }
    return {std::move(weights), 0};
  }

  [[nodiscard]] std::optional<Point> minimum(const LinearExpr& objective) const {
    LinearProgram program = program_;
    for (const auto& [unknown, weight] : objective.terms())
      program.penalize(unknown, weight);
    return program.solve();
  }

  std::size_t degree_ = 0;
  std::size_t dimension_ = 0;
  /// On each, every atom is linear. The cost is the last of its values.
  std::vector<Cell> regions_;
  std::vector<Term> terms_;
  LinearProgram program_;
};

} // namespace

std::optional<Bound> fitted(const Cost& cost) {
  auto cells = attempt(effort::fitting, [&] { return cellsOf({cost}); });
  if (!cells)
    return std::nullopt;
  std::erase_if(*cells, [](const Cell& cell) { return cell.values[0] == 0; });
  const Atoms atoms(*cells);
  std::optional<Bound> best;
  std::vector<std::vector<Basic>> tried;
  for (const Extremes extremes : {Extremes::both, Extremes::min, Extremes::none}) {
    for (const Shift shift : {Shift::firstBoundary, Shift::zero, Shift::lastBoundary, Shift::root}) {
      const std::vector<Basic> basis = atoms.with(shift, extremes);
      if (contains(tried, basis) || (!best && shift > Shift::zero))
        continue;
      tried.push_back(basis);
      const auto bound =
          attempt(best ? effort::otherFitting : effort::fitting, [&] { return Fit(*cells, basis).solve(); });
      if (bound && *bound && (!best || isPreferred(**bound, *best)))
        best = *bound;
    }
    if (best)
      break;
  }
  return best;
}

} // namespace phasebound::upperbound::sums
