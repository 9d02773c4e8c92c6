// Numbers, polynomials, the simplex and ranking functions, against their laws on seeded values.
#include "core/arithmetic/polynomial.hpp"
#include "core/ranking/ranking.hpp"
#include "core/support/containers.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace phasebound::core {

BOOST_AUTO_TEST_SUITE(algebra_test)

namespace {

int smallNumber(std::mt19937& random) {
  return static_cast<int>(random() % 9) - 4;
}

/// Often near the end of a machine word, where the representation changes.
Rational awkwardNumber(std::mt19937& random) {
  const Rational size = Rational(2).pow(std::array<std::size_t, 6>{0, 31, 32, 62, 63, 64}.at(random() % 6));
  const Rational whole = size * smallNumber(random);
  return whole + smallNumber(random);
}

Polynomial somePolynomial(std::mt19937& random) {
  Polynomial sum;
  for (int term = 0; term < 3; ++term) {
    Polynomial product = smallNumber(random);
    for (auto factors = random() % 3; factors > 0; --factors)
      product = product * Polynomial::variable(random() % 2);
    sum += product;
  }
  return sum;
}

/// While x >= 1, it takes x and y to these values.
std::vector<Step> loopTo(const LinearExpr& x, const LinearExpr& y) {
  return {{.arity = 2, .guard = {LinearConstraint::nonNegative(LinearExpr::variable(0) - 1)}, .updates = {x, y}}};
}

} // namespace

BOOST_AUTO_TEST_CASE(rationals_are_an_ordered_field) {
  std::mt19937 random;
  for (int i = 0; i < 2000; ++i) {
    const Rational a = awkwardNumber(random);
    const Rational b = awkwardNumber(random).abs() + 1;
    const Rational c = awkwardNumber(random) / b;
    BOOST_TEST(((a + c) * b == a * b + c * b && a / b * b == a && a - c + c == a));
    BOOST_TEST((c.floor() <= c && c < c.floor() + 1 && c.ceil() == -(-c).floor() && c.floor().isInteger()));
    BOOST_TEST(((a < c) == (a * b < c * b) && Rational::parse(a.toString()) == a));
  }
}

BOOST_AUTO_TEST_CASE(operations_on_polynomials_are_those_on_their_values) {
  std::mt19937 random;
  for (int i = 0; i < 300; ++i) {
    const Polynomial p = somePolynomial(random);
    const Polynomial q = somePolynomial(random);
    const Point point{smallNumber(random), smallNumber(random)};
    BOOST_TEST(((p * q).at(point) == p.at(point) * q.at(point) && (p - q).at(point) == p.at(point) - q.at(point)));
    BOOST_TEST((p.composed({q, p}).at(point) == p.at({q.at(point), p.at(point)})));
    BOOST_TEST((p.renamed({1, 0}).at({point[1], point[0]}) == p.at(point) && p + q - q == p));
  }
}

BOOST_AUTO_TEST_CASE(no_point_beats_the_maximum_of_the_simplex) {
  std::mt19937 random;
  const LinearExpr x = LinearExpr::variable(0);
  const LinearExpr y = LinearExpr::variable(1);
  for (int i = 0; i < 200; ++i) {
    const auto someExpr = [&] {
      const LinearExpr first = x * smallNumber(random);
      return first + y * smallNumber(random);
    };
    const std::vector<LinearExpr> sides{x + 4, 4 - x, y + 4, 4 - y, someExpr() + 2, someExpr() - 1};
    const LinearExpr goal = someExpr();
    Simplex simplex;
    for (const LinearExpr& side : sides)
      simplex.addNonNegative(side);
    for (int k = 0; k < 81; ++k)
      if (const Point point{k % 9 - 4, k / 9 - 4};
          all(sides, [&](const LinearExpr& side) { return side.at(point) >= 0; }))
        BOOST_TEST((simplex.feasible() && goal.at(point) <= simplex.integerMaximum(goal).value()));
    BOOST_TEST((!simplex.feasible() || simplex.maximum(x).value() <= 4));
  }
}

BOOST_AUTO_TEST_CASE(a_loop_is_ranked_at_the_depth_that_it_needs) {
  const LinearExpr x = LinearExpr::variable(0);
  const LinearExpr y = LinearExpr::variable(1);
  const auto plain = loopTo(x - 1, y + 5);
  const Ranking ranking = findRanking(plain, {0}, {0}, 1).value();
  BOOST_TEST((fallOn(plain[0], ranking.phases.at(0)).constant() >= 1 && ranking.phases[0].at(0).at({1, -100}) >= 1));
  BOOST_TEST(!findRanking(loopTo(x + y, y - 1), {0}, {0}, 1));
  BOOST_TEST(findRanking(loopTo(x + y, y - 1), {0}, {0}, 2).has_value());
  for (const std::size_t depth : {1U, 2U, 3U})
    BOOST_TEST(!findRanking(loopTo(x + y, y), {0}, {0}, depth));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::core
