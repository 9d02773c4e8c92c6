#include "compat/frontend/wrap_around.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/bound/value.hpp"

#include <regex>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_test, Sandbox)

namespace {

c::Translation translated(const std::string& text) {
  return c::Program({"test.c", text}, {}).translate("f", {});
}

std::string costAt(const std::string& text, const Point& inputs) {
  return Interpreter(translated(text).system).worstCost(inputs).value_or(-1).toString();
}

/// In the generated programs, STEP marks each iteration, backward jump and call. It counts only when they are compiled.
std::string randomStatement(Random& random, int depth, int& labels) {
  const auto inner = [&] { return randomStatement(random, depth - 1, labels); };
  const std::string v = pick(random, {"a", "b", "c"});
  const std::string condition =
      "«a < b|c > 0|a != c|(a > 1 && b-- > 0)|(c < 2 ## a++ < b)|!(b % 2)|choose() > 0|g < a»";
  switch (depth == 0 ? 0 : random() % 9) {
  case 1:
    return "if (" + condition + ") {" + inner() + "} else {" + inner() + "}";
  case 2:
    return "while («" + v + " > 0|" + v + " > 0 && " + condition + "») { STEP; " + v + " «-= 1|-= 2|/= 2|>>= 1»; " +
           inner() + "«| if (" + condition + ") «break|continue»;»}";
  case 3:
    return "for (long i = «0|b|-2»; i < " + v + "; i«++| += 2») { STEP; " + inner() + "}";
  case 4:
    return "do { STEP; " + inner() + "} while («--" + v + "|" + v + "--» > «0|1»);";
  case 5:
    return "switch (" + v + " % 3) { case -1: " + inner() + " case TWO: " + inner() + " break; default: " + inner() +
           "}";
  case 6: {
    const std::string label = "again" + std::to_string(labels++);
    return label + ":; " + inner() + " if (" + v + "-- > 0) { STEP; goto " + label + "; }";
  }
  case 7:
    return inner() + inner();
  default:
    return pick(random, {v + " «=|+=|-=» «a|b|1|3|-a / 3|b % 4|c << 1|a >> 1|(a < b ? a : b)|(b > c)|g|a & 3|~c»;",
                         "g«++|--| = a»;", ";", ";", v + " = «lower|walk|bump»(«a|b - 1|g»)«| + g»;",
                         "{ long t = " + v + "; long *p = &t; *p += 2; c = t; }"});
  }
}

constexpr const char* prelude = R"(
enum { ONE = 1, TWO };
long g;
int choose(void);
static long lower(long x) { STEP; return x > 0 ? x - 1 : x; }
static long bump(long x) { STEP; g += 2; return x; }
static long walk(long x) { STEP; return x > 0 ? walk(x - 2) + 1 : 0; }
)";

constexpr const char* driver = R"(
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static long steps;
static jmp_buf cut;
#define STEP if (++steps == 5000) longjmp(cut, 1)
#include "generated.c"
int choose(void) { STEP; return rand() % 3; }
int main(void) {
  long which, a, b, c;
  while (scanf("%ld %ld %ld %ld %ld", &which, &a, &b, &c, &g) == 5) {
    steps = 0;
    if (!setjmp(cut)) functions[which](a, b, c);
    printf("%ld\n", steps);
  }
}
)";

} // namespace

BOOST_AUTO_TEST_CASE(the_programs_of_the_paper_are_linear) {
  for (const std::string name : {"phases1", "phases2", "search", "search_then_loop", "randomwalk"})
    BOOST_TEST(answerOf({"analyze", "examples/" + name + ".c"})["bound"]["complexity"] == "O(n)", name);
  BOOST_TEST(answerOf({"terminate", "examples/search_then_loop.c", "--cfr", "after"})["status"] == "terminates");
  BOOST_TEST(answerOf({"terminate", "examples/search_then_loop.c", "--cfr", "none"})["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(compiled_programs_never_exceed_their_bounds) {
  const std::vector<std::size_t> all = seeds(50);
  std::string text = prelude;
  Names names;
  for (const std::size_t seed : all) {
    Random random(seed);
    int labels = 0;
    names.push_back("f" + std::to_string(seed));
    text += "void " + names.back() + "(long a, long b, long c) {" +
            filledIn(randomStatement(random, 2, labels) + randomStatement(random, 2, labels), random) + "}\n";
  }
  std::ranges::replace(text, '#', '|');
  write("generated.c", text + "void (*functions[])(long, long, long) = {" + joined(names, ", ") + "};\n");
  BOOST_REQUIRE(shell("cc -w -fwrapv -o driver " + write("driver.c", driver)).exitStatus == 0);

  const c::Program program({"generated.c", text}, {.macros = {"STEP="}});
  std::size_t bounded = 0;
  Random random;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const TransitionSystem system = program.translate(names[i], {}).system;
    const auto bound = upperbound::analyse(system, {.iterations = 0}, {}).solution.bound;
    if (!bound)
      continue;
    ++bounded;
    const auto points = mapped(indices(40), [&](std::size_t) {
      return mapped(indices(4), [&](std::size_t) { return Rational(randomBetween(random, -6, 12)); });
    });
    const Names lines = mapped(points, [&](const Point& point) {
      return std::to_string(i) + " " + joined(mapped(point, &Rational::toString), " ");
    });
    const Names counts = split(run({"./driver"}, {.input = joined(lines, "\n")}).output, '\n');
    for (std::size_t k = 0; k < points.size(); ++k)
      if (const auto value = valueAt(*bound, points[k]); value && *value < std::stoi(counts.at(k)))
        BOOST_ERROR(names[i] << " takes " << counts[k] << " steps on " << lines[k] << ", above "
                             << toString(*bound, system.inputs()) << "\n"
                             << text);
  }
  BOOST_TEST(bounded > 20);
}

BOOST_AUTO_TEST_CASE(arithmetic_rounds_as_in_c) {
  const auto valueOf = [](const std::string& expression, int n) {
    return costAt("void f(int n) { for (int i = -10; i < (" + expression + "); i++); }", {n});
  };
  BOOST_TEST(valueOf("n / 2", -7) == "7");
  BOOST_TEST(valueOf("n / -2", -7) == "13");
  BOOST_TEST(valueOf("n % 3", -7) == "9");
  BOOST_TEST(valueOf("n >> 1", -7) == "6");
  BOOST_TEST(valueOf("(_Bool)n + (int)sizeof(char[3])", 5) == "14");
}

BOOST_AUTO_TEST_CASE(what_is_not_modelled_is_arbitrary) {
  for (const std::string body :
       {"int *p = &n; while (n > 0) { n--; (*p)++; }", "int a[9]; a[0] = n; while (a[0] > 0) a[n]--;",
        "while (n > 0) n *= 0.5;", "static volatile int v; v = n; while (v > 0) v--;",
        "while (g > 0) { g--; other(); }", "while (g > 0) { g--; *q = 1; }", "while (n > 0) n = n ^ 1;", "sort(q, f);",
        "int i; if (n) i = 0; while (i > 0) i--;", "_setjmp(q); _longjmp(q, 1);", "void *l = &&top; top: goto *l;",
        "while (n > 0) { n--; __asm__(\"\" : \"+r\"(n)); }"})
    BOOST_TEST(classOf(translated("int g, *q; void f(int n) {" + body + "}").system) == "unknown", body);
  BOOST_TEST(
      classOf(translated("int g; void f(int n) { int a[9], *p = &n; while (n > 0) { a[0] = *p; n--; } }").system) ==
      "O(n)");
}

BOOST_AUTO_TEST_CASE(calls_cost_what_their_bodies_cost) {
  BOOST_TEST(costAt("int g(int k) { while (k > 3) k--; return k; } void f(int n) { for (n = g(n); n > 0; n--); }",
                    {10}) == "11");
  BOOST_TEST(classOf(translated("int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }").system) == "EXP");
  BOOST_TEST(classOf(translated("void f(int n) { if (n > 1) { for (int i = 0; i < n; i++); f(n - 1); } }").system) ==
             "O(n^2)");
  BOOST_TEST(
      classOf(translated("void f(int n) { for (int i = 0; i < n * n; i++) for (int j = 0; j < n; j++); }").system) ==
      "O(n^3)");
}

BOOST_AUTO_TEST_CASE(wrap_around_gets_a_warning_where_it_can_change_a_loop) {
  BOOST_TEST(translated("void f(unsigned n) { for (unsigned i = 0; i < n; i++); }").warnings.empty());
  BOOST_TEST(
      translated("unsigned f(unsigned n) { unsigned s = 0; while (n > 0) s -= n--; return s; }").warnings.empty());
  BOOST_TEST(
      translated("void f(unsigned n) {\nfor (unsigned i = n; i >= 0; i--); }").warnings.at(0).starts_with("line 2: "));
  BOOST_TEST(translated("void f(int n) { for (unsigned char i = 0; i < n; i++); }").warnings.size() == 1);
}

BOOST_AUTO_TEST_CASE(each_stage_can_be_used_alone) {
  c::Syntax root =
      c::parse({"test.c", "enum { A = 2, B }; int g; void f(int n) {\nfor (char i = 0; i < n; i++) g = B; }"}, {});
  Names kinds;
  root.forEach([&](const c::Syntax& node) { kinds.push_back(node.kind); });
  BOOST_TEST((contains(kinds, "ForStmt") && contains(kinds, "ParmVarDecl") && contains(kinds, "EnumConstantDecl")));
  const c::Unit unit(std::move(root));
  BOOST_TEST(unit.ownFunctions() == Names{"f"});
  BOOST_TEST(unit.effectsOf("f").written.contains("g"));
  const c::Draft draft = c::Translator(unit, {}).translate("f");
  BOOST_TEST(c::wrappingLines(draft) == std::vector<std::size_t>{2});
  const TransitionSystem system = systemOf(draft.graph);
  BOOST_TEST((Interpreter(system).worstCost({100}) == Rational(100)));
  BOOST_TEST(!Interpreter(system).worstCost({300}));
}

BOOST_AUTO_TEST_CASE(the_command_line_knows_c) {
  write("headers/limit.h", "#define LIMIT (n * FACTOR)\n");
  write("two.c", "#include <assert.h>\n#include <stdio.h>\n#include \"limit.h\"\nvoid tick(int);\nvoid up(int n) {\n  "
                 "int i = 0;\n  for (; i < LIMIT; i++) tick(5);\n"
                 "  assert(i >= 0);\n  assert(i > 0);\n}\nvoid none(void) { puts(\"\"); }\n");
  const auto with = [](Words arguments) {
    append(arguments, Words{"two.c", "-Iheaders", "-D", "FACTOR=2"});
    return arguments;
  };
  BOOST_TEST(answerOf(with({"analyze"}))["functions"][1]["bound"]["text"] == "1");
  BOOST_TEST(has(phasebound(with({"analyze"})).output, "up        O(n)   4*nat(n)\n"));
  const Json ticks = answerOf(with({"analyze", "--function", "up", "--cost", "ticks", "--explain"}));
  BOOST_TEST(ticks["bound"]["text"] == "10*nat(n)");
  BOOST_TEST((ticks["loops"][0]["line"] == 7 && ticks["loops"][0]["bound"]["text"] == "2*nat(n)"));
  BOOST_TEST(has(ticks["assumptions"].dump(), "signed arithmetic does not overflow"));
  const std::string verdicts = phasebound(with({"invariants", "--function", "up"})).output;
  BOOST_TEST((has(verdicts, "\nproved at assertion_fails_8") && has(verdicts, "NOT PROVED at assertion_fails_9")));
  checkRefusal(with({"terminate"}), "choose a function with --function: up, none");
  checkRefusal({"analyze", "two.c"}, "two.c:3:10: error: 'limit.h' file not found");
  checkRefusal({"analyze", "two.c", "--clang-path", "./none"}, "apt install clang", 3);
}

BOOST_AUTO_TEST_CASE(hidden_work_is_counted_or_leaves_no_bound) {
  const std::string work = "typedef int fn(int); int work(int n) { for (int i = 0; i < n; i++); return 1; }\n";
  for (const std::string text :
       {"void f(int n) { fn *p = work; p(n); }",
        "struct ops { fn *run; }; void f(int n) { struct ops o = {work}; apply(&o, n); }",
        "void f(int n) { sizeof(char[work(n)]); }",
        "void f(int n) { for (long i = 0; i < (long)sizeof(int[n]); i++); }", "void f(int n) { (int (*)[work(n)])0; }",
        "void f(int n, int a[work(n)]) {}",
        "int other(int) __attribute__((alias(\"work\"))); void f(int n) { other(n); }",
        "void f(int n) { __builtin_constant_p(n = 0); work(n); }", "void f(int n) { two(({ return; 1; }), work(n)); }",
        "void f(unsigned n) { for (int i = ~n; i < 0; i++); }",
        "void f(unsigned n) { for (unsigned i = n; i > 0 && i <= n; i += -1); }",
        "void f(int n) { for (int step = 0xFFFFFFFF; n > 0; n += step); }"}) {
    const auto bound = upperbound::analyse(translated(work + text).system, {}, {}).solution.bound;
    BOOST_TEST((!bound || valueAt(*bound, {50}) >= Rational(50)), text);
  }
  BOOST_TEST(costAt("void f(int n) { char a[n++]; while (n > 0) n--; }", {4}) == "5");
  BOOST_TEST(costAt("void f(void) { for (int i = sizeof(int) - 104; i < 0; i++); }", {}) == "100");
  BOOST_TEST(
      classOf(translated("const long a = (long)&a; int f(int n) { int (*t[2])(int), b[n >= 1 ? n : 1]; return a; }")
                  .system) == "O(1)");
  write("jump.c",
        "int g; void f(int *b) { g = 0; if (_setjmp(b)) { assert(g == 0); return; } g = 1; _longjmp(b, 1); }");
  checkRefusal({"invariants", "jump.c"}, "a long jump cannot be followed", 1);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
