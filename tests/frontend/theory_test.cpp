// SMT-LIB's theory of integers in ARI, against Z3.
#include "frontend/formats/ari.hpp"
#include "frontend/formats/writing.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

#include <regex>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(theory_test, Sandbox)

namespace {

std::string ariWith(const std::string& rules) {
  return "(format LCTRS) (theory Ints) (fun f (-> Int Int Int)) (fun g (-> Int Int)) (entrypoint f)\n" + rules + "\n";
}

class TermGenerator {
public:
  explicit TermGenerator(Random& random) : random_(random) {}

  std::string number(int depth) {
    return depth <= 0 ? pick(random_, {"x", "y", "x", "y", "0", "1", "3", "(- 2)"})
                      : filled({"(+ # #)", "(- # #)", "(* 2 #)", "(* x #)", "(abs #)", "(div # «2|3|(- 2)|y»)",
                                "(mod # «2|3|(- 3)|y»)", "(ite ? # #)", "(let ((x #) (y x)) #)",
                                "(let ((c ?)) (ite c # #))", "#"},
                               depth);
  }

  std::string formula(int depth) {
    return depth <= 0
               ? filled({"(«<|<=|=|>|distinct» # #)", "(< # # #)", "b"}, 1)
               : filled(
                     {"(«and|or|xor|=>|=|distinct» ? ?)", "(=> ? ? ?)", "(not ?)", "(ite ? ? ?)", "(«<|=|>=» # #)",
                      "(«<|=|>=» # #)", "((_ divisible 3) #)", "(let ((y #) (b ?)) ?)",
                      "(«forall|exists» ((b Bool)) ?)",
                      "(«forall|exists» ((z Int)) («=>|and» (<= 0 z 3) («<|distinct|=» «z|(* 2 z)|(+ z y)» «x|y|2»)))"},
                     depth);
  }

private:
  /// With a number for each # and a formula for each ?.
  std::string filled(const Names& patterns, int depth) {
    std::string text;
    for (const char c : filledIn(pick(random_, patterns), random_))
      text += c == '#' ? number(depth - 1) : c == '?' ? formula(depth - 1) : std::string(1, c);
    return text;
  }

  Random& random_;
};

std::string smtNumber(int value) {
  return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
}

/// That some edge, or some exact one, leads from x and y to r.
std::string stepOf(const TransitionSystem& system, bool onlyExact) {
  std::string cases = "(or false";
  for (const Edge& edge : system.edges) {
    Names names{"x", "y"};
    std::string chosen = "(unused Int)";
    for (std::size_t i = 0; i < edge.auxiliaries.size(); ++i)
      chosen += " (" + names.emplace_back("a" + std::to_string(i)) + " Int)";
    if (edge.isExact || !onlyExact)
      cases += " (exists (" + chosen + ") (and " +
               (edge.guard.isTrue() ? "true" : sExpression(edge.guard.constraints(), names)) + " (= r " +
               sExpression(edge.calls[0].arguments[0], names) + ")))";
  }
  return cases + ")";
}

} // namespace

BOOST_AUTO_TEST_CASE(the_edges_lie_on_both_sides_of_what_z3_makes_of_a_rule, *needs("z3")) {
  constexpr int pointsOfEach = 6;
  std::string script = "(set-option :timeout 2000) (declare-const r Int) (declare-const b Bool)\n";
  Names rules;
  std::size_t inexact = 0;
  for (const std::size_t seed : seeds(150)) {
    Random random(seed);
    TermGenerator generator(random);
    const std::string result = generator.number(2);
    const std::string guard = generator.formula(2);
    const std::string rule = "(rule (f x y) (g " + result + ") :guard " + guard + " :var (b Bool))";
    const TransitionSystem system = readAri(Source("a.ari", ariWith(rule)));
    inexact += all(system.edges, &Edge::isExact) ? 0U : 1U;
    const std::string real = "(exists ((b Bool)) (and " + guard + " (= r " + result + ")))";
    for (int i = 0; i < pointsOfEach; ++i) {
      const std::string at = "(push) (define-fun x () Int " + smtNumber(randomBetween(random, -5, 5)) +
                             ") (define-fun y () Int " + smtNumber(randomBetween(random, -5, 5)) + ") ";
      script += at + "(assert (and " + real + " (not " + stepOf(system, false) +
                "))) (check-sat-using (then simplify solve-eqs qe smt)) (pop)\n";
      script += at + "(assert (and (not " + real + ") " + stepOf(system, true) +
                ")) (check-sat-using (then simplify solve-eqs qe smt)) (pop)\n";
      rules.insert(rules.end(), 2, at + rule);
    }
  }
  // Z3 has no `divisible`.
  script = std::regex_replace(script, std::regex(R"(\(_ divisible 3\))"), "divisible3");
  write("a.smt2", "(define-fun divisible3 ((n Int)) Bool (= (mod n 3) 0))\n" + script);
  const Names verdicts = split(shell("z3 a.smt2").output, '\n');
  BOOST_REQUIRE(verdicts.size() >= rules.size());
  for (std::size_t i = 0; i < rules.size(); ++i)
    BOOST_TEST((verdicts[i] == "unsat" || verdicts[i] == "unknown"),
               verdicts[i] << (i % 2 == 0 ? ": a step is lost " : ": a step is new ") << rules[i]);
  const auto agreed = static_cast<std::size_t>(std::ranges::count(verdicts, "unsat"));
  BOOST_TEST_MESSAGE("agreed: " << agreed << " of " << rules.size() << ", rules that are not exact: " << inexact);
  BOOST_TEST(agreed > rules.size() * 9 / 10);
}

BOOST_AUTO_TEST_CASE(an_edge_that_allows_more_gives_no_lower_bound) {
  // The second rule never applies, since 2^x is even.
  const std::string text =
      ariWith("(rule (f x y) (g x)) (rule (g x) (g x) :guard (and (> x 2) (= (mod (^ 2 x) 2) 1)))");
  const Json answer = answerOf({"analyze", write("a.ari", text)});
  BOOST_TEST((answer["status"] == "unknown" && !answer.contains("lower")), answer.dump());
  BOOST_TEST(has(answer["warnings"][0], "over-approximated"));
  BOOST_TEST(!answerOf({"terminate", "a.ari"}).contains("divergence"));
  write("a.json", phasebound({"refine", "a.ari", "--to", "json"}).output);
  BOOST_TEST(!answerOf({"analyze", "a.json"}).contains("lower"));
}

BOOST_AUTO_TEST_CASE(a_sort_is_inferred_or_declared) {
  const auto firstLine = [](const std::string& rule) {
    return phasebound({"analyze", write("a.ari", ariWith("(rule (f x y) (g x))" + rule)), "--format", "its"}).output;
  };
  BOOST_TEST(firstLine("(rule (g x) (g (ite b (- x 1) (- x 2))) :guard (> x 0))") == "WORST_CASE(Omega(n^1),O(n^1))\n");
  BOOST_TEST(firstLine("(rule (g x) (g x) :guard (distinct a b c))") == "WORST_CASE(INF,?)\n");
  BOOST_TEST(firstLine("(rule (g x) (g x) :guard (distinct a b c) :var (a Bool))") == "WORST_CASE(?,O(1))\n");
  checkRefusal({"analyze", write("a.ari", ariWith("(rule (f x y) (g x) :guard x)"))}, "has the sort Bool");
}

BOOST_AUTO_TEST_CASE(smt2_has_the_same_terms) {
  const std::string state = "((pc^0 Loc) (x^0 Int) (on^0 Bool)";
  write("a.smt2", "(declare-sort Loc 0) (declare-const l Loc)\n(define-fun init_main " + state +
                      ") Bool (cfg_init pc^0 l true))\n"
                      "(define-fun next_main " +
                      state +
                      " (pc^post Loc) (x^post Int) (on^post Bool)) Bool\n"
                      "(cfg_trans2 pc^0 l pc^post l (and on^0 (= x^post (div x^0 2)) (= on^post (> x^post 0)))))");
  BOOST_TEST(answerOf({"terminate", "a.smt2"})["status"] == "terminates");
}

BOOST_AUTO_TEST_CASE(each_cost_centre_has_its_bound) {
  write("a.ces", "eq(f(N), 1 + 2*c(read), [g(N), f(N - 1)], [N > 0]).\neq(f(N), 0, [], [N =< 0]).\neq(g(N), "
                 "nat(N)*c(write), [], []).\n");
  const Json answer = answerOf({"analyze", "a.ces"});
  BOOST_TEST(answer["centres"]["read"]["text"] == "2*nat(N)");
  BOOST_TEST(answer["centres"]["write"]["complexity"] == "O(n^2)");
  BOOST_TEST(answerOf({"analyze", "a.ces", "--cost-centre", "read", "--certificate", "p.json"})["bound"]["text"] ==
             "2*nat(N)");
  BOOST_TEST(has(phasebound({"check", "a.ces", "p.json"}).output, "with --cost-centre read"));
  checkRefusal({"analyze", "a.ces", "--cost-centre", "red"}, "did you mean 'read'");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
