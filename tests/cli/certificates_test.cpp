// Writing and checking certificates, as a user does.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(certificates_test, Sandbox)

namespace {

/// The answer of `command`, whose certificate is then in proof.json.
Json certified(Words command) {
  core::append(command, Words{"--certificate", "proof.json"});
  return answerOf(command);
}

bool meetsSchema(const std::string& name = "certificate") {
  const std::string folder = PHASEBOUND_SOURCE "/docs/schemas/";
  return shell("/usr/bin/python3 -m jsonschema -i proof.json --base-uri 'file://" + folder + "' '" + folder + name +
               ".json'")
             .exitStatus == 0;
}

Json withoutTree(Json bound) {
  bound.erase("tree");
  return bound;
}

int checkStatus(const std::string& path) {
  return phasebound({"check", path, "proof.json"}).exitStatus.value_or(-1);
}

} // namespace

BOOST_AUTO_TEST_CASE(each_format_gets_a_proof_of_its_own_formula) {
  write("pipe.ces",
        "input_output_vars(f(X, Y), [X], [Y]). eq(main(N), 0, [f(N, M), g(M)], [N >= 0]).\n"
        "eq(f(X, Y), 1, [f(X - 1, Y)], [X >= 6]). eq(f(X, X), 0, [], [X >= 0]). eq(g(X), 2, [g(X - 1)], [X >= 1]).");
  for (const char* path : {"examples/phases1.koat", "examples/triangle.c", "examples/phases1.c", "pipe.ces"}) {
    const Json answer = certified({"analyze", path});
    // The lower bounds of cost relations have no proofs.
    const bool areRelations = has(path, ".ces");
    BOOST_TEST(answer["certificate"]["gaps"].size() == (areRelations ? 1U : 0U), path << answer["certificate"]);
    const Json verdict = answerOf({"check", path, "proof.json"});
    BOOST_TEST(verdict["claim"]["bound"] == withoutTree(answer["bound"]));
    BOOST_TEST((areRelations || verdict["claim"].value("lower", Json()) == answer.value("lower", Json())));

    BOOST_TEST(meetsSchema());
  }
}

BOOST_AUTO_TEST_CASE(phases_logarithms_roots_powers_and_results_of_calls_have_proofs) {
  for (const auto& [path, text, complexity] : std::vector<std::array<std::string, 3>>{
           {"a.c", "void f(unsigned n) { while (n) n /= 10; }", "O(log n)"},
           {"a.c", "void f(int n) { for (int i = 0; i < n; i++) for (int j = 1; j < n; j *= 2) {} }", "O(n log n)"},
           {"a.c", "void f(int n) { if (n > 0) { f(n - 1); f(n - 1); } }", "EXP"},
           {"a.c", "void f(int n) { for (int i = 0, sum = 0; sum < n; sum += ++i) {} }", "O(n^(1/2))"},
           {"a.koat", koatFile("start(x, y) -> Com_1(f(x, y))\nf(x, y) -> Com_1(f(x + y, y - 1)) :|: x >= 1\n"),
            "O(n)"},
           {"a.koat", koatFile("start(x, y) -> Com_1(f(x, y))\nf(x, y) -> Com_1(f(4*x, 3*y)) :|: x >= 1 && x < y\n"),
            "O(log n)"},
           {"a.koat", koatFile("start(x, y) -> Com_1(f(x, y))\nf(x, y) -> Com_1(f(7*x, 2*y)) :|: x >= 1 && x < y*y\n"),
            "O(log n)"},
           {"a.c", "void f(int n) { for (int i = n - 1; i > 0; i--) for (int j = n; j >= i; j -= i) {} }",
            "O(n log n)"},
           {"a.ces",
            "input_output_vars(f(X, Y), [X], [Y]). eq(main(N), 0, [f(N, M)], [N >= 0]). eq(f(0, 0), 0, [], []).\n"
            "eq(f(X, Y), 1, [f(X - 1, A), f(A, Y)], [X >= 1]).",
            "O(n)"}}) {
    const Json answer = certified({"analyze", write(path, text)});
    BOOST_TEST(answer["bound"]["complexity"] == complexity);
    BOOST_TEST(answerOf({"check", path, "proof.json"})["claim"]["bound"] == withoutTree(answer["bound"]), text);
    BOOST_TEST(meetsSchema());
  }
}

BOOST_AUTO_TEST_CASE(copied_values_rotations_and_short_runs_have_proofs) {
  for (const char* rules :
       {// The second loop runs on the greatest of three values.
        "start(n,a,b,c) -> f(n,a,b,c)  f(n,a,b,c) -> f(n - 1,b,c,a) [n > 0]  f(n,a,b,c) -> f(n - 1,a,b,b) [n > 0]"
        "  f(n,a,b,c) -> g(a)  g(a) -> g(a - 1) [a > 0]",
        "start(n,a,b) -> f(n,a,b)  f(n,a,b) -> f(n - 1,-b,a) [n > 0]  f(n,a,b) -> g(a)  g(a) -> g(a - 1) [a > 0]",
        // No function ranks it, and its one run has 112 steps.
        "start(x) -> f(27)  f(x) -> f(h) [x = 2*h && x > 1]  f(x) -> f(3*x + 1) [x = 2*h + 1 && x > 1]"}) {
    const Json answer = certified({"analyze", write("a.koat", koatFile(rules))});
    BOOST_TEST(answer.contains("bound"), rules);
    BOOST_TEST(answerOf({"check", "a.koat", "proof.json"})["claim"]["bound"] == withoutTree(answer["bound"]), rules);
  }
}

BOOST_AUTO_TEST_CASE(products_with_powers_races_and_polynomial_results_have_proofs) {
  const std::string product = "input_output_vars(times(X, Y, Z), [X, Y], [Z]). eq(main(X, Y), 0, [times(X, Y, Z), "
                              "down(Z)], [X >= 0, Y >= 0]).\n"
                              "eq(times(X, Y, 0), 1, [], [X = 0, Y >= 0]). eq(down(Z), 1, [down(Z - 1)], [Z >= 1]).\n"
                              "eq(times(X, Y, Z), 1, [times(X - 1, Y, R)], [X >= 1, Y >= 0, Z = R + Y]).";
  for (const auto& [path, text, complexity] : std::vector<std::array<std::string, 3>>{
           {"a.ces", product, "O(n^2)"},
           {"a.koat",
            koatFile("start(n,x) -> f(n,x)  f(n,x) -> f(n - 1,3*x) [n > 0]  f(n,x) -> g(x)  g(x) -> g(x - 1) [x > 0]"),
            "EXP"},
           // Either test keeps it going.
           {"a.koat",
            koatFile("start(a,b,c) -> f(a,b,c)  f(a,b,c) -> f(3*a,2*b,5*c) [c > 0 && c < a]"
                     "  f(a,b,c) -> f(3*a,2*b,5*c) [c > 0 && c < b]"),
            "O(log n)"},
           // Only the guard shows that the stride starts above 0.
           {"a.c", "void f(int n, int k) { while (n > 0 && k > 0) n -= k++; }", "O(n^(1/2))"}}) {
    const Json answer = certified({"analyze", write(path, text)});
    BOOST_TEST(answer["bound"]["complexity"] == complexity);
    BOOST_TEST(answerOf({"check", path, "proof.json"})["claim"]["bound"] == withoutTree(answer["bound"]), text);
  }
}

BOOST_AUTO_TEST_CASE(termination_conditions_and_endless_runs_have_proofs) {
  BOOST_TEST(certified({"terminate", "examples/phases2.c"})["certificate"]["covers"] == Json{"status"});
  BOOST_TEST(checkStatus("examples/phases2.c") == 0);
  BOOST_TEST(has(phasebound({"check", "examples/phases2.c", "proof.json"}).errors, "translated again"));
  BOOST_TEST(
      (certified({"analyze", "examples/stride.c"})["certificate"]["covers"] == Json{"conditional", "divergence"}));
  BOOST_TEST(checkStatus("examples/stride.c") == 0);
  BOOST_TEST(checkStatus("examples/triangle.c") == 1);
}

BOOST_AUTO_TEST_CASE(the_steps_decide_and_no_name) {
  const auto rules = [](const std::string& x, const std::string& step) {
    return koatFile("start(" + x + ") -> Com_1(f(" + x + "))\nf(" + x + ") -> Com_1(f(" + x + " - " + step +
                    ")) :|: " + x + " != 0\n");
  };
  BOOST_TEST(certified({"analyze", write("a.koat", rules("x", "1")), "--assume", "x >= 0"})["status"] == "bounded");
  BOOST_TEST(answerOf({"check", "a.koat", "proof.json"})["claim"]["options"]["assume"] == Json{"x >= 0"});
  BOOST_TEST(checkStatus(write("b.koat", rules("y", "1"))) == 0);
  const core::ProcessResult other = phasebound({"check", write("c.koat", rules("x", "2")), "proof.json"});
  BOOST_TEST((other.exitStatus == 1 && has(other.output, "rejected\nthe proof of the bound: node 0, step")),
             other.output);
  BOOST_TEST((shell(PHASEBOUND_PROGRAM "-check b.koat proof.json").exitStatus == 0));
  BOOST_TEST((shell(PHASEBOUND_PROGRAM "-check c.koat proof.json").exitStatus == 1));
  BOOST_TEST((shell(PHASEBOUND_PROGRAM "-check b.koat b.koat").exitStatus == 2));
  checkRefusal({"check", "a.koat", "a.koat"}, "this is no certificate");
  checkRefusal({"check", "a.koat"}, "needs a file and a certificate");
  checkRefusal({"analyze", "a.koat", "--certificate", "a.koat"}, "this is the input");
}

BOOST_AUTO_TEST_CASE(a_claim_on_c_lists_its_assumptions) {
  (void)certified({"analyze", "examples/triangle.c"});
  Json certificate = Json::parse(read("proof.json"));
  certificate["claim"].erase("assumptions");
  write("proof.json", certificate.dump());
  BOOST_TEST(has(phasebound({"check", "examples/triangle.c", "proof.json"}).output, "does not list the assumption"));
}

BOOST_AUTO_TEST_CASE(a_claim_on_c_asks_one_question_on_real_inputs) {
  (void)certified({"analyze", write("a.c", "void f(unsigned char a, int n) { while (n > 0) {} }")});
  const Json certificate = Json::parse(read("proof.json"));
  const auto statusWith = [&](const std::string& place, const Json& value) {
    Json changed = certificate;
    changed[Json::json_pointer("/claim/" + place)] = value;
    write("proof.json", changed.dump());
    return checkStatus("a.c");
  };
  BOOST_TEST(statusWith("divergence/inputs/a", 7) == 0);
  BOOST_TEST(statusWith("divergence/inputs/a", -7) == 1);
  BOOST_TEST(statusWith("options/cost", {"work", "ticks"}) == 2);
  BOOST_TEST(statusWith("options/cost-variable", {"n"}) == 2);
}

BOOST_AUTO_TEST_CASE(a_family_on_c_begins_inside_the_types_and_says_that_it_leaves_them) {
  (void)certified({"analyze", write("a.c", "void f(int n) { while (n > 0) n--; }")});
  const Json certificate = Json::parse(read("proof.json"));
  BOOST_TEST(has(phasebound({"check", "a.c", "proof.json"}).output, "assumes: for the lower bound, the types"));
  Json changed = certificate;
  changed["claim"]["options"].erase("integers");
  changed["claim"]["assumptions"].erase(changed["claim"]["assumptions"].size() - 1);
  write("proof.json", changed.dump());
  BOOST_TEST(has(phasebound({"check", "a.c", "proof.json"}).output, "does not list the assumption"));
  changed = certificate;
  changed["claim"]["lower"]["from"] = 1LL << 40;
  write("proof.json", changed.dump());
  BOOST_TEST(has(phasebound({"check", "a.c", "proof.json"}).output, "no value of its type"));
}

BOOST_AUTO_TEST_CASE(an_answer_without_a_proof_stands_and_leaves_no_file) {
  write("proof.json", "of an earlier run");
  write("a.c", "void f(int n) { for (int i = 1; i <= n; i++) for (int j = i; j <= n; j += i) {} }");
  const Json answer = certified({"analyze", "a.c"});
  BOOST_TEST(answer["bound"]["complexity"] == "O(n log n)");
  BOOST_TEST(has(answer["certificate"]["gaps"].dump(), "no potential was found"));
  BOOST_TEST(!std::filesystem::exists("proof.json"));
  BOOST_TEST(certified({"analyze", "a.c", "--only-certified"})["bound"]["complexity"] == "O(n^2)");
  BOOST_TEST(checkStatus("a.c") == 0);
}

BOOST_AUTO_TEST_CASE(a_project_has_one_certificate_that_is_checked_a_function_at_a_time) {
  write("a.c", "extern volatile int ready;\nvoid up(int n) { for (int i = 0; i < n; i++); }\n"
               "void wait(void) { while (!ready); }");
  write("b.c", "void up(int);\nvoid twice(int n) { up(n); up(n); }");
  const Words check{"check", "a.c", "b.c", "proof.json", "--format", "json"};
  const auto statusOfCheck = [&] { return phasebound(check).exitStatus.value_or(-1); };
  const Json table = certified({"analyze", "a.c", "b.c"});
  BOOST_TEST(table["certificate"]["path"] == "proof.json");
  BOOST_TEST(table["functions"][2]["certificate"]["covers"][0] == "bound");
  BOOST_TEST(meetsSchema("project-certificate"));
  const Json verdict = answerOf(check);
  BOOST_TEST((verdict["accepted"] == true && verdict["functions"].back()["function"] == "twice"));
  const Json proof = Json::parse(read("proof.json"));
  Json forged = proof;
  forged["functions"].back()["claim"]["bound"]["text"] = "nat(n)";
  write("proof.json", forged.dump());
  BOOST_TEST(statusOfCheck() == 1);
  forged["functions"] = Json::array();
  write("proof.json", forged.dump());
  BOOST_TEST(statusOfCheck() == 2);
  write("proof.json", proof.dump(1));
  write("b.c", "void up(int);\nvoid twice(int n) { up(n); up(n); }\nint main(void) { twice(3); }");
  BOOST_TEST(contains(answerOf(check)["uncovered"].get<Names>(), "main"));
  BOOST_TEST(certified({"analyze", "a.c", "b.c"})["function"] == "main");
  BOOST_TEST(certified({"analyze", "a.c", "b.c", "--all-functions"})["functions"].size() == 4U);
  write("b.c", "void up(int);\nvoid twice(int n) { up(n); up(n); up(n); }");
  BOOST_TEST(statusOfCheck() == 1);
}

BOOST_AUTO_TEST_CASE(a_batch_keeps_and_shows_them) {
  write("batch.yaml", "inputs: [examples/phases1.koat]\ncertificates: true\n");
  BOOST_TEST((phasebound({"batch", "batch.yaml", "--out", "out"}).exitStatus == 0));
  const std::string path = Json::parse(read("out/results.jsonl"))["certificate"]["path"];
  BOOST_TEST((phasebound({"check", "examples/phases1.koat", path}).exitStatus == 0));
  BOOST_TEST(has(read("out/results.csv"), "bound"));
  BOOST_TEST(has(read("out/report.html"), R"(["certified","bound)"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
