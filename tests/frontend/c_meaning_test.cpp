// What C means, case by case, as a user sees it.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_meaning_test, Sandbox)

namespace {

Json answerFor(const std::string& text, Words arguments = {"analyze", "--function", "f"}) {
  arguments.push_back(write("test.c", "#include <stddef.h>\n#include <stdint.h>\n" + text));
  return answerOf(arguments);
}

/// The bound or the status, and after a semicolon the conditional bound.
std::string summaryOf(const Json& answer) {
  std::string text = answer.contains("bound") ? answer["bound"]["text"] : answer["status"];
  if (answer.contains("conditional"))
    text += "; " + answer["conditional"]["bound"]["text"].get<std::string>() + " if " +
            answer["conditional"]["condition"].get<std::string>();
  return text;
}

void checkAnswers(const std::vector<std::pair<std::string, std::string>>& cases, const std::string& function = "f") {
  for (const auto& [text, expected] : cases)
    BOOST_TEST_CONTEXT(text) BOOST_TEST(summaryOf(answerFor(text, {"analyze", "--function", function})) == expected);
}

const std::string spin = "static void spin(int n) { while (n > 0) n--; }\n";

} // namespace

BOOST_AUTO_TEST_CASE(a_bound_is_over_the_inputs_where_no_wrap_harms_it) {
  checkAnswers({{"void f(unsigned n) { for (unsigned k = 0; k < n; k++); }", "nat(n)"},
                {"void f(uint8_t n) { for (uint8_t k = 0; k < n; k++); }", "nat(n)"},
                {"void f(uint64_t n) { for (; n--;); }", "nat(n)"},
                {"void f(unsigned n) { for (unsigned k = n; k > 0; k += -1); }", "nat(n)"},
                {"void f(unsigned n) { unsigned m = n + 1; while (m > 0) m--; }", "nat(n) + 1"},
                {"void f(size_t n) { if (n < SIZE_MAX / 8) for (size_t k = 0; k < 2 * n; k++); }", "2*nat(n)"},
                {"unsigned f(int n) { unsigned h = 1; while (n-- > 0) h = h * 31 + n; return h; }", "nat(n)"},
                {"void f(_Bool b) { for (int k = 0; k < 3 * b; k++); }", "3"}});
}

BOOST_AUTO_TEST_CASE(a_wrap_that_breaks_a_bound_gives_a_condition) {
  checkAnswers({{"void f(long n) { for (uint16_t k = 0; k < n; k++); }", "unknown; nat(n) if n <= 65535"},
                {"void f(int n) { for (int8_t k = 0; k < n; k++); }", "unknown; nat(n) if n <= 127"},
                {"void f(uint8_t n) { for (uint8_t k = 0; k <= n; k++); }", "unknown; nat(n) + 1 if n <= 254"},
                {"void f(unsigned n) { for (unsigned k = n; k > 0; k -= 2); }", "unknown"},
                {"void f(unsigned n) { do; while (n-- >= 0); }", "unknown"}});
  BOOST_TEST(summaryOf(answerFor("void f(unsigned n) { do; while (--n); }")).ends_with(" if n >= 1"));
  const Json gap = answerFor("void f(size_t a, size_t b) {\nsize_t d = b - a;\nwhile (d > 0) d--; }");
  BOOST_TEST(summaryOf(gap).ends_with("; nat(b - a) if b >= a"), summaryOf(gap));
  BOOST_TEST(gap["conditional"]["lines"] == Json{4});
  BOOST_TEST(gap["warnings"] == Json{"line 4: an unsigned value of 64 bits may wrap around here"});
}

BOOST_AUTO_TEST_CASE(the_range_of_a_type_is_the_last_resort) {
  checkAnswers({{"void f(const uint8_t *p, int i) { for (int k = p[i]; k > 0; k--); }", "255"},
                {"struct s { unsigned n : 3; }; void f(struct s *p) { for (int k = p->n; k > 0; k--); }", "nat(p->n)"},
                {"void f(const int *p, int i) { for (int k = p[i]; k > 0; k--); }", "nat(p[*])"},
                {"void f(const volatile int *p) { for (int k = *p; k > 0; k--); }", "unknown"},
                {"void f(void) { for (long k = 0; k < 3000000000; k++); }", "3000000000"},
                {"void f(long k) { for (; k < 3000000000; k++); }", "nat(3000000000 - k)"}});
}

BOOST_AUTO_TEST_CASE(mathematical_integers_never_wrap) {
  const Json answer =
      answerFor("void f(int n) { for (uint8_t k = 0; k < n; k++); }", {"analyze", "--integers", "mathematical"});
  BOOST_TEST(summaryOf(answer) == "nat(n)");
  BOOST_TEST(has(answer["assumptions"].dump(), "integers are mathematical"));
  BOOST_TEST(has(answer["warnings"].dump(), "line 3: an unsigned value of 8 bits may wrap around here"));
}

BOOST_AUTO_TEST_CASE(termination_and_assertions_follow_c) {
  const auto status = [](const char* command, const std::string& text) {
    return Json::parse(phasebound({command, "--format", "json", write("test.c", text)}).output)["status"];
  };
  BOOST_TEST(status("terminate", "void f(unsigned x) { while (x != 0) x++; }") == "terminates");
  BOOST_TEST(status("terminate", "void f(int n) { for (short x = 0; x < n; x++); }") == "unknown");
  BOOST_TEST(status("invariants", "void f(unsigned x) { assert(x - 1 < x); }") == "unknown");
  BOOST_TEST(status("invariants", "void f(unsigned x) { assert(x - 1 < x || x == 0); }") == "proved");
  BOOST_TEST(status("invariants", "void f(unsigned char x) { assert(x < 256); }") == "proved");
  BOOST_TEST(has(phasebound({"invariants", write("none.c", "void f(void) {}")}).output, "'f' has no assertions"));
}

BOOST_AUTO_TEST_CASE(types_and_constants_are_clangs) {
  checkAnswers(
      {{"struct s { char c; long l; }; void f(void) { for (size_t k = offsetof(struct s, l); k > 0; k--); }", "8"},
       {"typedef enum { A = 4, B } e; void f(void) { for (e k = 0; k <= B; k++); }", "6"},
       {"void f(void) { enum { A } e = -1; if (e > 0) for (int k = 0; k < 9; k++); }", "9"},
       {spin + "void f(void) { switch (~0u) { case -1: spin(5); } }", "6"},
       {spin + "void f(void) { spin(_Generic(1L, long: 3, default: 50)); }", "4"},
       {"void f(void) { for (int k = 0; k < sizeof \"≤\"; k++); }", "4"},
       {"void f(void) { for (int k = 1; k ≤ sizeof \"−−\"; k++); }", "7"},
       {"void f(void) { for (int k = 0; k < sizeof \"\xE9\"; k++); }", "2"},
       {"int g(); void f(void) { g(511); } int g(c) uint8_t c; { while (c > 0) c--; }", "256"}});
}

BOOST_AUTO_TEST_CASE(calls_are_followed_wherever_they_hide) {
  const std::string work = spin + "static void work(void) { spin(9); } void other(void);\n";
  checkAnswers(
      {{"void tick(int); void f(int n) { while (n-- > 0) tick(7); }", "2*nat(n)"},
       {work + "void (*hook)(void); void set(void) { hook = work; } void f(void) { other(); }", "unknown"},
       {work + "void keep(void (*)(void)); void set(void) { keep(work); } void f(void) { other(); }", "unknown"},
       {work + "static void (*own)(void) = work; void f(void) { other(); own(); }", "12"},
       {work + "static struct { int n; void (*run)(void); } jobs[] = {{1, work}};\n"
               "void f(int *p, void (*theirs)(void)) { *p = jobs[0].n; theirs(); }",
        "1"},
       {work + "static union { long n; void (*run)(void); } job = {.run = work};\n"
               "void f(long *p) { *p = job.n; other(); }",
        "unknown"},
       {work + "void (*hook)(void) = work; int puts(const char *); void f(void) { puts(\"\"); }", "1"},
       {work + "void twin(void) __attribute__((alias(\"work\"))); void f(void) { twin(); }", "11"},
       {work + "void twin(void) __asm__(\"work\"); void f(void) { twin(); }", "11"},
       {"int g; __attribute__((weak)) void idle(void) {} void f(void) { while (g-- > 0) idle(); }", "unknown"},
       {spin + "#define ROW(k) typedef int row[k]\nvoid f(int n) { ROW((spin(n), 1)); }", "nat(n) + 1"},
       {spin + "void f(int n) { __asm__ goto(\"\" :::: far); return; far: spin(n); }", "nat(n) + 1"},
       {spin + "_Noreturn void quit(void); void f(int n) { if (n >= 8) quit(); spin(n); }", "8"},
       {work + "void exit(int); __attribute__((destructor)) void end(void) { work(); } void f(void) { exit(0); }",
        "11"}});
}

BOOST_AUTO_TEST_CASE(an_operand_that_ends_the_run_hides_no_other) {
  checkAnswers({{spin + "void exit(int); int a(void) { spin(3); exit(0); } int b(void) { spin(5); return 0; }\n"
                        "void f(void) { a() + b(); }",
                 "12"}});
}

BOOST_AUTO_TEST_CASE(main_starts_after_the_constructors) {
  write("start.h", "static int rounds = 1;\n__attribute__((constructor)) static void start(void) { rounds = 40; }\n");
  checkAnswers(
      {{"#include \"start.h\"\nint main(void) { while (rounds > 0) rounds--; }", "40"},
       {"__attribute__((weak)) int rounds = 1; int main(void) { while (rounds > 0) rounds--; }", "nat(rounds)"}},
      "main");
}

BOOST_AUTO_TEST_CASE(all_that_runs_around_main_counts) {
  const std::string start = spin + "void exit(int);\n#define AT(when) __attribute__((when)) static void\n";
  checkAnswers(
      {{start + "AT(constructor) a(void) { exit(0); } AT(constructor) b(void) { spin(9); } int main(void) {}", "10"},
       {start + "AT(constructor) a(void) { spin(9); } int main(int n) { if (n > 0) main(n - 1); }", "nat(n) + 10"},
       {start + "AT(destructor) a(void) { for (;;); } int main(void) { return 0; }", "unknown"},
       {start + "AT(destructor) a(void) { spin(9); } int main(void) { void (*quit)(int) = exit; quit(0); }", "unknown"},
       {start +
            "AT() a(void) { spin(4); } __attribute__((section(\".init_array\"))) static void (*list[])(void) = {a, a};"
            "int main(void) {}",
        "10"}},
      "main");
}

BOOST_AUTO_TEST_CASE(a_name_means_what_the_linker_makes_of_it) {
  checkAnswers(
      {{"static long expect(long a, long b) { return 0; } void f(int n) { while (__builtin_expect(n > 0, 1)) n--; }",
        "nat(n)"},
       {spin + "void b(int n) { spin(n); } void a(int); void f(void) { a(5); }\n#pragma weak a = b\n", "7"},
       {"inline int limit(void) { return 1; } void f(void) { for (int k = limit(); k > 0; k--); }", "unknown"},
       {"int g; extern int h; __asm__(\".set h, g\"); void f(void) { g = 0; h = 9; while (g > 0) g--; }", "unknown"},
       {"static int g __attribute__((section(\"s\"))); void f(int *p) { g = 0; *p = 9; while (g > 0) g--; }",
        "unknown"},
       {"static int *const p = &(int){1}; void f(void) { *p = 9; for (int k = *p; k > 0; k--); }", "unknown"},
       {spin + "static void work(void) { spin(9); } static void (*get(void))(void) { void other(void); return work; }"
               "void f(void) { get()(); }",
        "12"}});
}

BOOST_AUTO_TEST_CASE(no_order_of_evaluation_costs_more) {
  checkAnswers({{"void f(void) { int x = 1, a[] = {x *= 10, x += 10}; while (x > 0) x--; }", "unknown"}});
  BOOST_TEST(
      summaryOf(answerFor("void exit(int); int die(void) { exit(1); } void f(void) { int c = 0; die() + (c += 9); }",
                          {"analyze", "--function", "f", "--cost-variable", "c"})) == "9");
  BOOST_TEST(summaryOf(answerFor("int tick(int); void f(void) { tick(-9) + tick(9); }",
                                 {"analyze", "--cost", "ticks"})) == "9");
}

BOOST_AUTO_TEST_CASE(a_global_keeps_its_name) {
  checkAnswers({{spin + "int n; static int limit(void) { return n; } void f(void) { { int n = 0; } spin(limit()); }",
                 "nat(n) + 2"}});
}

BOOST_AUTO_TEST_CASE(what_is_not_understood_costs_only_its_function) {
  const Json answer = answerFor("void drop(int *);\nvoid odd(void) {\nint k __attribute__((cleanup(drop))); }\n"
                                "void caller(void) { odd(); }\nvoid f(int n) { while (n-- > 0); }",
                                {"analyze"});
  BOOST_TEST(core::mapped(answer["functions"], summaryOf) == (Words{"unknown", "unknown", "nat(n)"}));
  BOOST_TEST(answer["functions"][1]["unbounded"][0]["lines"] == Json{5});
  BOOST_TEST(answer["functions"][1]["warnings"] == Json{"line 5: a cleanup function cannot be followed"});
}

BOOST_AUTO_TEST_CASE(preprocessed_c_has_only_its_own_functions) {
  write("plain.c", "#include <stdio.h>\n#include <stdlib.h>\nvoid f(int n) { while (n-- > 0) puts(\"\"); }\n");
  BOOST_REQUIRE(shell("clang -O2 -E plain.c -o plain.i").exitStatus == 0);
  BOOST_TEST(summaryOf(answerOf({"analyze", "plain.i"})) == "2*nat(n)");
}

BOOST_AUTO_TEST_CASE(another_clang_gives_its_target_and_flags) {
  const auto answerWith = [](const std::string& flags, const std::string& text) {
    write("cc", "#!/bin/sh\nexec clang " + flags + " \"$@\"\n");
    return summaryOf(answerFor(text, {"analyze", "--clang-path", "./cc"}));
  };
  BOOST_TEST(answerWith("--target=msp430 -ffreestanding -DMORE=3",
                        "void f(void) { for (int k = sizeof k + MORE; k--;); }") == "5");
  BOOST_TEST(answerWith("-fwrapv", "void f(int n) { for (int k = 0; k <= n; k++); }") ==
             "unknown; nat(n + 1) if n <= 2147483646");
  checkRefusal({"analyze", "test.c", "--clang-path", "true"}, "'true' is no Clang", 3);
}

BOOST_AUTO_TEST_CASE(the_report_has_the_condition_and_the_warning) {
  answerFor("void f(int n) { for (uint8_t k = 0; k < n; k++); }", {"analyze", "--report", "page.html"});
  BOOST_TEST(has(read("page.html"), "nat(n) if n &lt;= 255"));
  BOOST_TEST(has(read("page.html"), "line 3: an unsigned value of 8 bits"));
  BOOST_TEST(answerOf({"analyze", "test.c", "--at", "n=9"})["conditional"]["value"] == 9);
  BOOST_TEST(!answerOf({"analyze", "test.c", "--at", "n=300"})["conditional"].contains("value"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
