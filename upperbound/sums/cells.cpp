#include "upperbound/sums/cells.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t mostCells = 160;

bool overlap(const Guard& a, const Guard& b) {
  Guard both = a;
  both.add(b);
  return maybeSatisfiable(both, dimensionOf(both));
}

std::vector<Polynomial> inequalitiesOf(const Guard& guard) {
  std::vector<Polynomial> result;
  for (const auto& [expr, isEquality] : guard.constraints()) {
    result.push_back(expr);
    if (isEquality)
      result.push_back(-expr);
  }
  return result;
}

/// A cell that may still be cut, with a solver for the linear part of its domain.
struct OpenCell {
  Cell cell;
  Simplex solver{cell.domain.linear()};

  [[nodiscard]] bool meets(const Guard& other) {
    if (!cell.domain.isLinear() || !other.isLinear())
      return overlap(cell.domain, other);
    const auto& constraints = other.linear().constraints();
    if (constraints.size() == 1 && !constraints[0].isEquality())
      return !solver.entails(constraints[0].negation()[0]);
    Simplex both = solver;
    both.add(other.linear());
    return both.feasible();
  }

  void add(const Guard& more) {
    cell.domain.add(more);
    solver.add(more.linear());
  }

  /// Narrows it to `domain`, and adds what that cuts off to `rest`.
  void narrow(const Guard& domain, std::vector<OpenCell>& rest) {
    for (const Polynomial& side : inequalitiesOf(domain)) {
      if (const Guard outside({Constraint::positive(-side)}); meets(outside)) {
        rest.emplace_back(*this).add(outside);
        add(Guard({Constraint{side}}));
      }
    }
  }
};

/// The pieces of the greater of the cell's two polynomials, or with `sign` -1, of the smaller.
Cost extremeOn(const Cell& cell, int sign) {
  const Polynomial lead = (cell.values[0] - cell.values[1]) * sign;
  const Piece first{cell.domain, cell.values[0]};
  const Piece second{cell.domain, cell.values[1]};
  if (first.value == 0 || second.value == 0)
    return {(first.value == 0) == (sign > 0) ? second : first};
  if (isNonNegative(lead, cell.domain))
    return {first};
  if (isNonNegative(-lead, cell.domain))
    return {second};
  if (sign < 0 && !lead.isLinear())
    return {second.value.degree() < first.value.degree() ? second : first};
  return {first.where(lead), second.where(Constraint::positive(-lead).expr)};
}

/// Moves the pieces that both have to the result.
Cost takeShared(Cost& a, Cost& b) {
  Cost shared;
  std::erase_if(a, [&](const Piece& piece) {
    const auto twin = std::ranges::find(b, piece);
    if (twin == b.end())
      return false;
    shared.push_back(piece);
    b.erase(twin);
    return true;
  });
  return shared;
}

} // namespace

std::vector<Cell> cellsOf(const std::vector<Cost>& costs, const Guard& within) {
  std::vector<OpenCell> open{{{within, std::vector<Polynomial>(costs.size())}}};
  for (std::size_t column = 0; column < costs.size(); ++column) {
    for (const Piece& piece : costs[column]) {
      std::vector<OpenCell> rest;
      for (OpenCell& each : open) {
        if (!each.meets(piece.domain))
          continue;
        each.narrow(piece.domain, rest);
        each.cell.values[column] += piece.value;
      }
      std::ranges::move(rest, std::back_inserter(open));
      if (open.size() > mostCells)
        throw NoClosedForm();
    }
  }
  std::vector<Cell> cells;
  for (OpenCell& each : open)
    if (auto domain = tidied(each.cell.domain))
      cells.push_back({std::move(*domain), std::move(each.cell.values)});
  return cells;
}

Cost greatest(const Cost& a, const Cost& b) {
  std::array sides{a, b};
  Cost result = takeShared(sides[0], sides[1]);
  std::map<Factors, std::vector<Cost>> rivals;
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Piece& piece : sides.at(side)) {
      if (any(sides.at(1 - side), [&](const Piece& other) {
            return other.factors == piece.factors && overlap(other.domain, piece.domain);
          }))
        rivals.try_emplace(piece.factors, 2).first->second[side].push_back(piece);
      else
        result.push_back(piece);
    }
  }
  for (const auto& group : rivals) {
    const auto cellwise = [&] {
      Cost pieces;
      for (const Cell& cell : cellsOf(group.second))
        append(pieces, extremeOn(cell, 1));
      for (Piece& piece : pieces)
        piece.factors = group.first;
      return coalesced(pieces);
    };
    append(result, attempt(effort::maximumOfCosts, cellwise).value_or(group.second[0] + group.second[1]));
  }
  return coalesced(result);
}

Cost least(const Cost& preferred, const Cost& other) {
  if (any(preferred + other, [](const Piece& piece) { return !piece.factors.empty(); }))
    return preferred;
  Cost pieces;
  bool isPreferredLeast = true;
  bool isOtherLeast = true;
  for (const Cell& cell : cellsOf({preferred, other})) {
    const Cost smaller = extremeOn(cell, -1);
    const bool tookPreferred = smaller.size() == 1 && smaller[0].value == cell.values[0];
    isPreferredLeast = isPreferredLeast && tookPreferred;
    isOtherLeast = isOtherLeast && smaller.size() == 1 &&
                   (!tookPreferred || reducedBy(cell.domain.linear(), cell.values[0] - cell.values[1]) == 0);
    append(pieces, smaller);
  }
  if (isPreferredLeast || isOtherLeast)
    return isPreferredLeast ? preferred : other;
  return coalesced(pieces);
}

bool isAtMost(const Cost& cost, const Polynomial& limit, const Guard& within) {
  return all(cost, [](const Piece& piece) { return piece.factors.empty(); }) &&
         all(cellsOf({cost}, within),
             [&](const Cell& cell) { return isNonNegative(limit - cell.values[0], cell.domain); });
}

Choice worstOf(std::vector<Choice> choices) {
  std::erase_if(choices, [](const Choice& choice) { return choice.guard.isFalse(); });
  if (choices.empty())
    return {Conjunction::contradiction()};
  std::ranges::stable_sort(choices, std::greater(), [](const Choice& choice) { return choice.cost.size(); });
  Choice result = choices[0];
  for (std::size_t i = 1; i < choices.size(); ++i) {
    const Cost shared = takeShared(result.cost, choices[i].cost);
    result = {sharedPart(result.guard, choices[i].guard),
              shared + greatest(result.restricted(), choices[i].restricted())};
  }
  return result;
}

Guard sharedPart(const Guard& a, const Guard& b) {
  if (a == b)
    return a;
  Guard result = irredundant(entailedPart(a.linear(), b.linear().inequalities()) &
                             entailedPart(b.linear(), a.linear().inequalities()));
  for (const Constraint& constraint : a.nonLinear())
    if (contains(b.nonLinear(), constraint))
      result.add(constraint);
  return result;
}

} // namespace phasebound::upperbound::sums
