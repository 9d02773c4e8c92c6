#include "core/flow/step.hpp"
#include "core/polyhedra/cover.hpp"
#include "core/polyhedra/join.hpp"
#include "core/polyhedra/linear_program.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/recurrence/closed_form.hpp"
#include "core/support/budget.hpp"
#include "frontend/text/scope.hpp"
#include "support/programs.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(numeric_test)

namespace {

Conjunction randomConjunction(Random& random) {
  Names constraints;
  for (std::size_t count = 1 + random() % 4; count > 0; --count)
    constraints.push_back(filledIn("«0|1|-1|2|-3»*x + «0|0|1|-1|2»*y + «0|0|1|-2»*z «>=|>=|>|<|=» «0|1|-2|3»", random));
  return conjunction(joined(constraints, " && "));
}

std::vector<Point> pointsIn(const Conjunction& set) {
  std::vector<Point> points;
  for (int i = 0; i < 7 * 7 * 7; ++i)
    if (const Point point{i % 7 - 3, i / 7 % 7 - 3, i / 49 - 3}; set.holdsAt(point))
      points.push_back(point);
  return points;
}

} // namespace

BOOST_AUTO_TEST_CASE(rationals_stay_exact_past_a_word) {
  const Rational big = Rational(2).pow(63);
  BOOST_TEST(big.toString() == "9223372036854775808");
  BOOST_TEST((-big - 1 + big).toString() == "-1");
  BOOST_TEST((big * big / (big * 6)).toString() == "4611686018427387904/3");
  BOOST_TEST((Rational(-7) / 2).floor().toString() == "-4");
  BOOST_TEST(remainder(Rational(-7), Rational(3)).toString() == "2");
}

BOOST_AUTO_TEST_CASE(constraints_are_tightened_over_the_integers) {
  BOOST_CHECK(conjunction("2*x > 0") == conjunction("x >= 1"));
  BOOST_TEST(conjunction("2*x = 4*y + 1").isFalse());
  BOOST_TEST(covers({conjunction("x <= 0"), conjunction("x >= 1")}, {}));
  BOOST_TEST(!covers({conjunction("x < 0"), conjunction("x >= 1")}, {}));
}

BOOST_AUTO_TEST_CASE(polyhedra_keep_every_integer_point) {
  for (const std::size_t seed : seeds(150)) {
    Random random(seed);
    const Conjunction a = randomConjunction(random);
    const Conjunction b = randomConjunction(random);
    const std::vector<Point> points = pointsIn(a);
    BOOST_CHECK(pointsIn(minimized(a)) == points);
    const auto keepsAll = [&](const Conjunction& wider) {
      return all(points, [&](const Point& p) { return wider.holdsAt(p); });
    };
    BOOST_TEST(keepsAll(project(a, 2)));
    BOOST_TEST((!Simplex(a).entails(b) || keepsAll(b)));
    for (const Domain domain : {Domain::polyhedra, Domain::directions, Domain::constraints}) {
      BOOST_TEST(keepsAll(join(minimized(a), minimized(b), domain)));
      BOOST_TEST(keepsAll(widen(minimized(b), minimized(a), {}, domain)));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_linear_program_is_exact_past_a_double) {
  LinearProgram program;
  const Var x = program.addNonNegative();
  const Rational big = Rational(2).pow(70) + 1;
  program.penalize(x, 1);
  program.requireNonNegative(LinearExpr::variable(x, 3) - big);
  BOOST_CHECK(program.solve() == Point{big / 3});
}

BOOST_AUTO_TEST_CASE(the_simplex_has_one_optimum_in_words_and_in_large_numbers) {
  std::size_t optima = 0;
  for (const std::size_t seed : seeds(200)) {
    Random random(seed);
    // Some outgrow the words on the way, by their numbers or by their variables.
    const int greatest = std::array{3, 40, 3000}.at(seed % 3);
    const std::size_t dimension = seed % 99 == 0 ? 31 : 2 + random() % 5;
    const auto anyExpr = [&] {
      return LinearExpr(mapped(indices(dimension),
                               [&](Var v) { return LinearExpr::Term{v, randomBetween(random, -greatest, greatest)}; }),
                        Rational(randomBetween(random, -2, 20)) * Rational(2).pow(seed % 5 == 0 ? 57 : 0));
    };
    Simplex inWords;
    Simplex inLargeNumbers;
    inLargeNumbers.addNonNegative(LinearExpr::variable(dimension, Rational(2).pow(70)));
    for (std::size_t row = 0; row < 2 * dimension + 2; ++row) {
      const LinearExpr expr = anyExpr();
      for (Simplex* each : {&inWords, &inLargeNumbers})
        (each->*(row == 1 ? &Simplex::addZero : &Simplex::addNonNegative))(expr);
    }
    BOOST_TEST(inWords.feasible() == inLargeNumbers.feasible());
    const LinearExpr objective = anyExpr();
    const auto most = inWords.maximum(objective);
    BOOST_CHECK(most == inLargeNumbers.maximum(objective));
    BOOST_CHECK(!most || objective.at(inWords.vertex(dimension)) == *most);
    optima += most ? 1U : 0U;
  }
  BOOST_TEST(optima > 20U);
}

BOOST_AUTO_TEST_CASE(the_search_in_floating_point_finds_the_exact_optimum) {
  std::size_t optima = 0;
  for (const std::size_t seed : seeds(300)) {
    Random random(seed);
    LinearProgram program;
    Simplex exact;
    LinearExpr objective;
    const std::size_t count = 3 + random() % 6;
    for (Var unknown = 0; unknown < count; ++unknown) {
      if (random() % 4 == 0) {
        (void)program.addFree();
        continue;
      }
      const int weight = randomBetween(random, 0, 3);
      program.penalize(program.addNonNegative(), weight);
      objective.addTerm(unknown, weight);
      exact.addNonNegative(LinearExpr::variable(unknown));
    }
    for (std::size_t row = 0; row < count; ++row) {
      LinearExpr expr = randomBetween(random, -2, 1);
      for (int term = 0; term < 3; ++term)
        expr.addTerm(random() % count, randomBetween(random, -2, 3));
      const bool isEquality = random() % 3 == 0;
      (program.*(isEquality ? &LinearProgram::requireZero : &LinearProgram::requireNonNegative))(expr);
      (exact.*(isEquality ? &Simplex::addZero : &Simplex::addNonNegative))(expr);
    }
    const auto point = program.solve();
    BOOST_CHECK((point ? std::optional(objective.at(*point)) : std::nullopt) == exact.minimum(objective));
    optima += point ? 1U : 0U;
  }
  BOOST_TEST(optima > 20U);
}

BOOST_AUTO_TEST_CASE(a_square_is_not_negative) {
  const auto isSatisfiable = [](const std::string& text) {
    return maybeSatisfiable(parseFormula("", text, {"x", "y"})[0], 2);
  };
  BOOST_TEST(!isSatisfiable("x*x < 0"));
  BOOST_TEST(!isSatisfiable("x > 1 && y > 1 && x*y < 4"));
  BOOST_TEST(isSatisfiable("x < 0 && x*y > 0"));
}

BOOST_AUTO_TEST_CASE(a_closed_form_gives_the_values_of_its_loop) {
  const Polynomial x = Polynomial::variable(0);
  const Polynomial y = Polynomial::variable(1);
  const std::vector<Polynomial> update{x * 2 + y * y, y + 1};
  const auto orbit = Orbit::of(x, update);
  const ClosedForm form = (orbit ? orbit->closedForm(0, 1) : std::nullopt).value_or(ClosedForm());
  const Point start{3, -2};
  Point state = start;
  for (std::size_t k = 0; k < 12; ++k) {
    Rational sum;
    for (const auto& [base, power, coefficient] : form)
      sum += coefficient.at(start) * Rational(k).pow(power) * base.pow(k);
    BOOST_CHECK(sum == state[0]);
    state = mapped(update, [&](const Polynomial& value) { return value.at(state); });
  }
}

BOOST_AUTO_TEST_CASE(an_attempt_ends_only_at_its_own_budget) {
  const auto work = [] {
    spend(100);
    return true;
  };
  BOOST_TEST(attempt(1000, work).has_value());
  BOOST_TEST(!attempt(10, work).has_value());
  const Budget outer(10);
  BOOST_CHECK_THROW((void)attempt(1000, work), OutOfBudget);
}

BOOST_AUTO_TEST_CASE(a_step_answers_rightly_after_a_budget_ran_out_in_it) {
  const LinearExpr sum = LinearExpr::variable(0) + LinearExpr::variable(1) + LinearExpr::variable(2);
  for (Work work = 0; work < 200; ++work) {
    const Step step{.arity = 3,
                    .guard = conjunction("x >= 0 && y >= 0 && z >= 0 && x + y <= 4 && y + z <= 6 && x + z <= 8")};
    (void)step.solver();
    (void)attempt(work, [&] { return step.solver().maximum(sum); });
    BOOST_CHECK(step.solver().maximum(sum) == Rational(9));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
