// `compare` on two versions of C code whose bounds are relative, or whose functions have changed.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(versions_test, Sandbox)

namespace {

void store(const std::string& path, const std::string& text) {
  write("a.c", "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nint more(void);\n" + text);
  write(path, answerOf({"analyze", "a.c"}).dump());
}

/// Whether the change fails the check, and whether the change back does.
Json alarmsOf(const std::string& before, const std::string& after) {
  store("old.json", before);
  store("new.json", after);
  return {phasebound({"compare", "old.json", "new.json", "--fail-on-regression"}).exitStatus != 0,
          phasebound({"compare", "new.json", "old.json", "--fail-on-regression"}).exitStatus != 0};
}

const Json getsWorse{true, false};
const Json staysAlike{false, false};

} // namespace

BOOST_AUTO_TEST_CASE(a_rise_is_seen_behind_a_wait) {
  const std::string start = "void f(int n) { while (more());\n";
  const std::string linear = start + "for (int i = 0; i < n; i++); }";
  BOOST_TEST(alarmsOf(linear, start + "for (int i = 0; i < n; i++) for (int j = 0; j < i; j++); }") == getsWorse);
  BOOST_TEST(alarmsOf(linear, start + "for (int i = 0; i < n; i += more()); }") == getsWorse);
  BOOST_TEST(alarmsOf(linear, "void f(int n) { for (int i = 0; i < n; i++)\nwhile (more()); }") == getsWorse);
}

BOOST_AUTO_TEST_CASE(a_condition_or_a_lost_symbol_hides_no_rise) {
  const std::string narrow = "void f(unsigned n, unsigned m) { for (unsigned char i = 0; i < n; i++);\n";
  BOOST_TEST(alarmsOf(narrow + "}", narrow + "for (unsigned char j = 0; j < m; j++); }") == getsWorse);
  BOOST_TEST(alarmsOf("void f(unsigned n, unsigned m) { for (unsigned short i = 0; i < n; i++);\n}", narrow + "}") ==
             getsWorse);
  BOOST_TEST(alarmsOf("void f(int n) { while (more());\nfor (int i = 0; i < n; i++); }",
                      "void f(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < n; j++); }")[0] == true);
}

BOOST_AUTO_TEST_CASE(moved_code_is_no_rise) {
  const std::string whole = "void f(int n) { while (more());\nfor (int i = 0; i < n; i++); }";
  BOOST_TEST(alarmsOf(whole, "\n\nvoid f(int n) { for (int i = 0; i < n; i++);\n\nwhile (more()); }") == staysAlike);
  BOOST_TEST(
      alarmsOf(
          whole,
          "static void await(void) { while (more()); }\nvoid f(int n) { await(); for (int i = 0; i < n; i++); }") ==
      staysAlike);
  BOOST_TEST(answerOf({"compare", "old.json", "new.json"})["new_functions"] == Json{"await"});
  BOOST_TEST(answerOf({"compare", "new.json", "old.json"})["vanished_functions"] == Json{"await"});
}

BOOST_AUTO_TEST_CASE(a_renamed_function_is_held_against_itself) {
  const std::string other = "void other(void) {}\n";
  BOOST_TEST(alarmsOf(other + "void f(int n) { for (int i = 0; i < n; i++); }",
                      other + "void g(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < n; j++); }") ==
             getsWorse);
  BOOST_TEST(answerOf({"compare", "old.json", "new.json"})["renamed_functions"][0] ==
             Json({{"from", "f"}, {"to", "g"}}));
}

BOOST_AUTO_TEST_CASE(the_library_may_make_a_loop_quadratic) {
  BOOST_TEST(alarmsOf("char *f(int n) { char *p = malloc(n); for (int i = 0; i < n; i++) p[i] = 0; return p; }",
                      "char *f(int n) { char *p = 0; for (int i = 0; i < n; i++) p = realloc(p, i + 1); return p; }") ==
             getsWorse);
  BOOST_TEST(alarmsOf("void f(const char *s) { for (; *s; s++); }",
                      "void f(const char *s) { for (int k; *s; s++) sscanf(s, \"%d\", &k); }") == getsWorse);
}

BOOST_AUTO_TEST_CASE(limits_need_no_baseline) {
  store("new.json",
        "void parse(int n) { while (n-- > 0); }\nvoid await(void) { while (more()); }\nvoid fixed(void) { parse(7); }");
  const auto statusWith = [](const std::string& limits) {
    return phasebound({"compare", "new.json", "--config", write("limits.yaml", "limits:\n  " + limits),
                       "--fail-on-regression"})
        .exitStatus.value_or(-1);
  };
  for (const std::string kept : {"parse: O(n)", "parse: O(n log n)", "fixed: 8"})
    BOOST_TEST(statusWith(kept) == 0, kept);
  for (const std::string broken : {"parse: O(log n)", "parse: 100", "fixed: 7", "await: O(n^3)", "prase: O(n)"})
    BOOST_TEST(statusWith(broken) == 1, broken);
  BOOST_TEST(statusWith("parse: quick") == 2);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
