// What was not looked at, or not believed, does not pass for safe.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(silence_test, Sandbox)

namespace {

const std::string linear = "(int n) { for (int i = 0; i < n; i++) {} }\n";
const std::string quadratic = "(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) {} }\n";

void checkGateFails(const std::string& old, const std::string& next, const std::string& message) {
  checkRefusal({"compare", old, next, "--fail-on-regression"}, message, 1);
}

} // namespace

BOOST_AUTO_TEST_CASE(an_included_function_has_a_row_for_each_different_body) {
  write("shared.h",
        "static inline void same" + linear + "static inline void sized(void) { for (int i = 0; i < SIZE; i++) {} }");
  write("a.c", "#define SIZE 3\n#include \"shared.h\"\n#include <ctype.h>\nvoid a(void) { sized(); }");
  write("b.c", "#define SIZE 5\n#include \"shared.h\"\nvoid b(void) { sized(); }");
  write("c.c", "#define SIZE 3\n#include \"shared.h\"\nvoid c(void) { sized(); }");
  const Json table = answerOf({"analyze", "a.c", "b.c", "c.c"});
  BOOST_TEST(boundsIn(table) ==
             Json({{"same", "nat(n)"}, {"sized@a.c", "3"}, {"sized@b.c", "5"}, {"a", "4"}, {"b", "6"}, {"c", "4"}}));
  for (const Json& row : table["functions"])
    if (row["function"] == "sized@b.c")
      BOOST_TEST((row["file"] == "shared.h" && row["line"] == 2), row);
}

BOOST_AUTO_TEST_CASE(each_file_has_its_own_constructor_and_its_own_addresses) {
  const auto ticksWith = [](const std::string& header, const std::string& first, const std::string& body) {
    write("shared.h", "void tick(int);\n" + header);
    write("a.c", "#include \"shared.h\"\n" + first);
    write("b.c", "#include \"shared.h\"\nconst int *other(void); int main(void) {" + body + "}");
    return answerOf({"analyze", "a.c", "b.c", "--function", "main", "--cost", "ticks"})["bound"]["text"];
  };
  BOOST_TEST(ticksWith("__attribute__((constructor)) static void start(void) { tick(90); }", "", "") == "180");
  for (const std::string header : {"static inline const int *key(void) { static const int k = 1; return &k; }",
                                   "static const int k[1] = {1}; static inline const int *key(void) { return k; }"})
    BOOST_TEST(ticksWith(header, "const int *other(void) { return key(); }", "if (other() != key()) tick(90);") ==
               "90");
}

BOOST_AUTO_TEST_CASE(a_new_input_or_another_question_hides_no_regression) {
  const auto stored = [](const std::string& name, const std::string& text, Words options = {}) {
    options.insert(options.begin(), {"analyze", write("a.c", text)});
    return write(name, answerOf(options).dump());
  };
  const std::string old = stored("old.json", "void f" + linear);
  checkGateFails(old, stored("new.json", "void f(int n, int flag) { for (int i = 0; i < 100 * n; i++) {} }"), "100*");
  checkGateFails(old, stored("new.json", "void f" + quadratic, {"--cost", "ticks"}), "'analyze --cost ticks'");
  checkGateFails(old, stored("new.json", "void f" + quadratic, {"--assume", "n <= 0"}), "'analyze --assume n <= 0'");
  checkRefusal({"compare", old, "--fail-on-regression"}, "nothing to hold it against", 0);
}

BOOST_AUTO_TEST_CASE(the_headers_of_an_embedded_library_make_no_other_body, *needs("arm-none-eabi-gcc")) {
  write("shared.h", "void other(void); static inline void same(void) { other(); }");
  write("a.c", "#include \"shared.h\"\n");
  write("b.c", "#include <stdlib.h>\n#include \"shared.h\"\n");
  BOOST_TEST(boundsIn(answerOf({"analyze", "a.c", "b.c", "--compiler", "arm-none-eabi-gcc"})) == Json({{"same", "1"}}));
}

BOOST_AUTO_TEST_CASE(a_rise_in_an_included_file_is_a_regression) {
  write("a.c",
        "#define NAME(x) little_##x\n#include \"impl.c\"\n#undef NAME\n#define NAME(x) big_##x\n#include \"impl.c\"\n"
        "void (*table[])(int) = {little_scan, big_scan}; void own(void) {}");
  for (const auto& [name, body] : {std::pair("old.json", linear), std::pair("new.json", quadratic)}) {
    write("impl.c", "\nstatic void NAME(scan)" + body);
    BOOST_REQUIRE(phasebound({"analyze", "a.c", "--format", "json", "-o", name}).exitStatus == 0);
  }
  for (const std::string name : {"little_scan", "big_scan"})
    checkGateFails("old.json", "new.json", "impl.c:2: '" + name + "' rose from O(n) to O(n^2)");
}

BOOST_AUTO_TEST_CASE(a_baseline_that_is_cut_off_or_of_another_command_fails_the_gate) {
  for (const std::string name : {"a", "b", "c"})
    write("set/" + name + ".koat", koatFile("start(x) -> start(x - 1) :|: x > 0"));
  write("batch.yaml", "inputs: set");
  BOOST_REQUIRE(shell("phasebound batch batch.yaml --out old && cp -r old new").exitStatus == 0);
  for (const std::string whole : {"old/results.jsonl", "old/results.csv"}) {
    const std::string text = read(whole);
    BOOST_CHECK(phasebound({"compare", whole, "new", "--fail-on-regression"}).exitStatus == 0);
    const std::size_t lastLine = text.rfind('\n', text.size() - 2) + 1;
    for (const std::size_t length : {lastLine, lastLine + 15})
      checkGateFails(write("cut/" + whole, text.substr(0, length)), "new", "is cut off");
  }
  for (const std::string command : {"analyze", "terminate"})
    write(command + ".json", answerOf({command, "set/a.koat"}).dump());
  checkGateFails("terminate.json", "analyze.json", "has results of 'terminate'");
  checkGateFails("analyze.json", "terminate.json", "has results of 'analyze'");
}

BOOST_AUTO_TEST_CASE(a_loop_limit_that_is_refuted_is_reported_and_not_used) {
  write("a.c", "void f(int n) {\nfor (int i = 0; i < 256; i++) {}\n"
               "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) {} }");
  Json answer = answerOf({"analyze", "a.c", "--loop-limits", "a.c:2: 255"});
  BOOST_TEST(answer["bound"]["text"] == "nat(n)^2 + nat(n) + 256");
  BOOST_TEST(has(answer["warnings"].dump(), "a.c:2: the limit 255 is not used"));
  BOOST_TEST(!has(answer["assumptions"].dump(), "255"));
  answer = answerOf({"analyze", "a.c", "--loop-limits", "a.c:2: 256"});
  BOOST_TEST(answer["bound"]["complexity"] == "O(n^2)");
  BOOST_TEST(!has(answer["warnings"].dump(), "not used"));
}

BOOST_AUTO_TEST_CASE(a_callee_with_a_bound_is_not_blamed) {
  const std::string bulk = repeated("g = g ^ 1;", 3000);
  write("a.c", "int g; void odd(int), third(int), fourth(int);\nvoid small(void) { g++; }\n"
               "void even(int n) { small();" +
                   bulk + "odd(n); }\nvoid odd(int n) {" + bulk +
                   "third(n); }\n"
                   "void third(int n) {" +
                   bulk + "fourth(n); }\nvoid fourth(int n) {" + bulk + "even(n); }");
  Json answer = answerOf({"analyze", "a.c", "--function", "even"});
  BOOST_TEST(answer["relative"]["bound"]["text"] == "2*calls(even) + calls(odd) + calls(third) + calls(fourth)");
  BOOST_TEST(!has(answer["unbounded"].dump(), "small"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
