// What a call of the C library may do to the program.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_library_test, Sandbox)

namespace {

Json answerForF(const std::string& text, Words options = {}) {
  options.insert(
      options.begin(),
      {"analyze",
       write("a.c", "#define _GNU_SOURCE\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n" + text),
       "--function", "f"});
  return answerOf(options);
}

/// True if there is no bound, or its last term is a number of at least `cost`.
bool allowsFor(const Json& answer, int cost) {
  return !answer.contains("bound") ||
         std::stoi(core::split(answer["bound"]["text"].get<std::string>(), '+').back()) >= cost;
}

const std::string longLoop = " for (int i = 0; i < 1000; i++) {} ";

} // namespace

BOOST_AUTO_TEST_CASE(the_library_may_set_errno_however_it_is_declared) {
  for (const std::string declaration : {"extern int errno;", "#include <errno.h>\n"})
    for (const std::string call : {"strtol(s, 0, 10)", "malloc(9)", "puts(s)", "sqrt(-1)", "strdup(\"a\")"})
      BOOST_TEST(allowsFor(answerForF(declaration + "double sqrt(double); void f(const char *s) { errno = 0; " + call +
                                      "; if (errno)" + longLoop + "}"),
                           1000),
                 declaration << call);
}

BOOST_AUTO_TEST_CASE(an_end_pointer_may_be_null) {
  for (const std::string call : {"strtol(b, k ? &e : NULL, 10)", "strtod(b, k ? &e : NULL)"})
    BOOST_TEST(allowsFor(answerForF("void f(int k) { char b[1000] = \"1\", *e = b + 999; " + call +
                                    "; for (char *p = b; p < e; p++); }"),
                         1000),
               call);
}

BOOST_AUTO_TEST_CASE(a_stream_may_run_its_callbacks) {
  const std::string maker =
      "static ssize_t put(void *c, const char *b, size_t n) {" + longLoop +
      "return n; }\n"
      "FILE *made(void) { return fopencookie(0, \"w\", (cookie_io_functions_t){.write = put}); }\n";
  for (const std::string call : {"fputs(\"a\", s); fflush(s)", "fclose(s)", "fprintf(s, \"%d\", 1)", "fflush(0)"}) {
    const std::string user = "void f(FILE *s) { " + call + "; }";
    BOOST_TEST(allowsFor(answerForF(maker + user), 1000), call);
    BOOST_TEST(has(answerForF(user)["assumptions"].dump(), "no stream that another file has made"), call);
  }
}

BOOST_AUTO_TEST_CASE(the_library_calls_the_allocator_of_the_project) {
  const std::string allocator = "static char pool[99]; void *malloc(size_t n) {" + longLoop + "return pool; }\n";
  BOOST_TEST(answerForF(allocator + "void f(void) { strdup(\"a\"); }")["bound"]["text"] == "1003");
  for (const std::string call :
       {"fopen(\"a\", \"r\")", "printf(\"%d\", 1)", "asprintf(&s, \"a\")", "tmpfile()", "realpath(s, 0)"})
    BOOST_TEST(allowsFor(answerForF(allocator + "void f(char *s) { " + call + "; }"), 1000), call);
}

BOOST_AUTO_TEST_CASE(the_compiler_may_call_the_memcpy_of_the_project) {
  BOOST_TEST(has(answerForF("void *memcpy(void *d, const void *s, size_t n) {" + longLoop +
                            "return d; }\n"
                            "struct big { char a[10000]; } x, y; void f(void) { x = y; }")["assumptions"]
                     .dump(),
                 "own memcpy"));
}

BOOST_AUTO_TEST_CASE(a_pointer_may_come_back_from_a_file) {
  for (const std::string trip : {"fwrite(&p, sizeof p, 1, s); rewind(s); fread(&q, sizeof q, 1, s);",
                                 "fprintf(s, \"%p\", p); rewind(s); fscanf(s, \"%p\", &q);"})
    BOOST_TEST(allowsFor(answerForF("void f(FILE *s) { int n, *p = &n, *q; " + trip +
                                    "n = 1; *q = 1000; for (int i = 0; i < n; i++) {} }"),
                         1000),
               trip);
}

BOOST_AUTO_TEST_CASE(qsort_of_glibc_and_of_musl_stay_within_the_bound, *needs("musl-gcc")) {
  const std::string sort = "void tick(int);\n"
                           "static int order(const void *a, const void *b) { tick(1); return *(int *)a - *(int *)b; }\n"
                           "void f(int *a, size_t n) { qsort(a, n, sizeof *a, order); }\n";
  write("main.c",
        "#include \"a.c\"\nstatic long ticks; static int a[100000]; void tick(int k) { ticks += k; }\n"
        "int main(int count, char **words) { long n = atol(words[1]), most = 0;\n"
        "  for (int kind = 0; kind < 4; kind++) { ticks = 0;\n"
        "    for (int i = 0; i < n; i++) a[i] = kind == 0 ? i : kind == 1 ? -i : kind == 2 ? i % 2 * i : rand() % n;\n"
        "    f(a, n); most = ticks > most ? ticks : most; }\n"
        "  printf(\"%ld\", most); }");
  for (const std::string size : {"3", "50", "100000"}) {
    const Json value = answerForF(sort, {"--cost", "ticks", "--at", "n=" + size})["value"];
    const Words fraction = core::split(value.is_string() ? value.get<std::string>() + "/1" : value.dump() + "/1", '/');
    const double bound = std::stod(fraction[0]) / std::stod(fraction[1]);
    for (const std::string compiler : {"gcc", "musl-gcc"})
      BOOST_TEST(std::stod(shell(compiler + " main.c && ./a.out " + size).output) <= bound, compiler << size);
  }
}

BOOST_AUTO_TEST_CASE(a_check_or_a_trap_is_no_endless_run) {
  for (const std::string call : {"memcpy(b, s, 4)", "__builtin___memcpy_chk(b, s, 2, 9)", "snprintf(b, 9, \"%d\", i)",
                                 "__builtin_debugtrap()"}) {
    const Json answer = answerForF("void f(int n, char *s) { char b[9]; for (int i = 0; i < n; i++) " + call + "; }",
                                   {"--compiler", "clang -O2 -D_FORTIFY_SOURCE=2"});
    BOOST_TEST(answer["status"] == "bounded", call);
  }
  for (const std::string call : {"__builtin___memcpy_chk(b, s, 20, 9)", "__builtin_debugtrap()"})
    BOOST_TEST(!answerForF("void f(char *s) { char b[9]; for (;;) " + call + "; }").contains("divergence"), call);
}

BOOST_AUTO_TEST_CASE(a_function_is_named_as_the_program_spells_it) {
  const Json answer = answerForF("void f(char *s) { int x; sscanf(s, \"%d\", &x); while (x-- > 0) {} }");
  BOOST_TEST(answer["uncounted"] == Json{"sscanf"});
  BOOST_TEST(!has(answer.dump(), "isoc"));
}

BOOST_AUTO_TEST_CASE(only_the_links_that_a_walk_follows_have_no_cycle) {
  const Json answer = answerForF("struct n { struct n *parent, *last_child; };\n"
                                 "struct n *f(struct n *n) { while (n->parent) n = n->parent; return n->last_child; }");
  BOOST_TEST(answer["assumptions"] == Json{"the list 'n' has no cycle along 'parent'"});
  BOOST_TEST(answer["bound"]["text"] == "nat(length(n) - 1)");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
