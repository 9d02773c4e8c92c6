// The bounds that a textbook gives, and that plain counting misses. Each kind is also held against real runs.
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/value.hpp"
#include "upperbound/strategy.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(textbook_test, Sandbox)

namespace {

Json answerForCode(const std::string& text, Words more = {}) {
  more.insert(more.begin(), {"analyze", write("a.c", text)});
  return answerOf(more);
}

/// Each of `count` programs of this shape must have a bound that no run on a small input exceeds.
std::vector<upperbound::Bound> checkedBounds(const std::string& shape, std::size_t count, int greatestInput) {
  return mapped(seeds(count), [&](std::size_t seed) {
    Random random(seed);
    const std::string rules = filledIn(shape, random);
    const TransitionSystem system = koat(rules);
    const upperbound::Bound bound = upperbound::analyse(system, {}, {}).solution.bound.value();
    for (int size = -1; size <= greatestInput; ++size) {
      Point inputs = mapped(system.inputs(), [&](const auto&) { return Rational(randomBetween(random, -2, 5)); });
      inputs[0] = size;
      BOOST_TEST((Interpreter(system).worstCost(inputs).value() <= valueAt(bound, inputs).value()),
                 rules << " at " << size);
    }
    return bound;
  });
}

} // namespace

BOOST_AUTO_TEST_CASE(building_a_heap_is_linear) {
  BOOST_TEST(answerOf({"analyze", "examples/build_heap.c"})["bound"]["text"] == "3*nat(n)/2");
  for (const upperbound::Bound& bound : checkedBounds(
           "start(n) -> outer(n, «1|2|0») \n outer(n, i) -> inner(n, i, i + «1|2») :|: i < n\n"
           "inner(n, i, j) -> inner(n, i, «2|3»*j + «0|1») :|: «j|2*j» <= n\n inner(n, i, j) -> outer(n, i + «1|2»)",
           6, 40))
    BOOST_TEST(bound.growth().toString() == "O(n)");
  // Where each inner loop starts at the bottom, the logarithm stays.
  BOOST_TEST(
      answerForCode(
          "void f(int n) { for (int i = 1; i < n; i++) for (int j = 1; j < i; j *= 2); }")["bound"]["complexity"] ==
      "O(n log n)");
}

BOOST_AUTO_TEST_CASE(a_recursion_with_uneven_steps_has_its_own_base) {
  BOOST_TEST(answerForCode("int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }")["bound"]["text"] ==
             "2*((81/50)^nat(n) - 1)");
  (void)checkedBounds("start(n, m) -{«1|2|n»}> Com_3(start(n - «1|2», m), start(n - «2|3|11», m), start(n - «1|3|5», "
                      "m)) :|: n > «0|2»\n"
                      "start(n, m) -> Com_2(start(n - «1|2», m), start(n - «2|4», m)) :|: n > «0|1» && m > 0",
                      10, 14);
}

BOOST_AUTO_TEST_CASE(a_loop_without_a_sum_leaves_the_others_theirs) {
  const std::string phases = "while (x > 0) { x += y; y--; }";
  const std::string triangle = "for (int i = 0; i < n; i++) for (int j = 0; j < i; j++);";
  for (const std::string& body : {phases + triangle, triangle + phases})
    BOOST_TEST(
        answerForCode("void f(int n, int x, int y) {" + body + "}")["bound"]["text"].get<std::string>().starts_with(
            "nat(n)^2/2 + "),
        body);
  (void)checkedBounds(
      "start(n, x, y) -> outer(n, x, y)\n outer(n, x, y) -> inner(n, n, «x|n», y) :|: n > 0\n"
      "inner(n, i, x, y) -> inner(n, i - 1, x, y) :|: i > 0\n inner(n, i, x, y) -> phases(n, x, y, x, «y|0|n»)\n"
      "phases(n, x, y, u, v) -{«1|2»}> phases(n, x, y, u + v, v - 1) :|: u > 0\n"
      "phases(n, x, y, u, v) -{«1|3»}> outer(n - 1, x, y) :|: u <= «0|2»",
      6, 6);
}

BOOST_AUTO_TEST_CASE(phases_go_on_past_a_step_that_raises_none) {
  const std::string rules = "start(a, b, c) -> f(a, b, c)\n f(a, b, c) -> f(a - 1, b, c - 2) :|: a > 0\n f(a, b, c) -> "
                            "f(a, b + c, c - 1) :|: b > 0";
  BOOST_TEST(checkedBounds(rules, 1, 5)[0].growth().toString() == "O(n)");
}

BOOST_AUTO_TEST_CASE(squaring_is_at_least_doubling) {
  BOOST_TEST(answerForCode("void f(long n) { for (long x = 2; x < n; x *= x); }")["bound"]["complexity"] == "O(log n)");
}

BOOST_AUTO_TEST_CASE(a_stride_toward_an_equality_needs_a_multiple) {
  const std::string code = "void f(int a, int b) { while (a != b) { a++; b--; } }";
  const Json conditional = answerForCode(code)["conditional"];
  BOOST_TEST(conditional["condition"] == "b >= a && b - a = 2*floor((b - a)/2)");
  BOOST_TEST(conditional["bound"]["text"] == "nat(b - a)/2");
  const auto hasValueAt = [](const std::string& input) {
    return answerOf({"analyze", "a.c", "--at", input})["conditional"].contains("value");
  };
  BOOST_TEST((hasValueAt("a=1,b=7") && !hasValueAt("a=1,b=8") && !hasValueAt("a=7,b=1")));
  BOOST_TEST(!answerForCode(code, {"--only-certified"}).contains("conditional"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
