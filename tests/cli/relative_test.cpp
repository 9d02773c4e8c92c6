// Relative bounds, their causes, and the statements that settle them.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(relative_test, Sandbox)

namespace {

/// The code begins on line 2.
Json answerForCode(const std::string& text, Words options = {}) {
  options.insert(
      options.begin(),
      {"analyze", write("a.c", "int more(void); unsigned long strlen(const char *);\n" + text), "--function", "f"});
  return answerOf(options);
}

std::string formulaIn(const Json& answer) {
  return (answer.contains("bound") ? answer : answer["relative"])["bound"]["text"];
}

} // namespace

BOOST_AUTO_TEST_CASE(the_code_around_a_wait_gets_its_formula) {
  const std::string text = "void f(volatile int *ready, int n) { for (int i = 0; i < n; i++)\n while (!*ready); }";
  const Json answer = answerForCode(text, {"--at", "n=10,iterations(a.c:3)=4"});
  BOOST_TEST(answer["status"] == "unknown");
  BOOST_TEST(formulaIn(answer) == "nat(n)*iterations(a.c:3) + nat(n)");
  BOOST_TEST(answer["relative"]["value"] == 50);
  const Json& symbol = answer["relative"]["symbols"][0];
  BOOST_TEST((symbol["file"] == "a.c" && symbol["line"] == 3 && symbol["function"] == "f"));
  BOOST_TEST(has(symbol["reason"], "waits for a device"));
  BOOST_TEST(!answerForCode(text, {"--disable", "parts"}).contains("relative"));
}

BOOST_AUTO_TEST_CASE(a_later_loop_is_bounded_by_the_symbol_of_an_earlier_one) {
  BOOST_TEST(formulaIn(answerForCode("void f(void) { int k = 0; while (more()) k++;\n while (k-- > 0); }")) ==
             "3*iterations(a.c:2) + 1");
}

BOOST_AUTO_TEST_CASE(a_caller_has_no_symbol_for_a_loop_that_it_bounds) {
  BOOST_TEST(formulaIn(answerForCode("void g(int n, int step) { for (int i = 0; i < n; i += step); }\n"
                                     "void f(int n) { g(n, 1); while (more()); }")) ==
             "nat(n) + 2*iterations(a.c:3) + 2");
}

BOOST_AUTO_TEST_CASE(the_work_of_the_library_is_not_the_loop_on_its_line) {
  const std::string text = "const char *line(void); void f(void) { for (const char *s; (s = line());) strlen(s); }";
  BOOST_TEST(formulaIn(answerForCode(text)) == "iterations(a.c:2)*iterations(strlen@a.c:2) + 3*iterations(a.c:2) + 1");
  BOOST_TEST(formulaIn(answerForCode(text, {"--loop-limits", "iterations(strlen@a.c:2): 80"})) ==
             "83*iterations(a.c:2) + 1");
  BOOST_TEST(formulaIn(answerForCode(text, {"--loop-limits", "a.c:2: 2"})) == "2*iterations(strlen@a.c:2) + 7");
}

BOOST_AUTO_TEST_CASE(a_limit_on_the_depth_gives_no_power_of_a_symbol) {
  const std::string formula =
      formulaIn(answerForCode("void f(int depth) { if (depth < 2048)\n while (more()) f(depth + 1); }"));
  BOOST_TEST((has(formula, "calls(f)") && !has(formula, "^")), formula);
}

BOOST_AUTO_TEST_CASE(systems_and_relations_have_symbols_too) {
  write("a.koat", "(GOAL COMPLEXITY)(STARTTERM (FUNCTIONSYMBOLS start))(VAR n x y)(RULES\n"
                  "start(n,x) -> outer(n,x)\nouter(n,x) -> wait(n-1,y) :|: n > 0\n"
                  "wait(n,x) -> wait(n,y) :|: x > 0\nwait(n,x) -> outer(n,x) :|: x <= 0\n)");
  BOOST_TEST(formulaIn(answerOf({"analyze", "a.koat"})) == "nat(n)*iterations(a.koat:4) + 2*nat(n) + 1");
  BOOST_TEST(answerOf({"analyze", "a.koat", "--loop-limits", "iterations(a.koat:4): 3"})["bound"]["text"] ==
             "5*nat(n) + 1");
  write("a.ces", "eq(f(N),0,[],[N =< 0]).\neq(f(N),1,[w(X),f(N-1)],[N >= 1]).\n"
                 "eq(w(X),1,[w(Y)],[X >= 1]).\neq(w(X),0,[],[X =< 0]).\n");
  BOOST_TEST(formulaIn(answerOf({"analyze", "a.ces"})) == "nat(N)*iterations(a.ces:3) + nat(N)");
}

BOOST_AUTO_TEST_CASE(the_first_cause_keeps_the_most_functions_and_its_statement_settles_them) {
  write("a.c", "int more(void);\nvoid rare(void) { while (more()); }\nvoid often(void) { while (more()); }\n"
               "void f(void) { often(); }\nvoid g(void) { f(); }");
  const Json cause = answerOf({"analyze", "a.c"})["causes"][0];
  BOOST_TEST((cause["name"] == "iterations(a.c:3)" && cause["functions"] == 3));
  std::string statement = cause["statement"];
  statement.replace(statement.find("LIMIT"), statement.size(), "5");
  BOOST_TEST(boundsIn(answerOf({"analyze", "a.c", "--" + cause["option"].get<std::string>(), statement})) ==
             Json({{"rare", "unknown"}, {"often", "11"}, {"f", "12"}, {"g", "13"}}));
}

BOOST_AUTO_TEST_CASE(a_limit_may_be_over_memory_on_a_label_or_in_a_header) {
  BOOST_TEST(formulaIn(answerForCode(
                 "struct s { struct { int len; } input; }; int size(struct s *s) { return s->input.len; }\n"
                 "void f(struct s *subject) { while (more()); }",
                 {"--loop-limits", "a.c:3: subject->input.len"})) == "2*nat(subject->input.len) + 1");
  for (const std::string line : {"3", "4"})
    BOOST_TEST(formulaIn(answerForCode("void f(void) {\nagain:\nif (more()) goto again; }",
                                       {"--loop-limits", "a.c:" + line + ": 5"})) == "11");
  write("spin.h", "static inline void spin(void) { while (more()); }");
  BOOST_TEST(formulaIn(answerForCode("#include \"spin.h\"\nvoid f(void) { spin(); }",
                                     {"--loop-limits", "iterations(spin.h:1): 7"})) == "16");
  checkRefusal({"analyze", "a.c", "--call-limits", "calls(spun): 1"}, "no file defines 'spun'");
}

BOOST_AUTO_TEST_CASE(a_comment_is_a_statement) {
  BOOST_TEST(formulaIn(answerForCode("void f(int n) {\n// phasebound: iterations <= n\nwhile (more()); }")) ==
             "2*nat(n) + 1");
  BOOST_TEST(formulaIn(answerForCode(
                 "/* phasebound: calls <= n */\nvoid r(int n) { if (more()) r(n); }\nvoid f(void) { r(4); }")) == "9");
  BOOST_TEST(formulaIn(answerForCode(
                 "// phasebound: cost <= 3*n\nvoid g(int n) { while (more()); }\nvoid f(int k) { g(k); }")) ==
             "3*nat(k) + 1");
  const Json unused = answerForCode("void f(void) {\n// phasebound: iterations <= 9\nmore();\n"
                                    "const char *s = \"// phasebound: iterations <= 1\"; while (more()); }");
  BOOST_TEST(unused.contains("relative"));
  BOOST_TEST(has(unused["warnings"].dump(), "a.c:3: this statement is not used"));
}

BOOST_AUTO_TEST_CASE(a_limit_says_which_loops_of_its_line_it_is_for) {
  const std::string text = "#define CLEAR for (int i = 0; i < n; i++)\nvoid f(int n) { while (more()) CLEAR; }";
  BOOST_TEST(formulaIn(answerForCode(text + " // phasebound: iterations <= 3")) == "3*nat(n) + 7");
  BOOST_TEST(has(answerForCode(text, {"--loop-limits", "a.c:3: 3"})["assumptions"].dump(), "each loop on line 3"));
}

BOOST_AUTO_TEST_CASE(a_long_formula_fits_the_table_and_is_whole_in_json) {
  write("a.c", "int more(void);\nvoid g(void) {\n" + repeated("while (more());\n", 20) +
                   "}\nvoid f(int n) { while (n-- > 0) g(); }");
  const std::string table = phasebound({"analyze", "a.c"}).output;
  BOOST_TEST(has(table, "nat(n)*cost(g) + 2*nat(n)"), table);
  for (const std::string& line : core::split(table, '\n'))
    BOOST_TEST(line.size() < 190U, line);
  BOOST_TEST(answerOf({"analyze", "a.c"})["functions"][1]["relative"]["symbols"].size() == 20U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
