// Each check of the checker, on a certificate that is written out and is false in just that one point.
#include "checker/check.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(rules_test)

namespace {

using Edits = std::vector<std::pair<std::string, std::string>>;

const std::string countdown = "start(x) -> Com_1(f(x))\nf(x) -> Com_1(f(x - 1)) :|: x >= 1\n";
const std::string climb = "start(x) -> Com_1(f(x))\nf(x) -> Com_1(f(x + y)) :|: x >= 1 && y >= 0\n";

/// From x >= 0, the countdown costs at most x + 1.
const std::string ofBound = R"x({"schema": "phasebound.certificate/1",
 "claim": {"status": "bounded", "variables": ["x"], "options": {"assume": ["x >= 0"]},
           "bound": {"text": "x + 1", "complexity": "O(n)", "degree": 1}},
 "proofs": {"bound": {"slack": 0,
  "start": [["unfold"], ["fold", 0, 0], ["use", [1, 0]], ["done"], ["end"], ["done"], ["end"], ["use", [1,0]], ["done"]],
  "nodes": [{"variables": 1, "calls": [{"location": 1}], "invariant": ["v0"], "potential": "v0",
             "steps": [["unfold"], ["fold", 0,0], ["use", [1, 1]], ["done" ], ["end"], ["done"],
                       [ "end"], ["use", [ 1, 0]], [ "done"]]}]}}})x";

const std::string ofTermination = R"x({"schema": "phasebound.certificate/1",
 "claim": {"status": "terminates", "variables": ["x"]},
 "proofs": {"termination": {"start": [["unfold"], ["fold", 0, 0], ["end"], ["end"]],
  "nodes": [{"variables": 1, "calls": [{"location": 1}], "rank": ["7", "v0"],
             "steps": [["unfold"], ["fold", 0, 1], ["done"], ["done"], ["use", [1, 0]], ["done"], ["end"], ["end"]]}]}}})x";

const std::string ofDivergence = R"x({"schema": "phasebound.certificate/1",
 "claim": {"status": "unknown", "variables": ["x"], "divergence": {"inputs": {"x": 1}}, "lower": {"kind": "infinite"}},
 "proofs": {"divergence": {"stem": [[0, 0, []]], "set": ["v0 - 1"], "cycle": [[1, 0, ["2"]]],
  "steps": [["use", [1, 0]], ["done"], ["use", [1,0]], ["done"]]}}})x";

std::string edited(std::string text, const Edits& edits) {
  for (const auto& [old, replacement] : edits) {
    BOOST_REQUIRE_MESSAGE(has(text, old), old);
    text.replace(text.find(old), old.size(), replacement);
  }
  return text;
}

std::string verdictOn(const std::string& program, const std::string& text, const std::string& format = "koat") {
  try {
    const checker::Certificate certificate = checker::readCertificate({"proof", text});
    const frontend::Source source("program", format == "koat" ? koatFile(program) : program);
    return rejectionOf(certificate, text.size(), checker::programsIn(source, format, certificate.claim));
  } catch (const core::InputError& error) {
    return "malformed: " + error.cause();
  }
}

void checkRejections(const std::string& program, const std::string& text,
                     const std::vector<std::pair<Edits, std::string>>& faults) {
  BOOST_TEST(verdictOn(program, text) == "");
  for (const auto& [edits, message] : faults) {
    const std::string verdict = verdictOn(program, edited(text, edits));
    BOOST_TEST(has(verdict, message), edits[0].second << " gives '" << verdict << "'");
  }
}

/// Of steps that are to show `fact` at the start, where fact 0 is x >= 0.
std::string verdictOnLemma(const std::string& fact, const std::string& steps) {
  return verdictOn(countdown,
                   edited(ofBound, {{R"("start": [)", R"("start": [["have", ")" + fact + R"("], )" + steps + ", "}}));
}

} // namespace

BOOST_AUTO_TEST_CASE(an_entailment_is_a_sum_of_products_under_cases) {
  BOOST_TEST(verdictOnLemma("v0^2 + 1", R"(["use", [1, 0, 0]], ["done"])") == "");
  BOOST_TEST(verdictOnLemma("nat(v0) - v0",
                            R"(["split", "v0"], ["done"], ["absurd"], ["use", [1, 0], [1, 1]], ["done"])") == "");
  // 2x >= 1 means x >= 1, and below 1 is at most 0.
  BOOST_TEST(verdictOnLemma("v0^2 - v0", R"(["split", "2*v0 - 1"], ["use", [1, 0, 1]], ["done"], ["done", [0, 1]])") ==
             "");
  for (const auto& [fact, steps, message] : std::vector<std::array<std::string, 3>>{
           {"v0 - 1", R"(["use", [1, 0]], ["done"])", "does not follow"},
           {"-v0", R"(["done"])", "does not follow"},
           {"-v0", R"(["use", [-1, 0]], ["done"])", "factor is negative"},
           {"-v0", R"(["done", [0, 0]])", "no linear equality"},
           {"-1", R"(["use", [1, 1]], ["done"])", "there is no fact 1"},
           {"-1", R"(["absurd"], ["done"])", "cannot arise"},
           {"-1", R"(["end"])", "expected a proof"},
           {"v1", R"(["done"])", "no variable v1"},
           {"v0 - 1", R"(["split", "v0 - 1"], ["use", [1, 1]], ["done"], ["use", [1, 1]], ["done"])",
            "does not follow"},
           {"step(v0 - 1) - 1", R"(["split", "v0 - 1"], ["done"], ["done"])", "does not follow"},
           {"-1", R"(["split", "-1/2"], ["use", [1, 1]], ["done"], ["use", [2, 1]], ["done"])", "does not follow"}})
    BOOST_TEST(has(verdictOnLemma(fact, steps), message), steps << " gives " << verdictOnLemma(fact, steps));
}

BOOST_AUTO_TEST_CASE(a_bound_needs_every_edge_invariant_and_potential) {
  checkRejections(countdown, ofBound,
                  {{{{R"("x + 1")", R"("x")"}}, "the start, step 5: it does not follow that the potential pays"},
                   {{{R"("potential": "v0")", R"("potential": "v0 - 1")"}}, "node 0, step 8"},
                   {{{R"("invariant": ["v0"])", R"("invariant": ["v0 - 1"])"}}, "the invariant holds"},
                   {{{"x >= 0", "x >= 0 || x < 0"}}, "a step is missing"},
                   {{{R"("steps": [["unfold"], )", R"("steps": [)"}}, "before an edge was taken"},
                   {{{R"(["fold", 0,0])", R"(["end"])"}}, "a call is left"},
                   {{{R"(["fold", 0,0])", R"(["fold", 1, 0])"}}, "no such node"},
                   {{{R"(["fold", 0,0])", R"(["fold", 0, 0, ["v0 - 2"]])"}}, "of another call"},
                   {{{R"(["fold", 0,0])", R"(["fold", 0, 0, []])"}}, "another number of variables"},
                   {{{R"(["fold", 0,0])", R"(["fold", 0, 0, ["v0/2"]])"}}, "integer coefficients"},
                   {{{R"("location": 1)", R"("location": 0)"}}, "of another call"},
                   {{{R"("location": 1)", R"("location": 2)"}}, "no location 2"},
                   {{{R"([ "end"])", R"(["unfold"])"}}, "expected the end"},
                   {{{R"([ "done"])", R"(["done"], ["done"])"}}, "over before this step"},
                   {{{R"("slack": 0)", R"("slack": 1)"}, {R"("x + 1")", R"("x")"}}, "slack"},
                   {{{R"("slack": 0)", R"("slack": "1/2")"}, {R"("x + 1")", R"("x + 1/2")"}}, "slack"},
                   {{{R"x("O(n)", "degree": 1)x", R"x("O(1)", "degree": 0)x"}}, "class that is claimed"},
                   {{{"O(n)", "O(1)"}}, "class that is claimed"},
                   {{{R"(["x"])", R"(["x", "y"])"}}, "another number of inputs"},
                   {{{R"("bounded")", R"("terminates")"}}, "malformed"},
                   {{{R"("options")", R"("value": 3, "options")"}}, "no rule for the claim's key"},
                   {{{R"("assume")", R"("cost": ["ticks"], "assume")"}}, "does not apply"},
                   {{{R"("proofs": {"bound")", R"("proofs": {"termination")"}}, "it is missing"}});
  BOOST_TEST(verdictOn(edited(countdown, {{"f(x) ->", "f(x) -{2}>"}}), ofBound) != "");
  BOOST_TEST(verdictOn(countdown + "f(x) -> Com_1(f(x))\n", ofBound) != "");
  BOOST_TEST(verdictOn(edited(countdown, {{"Com_1(f(x - 1))", "Com_2(f(x - 1), f(x - 1))"}}), ofBound) != "");
}

BOOST_AUTO_TEST_CASE(a_node_must_pay_for_stopping_even_where_it_can_go_on) {
  const std::string text = R"x({"schema": "phasebound.certificate/1",
   "claim": {"status": "bounded", "variables": ["x"], "bound": {"text": "x", "complexity": "O(n)", "degree": 1}},
   "proofs": {"bound": {"start": [["fold", 0, 0], ["end"], ["done"]],
    "nodes": [{"variables": 1, "calls": [{"location": 0}], "potential": "v0",
               "steps": [["unfold"], ["fold", 0, 0], ["end"], ["done"]]}]}}})x";
  BOOST_TEST(has(verdictOn("start(x) -> Com_1(start(x - 1))\n", text), "node 0, step 4: a step is missing"));
}

BOOST_AUTO_TEST_CASE(a_rank_falls_and_is_not_negative) {
  checkRejections(countdown, ofTermination,
                  {{{{R"(["7", "v0"])", R"(["-v0", "v0"])"}}, "does not rise"},
                   {{{R"(["7", "v0"])", R"(["7", "v0/2"])"}}, "the rank falls"},
                   {{{R"(["7", "v0"])", R"(["7", "v0 - 2"])"}}, "is not negative"},
                   {{{R"(["fold", 0, 1])", R"(["fold", 0, 2])"}}, "no such position"}});
}

BOOST_AUTO_TEST_CASE(an_endless_run_reaches_a_set_and_stays_in_it) {
  checkRejections(climb, ofDivergence,
                  {{{{R"("x": 1)", R"("x": 0)"}}, "the stem leads into the set"},
                   {{{R"("x": 1)", R"("x": "3/2")"}}, "integer inputs"},
                   {{{R"(["2"])", R"(["-1"])"}}, "the next edge can be taken"},
                   {{{R"(["2"])", R"(["1/2"])"}}, "no integer"},
                   {{{R"(["2"])", "[]"}}, "does not go on"},
                   {{{"[[0, 0, []]]", "[]"}}, "does not go on"},
                   {{{"[[0, 0, []]]", R"([[0, 0, []], [1, 0, ["-1"]], [1, 0, ["1"]]])"}}, "the next edge can be taken"},
                   {{{R"(["v0 - 1"])", R"(["v0 - 1", "9 - v0"])"},
                     {"[1,0]], [\"done\"]", R"([1, 0]], ["done"], ["use", [1, 1]], ["done"])"}},
                    "leads into the set"},
                   {{{R"([[1, 0, ["2"]]])", "[]"}}, "no edge outside"},
                   {{{R"([[1, 0, ["2"]]])", R"([["loop", "0", ["v0"], "0", 0]])"}}, "no edge outside"},
                   {{{R"("lower")", R"("options": {"assume": ["x <= 0"]}, "lower")"}}, "do not meet the assumption"}});
  BOOST_TEST(has(verdictOn(edited(climb, {{"f(x + y)", "g(x + y)"}}), ofDivergence), "another location"));
  BOOST_TEST(has(verdictOn(edited(climb, {{"f(x) ->", "f(x) -{0}>"}}), ofDivergence), "has a cost above 0"));
  const std::string dearer =
      edited(ofDivergence, {{R"([1,0]], ["done"])", R"([1, 0]], ["done"], ["use", [1, 0]], ["done"])"}});
  BOOST_TEST(verdictOn(edited(climb, {{"f(x) ->", "f(x) -{x}>"}}), dearer) == "");
  BOOST_TEST(has(verdictOn(edited(climb, {{"f(x) ->", "f(x) -{x - 1}>"}}), dearer), "has a cost above 0"));
  BOOST_TEST(
      has(verdictOn("eq(start(X), 1, [f(X)], []). eq(f(X), 1, [f(X + Y)], [X >= 1, Y >= 0]).", ofDivergence, "ces"),
          "a transition system"));
}

BOOST_AUTO_TEST_CASE(logarithms_and_powers_grow_with_their_operands) {
  const std::string proved = R"(["use", [1, 1]], ["done"])";
  BOOST_TEST(verdictOnLemma("2^(v0 + 1) - 2",
                            R"(["power", 2, 1, ["v0 + 1"], ["0"]], ["use", [1, 0]], ["done"], )" + proved) == "");
  const auto ofLogs = [&](const std::string& distance) {
    return R"(["log", 2, )" + distance + R"(, ["9"], ["2"]], ["done"], )" + proved;
  };
  BOOST_TEST(verdictOnLemma("log(2, 9) - log(2, 2) - 2", ofLogs("2")) == "");
  for (const auto& [fact, steps, message] : std::vector<std::array<std::string, 3>>{
           {"log(2, 9) - log(2, 2) - 3", ofLogs("3"), "so far apart"},
           {"log(2, 9) - log(2, 2) - 3", ofLogs("2"), "a lemma holds"},
           {"log(3, 9) - log(3, 2) - 2", ofLogs("2"), "a lemma holds"},
           {"0", ofLogs(R"("1/2")"), "no small integer"},
           // Below 1 the logarithm is 0, whatever the ratio.
           {"-1", R"(["log", 2, 1, ["1"], ["1/2"]], ["done"], )" + proved, "so far apart"},
           {"2^v0 - 2", R"(["power", 2, 1, ["v0"], ["0"]], ["use", [1, 0]], ["done"], )" + proved, "so far apart"},
           {"0", R"(["power", "1/2", 0, ["v0"], ["0"]], ["use", [1, 0]], ["done"], ["done"])", "a base above 1"},
           {"log(2, v0)^2 - log(2, v0)", R"(["done"])", "does not follow"},
           {"0", R"x(["split", "log(2, v0)"], ["done"], ["done"])x", "no rule for cases"},
           {"nat(log(2, v0) - 1)", R"(["done"])", "no rule for cases"},
           {"2^(2^v0)", R"(["done"])", "no other inside"}})
    BOOST_TEST(has(verdictOnLemma(fact, steps), message), fact << " gives " << verdictOnLemma(fact, steps));
  checkRejections(countdown, ofBound,
                  {{{{"x + 1", "x*log(2, x)"}}, "not of the class"},
                   {{{"x + 1", "2^x"}}, "not of the class"},
                   {{{"O(n)", "O(log n)"}}, "not of the class"},
                   {{{R"("degree": 1)", R"("degree": null)"}}, "not of the class"},
                   {{{"x + 1", "log(2, x)"}, {R"("slack": 0)", R"("slack": "1/2")"}}, "cannot be rounded"}});
  BOOST_TEST(has(verdictOn(climb, edited(ofDivergence,
                                         {{R"(["v0 - 1"])", R"x(["-log(2, 3*v0)"])x"}, {R"(["use", [1, 0]], )", ""}})),
                 "the stem leads"));
}

BOOST_AUTO_TEST_CASE(a_maximum_is_above_its_operands_and_among_them) {
  const std::string above = R"(["above", ["v0", "3"]], ["use", [1, 2]], ["done"])";
  const std::string among = R"(["among", ["v0", "3"]], ["use", [1, 1]], ["done"], ["use", [1, 0], [1, 1]], ["done"])";
  BOOST_TEST(verdictOnLemma("max(v0, 3) - 3", above) == "");
  BOOST_TEST(verdictOnLemma("v0 + 3 - max(3, v0)", among) == "");
  BOOST_TEST(verdictOnLemma("max(2*v0, 6, 1) - 2*max(v0, 3)", R"(["done"])") == "");
  const std::string byCases = R"(["split", "v0 - 3"], ["done"], ["use", [1, 1]], ["done"])";
  BOOST_TEST(verdictOnLemma("max(v0, 3) - v0", byCases) == "");
  for (const auto& [fact, steps, message] : std::vector<std::array<std::string, 3>>{
           {"max(v0, 3) - 4", above, "does not follow"},
           {"max(v0, 2) - 3", above, "does not follow"},
           {"v0 + 2 - max(3, v0)", among, "does not follow"},
           {"v0 - max(v0, 3)", R"(["among", ["v0", "3"]], ["use", [1, 1]], ["done"], ["use", [1, 1]], ["done"])",
            "does not follow"},
           {"v0 - max(v0, 3)", R"(["split", "v0 - 3"], ["done"], ["done"])", "does not follow"},
           {"-1", R"(["among", []])", "no operands"},
           {"0", R"x(["split", "max(v0, 3)"], ["done"], ["done"])x", "no rule for cases"}})
    BOOST_TEST(has(verdictOnLemma(fact, steps), message), fact << " gives " << verdictOnLemma(fact, steps));
}

BOOST_AUTO_TEST_CASE(symbols_cannot_fill_the_memory) {
  checker::Terms terms;
  const auto fill = [&] {
    core::Polynomial wide;
    for (core::Var variable = 0; variable < 1000; ++variable)
      wide += core::Polynomial::variable(variable);
    for (int shift = 0; shift < 1000; ++shift)
      (void)terms.step(wide + shift);
  };
  BOOST_CHECK_THROW(fill(), core::OutOfBudget);
}

BOOST_AUTO_TEST_CASE(logarithms_add_up_and_roots_grow) {
  const std::string proved = R"(, ["done"], ["use", [1, 1]], ["done"])";
  const std::string sum = "log(2, 3) + log(2, 5) - log(2, 7) - 1";
  BOOST_TEST(verdictOnLemma(sum, R"(["log", 2, 1, ["3", "5"], ["7"]])" + proved) == "");
  BOOST_TEST(verdictOnLemma("4*log(2, 4) - 4*log(2, 3) - 1", R"(["harmonic", 2, "4"])" + proved) == "");
  BOOST_TEST(verdictOnLemma("10^(1/2) - 3", R"(["root", 2, "10", "3"])" + proved) == "");
  for (const auto& [fact, steps, message] : std::vector<std::array<std::string, 3>>{
           {"0", R"(["log", 2, 1, ["3", "5"], ["8"]])" + proved, "so far apart"},
           {"0", R"(["power", 2, 0, ["3", "3"], ["7"]])" + proved, "so far apart"},
           {"0", R"(["harmonic", 3, "4"])" + proved, "below e"},
           {"0", R"(["harmonic", 2, "1"])" + proved, "at least 2"},
           {"4*log(2, 4) - 4*log(2, 3) - 2", R"(["harmonic", 2, "4"])" + proved, "a lemma holds"},
           {"0", R"(["root", 2, "8", "3"])" + proved, "so far apart"},
           {"10^(1/3) - 3", R"(["root", 2, "10", "3"])" + proved, "a lemma holds"},
           {"0", R"(["root", "5/2", "8", "3"])" + proved, "a small whole base"}})
    BOOST_TEST(has(verdictOnLemma(fact, steps), message), steps << " gives " << verdictOnLemma(fact, steps));
  checkRejections(countdown, ofBound,
                  {{{{"x + 1", "x^(3/2)"}}, "not of the class"}, {{{"O(n)", "O(n^(1/2))"}}, "not of the class"}});
}

BOOST_AUTO_TEST_CASE(a_floor_is_the_integer_just_below) {
  const auto verdict = [](const std::string& term, const std::string& fact, const std::string& products) {
    const std::string steps = R"(["floor", ")" + term + R"("], ["have", ")" + fact + R"("], ["use", )" + products;
    return verdictOn(countdown, edited(ofBound, {{R"("start": [)", R"("start": [)" + steps + R"(], ["done"], )"}}));
  };
  BOOST_TEST(verdict("v0/3", "v0 - 3*v1", "[3, 1]") == "");
  BOOST_TEST(verdict("v0/3", "3*v1 + 2 - v0", "[1, 2]") == "");
  BOOST_TEST(verdict("v0^(1/2)", "(v1 + 1)^2 - 1 - v0", "[1, 2]") == "");
  BOOST_TEST(has(verdict("v0/3", "v0 - 3*v1 - 1", "[3, 1]"), "a lemma holds"));
  BOOST_TEST(has(verdict("v0/3", "3*v1 + 1 - v0", "[1, 2]"), "a lemma holds"));
  BOOST_TEST(has(verdict("v0^(1/2)", "(v1 + 1)^2 - 2 - v0", "[1, 2]"), "a lemma holds"));
  BOOST_TEST(has(verdict("v1 + 1", "-1", "[1, 1]"), "no variable v1"));
  BOOST_TEST(has(verdict("log(2, v0)", "0", "[0, 1]"), "no rule for cases"));
}

BOOST_AUTO_TEST_CASE(a_family_takes_each_round_of_its_loops) {
  const std::string text = R"x({"schema": "phasebound.certificate/1",
   "claim": {"status": "unknown", "variables": ["x"], "lower": {"kind": "polynomial", "degree": 1,
             "complexity": "Omega(n)", "parameter": "n", "inputs": {"x": "n"}, "cost": "n + 1", "from": 0}},
   "proofs": {"lower": {"moves": [[0, 0, []], ["loop", "v0", ["v0 - v1"], "v1", 1], [1, 0, []]],
                        "steps": [["use", [1, 0]], ["done"], ["use", [1, 2]], ["done"]]}}})x";
  checkRejections(countdown, text,
                  {{{{"n + 1", "n + 2"}}, "the runs cost so much"},
                   {{{R"("v1", 1])", R"("2*v1", 1])"}}, "an iteration costs so much"},
                   {{{R"(["loop", "v0")", R"(["loop", "v0 + 1")"}}, "the next edge can be taken"},
                   {{{R"(["loop", "v0")", R"(["loop", "v0/2")"}}, "no integer"},
                   {{{R"("from": 0)", R"("from": -1)"}, {"[1, 0]], ", "[0, 0]], "}}, "not negative"},
                   {{{R"(["v0 - v1"])", R"(["v0 - v1 + 1"])"}}, "has these arguments"},
                   {{{R"(["v0 - v1"])", R"([""])"}}, "the next edge can be taken"},
                   {{{R"(["v0 - v1"])", "[]"}}, "another number of arguments"},
                   {{{R"("v1", 1])", R"("v1", 2])"}}, "longer than its moves"},
                   {{{R"("x": "n")", R"("x": "n/2")"}}, "no integer"},
                   {{{R"("x": "n")", R"("x": "n^2")"}}, "not of the class"},
                   {{{"n + 1", "1 - n"}}, "not of the class"},
                   {{{R"("degree": 1)", R"("degree": 2)"}, {"Omega(n)", "Omega(n^2)"}}, "not of the class"},
                   {{{"Omega(n)", "Omega(n^2)"}}, "no rule for this lower bound"},
                   {{{R"("polynomial", "degree": 1)", R"("unbounded")"}, {R"x("complexity": "Omega(n)", )x", ""}},
                    "not of the class"},
                   {{{R"("lower": {"moves")", R"("lower": {"case": 1, "moves")"}}, "a case of the assumption"},
                   {{{R"("lower")", R"("options": {"assume": ["x <= 5"]}, "lower")"}}, "meet the assumption"}});
  BOOST_TEST(has(verdictOn(edited(countdown, {{"x - 1", "x - 2"}}), text), "has these arguments"));
  BOOST_TEST(has(verdictOn(edited(countdown, {{"f(x - 1)", "g(x - 1)"}}), text), "another location"));
}

BOOST_AUTO_TEST_CASE(a_summary_holds_only_once_its_call_has_returned) {
  const std::string program =
      "eq(start(X), 0, [f(R), g(R)], []). eq(f(R), 1, [], [R =< 0]). eq(g(R), 5, [], [R >= 1]).";
  const std::string text = R"x({"schema": "phasebound.certificate/1",
   "claim": {"status": "bounded", "variables": ["X"], "bound": {"text": "1", "complexity": "O(1)", "degree": 0}},
   "proofs": {"bound": {"nodes": [],
    "summaries": [{"location": 1, "outcomes": [["-v0"]], "steps": [["end", 0], ["use", [1, 0]], ["done"]]}],
    "start": [["unfold"], ["return", 0, 0],
               ["unfold"], ["unfold"], ["absurd"], ["use", [1, 0], [1, 2]], ["done"], ["end"], ["done"], ["end"], ["done"],
               ["unfold"], ["end"], ["done"], ["end"], ["done"],
              ["end"], ["done"]]}}})x";
  BOOST_TEST(verdictOn(program, text, "ces") == "");
  for (const auto& [edits, message] : std::vector<std::pair<Edits, std::string>>{
           {{{R"([["-v0"]])", R"([["-v0 - 1"]])"}}, "summary 0, step 2: it does not follow that the outcome holds"},
           {{{R"([["-v0"]])", "[]"}}, "expected one of the outcomes"},
           {{{R"([["-v0"]])", R"([["-v0"], ["v0"]])"}}, "the start, step"},
           {{{R"("location": 1)", R"("location": 7)"}}, "no cost relation 7"},
           {{{R"(["return", 0, 0])", R"(["return", 0, 1])"}}, "no such summary"},
           {{{R"(["return", 0, 0])", R"(["return", 1, 0])"}}, "no such summary"},
           {{{R"(["unfold"], ["end"], ["done"], ["end"], ["done"],)", ""}}, "a call is left"}})
    BOOST_TEST(has(verdictOn(program, edited(text, edits), "ces"), message),
               edits[0].second << " gives " << verdictOn(program, edited(text, edits), "ces"));
  // The calls of a transition system do not wait for each other.
  BOOST_TEST(has(
      verdictOn("start(X) -{0}> Com_2(f(R), g(R))\nf(R) -> Com_1(h(R)) :|: R <= 0\ng(R) -{5}> Com_1(h(R)) :|: R >= 1\n",
                text),
      "that returns"));
}

BOOST_AUTO_TEST_CASE(a_callee_costs_even_if_its_caller_refuses_the_result) {
  const std::string program = "eq(start(X), 0, [f(R)], [R =< 0]). eq(f(R), 9, [], [R >= 1]).";
  const std::string text = R"x({"schema": "phasebound.certificate/1",
   "claim": {"status": "bounded", "variables": ["X"], "bound": {"text": "0", "complexity": "O(1)", "degree": 0}},
   "proofs": {"bound": {"nodes": [],
    "start": [["unfold"], ["unfold"], ["absurd"], ["use", [1, 0], [1, 1]], ["done"], ["end"], ["done"], ["end"], ["done"]]}}})x";
  BOOST_TEST(verdictOn(program, text, "ces") == "");
  BOOST_TEST(has(verdictOn(program + "input_output_vars(f(R), [], [R]).", text, "ces"), "a call is left"));
  // An output of the entry is none of its inputs.
  const std::string byOutput = edited(
      text, {{R"x("0", "complexity": "O(1)", "degree": 0)x", R"x("nat(X)", "complexity": "O(n)", "degree": 1)x"},
             {R"(["unfold"], ["absurd"], ["use", [1, 0], [1, 1]], ["done"], ["end"], ["done"], ["end"], ["done"])",
              R"(["end"], ["done"], ["end"], ["split", "v0"], ["use", [1, 0]], ["done"], ["done"])"}});
  BOOST_TEST(verdictOn("eq(f(X), X, [], []).", byOutput, "ces") == "");
  BOOST_TEST(
      has(verdictOn("eq(f(X), X, [], []). input_output_vars(f(X), [], [X]).", byOutput, "ces"), "a call is left"));
}

BOOST_AUTO_TEST_CASE(no_exponent_wraps_around) {
  // From x >= 2 follows x^(2^k) >= 2. Were x^(2^64) taken for 1, that would refute the loop's guard.
  std::string steps = R"(["unfold"])";
  std::string power = "v0";
  for (int k = 1; k <= 64; ++k) {
    power = "(" + power + ")^2";
    const std::string last = std::to_string(k - 1);
    steps += R"(, ["have", ")" + power + R"( - 2"], ["use", [1, )" + last + ", " + last + "], [4, " + last +
             R"(]], ["done"])";
  }
  const std::string text =
      R"({"schema": "phasebound.certificate/1", "claim": {"status": "terminates", "variables": ["x"]},
    "proofs": {"termination": {"nodes": [], "start": [)" +
      steps + R"(, ["absurd"], ["use", [1, 64, 0], [2, 64], [1, 0]], ["done"], ["end"]]}}})";
  BOOST_TEST(has(verdictOn("start(x) -> Com_1(start(x)) :|: x >= 2\n", text), "more work than is allowed"));
}

BOOST_AUTO_TEST_CASE(a_claim_cannot_mislead_its_reader) {
  const std::string swapped = R"x({"schema": "phasebound.certificate/1",
   "claim": {"status": "bounded", "variables": ["y", "x"], "bound": {"text": "nat(y)", "degree": 1, "complexity": "O(n)"}},
   "proofs": {"bound": {"nodes": [],
    "start": [["unfold"], ["end"], ["done"], ["end"], ["split", "v0"], ["use", [1, 0]], ["done"], ["done"]]}}})x";
  BOOST_TEST(verdictOn("start(y, x) -{y}> Com_1(g(y, x))\n", swapped) == "");
  BOOST_TEST(has(verdictOn("start(x, y) -{x}> Com_1(g(x, y))\n", swapped), "'y' at another position"));
  checkRejections(
      countdown, ofBound,
      {{{{R"(["x"])", R"(["x", "x"])"}}, "a variable twice"},
       {{{R"("bound": {"text)", R"("assumptions": ["\nbound: 0"], "bound": {"text)"}}, "a control character"},
       {{{"x + 1", "/* 0 */ x + 1"}}, "a comment"},
       {{{"x + 1", R"(x + 1 /\u200b/ 2)"}}, "a comment"},
       {{{R"(["x"])", R"(["x\u200b"])"}, {"x >= 0", "0 >= 0"}}, "one word in ASCII"},
       {{{"x >= 0", "x >= 0 # || true"}}, "a comment"}});
}

BOOST_AUTO_TEST_CASE(pending_calls_and_cases_are_limited) {
  const std::string start = R"("start": [)";
  BOOST_TEST(has(verdictOn("start(x) -> Com_3(start(x - 1), start(x - 2), start(x - 3)) :|: x >= 2\n",
                           edited(ofTermination, {{start, start + repeated(R"(["unfold"], )", 2900)},
                                                  {R"("location": 1)", R"("location": 0)"}})),
                 "more work than is allowed"));
  std::string cases = "x >= 0";
  for (int i = 0; i < 12; ++i)
    cases += " && (x >= " + std::to_string(i) + " || x >= " + std::to_string(i + 20) + ")";
  BOOST_TEST(
      has(verdictOn(countdown, edited(ofBound, {{"x >= 0", cases + repeated(" && x >= 0", 4000)}})), "constraints"));
}

BOOST_AUTO_TEST_CASE(what_is_malformed_or_too_large_is_refused) {
  const std::string sum = "(v0 + step(v0) + step(v0 - 1) + step(v0 - 2) + 3)";
  for (const std::string& text :
       {std::string(), std::string("[]"), ofBound.substr(0, ofBound.size() / 2), repeated("[", 1'000'000),
        "[" + repeated("0,", 4'000'000) + "0]", edited(ofBound, {{"certificate/1", "certificate/2"}}),
        edited(ofBound, {{R"(["unfold"])", R"(["guess"])"}}), edited(ofBound, {{"[1, 0]", "[1, -1]"}}),
        edited(ofBound, {{R"("potential": "v0")", R"("potential": ")" + repeated("(", 100'000) + "\""}}),
        edited(ofBound, {{R"("potential": "v0")", R"("potential": "((()" + sum + "^64)^64)^64)^64\""}}),
        edited(ofBound, {{R"("potential": "v0")", R"("potential": "(((9^64)^64)^64)^64")"}}),
        edited(ofBound, {{R"("potential": "v0")", R"("potential": "v0)" + repeated("+0", 1'000'000) + "\""}}),
        edited(ofBound, {{"x + 1", "(2^x - 2^x + 2)^999999999999999999"}}),
        edited(ofBound, {{R"("start": [)", R"("start": [["have", "(1 + v0)^15*(1 + 2^v0)^15*(1 + 3^v0)^15"], )" +
                                               repeated(R"(["use"],)", 1000)}}),
        edited(ofBound, {{R"("variables": 1)", R"("variables": 1000000000000)"}}),
        edited(ofBound, {{R"("start": [)", R"("start": [)" + repeated(R"(["absurd"],)", 100'000)}})})
    BOOST_TEST(verdictOn(countdown, text).starts_with("malformed: "), text.substr(0, 400));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
