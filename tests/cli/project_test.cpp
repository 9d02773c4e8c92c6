// Several files of C at once, and two versions of them.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(project_test, Sandbox)

namespace {

/// So many loops that a caller uses summaries. They cost 9.
const std::string manyLoops = repeated("for (int i = 0; i < 1; i++);", 9);

/// `text` with the number `own` for each #, and `other` for each @.
std::string numbered(const std::string& text, int own, int other) {
  std::string result;
  for (const char each : text)
    result += each == '#' ? std::to_string(own) : each == '@' ? std::to_string(other) : std::string(1, each);
  return result;
}

} // namespace

BOOST_AUTO_TEST_CASE(files_are_linked_and_a_refused_one_is_named) {
  write("a.c", "static int size(void) { return 3; } void work(int);\nvoid f(void) { work(size()); }");
  write("b.c", "static int size(void) { return 5; }\nvoid work(int n) { for (int i = 0; i < n + size(); i++); }");
  write("bad.c", "void broken(void) { return 1 +; }");
  const Json table = answerOf({"analyze", "a.c", "bad.c", "b.c"});
  BOOST_TEST(boundsIn(table) ==
             Json({{"size@a.c", "0"}, {"f", "19"}, {"size@b.c", "0"}, {"work", "2*nat(n + 5) + 1"}}));
  BOOST_TEST(table["refused"][0]["file"] == "bad.c");
  BOOST_TEST(answerOf({"analyze", "a.c", "b.c", "--function", "f"})["bound"]["text"] == "19");
  BOOST_TEST(core::split(phasebound({"analyze", "a.c", "b.c"}).output, '\n')[1].starts_with("work  "));
  write("weak.c", "__attribute__((weak)) void work(int n) {} void g(void) { work(0); }");
  BOOST_TEST(answerOf({"analyze", "weak.c", "b.c", "--function", "g"})["bound"]["text"] == "12");
  checkRefusal({"analyze", "a.c", "b.c", "--function", "size"}, "size@a.c, size@b.c");
  checkRefusal({"analyze", "bad.c", "./bad.c"}, "bad.c:1:");
  checkRefusal({"analyze", "examples/phases1.koat", "a.c"}, "takes one file");
}

BOOST_AUTO_TEST_CASE(each_file_keeps_its_own_flags) {
  BOOST_REQUIRE(shell("mkdir -p src 'my headers' build").exitStatus == 0);
  write("my headers/limit.h", "#define LIMIT 7");
  write("src/a.c", "void a(void) { for (int i = 0; i < LIMIT * SCALE; i++); }");
  write("src/b.c", "void b(void) { for (unsigned restrict = 0; restrict < sizeof(long); restrict++); }");
  write("build/flags", "-std=c89");
  write("build/compile_commands.json", R"j([
    {"directory": ".", "file": "../src/a.c",
     "command": "cc -I\"../my headers\" -include limit.h '-Wp,-DSCALE=(1 + 1)' -fno-such-flag -Werror -o a.o -c ../src/a.c"},
    {"directory": ".", "file": "../src/b.c", "arguments": ["arm-none-eabi-gcc", "@flags", "-c", "../src/b.c"]},
    {"directory": ".", "file": "../src/c.cpp", "command": "c++ -c ../src/c.cpp"}])j");
  BOOST_TEST(boundsIn(answerOf({"analyze", "-p", "build"})) == Json({{"a", "14"}, {"b", "4"}}));
  BOOST_TEST(boundsIn(answerOf({"analyze", "-p", "build/compile_commands.json", "src/b.c"})) == Json({{"b", "4"}}));
  BOOST_TEST(answerOf({"terminate", "--config", write("build/run.yaml", "project: .\nfunction: a")})["status"] ==
             "terminates");
  checkRefusal({"analyze", "-p", write("empty.json", "[]")}, "compiles no file of C");
  checkRefusal({"analyze", "-p", write("other.json", "[{}]")}, "each command needs");
}

BOOST_AUTO_TEST_CASE(a_summary_stands_for_a_callee_only_where_it_holds) {
  write("a.c", "struct vec { int size; };\n"
               "static void walk(struct vec *a, struct vec *b) {" +
                   manyLoops +
                   "for (int i = 0; i < a->size; i++) b->size++; }\n"
                   "static void stride(int n, int step) {" +
                   manyLoops +
                   "for (int i = 0; i < n; i += step); }\n"
                   "static int half(int n) {" +
                   manyLoops +
                   "return n > 0 ? n / 2 : 0; }\n"
                   "void apart(struct vec *v, struct vec *w) { walk(v, w); }\n"
                   "void same(struct vec *v) { walk(v, v); }\n"
                   "void after(struct vec *v) { struct vec w = {0}; walk(v, &w); while (w.size-- > 0); }\n"
                   "void specialised(int n) { stride(n, 1); }\n"
                   "void result(void) { for (int k = half(8); k > 0; k--); }\n");
  const Json table = answerOf({"analyze", "a.c"});
  const Json bounds = boundsIn(table);
  BOOST_TEST(bounds["apart"] == "nat(v->size) + 10");
  BOOST_TEST(has(table["functions"][3]["assumptions"].dump(), "do not overlap"));
  BOOST_TEST(bounds["same"] == "unknown");
  BOOST_TEST(bounds["after"] == "2*nat(v->size) + 10");
  BOOST_TEST(bounds["specialised"] == "nat(n) + 10");
  BOOST_TEST(bounds["result"] != "unknown");
  BOOST_TEST(boundsIn(answerOf({"analyze", "a.c", "--jobs", "1"})) == bounds);
  write("b.c", "void other(int *); void g(int *a, int *b) { *b = 1; other(a); for (int i = 0; i < *b; i++); }"
               "void f(void) { int x;" +
                   manyLoops + "g(&x, &x); }");
  BOOST_TEST(answerOf({"analyze", "b.c", "--function", "f"})["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(a_summary_that_names_few_of_its_stores_keeps_them_all) {
  std::string text = "int kept; long wide; static int hidden; void f0(int n) { hidden = n; }\n";
  for (int i = 1; i <= 80; ++i)
    text += numbered("int g#; void f#(int n) { g# = n; f@(n); }\n", i, i - 1);
  const auto loopTo = [](const std::string& head, const std::string& place) {
    return "void " + head + " { " + place + " = 5; f80(n); for (int i = 0; i < " + place + "; i++); }\n";
  };
  text += loopTo("written(int n)", "g47") + loopTo("own(int n)", "hidden") + loopTo("unwritten(int n)", "kept") +
          loopTo("aliased(int n, int *p)", "*p") + loopTo("apart(int n, long *p)", "*p") +
          "static int *const fixed = &g48;\n" + loopTo("initialised(int n)", "*fixed") +
          "void mid(int n) { f80(n); } void above(int n) { g49 = 5; mid(n); for (int i = 0; i < g49; i++); }\n";
  const Json bounds = boundsIn(answerOf({"analyze", write("a.c", text)}));
  BOOST_TEST(bounds["f80"] == "80");
  for (const char* function : {"unwritten", "apart"})
    BOOST_TEST(bounds[function] == "86", function);
  for (const char* function : {"written", "own", "aliased", "initialised", "above"})
    BOOST_TEST((bounds[function] == "unknown" || has(bounds[function].dump(), "nat(n)")), function);
}

BOOST_AUTO_TEST_CASE(a_wide_recursion_is_analysed_once) {
  constexpr int count = 50;
  const auto ring = [&](const std::string& argument) {
    std::string text;
    for (int i = 0; i < count; ++i)
      text += numbered("void f@(int); void f#(int n) { if (n > 0) f@(" + argument + "); }\n", i, (i + 1) % count);
    return write("a.c", text);
  };
  const Json bounds = boundsIn(answerOf({"analyze", ring("n - 1")}));
  BOOST_TEST(bounds.size() == count);
  for (const char* function : {"f0", "f1", "f27", "f49"}) {
    const Json alone = answerOf({"analyze", "a.c", "--function", function, "--at", "n=1000"});
    BOOST_TEST(alone["bound"]["text"] == bounds[function]);
    BOOST_TEST((alone["value"] >= 1000 && alone["value"] <= 1000 + count), alone.dump());
  }
  // Without a bound of the head, no other function has one.
  const Json endless = boundsIn(answerOf({"analyze", ring("n")}));
  BOOST_TEST(std::ranges::count(endless, "unknown") == count);
}

BOOST_AUTO_TEST_CASE(a_tree_of_calls_is_not_copied) {
  std::string text = "void f0(int n) { for (int i = 0; i < n; i++); }\n";
  for (int i = 1; i <= 30; ++i)
    text += "void f" + std::to_string(i) + "(int n) {" + repeated("f" + std::to_string(i - 1) + "(n);", 2) + "}\n";
  BOOST_TEST(answerOf({"analyze", write("a.c", text), "--function", "f30"})["bound"]["text"] ==
             "1073741824*nat(n) + 2147483646");
}

BOOST_AUTO_TEST_CASE(a_rise_is_named_with_its_cause_after_lines_have_moved) {
  const auto version = [](const std::string& name, const std::string& text) {
    write("a.c", "#include <string.h>\n" + text);
    write("b.c", "int scan(const char *); int outer(const char *s) { int a = 0;\nfor (int i = 0; i < 3; i++) "
                 "a++;\nreturn a + scan(s); }");
    BOOST_REQUIRE(phasebound({"analyze", "a.c", "b.c", "--format", "json", "-o", name}).exitStatus == 0);
    return name;
  };
  const std::string scan =
      "int scan(const char *s) { size_t n = strlen(s), i;\nfor (i = 0; i < n; i++);\nreturn 0; }\n";
  const std::string grid = "void grid(int n) {\nfor (int i = 0; i < n; i++)\nfor (int j = 0; j < 9; j++);\n}\n";
  version("old.json", scan + grid + "void gone(void) {}");
  version("moved.json", "\n\n" + grid + "\n" + scan);
  BOOST_CHECK(phasebound({"compare", "old.json", "moved.json", "--fail-on-regression"}).exitStatus == 0);
  version("new.json",
          "\nvoid grid(int n) {\nfor (int i = 0; i < n; i++)\nfor (int j = 0; j < n; j++);\n}\n"
          "int scan(const char *s) { size_t n = strlen(s), i;\nfor (i = 0; i < strlen(s); i++);\nreturn 0; }\n"
          "void spin(int n) {\nwhile (n > 0); }");
  const auto result = phasebound({"compare", "old.json", "new.json", "--fail-on-regression"});
  BOOST_CHECK(result.exitStatus == 1);
  BOOST_CHECK(phasebound({"compare", "new.json", "old.json", "--fail-on-regression"}).exitStatus == 0);
  for (const char* line : {"a.c:5: 'grid' rose from O(n) to O(n^2), by the loop on line 5",
                           "'scan' rose from O(n) to O(n^2), by the call of 'strlen' on line 8",
                           "b.c:3: 'outer' rose from O(n) to O(n^2), by the call of 'scan' on line 3"})
    BOOST_TEST(has(result.output, line), result.output);
  const Json sarif = Json::parse(phasebound({"compare", "old.json", "new.json", "--format", "sarif"}).output);
  const auto placeOf = [](const Json& each) {
    const Json& place = each["locations"][0]["physicalLocation"];
    return each["ruleId"].get<std::string>() + " " + place["artifactLocation"]["uri"].get<std::string>() + ":" +
           place["region"]["startLine"].dump();
  };
  BOOST_TEST(sarif["version"] == "2.1.0");
  BOOST_TEST(core::mapped(sarif["runs"][0]["results"], placeOf) ==
             Words({"cost-rose a.c:5", "cost-rose a.c:8", "cost-rose b.c:3", "may-not-end a.c:11"}));
  BOOST_TEST(core::mapped(Json::parse(phasebound({"analyze", "a.c", "--format", "sarif"}).output)["runs"][0]["results"],
                          placeOf) == Words{"may-not-end a.c:11"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
