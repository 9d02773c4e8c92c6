#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(commands_test, Sandbox)

BOOST_AUTO_TEST_CASE(an_answer_has_the_keys_of_its_schema) {
  const Json answer = answerOf({"analyze", "-", "--at", "x=3,y=0,z=7"}, read("examples/phases1.koat"));
  BOOST_TEST(answer["schema"] == "phasebound.result/1");
  BOOST_TEST(answer["variables"] == Json({"x", "y", "z"}));
  BOOST_TEST(answer["bound"] == Json({{"text", "2*nat(x) + 2*nat(z - y) + 2"},
                                      {"complexity", "O(n)"},
                                      {"degree", 1},
                                      {"tree", answer["bound"].at("tree")}}));
  BOOST_TEST(answer["value"] == 22);
  BOOST_TEST(answerOf({"simulate", "examples/phases1.koat", "--at", "x=3,y=0,z=7"})["simulation"]["cost"] == 22);
  BOOST_TEST(answerOf({"analyze", "examples/halves.ces"})["bound"]["degree"] == 2);
}

BOOST_AUTO_TEST_CASE(the_competition_gets_its_first_line) {
  BOOST_TEST(phasebound({"analyze", "examples/stack.ari", "--format", "termcomp"}).output ==
             "WORST_CASE(Omega(n^1),O(n^1))\n");
  BOOST_TEST(phasebound({"analyze", "examples/two_speeds.fc", "--format", "termcomp"}).output ==
             "WORST_CASE(?,O(1))\n");
  BOOST_TEST(phasebound({"terminate", "examples/stack.ari", "--format", "termcomp"}).output == "YES\n");
}

BOOST_AUTO_TEST_CASE(without_a_bound_the_loop_is_named_and_an_assumption_helps) {
  write("f.koat", koatFile("start(x,y) -> f(x,y)\nf(x,y) -> f(x - y, y) :|: x > 0"));
  BOOST_TEST(has(phasebound({"analyze", "f.koat"}).output, "No bound for the loop on line 4"));
  BOOST_TEST(answerOf({"analyze", "f.koat", "--assume", "y >= 1 && x <= 100"})["bound"]["degree"] == 0);
  checkRefusal({"analyze", "f.koat", "--assume", "y >= 1", "--at", "y=0"}, "does not satisfy the assumption");
}

BOOST_AUTO_TEST_CASE(a_flag_beats_the_configuration) {
  write("run.yaml", "cost-variable: y\nformat: termcomp\n");
  BOOST_TEST(
      has(answerOf({"analyze", "examples/phases1.koat", "--config", "run.yaml"})["bound"]["text"], "nat(z - y)"));
  BOOST_TEST(!has(answerOf({"analyze", "examples/phases1.koat", "--config", "run.yaml"})["bound"]["text"], "x"));
}

BOOST_AUTO_TEST_CASE(a_slip_names_the_nearest_valid_word) {
  const auto refuses = [](const std::string& yaml, const std::string& message) {
    checkRefusal({"analyze", "examples/phases1.koat", "--config", write("run.yaml", yaml)}, message);
  };
  refuses("cfr: none\ntimout: 3", "run.yaml:2:1: error: 'timout' is no option; did you mean 'timeout'?");
  refuses("cfr: befor", "did you mean 'before'?");
  refuses("cfr: none\ncfr: auto", "run.yaml:2:1: error: 'cfr' stands twice");
  refuses("user-properties: {head: x > 0, head: y > 0}", "'head' stands twice");
  refuses("user-properties: {hed: x > 0}", "did you mean 'head'?");
  checkRefusal({"analyse", "examples/phases1.koat"}, "did you mean 'analyze'?");
  checkRefusal({"analyze", "examples/phases1.koat", "--explian"}, "did you mean '--explain'?");
  checkRefusal({"analyze", "missing.koat"}, "missing.koat: error: cannot read the file");
  checkRefusal({"analyze"}, "needs a file");
}

BOOST_AUTO_TEST_CASE(an_open_assertion_sets_the_status) {
  BOOST_TEST(answerOf({"invariants", "examples/two_speeds.fc"})["assertions"][0]["proved"] == true);
  BOOST_CHECK(phasebound({"invariants", "examples/two_speeds.fc", "--cfr", "none"}).exitStatus == 1);
}

BOOST_AUTO_TEST_CASE(a_format_without_costs_says_so) {
  BOOST_TEST(has(phasebound({"refine", "examples/stack.ari", "--to", "smt2"}).errors, "smt2 cannot state costs"));
  BOOST_TEST(has(phasebound({"export", "examples/stack.ari", "--to", "koat2"}).output, "-{3}>"));
  BOOST_TEST(!has(phasebound({"export", "examples/stack.ari", "--to", "koat"}).output, "-{"));
}

BOOST_AUTO_TEST_CASE(exports_are_read_back) {
  for (const Words& target :
       {Words{"cofloco"}, {"pubs"}, {"koat"}, {"koat2"}, {"json"}, {"json", "--form", "nested"}}) {
    Words arguments{"export", "examples/phases1.koat", "--to"};
    core::append(arguments, target);
    BOOST_TEST(answerOf({"analyze", "-"}, phasebound(arguments).output)["bound"]["degree"] == 1, target.back());
  }
}

BOOST_AUTO_TEST_CASE(what_is_written_fits_its_json_schema) {
  const auto check = [](const std::string& command, const std::string& schema) {
    const auto result =
        shell("phasebound " + command +
              " > out.json; /usr/bin/python3 -m jsonschema -i out.json '" PHASEBOUND_SOURCE "/docs/schemas/" + schema +
              ".json'");
    BOOST_CHECK_MESSAGE(result.exitStatus == 0, command << ": " << result.errors);
  };
  check("refine examples/two_speeds.fc --to json", "system");
  check("export examples/stack.ari --to json --form nested", "relations");
  check("analyze examples/phases1.c --explain --at x=1 --format json", "result");
  check("terminate examples/stack.ari --format json", "result");
  check("invariants examples/two_speeds.fc --format json", "result");
}

// These files were written by the first version of each schema. They are never changed.
BOOST_AUTO_TEST_CASE(what_users_stored_still_opens) {
  const std::string folder = PHASEBOUND_SOURCE "/tests/stored/";
  BOOST_TEST(answerOf({"invariants", folder + "system-1.json"})["assertions"][0]["proved"] == true);
  BOOST_TEST(answerOf({"analyze", folder + "relations-1.json"})["bound"]["degree"] == 1);
  BOOST_TEST(answerOf({"compare", folder + "results-1.jsonl"})["pairs"][0]["equal"][0]["bounds"] == "proved the same");
}

BOOST_AUTO_TEST_CASE(a_comparison_keeps_its_stored_form) {
  const std::string folder = PHASEBOUND_SOURCE "/tests/stored/";
  const Json now = answerOf({"compare", folder + "results-1.jsonl"}).flatten();
  const Json stored = Json::parse(read(folder + "comparison-1.json")).flatten();
  for (const auto& [place, value] : stored.items())
    BOOST_TEST((now.contains(place) && now[place] == value), place);
  BOOST_CHECK(shell("/usr/bin/python3 -m jsonschema -i '" + folder +
                    "comparison-1.json' '" PHASEBOUND_SOURCE "/docs/schemas/comparison.json'")
                  .exitStatus == 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
