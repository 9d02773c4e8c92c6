// An answer that is true must not suggest what is false.
#include "support/shell.hpp"

#include <set>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(answers_test, Sandbox)

BOOST_AUTO_TEST_CASE(simulate_runs_c_or_says_that_it_shows_the_model) {
  write("a.c", "void f(int k) { int a[2] = {2, 734}; for (int i = 0; i < a[k & 1]; i++) {} }");
  BOOST_TEST(has(phasebound({"simulate", "a.c", "--at", "k=0"}).output, "highest cost seen: 2 "));
  write("a.c", "void f(unsigned char *p) { for (int i = 0; i < p[p[0]]; i++) {} }");
  BOOST_TEST(has(phasebound({"simulate", "a.c"}).output, "No real run need cost this much"));
  BOOST_TEST(answerOf({"simulate", "a.c"})["simulation"]["over_approximation"] == true);
}

BOOST_AUTO_TEST_CASE(a_negative_cost_counts_as_zero_in_every_format) {
  write("a.koat", koatFile("start(N) -{64}> b(N) :|: N > 0\nb(N) -{-64}> start(N - 1)"));
  write("a.c", "void tick(int); void f(int N) { while (N > 0) { tick(64); tick(-64); N--; } }");
  write("a.ces", "eq(a(N), 64, [b(N)], [N > 0]). eq(a(N), 0, [], [N =< 0]). eq(b(N), -64, [a(N - 1)], []).");
  write("a.json", phasebound({"refine", "a.koat", "--to", "json", "--cfr", "none"}).output);
  for (const Words& input : {Words{"a.koat"}, Words{"a.c", "--cost", "ticks"}, Words{"a.ces"}, Words{"a.json"}}) {
    Words command{"simulate", "--at", "N=3"};
    core::append(command, input);
    Json answer = answerOf(command);
    BOOST_TEST(answer["bound"]["text"] == "64*nat(N)", input[0]);
    BOOST_TEST(has(phasebound(command).output, "highest cost seen: 192"), input[0]);
    BOOST_TEST((input[0] == "a.json" || has(answer["assumptions"].dump(), "a negative cost counts as 0")), input[0]);
  }
}

BOOST_AUTO_TEST_CASE(the_answer_leads_with_what_is_proved) {
  write("set/a.c", "void f(int n) { while (n > 0) {} }");
  BOOST_TEST(phasebound({"analyze", "set/a.c"}).output.starts_with("no bound: a run never ends\n"));
  BOOST_TEST(phasebound({"terminate", "set/a.c"}).output.starts_with("does not terminate\n"));
  BOOST_TEST(answerOf({"analyze", "set/a.c"})["status"] == "unknown");
  const auto batch = phasebound({"batch", write("batch.yaml", "inputs: set"), "--out", "out"});
  BOOST_TEST((has(batch.output, "diverges") && !has(batch.output, "unknown")), batch.output);
  BOOST_TEST(Json::parse(read("out/results.jsonl"))["status"] == "unknown");
  BOOST_TEST(has(phasebound({"batch", "batch.yaml", "--inputs", "examples/project/text.c", "--out", "table"}).errors,
                 ": bounded"));
  BOOST_TEST(has(phasebound({"analyze", write("b.c", "void f(int n) { if (n > 0) { f(n - 1); f(n / 2); } }")}).output,
                 "worst case: at least Ω(n), at most EXP\n"));
}

BOOST_AUTO_TEST_CASE(a_second_cost_variable_is_refused) {
  checkRefusal({"analyze", "examples/phases1.koat", "--cost-variable", "x", "--cost-variable", "y"}, "more than once");
}

BOOST_AUTO_TEST_CASE(a_fault_in_json_is_reported_where_it_is) {
  for (const std::string command : {"refine", "export"}) {
    const std::string text = phasebound({command, "examples/phases1.koat", "--to", "json"}).output;
    const std::size_t at = text.rfind("\"guard\": ");
    const std::string place = "a.json:" + std::to_string(std::ranges::count(text.substr(0, at), '\n') + 1) + ":";
    checkRefusal({"analyze", write("a.json", text.substr(0, at + 5))}, place);
    checkRefusal({"analyze", write("a.json", text.substr(0, at) + "\"guard\": 7, \"was\"" + text.substr(at + 7))},
                 place);
  }
}

BOOST_AUTO_TEST_CASE(a_report_is_utf8_whatever_the_file_is_called) {
  write("set/caf\xe9.c", "void f(int n) { while (n > 0) n--; } void g(void) {}");
  write("set/th\xe9.koat", koatFile("start(x) -> start(x - 1) :|: x > 0"));
  for (const std::string command : {"analyze set/*.c --report a.html", "analyze set/*.koat --report a.html",
                                    "batch batch.yaml --out out && cp out/*.html a.html"}) {
    write("batch.yaml", "inputs: set");
    BOOST_CHECK_MESSAGE(shell("phasebound " + command + " && iconv -f UTF-8 -t UTF-8 a.html").exitStatus == 0, command);
  }
}

BOOST_AUTO_TEST_CASE(the_row_of_another_solver_says_what_is_ours_and_how_it_was_run) {
  write("tool",
        "#!/bin/sh\necho \"$@\" > \"$(dirname \"$0\")/arguments\"; echo '### Maximum cost of start(A): nat(A)+1'");
  write("set/a.koat", koatFile("start(x) -> start(x - 1) :|: x > 0"));
  write("batch.yaml", "inputs: set\nsolver: cofloco\nsolver-path: " + std::filesystem::absolute("tool").string());
  BOOST_REQUIRE(phasebound({"batch", "batch.yaml", "--out", "out"}).exitStatus == 0);
  const Json row = Json::parse(read("out/results.jsonl"));
  BOOST_TEST(row.at("lower").at("solver") == "builtin");
  BOOST_TEST((has(read("arguments"), "-competition") && has(row.at("solver_arguments").dump(), "-competition")));
  BOOST_TEST(has(read("out/results.csv"), ",cofloco -competition -i {},builtin,"));
}

BOOST_AUTO_TEST_CASE(sarif_has_what_code_scanning_needs) {
  write("bad.c", "void broken(void) { return 1 +; }");
  const auto runFor = [](const std::string& start) {
    write("a.c", start + "void f(int n) { while (n > 0) {} }\nint h(void); void g(void) { while (h()) {} }");
    return Json::parse(phasebound({"analyze", "a.c", "bad.c", "--format", "sarif"}).output)["runs"][0];
  };
  const Json run = runFor("");
  for (const Json& rule : run["tool"]["driver"]["rules"])
    BOOST_TEST((rule.at("fullDescription").contains("text") && rule.at("help").contains("text")));
  const auto fingerprintOf = [](const Json& result) { return result.at("partialFingerprints").dump(); };
  const Words fingerprints = core::mapped(run["results"], fingerprintOf);
  BOOST_TEST(std::set(fingerprints.begin(), fingerprints.end()).size() == 3);
  BOOST_TEST(core::mapped(runFor("\n\n")["results"], fingerprintOf) == fingerprints);
  for (const Json& result : run["results"])
    BOOST_TEST(result.at("locations").at(0).at("physicalLocation").at("artifactLocation").at("uri") ==
               (result["ruleId"] == "not-analysed" ? "bad.c" : "a.c"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
