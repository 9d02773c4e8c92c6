#include "core/polyhedra/linear_program.hpp"

#include "core/polyhedra/dual_simplex.hpp"
#include "core/polyhedra/memo.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/containers.hpp"
#include "core/support/diagnostic.hpp"
#include "core/support/effort.hpp"

#include <glpk.h>

#include <cmath>
#include <memory>
#include <unordered_map>

namespace phasebound::core {
namespace {

/// Far below the 53 bits of a double, since the search compares with a relative tolerance of 1e-7.
constexpr std::size_t mostBits = 22;
constexpr int iterationsPerIteration = 500;
/// The sparse search may write this many entries of its tableau for each that the program has.
constexpr std::size_t mostWritesPerEntry = 300;
constexpr std::size_t mostRowsRemembered = 200'000;

LinearProgram::Memory* memory = nullptr;

/// `size` counts the rows, the unknowns and the coefficients.
Work workOfStart(Work size) {
  return 1'000 + 8 * size;
}

Work workOfPivot(Work size) {
  return 40 + size / 8;
}

/// The simplest fraction within rounding error of `value`, by its continued fraction.
Rational nearestFraction(double value) {
  constexpr double tolerance = 1e-9;
  constexpr double largest = 1e15;
  if (!(std::abs(value) < largest))
    return 0;
  if (value == std::floor(value))
    return static_cast<std::int64_t>(value);
  double top[] = {1, std::floor(value)};
  double bottom[] = {0, 1};
  double rest = value - top[1];
  while (std::abs(value - top[1] / bottom[1]) > tolerance * (1 + std::abs(value) / 1000) && rest > 0) {
    const double digit = std::floor(1 / rest);
    rest = 1 / rest - digit;
    if (digit * std::max(std::abs(top[1]), bottom[1]) > largest)
      break;
    top[0] = std::exchange(top[1], digit * top[1] + top[0]);
    bottom[0] = std::exchange(bottom[1], digit * bottom[1] + bottom[0]);
  }
  return Rational(static_cast<std::int64_t>(top[1])) / static_cast<std::int64_t>(bottom[1]);
}

} // namespace

class LinearProgram::Glpk {
public:
  explicit Glpk(const LinearProgram& program) : columns_(static_cast<int>(program.weights_.size())) {
    // GLPK aborts the process on an internal error or when memory runs out, unless its hook does not return.
    glp_term_out(GLP_OFF);
    glp_term_hook([](void*, const char*) { return 1; }, nullptr);
    glp_error_hook([](void*) { throw Fault("GLPK failed or ran out of memory"); }, nullptr);
    problem_.reset(glp_create_prob());
    glp_add_cols(problem_.get(), columns_);
    for (int j = 1; j <= columns_; ++j) {
      const auto unknown = static_cast<Var>(j - 1);
      glp_set_col_bnds(problem_.get(), j, program.nonNegative_[unknown] ? GLP_LO : GLP_FR, 0, 0);
      glp_set_obj_coef(problem_.get(), j, program.weights_[unknown].toDouble());
    }
    int i = glp_add_rows(problem_.get(), static_cast<int>(program.rows_.size()));
    std::vector<int> columns;
    std::vector<double> values;
    for (const auto& [expr, isEquality] : program.rows_) {
      columns.assign(1, 0); // GLPK counts from 1
      values.assign(1, 0);
      for (const auto& [unknown, coefficient] : expr.terms()) {
        columns.push_back(static_cast<int>(unknown) + 1);
        values.push_back(coefficient.toDouble());
      }
      const double bound = -expr.constant().toDouble();
      glp_set_mat_row(problem_.get(), i, static_cast<int>(expr.terms().size()), columns.data(), values.data());
      glp_set_row_bnds(problem_.get(), i++, isEquality ? GLP_FX : GLP_LO, bound, bound);
    }
  }

  /// Runs in short iterations, so that the budget and the deadline are heard in between.
  std::optional<Point> search() {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUALP; // no weight is negative, so the first basis is dual feasible
    options.it_lim = iterationsPerIteration;
    const int entries = glp_get_num_nz(problem_.get()) + columns_ + glp_get_num_rows(problem_.get());
    const auto size = static_cast<Work>(entries);
    int outcome = GLP_EITLIM;
    for (Work iterations = 0; outcome == GLP_EITLIM && iterations <= size / iterationsPerIteration + 2; ++iterations) {
      const int before = glp_get_it_cnt(problem_.get());
      if (const auto left = Deadline::secondsLeft())
        options.tm_lim = static_cast<int>(std::min(*left, 1e6) * 1000) + 10;
      outcome = glp_simplex(problem_.get(), &options);
      spend(workOfStart(size) + static_cast<Work>(glp_get_it_cnt(problem_.get()) - before) * workOfPivot(size));
    }
    if (outcome == GLP_ETMLIM)
      throw Timeout();
    if (outcome != 0 || glp_get_status(problem_.get()) != GLP_OPT)
      return std::nullopt;
    Point point;
    for (int j = 1; j <= columns_; ++j)
      point.push_back(nearestFraction(glp_get_col_prim(problem_.get(), j)));
    return point;
  }

private:
  struct Delete {
    void operator()(glp_prob* problem) const {
      if (glp_at_error() == 0)
        glp_delete_prob(problem);
      else
        glp_free_env(); // the only call that the library allows after an error
    }
  };

  int columns_;
  std::unique_ptr<glp_prob, Delete> problem_;
};

struct LinearProgram::Search {
  DualSimplex::Outcome outcome = DualSimplex::Outcome::abandoned;
  Point point;
};

LinearProgram::Search LinearProgram::searchSparsely() const {
  DualSimplex simplex(weights_.size(), rows_.size());
  for (Var unknown = 0; unknown < weights_.size(); ++unknown) {
    if (weights_[unknown].sign() < 0 || (!nonNegative_[unknown] && !weights_[unknown].isZero()))
      return {};
    simplex.addUnknown(!nonNegative_[unknown], weights_[unknown].toDouble());
  }
  std::size_t size = weights_.size() + rows_.size();
  for (const auto& [expr, isEquality] : rows_) {
    size += expr.terms().size();
    simplex.addRow(mapped(expr.terms(),
                          [](const LinearExpr::Term& term) {
                            return DualSimplex::Entry{static_cast<std::uint32_t>(term.variable),
                                                      term.coefficient.toDouble()};
                          }),
                   expr.constant().toDouble(), isEquality);
  }
  spend(workOfStart(size));
  const DualSimplex::Outcome outcome = simplex.solve(mostWritesPerEntry * size, workOfPivot(size));
  return {outcome, outcome == DualSimplex::Outcome::optimal ? mapped(simplex.point(), nearestFraction) : Point()};
}

Var LinearProgram::addUnknown(bool nonNegative) {
  nonNegative_.push_back(nonNegative);
  weights_.emplace_back();
  return weights_.size() - 1;
}

void LinearProgram::addRow(LinearExpr expr, bool isEquality) {
  if (expr.isConstant())
    contradictory_ = contradictory_ || (isEquality ? !expr.constant().isZero() : expr.constant() < 0);
  else
    rows_.push_back({std::move(expr), isEquality});
}

bool LinearProgram::fitsDoubles() const {
  return std::ranges::all_of(rows_, [](const Row& row) {
    return row.expr.constant().bits() <= mostBits &&
           std::ranges::all_of(row.expr.terms(), [](const auto& term) { return term.coefficient.bits() <= mostBits; });
  });
}

bool LinearProgram::holdsAt(const Point& point) const {
  for (Var unknown = 0; unknown < point.size(); ++unknown)
    if (nonNegative_[unknown] && point[unknown] < 0)
      return false;
  return std::ranges::all_of(rows_, [&](const Row& row) {
    const int sign = row.expr.at(point).sign();
    return row.isEquality ? sign == 0 : sign >= 0;
  });
}

std::optional<Point> LinearProgram::solveExactly() const {
  Simplex simplex;
  std::vector<LinearExpr::Term> objective;
  for (const Row& row : rows_)
    if (row.isEquality)
      simplex.addZero(row.expr);
  for (Var unknown = weights_.size(); unknown-- > 0;) {
    if (nonNegative_[unknown])
      simplex.addNonNegative(LinearExpr::variable(unknown));
    objective.push_back({unknown, weights_[unknown]});
  }
  for (const Row& row : rows_)
    if (!row.isEquality)
      simplex.addNonNegative(row.expr);
  if (!simplex.minimum(LinearExpr(std::move(objective), 0)))
    return std::nullopt;
  return mapped(indices(weights_.size()), [&](Var unknown) { return simplex.value(LinearExpr::variable(unknown)); });
}

struct LinearProgram::Memory::Entries {
  std::unordered_multimap<std::size_t, std::pair<LinearProgram, std::optional<Point>>> byHash;
  std::size_t rows = 0;
  PolyhedraMemo polyhedra;
};

LinearProgram::Memory::Memory() : entries_(std::make_unique<Entries>()), enclosing_(std::exchange(memory, this)) {}

LinearProgram::Memory::~Memory() {
  memory = enclosing_;
}

std::size_t LinearProgram::hash() const {
  std::size_t result = 0;
  const auto mix = [&](std::size_t value) { result = (result ^ value) * 0x100000001B3U; };
  const auto mixNumber = [&](const Rational& value) { mix(static_cast<std::size_t>(value.toInt().value_or(0))); };
  std::ranges::for_each(weights_, mixNumber);
  for (const Row& row : rows_) {
    mixNumber(row.expr.constant());
    for (const auto& [unknown, coefficient] : row.expr.terms()) {
      mix(unknown);
      mixNumber(coefficient);
    }
  }
  return result;
}

std::optional<Point> LinearProgram::solve() const {
  if (contradictory_)
    return std::nullopt;
  if (memory == nullptr)
    return solveAfresh();
  Memory::Entries& entries = *memory->entries_;
  const std::size_t key = hash();
  for (auto [entry, end] = entries.byHash.equal_range(key); entry != end; ++entry)
    if (const auto& [known, point] = entry->second;
        known.rows_ == rows_ && known.weights_ == weights_ && known.nonNegative_ == nonNegative_)
      return point;
  std::optional<Point> point = solveAfresh();
  if ((entries.rows += rows_.size()) <= mostRowsRemembered)
    entries.byHash.emplace(key, std::pair(*this, point));
  return point;
}

std::optional<Point> LinearProgram::solveAfresh() const {
  if (!rows_.empty() && fitsDoubles()) {
    Search sparse = searchSparsely();
    if (sparse.outcome == DualSimplex::Outcome::infeasible)
      return std::nullopt;
    if (sparse.outcome == DualSimplex::Outcome::optimal && holdsAt(sparse.point))
      return std::move(sparse.point);
    auto point = Glpk(*this).search();
    if (!point || holdsAt(*point))
      return point;
  }
  return attempt(effort::exactSimplex, [&] { return solveExactly(); }).value_or(std::nullopt);
}

} // namespace phasebound::core
