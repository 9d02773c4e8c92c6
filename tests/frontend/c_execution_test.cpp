// Running a C function on ranges of values.
#include "driver/input/input.hpp"
#include "frontend/c/execution/execution.hpp"
#include "support/c_memory_programs.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_execution_test, Sandbox)

namespace {

class Executor {
public:
  explicit Executor(const std::string& path) : file_(driver::open({.files = {path}})) {}

  [[nodiscard]] std::optional<Rational> costOf(const std::string& function) const {
    const auto execution = c::executed(file_.program->unit(), function, true, {}, 100'000);
    return execution ? std::optional(execution->cost) : std::nullopt;
  }

private:
  driver::File file_;
};

std::string executedCost(const std::string& text) {
  const auto cost = Executor(write("a.c", "void other(void *); int any(void);\n" + text)).costOf("main");
  return cost ? cost->toString() : "unknown";
}

std::string literalOf(const Rational& number) {
  const Rational word = Rational(2).pow(64);
  const Rational upper = (number / word).floor();
  return "((unsigned __int128)" + remainder(upper, word).toString() + "u << 64 | " +
         remainder(number, word).toString() + "u)";
}

} // namespace

BOOST_AUTO_TEST_CASE(the_contents_of_memory_decide_the_cost) {
  for (const auto& [text, cost] : std::vector<std::pair<std::string, std::string>>{
           {"int a[] = {2, 0, 3, 1}; int main() { for (int i = a[0]; i; i = a[i]); }", "3"},
           {"char *s[] = {\"ab\", \"cde\"}; int main() { for (char *p = s[1]; *p; p++); }", "3"},
           {"int f(int n) { return n < 2 ? 1 : f(n - 1) + f(n - 2); } int main() { return f(5); }", "15"},
           {"int main() { for (int n = 27; n != 1; n = n % 2 ? 3 * n + 1 : n / 2); }", "111"},
           {"int main() { for (int n = any() & 7; n > 0; n--) if (any()) any(); }", "22"},
           {"int main() { volatile int n = 4; while (n) n--; }", "4"},
           {"struct { int n, a[4], m; } s = {.m = 5}; volatile int i; int main() { s.a[i] = 9; while (s.m) s.m--; }",
            "5"},
           {"int main() { int n = 3, m = 2; other(&m); while (n) n--; }", "4"}})
    BOOST_TEST(executedCost(text) == cost, text << " costs " << executedCost(text));
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long program takes two lines
BOOST_AUTO_TEST_CASE(what_may_be_otherwise_gives_no_cost) {
  for (const char* text :
       {"volatile int n = 3; int main() { while (n) n--; }", "int main() { int n = 3; other(&n); while (n > 0) n--; }",
        "static int n = 3; int *way = &n; int main() { any(); while (n > 0) n--; }",
        "int main() { int n = 3; long at = (long)&n; *(int *)at = -1; while (n) n--; }",
        "int main() { int n = 1, m = 1, *p = any() ? &n : &m; *p = -1; while (n) n--; }",
        "int main() { union { int n; char c[4]; } u = {1}; u.c[3] = 1; while (u.n > 0) u.n--; }",
        "struct { char a; int b : 3, n : 20; } s = {1, 2, 3}; int main() { s.n = -1; while (s.a) s.a += s.n; }",
        "int n; int set() { return n = 9; } int use() { while (n) n--; return 0; } int main() { use() + set(); }",
        "void exit(int); int a() { exit(0); } int b() { any(); } int main() { a() + b(); }",
        "int sscanf(const char *, const char *, ...); int n = 1; extern int *p;"
        "int main() { sscanf(\"-1\", \"%d\", p); while (n) n--; }",
        "extern int *p; void use(int a, int *b) {}"
        "int main(int c) { int n = 1, m = 1; use(any(), p = c ? &n : &m); while (n) n--; }",
        "int *f(int c) { int x; return c ? &x : 0; } int main(int c) { while (!f(c)); }",
        "struct s { int n; }; int main() { struct s z = {-1}, *p = &z; int r = 0;"
        "again: p = &(struct s){p->n}; if (!r++) goto again; while (p->n) p->n--; }",
        "extern int n; int main() { while (n > 0) n--; }", "int main() { for (;;); }"})
    BOOST_TEST(executedCost(text) == "unknown", text);
}
// NOLINTEND(bugprone-suspicious-missing-comma)

BOOST_AUTO_TEST_CASE(a_store_by_an_unusual_way_is_not_missed) {
  for (const char* text :
       {"int sscanf(const char *, const char *, ...); int n = 1; extern int *p;"
        "int main() { sscanf(\"100\", \"%d\", p); for (int i = 0; i < n; i++); }",
        "struct { char c; int i; } a, b; int main() { unsigned char *p = (void *)&b; ((char *)&a)[1] = 100; p[1] = 0;"
        "b = a; for (int i = 0; i < p[1]; i++); }",
        "int main() { int n = 1, *p = ({ last: &n; }); *p = 100; for (int i = 0; i < n; i++); }",
        "int main() { _Complex int z; int *r = &__real__ z, *m = &__imag__ z; *r = 100; *m = 1;"
        "for (int i = 0; i < *r; i++); }",
        "static int n __attribute__((section(\"tab\"))) = 1; extern int __start_tab[];"
        "int main() { __start_tab[0] = 100; for (int i = 0; i < n; i++); }",
        "typedef union { int *p; } __attribute__((transparent_union)) u; void set(u); void set(int *p) { *p = 100; }"
        "int main() { int n = 1; set(&n); for (int i = 0; i < n; i++); }",
        "int main() { int n = 1; *__builtin_addressof(n) = 100; for (int i = 0; i < n; i++); }"}) {
    const Json bound = answerOf({"analyze", write("a.c", text)}).value("bound", Json::object());
    BOOST_TEST(std::stod(bound.value("text", "100")) >= 100, text);
  }
  write("a.c", "int n = 1; void set(void); int main(void) { set(); for (int i = 0; i < n; i++); }");
  write("b.c", "int n = 2;");
  write("c.c", "extern int n; void set(void) { n = 100; }");
  BOOST_TEST(answerOf({"analyze", "a.c", "b.c", "c.c", "--function", "main"})["status"] == "unknown");
  write("a.c", "void f(int *); int main(void) { int a[2] = {1, 1}; f(a + 1); for (int i = 0; i < a[0]; i++); }");
  BOOST_TEST(answerOf({"analyze", "a.c", "--function-changes", "f(p): p"})["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(analyze_answers_by_it_where_the_solver_cannot) {
  write("a.c", "int next[] = {2, 0, 3, 1};\nint main(void) {\n  for (int i = next[0]; i; i = next[i]);\n}\n");
  const Json answer = answerOf({"analyze", "a.c", "--explain"});
  BOOST_TEST(answer["bound"]["text"] == "3");
  const std::string text = phasebound({"analyze", "a.c", "--explain"}).output;
  BOOST_TEST(has(text, "by execution"));
  BOOST_TEST(has(text, "loop on line 3: 3"));
  BOOST_TEST(answerOf({"analyze", "a.c", "--disable", "execution"})["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(no_cost_is_below_a_compiled_run_on_integers) {
  constexpr std::size_t functionsInFile = 250;
  const std::vector<std::size_t> all = seeds(100);
  std::size_t exact = 0;
  for (std::size_t first = 0; first < all.size(); first += functionsInFile) {
    const std::span some = std::span(all).subspan(first, std::min(functionsInFile, all.size() - first));
    const CFile compiled = compiledFunctions({some.begin(), some.end()});
    std::string text = read(compiled.path);
    std::map<std::string, std::pair<const CFunction*, const CRun*>> starts;
    for (const CFunction& function : compiled.functions) {
      for (const CRun& run : std::span(function.runs).first(std::min<std::size_t>(function.runs.size(), 4))) {
        const std::string name = "start" + std::to_string(starts.size());
        text += "void " + name + "(void) { g = " + literalOf(run.inputs.at("g")) + "; " + function.name + "(" +
                literalOf(run.inputs.at("a")) + ", " + literalOf(run.inputs.at("b")) + "); }\n";
        starts[name] = {&function, &run};
      }
    }
    const Executor executor(write("starts.c", text));
    for (const auto& [name, start] : starts) {
      const auto& [function, run] = start;
      const auto cost = executor.costOf(name);
      exact += cost == Rational(run->steps + 1) ? 1U : 0U;
      BOOST_TEST((!cost || (!run->isEndless && *cost > run->steps)),
                 "a=" << run->inputs.at("a").toString() << ", b=" << run->inputs.at("b").toString() << ", g="
                      << run->inputs.at("g").toString() << " takes " << run->steps << " in " << function->text);
    }
  }
  BOOST_TEST_MESSAGE("exact: " << exact);
  BOOST_TEST(exact > all.size());
}

BOOST_AUTO_TEST_CASE(no_cost_is_below_a_compiled_run_on_memory) {
  constexpr std::size_t functionsInFile = 250;
  const std::vector<std::size_t> all = seeds(200);
  std::size_t exact = 0;
  for (std::size_t first = 0; first < all.size(); first += functionsInFile) {
    const std::span some = std::span(all).subspan(first, std::min(functionsInFile, all.size() - first));
    const auto functions = compiledMemoryFunctions("generated.c", {some.begin(), some.end()}, true);
    const Executor executor("generated.c");
    for (const MemoryFunction& function : functions) {
      const auto cost = executor.costOf(function.name);
      exact += any(function.runs, [&](const MemoryRun& run) { return cost == Rational(run.work); }) ? 1U : 0U;
      BOOST_TEST(!any(function.runs, [&](const MemoryRun& run) { return cost && *cost < run.work; }), function.text);
    }
  }
  BOOST_TEST_MESSAGE("exact: " << exact);
  BOOST_TEST(exact > all.size() / 3);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
