// Lower bounds, runs that never end, and bounds under a condition.
#include "core/support/budget.hpp"
#include "driver/analysis/sides.hpp"
#include "frontend/text/scope.hpp"
#include "frontend/transform/entry.hpp"
#include "lowerbound/witness.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(sides_test, Sandbox)

namespace {

using namespace lowerbound;

Json costOfRules(const std::string& rules, Words more = {}) {
  more.insert(more.begin(), {"analyze", write("a.koat", koatFile(rules))});
  return answerOf(more);
}

Json costOfC(const std::string& text, Words more = {}) {
  more.insert(more.begin(), {"analyze", write("a.c", text)});
  return answerOf(more);
}

std::string lowerOf(const Json& answer) {
  const Json lower = answer.value("lower", Json::object());
  return lower.value("complexity", lower.value("kind", "none"));
}

std::optional<Rational> worstOf(const TransitionSystem& system, const Point& inputs) {
  return attempt(40'000, [&] { return Interpreter(system).worstCost(inputs, 2000); }).value_or(std::nullopt);
}

/// Returns the number of its members whose worst cost could be found.
std::size_t checkFamily(const TransitionSystem& system, const Witness& witness) {
  std::size_t searched = 0;
  for (const int step : {0, 1, 2, 4}) {
    const Rational n = witness.family.first + step;
    const auto point = witness.family.at(n);
    if (!point || (witness.family.power && !witness.path.guard.holdsAt(*point)))
      continue;
    BOOST_TEST(witness.replay(n, 500).has_value());
    if (const auto worst = worstOf(system, witness.inputsAt(n))) {
      ++searched;
      BOOST_TEST((witness.path.cost.at(*point) <= *worst), "at n = " << n.toString());
    }
  }
  return searched;
}

} // namespace

BOOST_AUTO_TEST_CASE(the_worst_cost_lies_between_the_sides) {
  std::map<std::string, std::size_t> counts;
  for (const std::size_t seed : seeds(300)) {
    Random random(seed);
    const std::string rules = randomRules(random);
    BOOST_TEST_INFO_SCOPE("seed " << seed << "\n" << rules);
    const driver::Question question{};
    const driver::Input input = driver::inputOf({{"a.koat", koatFile(rules)}, "koat"}, "", question);
    const TransitionSystem& system = input.system;
    driver::CostAnswer answer;
    (void)attempt(600'000, [&] {
      findBothSides(input, question, answer);
      return true;
    });
    if (const auto& bound = answer.analysis.solution.bound) {
      ++counts["bounds"];
      checkBound(system, *bound, random);
    }
    if (const auto& conditional = answer.conditional) {
      ++counts["conditions"];
      TransitionSystem under = assuming(system, {conditional->condition});
      if (const auto& congruence = conditional->congruence) {
        Edge& entry = under.edges.back();
        entry.auxiliaries = {"k"};
        entry.guard.add({congruence->expr - LinearExpr::variable(entry.arity, congruence->modulus), true});
      }
      checkBound(under, *conditional->analysis.solution.bound, random);
    }
    if (const auto& divergence = answer.analysis.divergence) {
      ++counts["endless runs"];
      BOOST_TEST(!worstOf(system, divergence->inputs).has_value());
      BOOST_TEST((!answer.witness || answer.witness->replay(0, 500).value_or(Run()).isCutOff));
    } else if (answer.witness) {
      // The inputs of an unbounded family are fixed, so no search of them ends.
      counts["members of families"] += checkFamily(system, *answer.witness);
    }
  }
  for (const char* kind : {"bounds", "conditions", "endless runs", "members of families"}) {
    BOOST_TEST_MESSAGE(kind << ": " << counts[kind]);
    BOOST_TEST(counts[kind] > 10, kind);
  }
}

BOOST_AUTO_TEST_CASE(each_kind_of_lower_bound_is_found) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"start(x) -> f(x)  f(x) -> f(x - 1) [x > 0 && x < 9]", "none"},
      {"start(x) -> f(x)  f(x) -> f(x - 3) [x > 0]", "Omega(n)"},
      {"start(x,y) -> f(x,0)  f(x,y) -> f(x,y - 1) [y > 0]  f(x,y) -> f(x - 1,x) [x > 0 && y <= 0]", "Omega(n^2)"},
      {"start(x,y) -> f(x*y*y,y)  f(x,y) -> f(x - 1,y) [x > 0]", "Omega(n^3)"},
      {"start(x,y) -> f(x,1)  f(x,y) -> f(x - 1,2*y) [x > 0]  f(x,y) -> g(y)  g(y) -> g(y - 1) [y > 0]", "nonpoly"},
      {"start(x) -> f(x,1)  f(x,y) -> f(x - y,y + 1) [x > 0]", "Omega(n^(1/2))"},
      {"start(x,y) -> f(x,y)  f(x,y) -> f(2*x,y + 1) [x > 0 && x < y]", "Omega(log n)"},
      {"start(x) -> f(r)  f(x) -> f(x - 1) [x > 0]", "unbounded"},
      {"start(x) -> f(x)  f(x) -> f(x + 1) [x > 0]", "infinite"},
      {"start(x) -> f(x)  f(x) -> f(r) [x > 0 && r > x]", "infinite"},
      {"start(x,y) -> f(x,0)  f(x,y) -> f(x,y - 1) [y > 0]  f(x,y) -> f(x + 1,x) [x > 0 && y <= 0]", "infinite"},
      // It never ends, and costs nothing.
      {"start(x) -> f(x)  f(x) -{0}> f(x)", "none"},
      {"start(x) -> f(x)  f(x) -> f(x) [2*x = 1]", "none"}};
  for (const auto& [rules, lower] : cases)
    BOOST_TEST(lowerOf(costOfRules(rules)) == lower, rules);
}

BOOST_AUTO_TEST_CASE(the_competition_gets_both_sides) {
  const auto first = [](const std::string& command, const std::string& rules) {
    return phasebound({command, write("a.koat", koatFile(rules)), "--format", "termcomp"}).output;
  };
  const std::string endless = "start(x) -> f(x)  f(x) -> f(x + 1) [x > 0]";
  BOOST_TEST(first("analyze", "start(x) -> f(x)  f(x) -> f(x - 1) [x > 0]") == "WORST_CASE(Omega(n^1),O(n^1))\n");
  BOOST_TEST(first("analyze", endless) == "WORST_CASE(NON_POLY,?)\n");
  BOOST_TEST(first("terminate", endless) == "NO\n");
}

BOOST_AUTO_TEST_CASE(a_condition_gives_the_same_bound_as_an_assumption) {
  const std::string stride = "void f(int n, int step) { for (int i = 0; i < n; i += step) {} }";
  const Json answer = costOfC(stride);
  BOOST_TEST(answer.contains("divergence"));
  BOOST_TEST(answer["conditional"]["condition"] == "step >= 1");
  BOOST_TEST(answer["conditional"]["bound"]["text"] == "nat(n)");
  BOOST_TEST(costOfC(stride, {"--assume", "step >= 1"})["bound"] == answer["conditional"]["bound"]);
  BOOST_TEST(!costOfC(stride, {"--disable", "conditions"}).contains("conditional"));
  BOOST_TEST(!costOfC(stride, {"--disable", "witnesses"}).contains("divergence"));
  // Only n <= 0 would do, and that keeps every run out of the loop.
  BOOST_TEST(!costOfC("void f(int n) { while (n > 0) {} }").contains("conditional"));
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long program takes two lines
BOOST_AUTO_TEST_CASE(a_value_that_was_lost_proves_nothing) {
  for (const char* text :
       {"void f(int n) { while (n > 0) n = n & (n - 1); }", "void f(void) { double x = 0; while (x < 9) x += 1; }",
        "void f(int n) { while (n > 0) n = n / (n + 1); }", "void f(int n) { while (n > 0) n++; }",
        "void f(int *p, int i) { p[i] = 0; while (p[i] != 0) {} }",
        "int f(int n, int step) { int parts = n / step; while (step == 0) {} return parts; }",
        "void f(int *p) { if (*p == 0) while (*(unsigned *)p) {} }",
        "void f(int *a, int i) { if (a[0] == 0 && i == 0) while (a[i] != 0 && a[i] != 5) {} }",
        "static struct { int a; } s; void f(void) { while (s.a) {} }",
        "unsigned long strlen(const char *); void f(char *s) { if (*s) for (long n = strlen(s); n == 0;) {} }",
        "void die(void); void f(int n) { if (n < 0) die(); while (n < 0) {} }",
        "static int depth; int main(void) { while (depth < 0) {} if (depth++ < 3) main(); }",
        "void f(void) { static int first = 1; while (first == 0) {} }",
        "void exit(int); __attribute__((constructor)) static void c(void) { exit(0); } int main(void) { for (;;) {} }",
        ("void exit(int); int c(int x) { if (x < 0) exit(1); return x; }"
         "int main(int x) { c(x) + c(1); while (x < 0) {} }"),
        "void exit(int); int spin(void) { for (;;) {} } int quit(void) { exit(0); } int main(void) { return spin() + "
        "quit(); }"})
    BOOST_TEST(lowerOf(costOfC(text)) != "infinite", text);
  BOOST_TEST(lowerOf(costOfC("void f(int n) { if (n > 50000) for (int i = 0, m = n * n; i < m; i++) {} }")) == "none");
  BOOST_TEST(lowerOf(costOfC("void f(int n) { for (unsigned char i = 0; i < n; i++) {} }")) == "infinite");
}
// NOLINTEND(bugprone-suspicious-missing-comma)

BOOST_AUTO_TEST_CASE(an_undefined_run_is_no_witness) {
  const auto lowerOfBody = [](const std::string& body) {
    return lowerOf(costOfC("#include <stdlib.h>\n#include <string.h>\nstruct s { int a[8], b; };\n"
                           "void f(int n, struct s *s, unsigned char *t) {" +
                           body + "}"));
  };
  for (const char* body : {"int a[4]; for (int i = 0; i < n; i++) a[i] = i;",
                           "char a[400], *p = a; while (n-- > 0) *p++ = 0;",
                           "int *a = malloc(400); for (int i = 0; i < n; i++) a[i] = i;",
                           "for (int i = 0; i < n; i++) s->a[i] = i;",
                           "int a[400]; for (int i = 0; i < n; i++) a[399 - i] = i;",
                           "char a[400]; memset(a, 0, n);",
                           "int z = n + 2147483647; for (int i = 0; i < n; i++);",
                           "int *p = 0; for (int i = 0; i < n; i++) if (i > 999) *p = 0;",
                           "if (n <= 0) *(int *)0 = 1; else f(n - 1, s, t), f(n - 1, s, t);",
                           "int a[400]; for (unsigned i = 0;; i++) a[i] = 0;",
                           "static int a[400]; double d = 0; for (int i = 0; i < n; i++) d += a[i];",
                           "static double a[400]; for (int i = 0; i < n; i++) (void)a[i];",
                           "static int a[400]; for (int i = 0; i < n; i++) __atomic_fetch_add(&a[i], 1, 0);",
                           "char a[400]; for (int i = 0; i < n; i++) memcpy(a + 4 * i, &n, 4);",
                           "struct s a[400]; for (int i = 0; i < n; i++) *s = a[i];",
                           "int *p = s->a; for (int i = 0; i < n; i++) p[i] = 0;",
                           "int *p = &s->a[0]; for (int i = 0; i < n; i++) p[i] = 0;",
                           "char *p = \"abc\"; for (int i = 0; i < n; i++) p[0] = 0;",
                           "for (int i = 0; i < n; i++) s->b = 1U << i;",
                           "int m[900][4]; for (int i = 0; i < n; i++) m[0][i > 5 ? 4 : 0] = 0;",
                           "int a[400]; for (int i = 0; i < n; i++) __builtin_add_overflow(i, 2, &a[i]);",
                           "char c[4]; for (int i = 0; i < n; i++) if (i > 9) *(long long *)c = 0;",
                           "static const int k[2] = {1}; for (int i = 0; i < n; i++) if (i > 9) *(int *)k = 0;",
                           "for (int i = 0; i < n; i++) (void)(1 / (17 - i));"})
    BOOST_TEST(lowerOfBody(body) == "none", body);
  for (const char* body :
       {"int *a = malloc(n * sizeof *a); for (int i = 0; i < n; i++) a[i] = i;",
        "int a[4]; for (int i = 0; i < n; i++) for (int j = 0; j < 4; j++) a[j] = i;",
        "int counts[256]; for (int i = 0; i < n; i++) counts[t[i]] = 1;",
        "for (int i = 0; i < n; i++) s[i].a[i & 7] = i;", "double d = 0; for (int i = 0; i < n; i++) d += t[i];",
        "for (int i = 0; i < n; i++) memcpy(t + 4 * i, &n, 4);", "for (int i = 0; i < n; i++) s->b = 1 << (i & 15);"})
    BOOST_TEST(lowerOfBody(body) == "Omega(n)", body);
  BOOST_TEST(!answerOf({"terminate", write("a.c", "void f(void) { int a[9]; for (int i = 0;; i++) a[i] = 0; }")})
                  .contains("divergence"));
}

BOOST_AUTO_TEST_CASE(an_undefined_run_refutes_no_claim_and_passes_no_check) {
  const auto inLoop = [](const std::string& step) {
    return write("a.c", "struct r { int a[4], z; };\nvoid f(int n) { double d[4] = {0}, e = 0; char *p = \"ab\"; "
                        "struct r r; for (int i = 0; i < n; i++) " +
                            step + "; }");
  };
  BOOST_TEST(has(phasebound({"analyze", inLoop("e += d[0]"), "--claim", "100", "--certificate", "proof.json"}).output,
                 "claim refuted"));
  BOOST_TEST((phasebound({"check", "a.c", "proof.json"}).exitStatus == 0));
  for (const char* step : {"e += d[i]", "p[0] = 0", "r.a[i > 5 ? 4 : 0] = 0"}) {
    BOOST_TEST(!has(phasebound({"analyze", inLoop(step), "--claim", "100"}).output, "claim refuted"), step);
    BOOST_TEST((phasebound({"check", "a.c", "proof.json"}).exitStatus == 1), step);
  }
}

BOOST_AUTO_TEST_CASE(a_witness_can_be_replayed) {
  const Json lower = answerOf({"simulate", "examples/triangle.c", "--replay", "10"});
  BOOST_TEST(lower["simulation"]["cost"] == lower["value"]);
  BOOST_TEST(lower["value"] >= 55);
  write("a.koat", koatFile("start(x) -> f(x)  f(x) -> f(x + 1) [x > 0]"));
  BOOST_TEST(answerOf({"simulate", "a.koat", "--replay", "0"})["simulation"]["cut_off"] == true);
}

BOOST_AUTO_TEST_CASE(a_lower_bound_above_another_upper_bound_is_a_conflict) {
  write("a.koat", koatFile("start(x) -> f(x*x)  f(x) -> f(x - 1) [x > 0]"));
  write("batch.yaml", "inputs: [a.koat]\nconfigurations: {own: {}}");
  BOOST_REQUIRE(phasebound({"batch", "batch.yaml", "--out", "out"}).exitStatus == 0);
  write("peer.tsv", "name\tpeer\na.koat\t1\n");
  for (const char* own : {"out", "out/results.csv"})
    BOOST_TEST(has(phasebound({"compare", own, "peer.tsv", "--table", "conflicts", "--format", "csv"}).output,
                   "peer,a.koat,O(n)"),
               own);
  BOOST_TEST(has(read("out/report.html"), "Omega(n^2)"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
