#include "frontend/formats/formats.hpp"
#include "frontend/text/term.hpp"
#include "frontend/transform/costs.hpp"
#include "frontend/transform/simplify.hpp"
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

BOOST_AUTO_TEST_CASE(koat_is_read_as_koat2_reads_it) {
  BOOST_TEST(worst(koat("start(x) -2> start(x - 1) :|: x > 0"), {3}) == "6");
  BOOST_TEST(worst(koat("start(x) -x*x + 1> f(x)  f(x) -(x - 1)> g(x)"), {3}) == "12");
  BOOST_TEST(worst(koat("start(_) -> start(_ - 1) :|: _ > 0"), {3}) == "3");
  BOOST_TEST(worst(koat("start(x) -> f(_) :|: _ = x  f(x!) -> f(x! - 1) :|: x! > 0 && x!!=9"), {3}) == "4");
  BOOST_TEST(worst(koat("start(_, _) -> f()"), {1, 2}) == "1");
  BOOST_TEST(worst(parsed("(STARTTERM (FUNCTIONSYMBOLS f))(SINKTERM (FUNCTIONSYMBOLS g))(RULES f() -> g())"), {}) ==
             "1");
}

BOOST_AUTO_TEST_CASE(fc_is_read_as_irankfinder_reads_it) {
  const TransitionSystem system = parsed(R"({vars: [x^0, _], pvars: [x^post, _'], domain: Z,
    nodes: {target: {inv_polyhedra: [x^0 >= 0]}},
    transitions: [{source: b, target: b, constraints: [], ignore: true},
                  {source: target, target: target, constraints: [x^0 > _, x^1 = x^0 - 1, x^post = x^1, _' = _]}]})");
  BOOST_TEST(system.inputs() == Names({"x", "_"}));
  BOOST_TEST(worst(system, {5, 2}) == "3");
  const std::string written = formatNamed("fc").write(system).text;
  BOOST_TEST(written.find("    target_2: {}") != std::string::npos, written);
  BOOST_TEST(worst(parsed(written), {5, 2}) == "3");
}

BOOST_AUTO_TEST_CASE(smt2_has_two_operands_in_a_sum_and_in_a_product) {
  const std::string written =
      formatNamed("smt2").write(koat("start(x, y, z) -> start(x, y, z) :|: x + y + z > 2*x*y*z")).text;
  const Source source("", written);
  for (std::vector<Term> terms = parseSExpressions(source); !terms.empty();) {
    const Term term = std::move(terms.back());
    terms.pop_back();
    BOOST_TEST((!(term.is("+") || term.is("*")) || term.children.size() == 2), written);
    append(terms, term.children);
  }
}

BOOST_AUTO_TEST_CASE(koat2_gets_only_what_it_accepts) {
  const auto rewritten = [](const std::string& rules) { return parsed(formatNamed("koat2").write(koat(rules)).text); };
  const std::string countdown = "  f(x) -> f(x - 1) :|: x > 0";
  BOOST_TEST(worst(rewritten("start(x) -> Com_2(start(x - 1), f(x)) :|: x > 0" + countdown), {3}) == "9");
  BOOST_TEST(worst(rewritten("start(x) -> Com_3(f(x), g(x, 2), f(1))  g(x, y) -> Com_2(f(y), f(x))" + countdown),
                   {3}) == "11");
  BOOST_TEST(worst(rewritten("start(x) -{-2}> g(x)  g(x) -{x}> h(x)  h(x) -> stop()"), {-3}) == "1");
  BOOST_TEST(formatNamed("koat2").write(koat("start(x, y) -{x*y^2 + x}> stop() :|: x > 0")).warnings.empty());
  BOOST_TEST(rewritten("start(Arg_1, Temp_Int_x) -> stop()").inputs() == Names({"vArg_1", "vTemp_Int_x"}));
  BOOST_CHECK_THROW(rewritten("start(x) -> Com_2(start(x - 1), start(x - 2)) :|: x > 0"), InputError);

  std::size_t compared = 0;
  for (const std::size_t seed : seeds(150)) {
    Random random(seed);
    const std::string rules = randomRules(random);
    BOOST_TEST_INFO_SCOPE(rules);
    Written written;
    try {
      written = formatNamed("koat2").write(koat(rules));
    } catch (const InputError& error) {
      BOOST_TEST(error.cause().find("several recursive calls") != std::string::npos);
      continue;
    }
    const TransitionSystem system = parsed(written.text);
    for (const Edge& edge : system.edges)
      BOOST_TEST((edge.calls.size() == 1 && edge.calls[0].target != system.entry));
    (void)Interpreter(system).randomRun(randomInputs(system, random, 5), random, 50, [&](const Move& move) {
      BOOST_TEST((system.edges[move.edge].cost.at(move.values) >= 0));
    });
    compared += checkWorstCosts(koat(rules), system, written.warnings.empty(), random);
  }
  BOOST_TEST(compared > 200);
}

BOOST_AUTO_TEST_CASE(ari_may_declare_the_variables_of_a_rule) {
  BOOST_TEST(worst(parsed("(format LCTRS)(theory Ints)(fun f (-> Int Int))(entrypoint f)"
                          "(rule (f x) (f y) :guard (and (> x 0) (= y (- x 1))) :var ((x Int) (y Int)))"),
                   {6}) == "6");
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
      {"(format LCTRS)(fun f (-> Int Int))(entrypoint f)(rule (f x) (f (gcd x 2)))", "'gcd' is not supported"},
      {"(format LCTRS)(fun f (-> Real Int))", "the sort 'Real' is not supported"},
      {"(format LCTRS)(fun f (-> Int Int))(rule (f x) (f x) :var ((x Real)))", "the sort 'Real' is not supported"},
      {"{vars: [x], domain: Q, transitions: []}", "the domain 'Q' is not supported"},
      {"{vars: [x], transitions: []}", "the key 'initnode' is missing"},
      {"{vars: [x], transitions: [{ignore: false}]}", "remove the key to keep it"},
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
