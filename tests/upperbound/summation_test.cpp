// Summation alone, without refinement and without the solver.
#include "support/programs.hpp"
#include "upperbound/sums/summation.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(summation_test)

namespace {

std::optional<upperbound::sums::Summation> sumOf(const TransitionSystem& system, Work work = 10'000'000) {
  return upperbound::sums::summationOf(crs::flatRelations(system), {}, work);
}

/// Of a cost whose pieces have no factors.
Rational piecewiseValue(const upperbound::sums::Cost& cost, const Point& point) {
  Rational sum;
  for (const upperbound::sums::Piece& piece : cost) {
    BOOST_REQUIRE(piece.factors.empty());
    sum += piece.domain.holdsAt(point) ? piece.value.at(point) : 0;
  }
  return sum;
}

const std::string triangularNest = "start(n, i) -> inner(n, n) :|: n > 0\ninner(n, i) -> inner(n, i - 1) :|: i > 0\n"
                                   "inner(n, i) -> start(n - 1, i) :|: i <= 0";

} // namespace

BOOST_AUTO_TEST_CASE(the_pieces_add_up_to_the_exact_cost) {
  for (const std::string& rules :
       Names{"start(n, i) -> start(n, i + 1) :|: i < n", "start(n, i) -{n}> start(n - 1, i) :|: n > 0", triangularNest,
             "start(n, i) -> start(n - 1, i) :|: n > 0\nstart(n, i) -> second(i) :|: n <= 0\nsecond(i) -> second(i - "
             "1) :|: i > 0"}) {
    const TransitionSystem system = koat(rules);
    const upperbound::sums::Cost cost = sumOf(system).value().cost;
    for (const int n : {-2, 0, 1, 7})
      for (const int i : {-3, 0, 4})
        BOOST_TEST((piecewiseValue(cost, {n, i}) == Interpreter(system).worstCost({n, i})),
                   rules << " at " << n << ", " << i);
  }
}

BOOST_AUTO_TEST_CASE(an_inner_loop_is_summed_before_the_one_around_it) {
  const TransitionSystem system = koat(triangularNest);
  const auto loops = sumOf(system).value().loops;
  BOOST_TEST((system.locations[loops.front().header].name == "inner" &&
              system.locations[loops.back().header].name == "start"));
}

BOOST_AUTO_TEST_CASE(there_is_no_sum_without_an_end_or_without_a_budget) {
  BOOST_TEST(!sumOf(koat("start(n) -> start(n + 1) :|: n > 0")));
  BOOST_TEST(!sumOf(koat(triangularNest), 100));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
