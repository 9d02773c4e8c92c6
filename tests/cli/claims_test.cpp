// Claims and hints, and the lower bounds of relations, trees, arrays and logarithms that refute claims.
#include "crs/evaluation.hpp"
#include "crs/formats/ces_reader.hpp"
#include "driver/tasks/analyse.hpp"
#include "frontend/formats/koat.hpp"
#include "frontend/transform/costs.hpp"
#include "lowerbound/witness.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(claims_test, Sandbox)

namespace {

Json judged(const std::string& file, const std::string& claim, Words options = {}) {
  options.insert(options.begin(), {"analyze", file, "--claim", claim, "--format", "json"});
  const ProcessResult result = phasebound(options);
  const Json answer = Json::parse(result.output);
  BOOST_TEST(result.exitStatus.value_or(-1) == (answer["verdict"] == "proved" ? 0 : 1));
  return answer;
}

Json lowerOfCode(const std::string& text) {
  return answerOf({"analyze", write("a.c", text)}).value("lower", Json::object());
}

driver::CostAnswer answerInProcess(const std::string& name, const std::string& text, const std::string& claim) {
  driver::Question question{.refinement = {.schemes = {.automatic = false}}, .effort = 0.1};
  question.refinement.disabled = {"conditions", "parts"};
  question.claim = {claim};
  driver::CostResult result(question);
  driver::analyse(driver::opened(Source(name, text), question), question, {}, result);
  return result.answer.value();
}

/// Checks the verdict and the family of `answer` against the worst cost, where `worstAt` finds that.
void checkSides(const driver::CostAnswer& answer, const std::string& text,
                const std::function<Rational(const Point&)>& claimAt,
                const std::function<std::optional<Rational>(const Point&)>& worstAt,
                std::map<std::string, std::size_t>& counts) {
  const driver::Verdict& verdict = answer.verdict.value();
  ++counts[verdict.name()];
  if (const auto worst = verdict.inputs && verdict.cost ? worstAt(*verdict.inputs) : std::nullopt)
    BOOST_TEST((*worst >= verdict.cost && verdict.cost > claimAt(*verdict.inputs)), verdict.reason << " in\n" << text);
  Random random(text.size());
  for (int i = 0; verdict.kind == driver::Verdict::Kind::proved && i < 4; ++i) {
    const Point inputs =
        mapped(answer.variables, [&](const std::string&) { return Rational(randomBetween(random, -3, 6)); });
    BOOST_TEST((worstAt(inputs).value_or(0) <= claimAt(inputs)), verdict.claim << " in\n" << text);
  }
  const auto& witness = answer.witness;
  for (int step = 0; witness && !witness->cycle && step < 3; ++step) {
    const Rational n = witness->family.first + step;
    const auto point = witness->family.at(n);
    const auto run = point && witness->path.guard.holdsAt(*point) ? witness->replay(n, 2000) : std::nullopt;
    if (const auto worst = run && !run->isCutOff ? worstAt(witness->inputsAt(n)) : std::nullopt) {
      ++counts["members of families"];
      BOOST_TEST((run->cost <= *worst), "at " << n.toString() << " in\n" << text);
    }
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(a_formula_is_compared_on_every_input) {
  const std::string file = "examples/triangle.c";
  BOOST_TEST(judged(file, "n^2")["verdict"] == "proved");
  BOOST_TEST(judged(file, "ceil(nat(n)*(nat(n) + 1)/2)")["verdict"] == "proved");
  BOOST_TEST(judged(file, "2080", {"--assume", "n <= 64"})["verdict"] == "proved");
  BOOST_TEST(judged(file, "2079", {"--assume", "n <= 64"})["claim"]["cost"] == 2080);
  BOOST_TEST(judged(file, "nat(n)^2/2 + nat(n)/2 - nat(n - 700)")["claim"]["inputs"]["n"] == 701);
  BOOST_TEST(judged(file, "n^3")["claim"]["inputs"]["n"] == -1);
  checkRefusal({"analyze", file, "--claim", "m^2"}, "'m' is no input");
}

BOOST_AUTO_TEST_CASE(a_claim_may_round_a_logarithm) {
  write("a.c", "void f(int n) { while (n > 1) n /= 2; }");
  BOOST_TEST(judged("a.c", "floor(log(2, n)) + 2")["verdict"] == "proved");
  BOOST_TEST(judged("a.c", "floor(log(2, n)) - 1")["verdict"] == "refuted");
}

BOOST_AUTO_TEST_CASE(a_run_with_undefined_behaviour_refutes_nothing) {
  for (const auto& [claim, body] : std::vector<std::pair<std::string, std::string>>{
           {"31", "int z = 1; for (int i = 0; i < n; i++) z *= 2; return z;"},
           {"0", "int z = n + 2147483647; for (int i = 0; i < n; i++); return z;"},
           {"0", "int z = 100 / d; if (d == 0) for (int i = 0; i < n; i++); return z;"},
           {"40", "for (int i = 0; i < n; i++); return 1 << n;"},
           {"4", "int a[4] = {0}; for (int i = 0; i < n; i++) a[i] = i; return a[0];"}})
    BOOST_TEST(judged(write("a.c", "int f(int n, int d) { " + body + " }"), claim, {"--effort", "0.2"})["verdict"] !=
                   "refuted",
               body);
}

BOOST_AUTO_TEST_CASE(a_quantifier_that_a_let_has_bound_invents_no_step) {
  write("a.ari", "(format LCTRS) (theory Ints) (fun f (-> Int Int)) (entrypoint f) (rule (f x) (f x) :guard "
                 "(let ((c (exists ((w Int)) (= w x)))) (forall ((z Int)) (not c))))");
  BOOST_TEST(!answerOf({"terminate", "a.ari"}).contains("divergence"));
}

BOOST_AUTO_TEST_CASE(a_class_is_proved_by_the_bound_and_refuted_by_a_family) {
  BOOST_TEST(judged("examples/triangle.c", "O(n^2)")["verdict"] == "proved");
  BOOST_TEST(judged("examples/triangle.c", "O(n log n)")["verdict"] == "refuted");
  BOOST_TEST(judged("examples/stride.c", "EXP")["verdict"] == "refuted");
  BOOST_TEST(judged("examples/probe.c", "O(n)", {"--function", "count"})["verdict"] == "open");
  checkRefusal({"analyze", "examples/triangle.c", "--claim", "O(2^n)"}, "Claim a power as a formula");
}

BOOST_AUTO_TEST_CASE(a_claim_is_the_template_of_a_potential_where_the_bound_is_too_weak) {
  const Words weak{"--disable", "summation"};
  const Json answer = judged("examples/triangle.c", "nat(n)^2/2 + nat(n)/2", weak);
  BOOST_TEST(has(answer["claim"]["reason"], "potential"), answer.dump());
}

BOOST_AUTO_TEST_CASE(a_proved_claim_has_a_certificate_that_holds_for_no_lower_one) {
  BOOST_TEST(judged("examples/phases1.koat", "2*abs(x) + 2*nat(z - y) + 3",
                    {"--certificate", "p.json"})["certificate"]["covers"][1] == "claim");
  BOOST_TEST(has(phasebound({"check", "examples/phases1.koat", "p.json"}).output, "so at most: 2*abs(x)"));
  Json other = Json::parse(read("p.json"));
  other["claim"]["at_most"] = "2*abs(x) + 2*nat(z - y) + 1";
  BOOST_TEST(phasebound({"check", "examples/phases1.koat", write("q.json", other.dump())}).exitStatus.value_or(0) == 1);
}

BOOST_AUTO_TEST_CASE(yaml_holds_claims_by_function) {
  write("a.c", "void f(int n) { while (n-- > 0); }\nvoid g(int n) { while (n-- > 0) f(n); }");
  const auto statusWith = [](const std::string& claims) {
    return phasebound({"analyze", "a.c", "--config", write("a.yaml", "claims: {" + claims + "}")})
        .exitStatus.value_or(-1);
  };
  BOOST_TEST(statusWith("f: nat(n), g: O(n^2)") == 0);
  BOOST_TEST(statusWith("f: nat(n), g: O(n)") == 1);
  BOOST_TEST(statusWith("h: O(n)") == 2);
}

BOOST_AUTO_TEST_CASE(a_hint_is_used_only_if_it_holds) {
  write("a.koat", koatFile("start(x, y, z) -> loop(x, y, z)\n loop(x, y, z) -> loop(y, x, z + 1) :|: z < x*y"));
  BOOST_TEST(answerOf({"analyze", "a.koat", "--ranking", "lrf", "--cfr", "none"})["status"] == "unknown");
  const auto withHint = [](const std::string& option, const std::string& hint) {
    return answerOf({"analyze", "a.koat", "--ranking", "lrf", "--cfr", "none", option, hint});
  };
  BOOST_TEST(withHint("--ranking-hints", "loop: x*y - z")["bound"]["complexity"] == "O(n^2)");
  BOOST_TEST(has(withHint("--ranking-hints", "loop: x - z")["warnings"][0], "is not used"));
  write("a.koat", koatFile("start(n) -> loop(n, 0, 0)\n loop(n, i, s) -> loop(n, i + 1, s + 2*i + 1) :|: i < n\n"
                           "loop(n, i, s) -> spin(s) :|: s != i*i\n spin(s) -> spin(s)"));
  BOOST_TEST(withHint("--invariant-hints", "loop: s = i*i")["status"] == "bounded");
  const Json wrong = withHint("--invariant-hints", "loop: s <= i");
  BOOST_TEST(has(wrong["warnings"][0], "is not used"));
}

BOOST_AUTO_TEST_CASE(lower_bounds_have_logarithms_bases_and_contents) {
  BOOST_TEST(lowerOfCode("void f(int n) { while (n > 1) n /= 2; }")["complexity"] == "Omega(log n)");
  BOOST_TEST(
      lowerOfCode("void f(int n) { for (int i = 1; i < n; i *= 2) for (int j = 0; j < n; j++); }")["complexity"] ==
      "Omega(n log n)");
  BOOST_TEST(has(lowerOfCode("int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }")["cost"], "(161/100)^"));
  BOOST_TEST(
      lowerOfCode(
          "int f(int *a, int n) { for (int i = 1; i < n; i++) if (a[i - 1] >= a[i]) return 0; return 1; }")["contents"]
                                                                                                           [0] ==
      "a[i] = i");
  // The first call ends the run, and each cell is written before it is read.
  BOOST_TEST(
      lowerOfCode("void exit(int); void f(int n) { if (n <= 0) exit(0); f(n - 1); f(n - 1); }").value("kind", "") !=
      "nonpoly");
  BOOST_TEST(
      lowerOfCode(
          "void f(int *a, int n) { for (int i = 0; i < n; i++) { a[i] = 1; for (int j = 0; j < n && !a[0]; j++); } }")
          .value("degree", 0) < 2);
}

BOOST_AUTO_TEST_CASE(no_verdict_or_family_contradicts_the_worst_cost) {
  std::map<std::string, std::size_t> counts;
  for (const std::size_t seed : seeds(60)) {
    Random random(seed);
    const bool areRelations = seed % 2 == 0;
    const std::string text = areRelations ? randomRelations(random) : koatFile(randomRules(random));
    const Source source(areRelations ? "a.ces" : "a.koat", text);
    const auto relations = areRelations ? crs::readCes(source) : crs::CostRelations();
    TransitionSystem system = areRelations ? TransitionSystem() : readKoat(source);
    raiseNegativeCosts(system.edges);

    const std::string name = (areRelations ? relations.relations[relations.entry].parameters : system.inputs())[0];
    const int factor = randomBetween(random, 0, 9);
    const int constant = randomBetween(random, 0, 30);
    const auto worstAt = [&](const Point& inputs) {
      return attempt(60'000,
                     [&] {
                       if (!areRelations)
                         return Interpreter(system).worstCost(inputs, 2000);
                       const auto own = mapped(relations.relations[relations.entry].inputs(),
                                               [&](Var each) { return inputs[each]; });
                       const crs::Evaluation found = crs::evaluated(relations, own, 4, 20'000);
                       return found.isCutOff || found.hasOpenChoices ? std::nullopt : std::optional(found.cost);
                     })
          .value_or(std::nullopt);
    };
    checkSides(
        answerInProcess(source.name(), text,
                        std::to_string(factor) + "*abs(" + name + ") + " + std::to_string(constant)),
        text, [&](const Point& inputs) { return inputs[0].abs() * factor + constant; }, worstAt, counts);
  }
  for (const auto& [kind, count] : counts)
    BOOST_TEST_MESSAGE(kind << ": " << count);
  BOOST_TEST((counts["proved"] > 0 && counts["refuted"] > 0 && counts["members of families"] > 0));
}

BOOST_AUTO_TEST_CASE(the_textbooks_algorithms_have_their_classes) {
  std::size_t count = 0;
  for (const auto& file : std::filesystem::directory_iterator("examples/textbook")) {
    const std::string text = read(file.path());
    const std::size_t start = text.find("Θ(") + std::string("Θ").size();
    const std::string own = text.substr(start, text.find(')', start) + 1 - start);
    const Json answer = answerOf({"analyze", file.path()});
    BOOST_TEST(answer.value("bound", Json::object()).value("complexity", "") == "O" + own, file.path()
                                                                                               << answer.dump());
    BOOST_TEST((own == "(1)" || answer.value("lower", Json::object()).value("complexity", "") == "Omega" + own),
               file.path());
    ++count;
  }
  BOOST_TEST(count >= 20U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
