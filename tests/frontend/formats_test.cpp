#include "phasebound/frontend/formats/formats.hpp"
#include "phasebound/frontend/transform/costs.hpp"
#include "phasebound/frontend/transform/simplify.hpp"
#include "support/programs.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(formats_test)

namespace {

TransitionSystem parsed(const std::string& text) {
  const Source source("input", text);
  return formatNamed(detectFormat(source)).read(source);
}

std::string errorOf(const std::string& text) {
  try {
    (void)parsed(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string worst(const TransitionSystem& system, const Point& inputs) {
  return Interpreter(system).worstCost(inputs).value_or(-1).toString();
}

} // namespace

BOOST_AUTO_TEST_CASE(koat_is_read_as_it_is_found) {
  BOOST_TEST(worst(koat("start(x) -> Com_1(start(x - 1)) [x > 0 /\\ x != 3] # an entry with incoming rules"), {7}) ==
             "4");
  BOOST_TEST(worst(koat("start(x) -{x^2}> f.1(x, 2) :|: x > 5 || x < 0  f.1(a, b) -{b}> g()"), {-3}) == "11");
  BOOST_TEST(worst(koat("start(x) -> Com_2(f(x), none(x))  f(x) -> f(x - r) :|: x > 0 && r >= 1 && r <= 2"), {4}) ==
             "5");
}

BOOST_AUTO_TEST_CASE(ari_has_guards_costs_and_exists) {
  BOOST_TEST(worst(parsed("(format LCTRS)(theory Ints)(fun div (-> Int Int))(entrypoint div)"
                          "(rule (div x) (div (- x 2)) :guard (exists ((h Int)) (and (= x (* 2 h)) (> h 0))) :cost 5)"),
                   {6}) == "15");
}

BOOST_AUTO_TEST_CASE(a_primed_variable_that_nothing_mentions_is_arbitrary) {
  const std::string start =
      "{vars: [x, y], initnode: a, transitions: [{source: a, target: a, constraints: [x < y, x' = x + 1";
  BOOST_TEST(classOf(parsed(start + ", y' = y]}]}")) == "O(n)");
  BOOST_TEST(classOf(parsed(start + "]}]}")) == "unknown");
}

BOOST_AUTO_TEST_CASE(an_error_has_its_place_its_line_and_its_cause) {
  const std::string head = "(STARTTERM (FUNCTIONSYMBOLS f))\n(RULES\n";
  BOOST_TEST(errorOf(head + "f(x) -> f(x +)\n)") ==
             "input:3:14: error: expected a number, a name or '(', but found ')'\n  f(x) -> f(x +)\n               ^");
  const std::vector<std::pair<std::string, std::string>> cases{
      {head + "f(x) -> f(x, 1))", "'f' has 2 arguments here"},
      {head + "g(x) -> g(x))", "no rule mentions the entry 'f'"},
      {head + "f(x) -> f(x / 2))", "division '/' is not supported"},
      {"(format LCTRS)(fun f (-> Int Int))(entrypoint f)(rule (f x) (f (mod x 2)))", "'mod' is not supported"},
      {"(format LCTRS)(fun f (-> Real Int))", "the sort 'Real' is not supported"},
      {"{vars: [x], initnod: a}", "did you mean 'initnode'"},
      {R"({"schema": "phasebound.system/9"})", "'phasebound.system/9' is not supported"}};
  for (const auto& [text, cause] : cases)
    BOOST_TEST(errorOf(text).find(cause) != std::string::npos, errorOf(text));
}

BOOST_AUTO_TEST_CASE(a_writer_and_its_reader_keep_the_worst_cost) {
  std::size_t compared = 0;
  for (const std::size_t seed : seeds(40)) {
    Random random(seed);
    const bool hasCosts = seed % 2 == 0;
    const std::string rules = randomRules(random, {.hasCalls = false, .hasCosts = hasCosts});
    const TransitionSystem system = koat(rules);
    for (const std::string format : {"koat", "koat2", "ari", "smt2", "fc", "json"}) {
      BOOST_TEST_INFO_SCOPE(format << "\n" << rules);
      const Written written = formatNamed(format).write(system);
      compared += checkWorstCosts(system, parsed(written.text), written.warnings.empty(), random);
      BOOST_TEST((hasCosts || written.warnings.empty()));
    }
  }
  BOOST_TEST(compared > 300);
}

BOOST_AUTO_TEST_CASE(names_that_a_format_cannot_spell_do_not_collide) {
  const TransitionSystem system =
      koat("start(a.b, a_b, and) -> or(a.b, a_b, and)  or(a.b, a_b, and) -> or(a.b - 1, a_b, and) :|: a.b > a_b + and");
  for (const std::string format : {"koat", "ari", "smt2", "fc", "json"})
    BOOST_TEST(worst(parsed(formatNamed(format).write(system).text), {9, 2, 3}) == "5");
}

BOOST_AUTO_TEST_CASE(simplifying_never_lowers_the_worst_cost) {
  std::size_t compared = 0;
  for (const std::size_t seed : seeds(150)) {
    Random random(seed);
    const std::string rules = randomRules(random);
    BOOST_TEST_INFO_SCOPE(rules);
    compared += checkWorstCosts(koat(rules), simplified(koat(rules)), false, random);
  }
  BOOST_TEST(compared > 300);
}

BOOST_AUTO_TEST_CASE(a_cost_variable_replaces_the_steps) {
  const TransitionSystem system = koat("start(x, c) -> start(x - 1, c + x) :|: x > 0");
  BOOST_TEST(worst(withCostVariable(system, "c"), {4, 100}) == "10");
  BOOST_TEST(worst(withCostVariable(withCostAsVariable(system, "steps"), "steps"), {4, 0, 0}) == "4");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
