// The formulas of textbook loops, and the language that they are written in.
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/abridge.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/order.hpp"
#include "upperbound/bound/parse.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(formulas_test)

using namespace upperbound;

namespace {

Bound overXAndY(const std::string& text) {
  return parseBound(text, {"x", "y"});
}

std::string answerForBody(const std::string& body, const std::string& flag = "--no-explain") {
  const Sandbox sandbox;
  write("f.c", "int any(void);\nvoid f(int n, int m, int *p) {\n" + body + "\n}\n");
  return phasebound({"analyze", "f.c", "--function", "f", "--cost", "steps", flag}).output;
}

} // namespace

BOOST_AUTO_TEST_CASE(loops_get_the_formula_of_their_cost) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"for (int i = n; i > 0; i--) for (int j = i; j < n; j++);", "nat(n)^2/2 + nat(n)/2"},
      {"for (int i = 0; i < 11; i++) if (p[i]) break;", "11"},
      {"for (int i = 0; i < n; i++) { if (p[i]) break; for (int j = 0; j < m; j++); }", "nat(n)*nat(m) + nat(n)"},
      {"for (int i = n; i > 0 && m > 0; i--) m--;", "min(nat(n), nat(m))"},
      {"int s = 0; for (int i = 1; i <= n; i++) s += i; while (s-- > 0);", "nat(n)^2/2 + 3*nat(n)/2"},
      {"int s = 0; for (int i = 0; i < n; i++) for (int j = 0; j < m; j++) s++; while (s > 0) s--;",
       "2*nat(n)*nat(m) + nat(n)"},
      {"for (int i = 0; i < n * n; i++);", "nat(n^2)"},
      {"for (int i = 1; i <= n; i *= 3);", "log(3, n) + 1"}};
  for (const auto& [body, formula] : cases)
    BOOST_TEST(split(answerForBody(body), '\n')[0] == "bound: " + formula);
}

BOOST_AUTO_TEST_CASE(no_bound_has_its_cause_in_the_terms_of_the_program) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"for (int i = 0; i < n; i++)\n n = p[i] * n;", "`n` is overwritten on line 4 with a value from memory"},
      {"for (int i = 0; i < n; i += m);", "`i` changes by `m` on line 3, which may be 0"},
      {"int k = any();\nwhile (k > 0) k--;", "`k` is set on line 3 to the result of a call"},
      {"while (n > 0) m++;", "nothing that it changes decides whether it goes on"}};
  for (const auto& [body, cause] : cases)
    BOOST_TEST(has(answerForBody(body), cause), body);
}

BOOST_AUTO_TEST_CASE(an_explanation_names_lines_and_phases) {
  const std::string text = answerForBody("int y = 0;\nwhile (n > 0)\n if (y < m) y++; else n--;", "--explain");
  BOOST_TEST(has(text, "the loop on line 4, while n > 0"), text);
  BOOST_TEST(has(text, "loop_4(n, m, y) = 1 + loop_4(n, m, y + 1)"), text);
}

BOOST_AUTO_TEST_CASE(each_kind_of_term_is_read_back_evaluated_and_classed) {
  const std::vector<std::tuple<std::string, int, std::string>> cases{{"min(nat(x), nat(y))", 4, "O(n)"},
                                                                     {"nat(x*y - 1)", 63, "O(n^2)"},
                                                                     {"nat(x)^(1/2) + 1", 5, "O(n^(1/2))"},
                                                                     {"nat(x)*nat(y)^(3/2)", 128, "O(n^(5/2))"},
                                                                     {"nat(x)^log(2, 3)", 81, "O(n^log(2, 3))"},
                                                                     {"nat(y)*log(2, x)", 16, "O(n log n)"},
                                                                     {"2*(2^nat(y) - 1)", 30, "EXP"},
                                                                     {"min(nat(y)^2, log(2, x))", 4, "O(log n)"}};
  for (const auto& [text, value, growth] : cases) {
    const Bound bound = overXAndY(text);
    BOOST_TEST(toString(bound, {"x", "y"}) == text);
    BOOST_TEST(valueAt(bound, {16, 4}).value_or(-1).toString() == std::to_string(value));
    BOOST_TEST(bound.growth().toString() == growth);
  }
  BOOST_TEST(overXAndY("nat(x)^(1/2)").growth().polynomialDegree().value_or(0) == 1U);
  BOOST_TEST((overXAndY("nat(x)*log(2, x)").growth() < overXAndY("nat(x)^(3/2)").growth()));
  BOOST_TEST(isProvedAtMost(overXAndY("min(nat(x), nat(y))"), overXAndY("nat(x)/2 + nat(y)/2")));
  BOOST_TEST(!isProvedAtMost(overXAndY("nat(x)"), overXAndY("min(nat(x), nat(y))")));
}

BOOST_AUTO_TEST_CASE(a_long_formula_gives_up_its_lower_terms_first) {
  const Names names{"first", "second"};
  const std::string leading = "nat(200 - first)*nat(second)";
  const Bound exact =
      parseBound(leading + " + nat(first - second + 1) + 2*nat(first - second + 7) + nat(first - second + 9)"
                           " + 3*nat(first + 2) + nat(first + 8) + 4",
                 names);
  const Bound brief = abridged(exact, names, true);
  BOOST_TEST(toString(brief, names) == leading + " + 4*nat(first) + 4*nat(first - second) + 42");
  for (const int first : {-20, -3, 0, 5, 300})
    for (const int second : {-20, 0, 4, 300})
      BOOST_TEST((valueAt(brief, {first, second}) >= valueAt(exact, {first, second})));
}

BOOST_AUTO_TEST_CASE(a_long_formula_must_gain_more_than_a_little) {
  const Bound brief = overXAndY("5*nat(x) + 5*nat(y)");
  const Bound slight =
      overXAndY("nat(37*x + 5*y + 1326)/12 + nat(7*y + 163)/2 + nat(5*x + 174)/7 + 9571/72 + nat(x - y)/97");
  BOOST_TEST(compareOnLargeInputs(slight, brief) < 0);
  BOOST_TEST(isPreferred(brief, slight));
  BOOST_TEST(!isPreferred(slight, brief));
  BOOST_TEST(isPreferred(slight, overXAndY("50*nat(x) + 50*nat(y)")));
}

BOOST_AUTO_TEST_CASE(growth_decides_before_small_inputs_and_length) {
  BOOST_TEST(isPreferred(overXAndY("nat(x)^2/2 + 900"), overXAndY("nat(x)^2")));
  BOOST_TEST(isPreferred(overXAndY("nat(x - 1) + 1"), overXAndY("nat(x) + 5")));
  BOOST_TEST(isPreferred(overXAndY("2*nat(x)"), overXAndY("nat(x)*log(2, x)")));
  BOOST_TEST(complementEachOther(overXAndY("nat(x)"), overXAndY("nat(y)")));
  BOOST_TEST(!complementEachOther(overXAndY("nat(x)"), overXAndY("2*nat(x) + nat(y)")));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
