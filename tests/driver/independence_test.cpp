// A function's answer depends on it and its callees alone. Looking inside a run changes no answer.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(independence_test, Sandbox)

namespace {

std::map<std::string, Json> answersIn(const Json& table) {
  std::map<std::string, Json> answers;
  for (Json answer : table.value("functions", Json::array({table}))) {
    for (const char* key : {"file", "line", "landmarks"})
      answer.erase(key);
    answers[answer["function"]] = answer;
  }
  return answers;
}

} // namespace

BOOST_AUTO_TEST_CASE(an_answer_is_the_same_alone_and_in_any_table) {
  const std::string loops = repeated("for (int i = 0; i < 1; i++);", 9);
  // Only `other` needs the summary of `leaf`.
  write(
      "a.c",
      "int limit; int leaf(int n) { int k = 0; while (k < n) k++; return k; }\nint middle(int n) { return leaf(n); }");
  write("b.c", "extern int limit; int step, leaf(int), middle(int);\nvoid other(int n) {" + loops +
                   "leaf(n); }\n"
                   "void large(int n) {" +
                   loops + "for (int i = middle(n) + step; i < limit; i++); }");
  write("c.c", "#include <assert.h>\nint unrelated(int *p) { assert(p); return *p; }");
  const auto first = answersIn(answerOf({"analyze", "a.c", "b.c", "--jobs", "1"}));
  BOOST_TEST(first.size() == 4);
  for (const Words& command : {Words{"analyze", "a.c", "b.c", "--jobs", "8"}, Words{"analyze", "b.c", "a.c"},
                               Words{"analyze", "c.c", "a.c", "b.c"}})
    for (const auto& [name, answer] : answersIn(answerOf(command)))
      BOOST_TEST((name == "unrelated" || answer == first.at(name)), answer);
  for (const auto& [name, answer] : first)
    BOOST_TEST(answersIn(answerOf({"analyze", "a.c", "b.c", "--function", name})).at(name) == answer);
}

BOOST_AUTO_TEST_CASE(an_answer_says_when_more_effort_may_help) {
  for (const std::string path : {"examples/phases1.koat", "examples/triangle.c"}) {
    const Json starved = answerOf({"analyze", path, "--effort", "0.000001"});
    BOOST_TEST((starved["status"] == "unknown" && starved.contains("more_effort_may_help")), starved);
    BOOST_TEST(has(phasebound({"analyze", path, "--effort", "0.000001"}).output, "a higher --effort"));
    BOOST_TEST(answerOf({"analyze", path, "--effort", "3"})["status"] == "bounded");
  }
  for (const std::string text : {"void f(int n) { while (n > 0) {} }", "int g(void); void f(void) { while (g()) {} }"})
    BOOST_TEST(!answerOf({"analyze", write("a.c", text)}).contains("more_effort_may_help"), text);
  checkRefusal({"analyze", "a.c", "--effort", "0"}, "a positive number");
}

BOOST_AUTO_TEST_CASE(statistics_and_a_trace_show_each_stage_and_change_nothing) {
  const Words command{"analyze", "examples/phases1.c", "examples/project/text.c", "--jobs", "2"};
  Words inspected = command;
  core::append(inspected, Words{"--stats", "--trace", "trace.txt"});
  const auto result = phasebound(inspected);
  BOOST_TEST(result.output == phasebound(command).output);
  for (const char* stage : {"\nreading ", "\nC: memory ", "\nlinear-ranking ", "\nsummation "})
    BOOST_TEST(has(result.errors, stage), result.errors);
  for (const char* form : {"== typed instructions of find\n", "== memory as variables\n", "== mathematical integers\n",
                           "== transition system\n", "== simplified, with invariants\n"})
    BOOST_TEST(has(read("trace.txt"), form), form);
  checkRefusal({"analyze", "trace.txt", "--trace", "trace.txt"}, "this is the input");
  checkRefusal({"analyze", "examples/triangle.c", "--trace", write("kept.h", "int x;")}, "this is a file of C");
  checkRefusal({"analyze", "examples/triangle.c", "--trace", "both", "-o", "./both"}, "two results");
  checkRefusal({"batch", write("batch.yaml", "inputs: examples\ntrace: all"), "--out", "out"}, "for a single run");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
