// The public interface gives what the commands give.
#include "cli/phasebound.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(library_test, Sandbox)

BOOST_AUTO_TEST_CASE(each_operation_agrees_with_its_command) {
  for (const std::string path : {"examples/phases1.koat", "examples/triangle.c", "examples/byte_counter.c"}) {
    const Program program = Program::read({path});
    BOOST_TEST(Json::parse(program.analyse().json) == answerOf({"analyze", path}));
    BOOST_TEST(Json::parse(program.prove().json) == answerOf({"terminate", path}));
    BOOST_TEST(program.refine("ari").text == phasebound({"refine", path, "--to", "ari"}).output);
    BOOST_TEST(program.exportTo("pubs").text == phasebound({"export", path, "--to", "pubs"}).output);
  }
}

BOOST_AUTO_TEST_CASE(several_files_are_read_as_one_program_from_main) {
  const Program program = Program::read(
      {write("a.c", "void f(int n); int main(void) { f(10); }"), write("b.c", "void f(int n) { while (n > 0) n--; }")});
  BOOST_TEST(program.analyse().bound == "11");
  BOOST_TEST(program.prove().status == "terminates");
  BOOST_TEST(program.refine("ari").text == phasebound({"refine", "a.c", "b.c", "--to", "ari"}).output);
}

BOOST_AUTO_TEST_CASE(a_project_has_its_table_and_its_regressions) {
  write("a.c", "void work(int n) {\nwhile (n > 0) n--; }");
  write("b.c", "void work(int); int main(void) { work(3); }");
  const CostTable table = Program::read({"a.c", "b.c", write("bad.c", "not C")}).analyseFunctions();
  BOOST_TEST(Json::parse(table.json) == answerOf({"analyze", "a.c", "b.c", "bad.c"}));
  BOOST_TEST((table.functions.at(1).function == "main" && table.functions[1].answer.bound == "4" &&
              table.refused == Words{"bad.c"}));
  BOOST_TEST(Program::read({"a.c", "b.c"}, "function: work").analyseFunctions().functions.size() == 1);
  BOOST_CHECK_THROW((void)Program::read({"examples/phases1.koat"}).analyseFunctions(), std::runtime_error);
  const Words example{PHASEBOUND_PROJECT_EXAMPLE, write("old.json", table.json), "new.json", "a.c", "b.c"};
  BOOST_CHECK(core::run(example, {}).exitStatus == 0);
  write("a.c", "void work(int n) {\nwhile (n-- > 0)\nfor (int i = 0; i < n; i++) {} }");
  const auto result = core::run(example, {});
  BOOST_TEST((result.exitStatus == 1 && has(result.output, "a.c:3: 'work' rose from O(n) to O(n^2)")), result.output);
  BOOST_TEST(Json::parse(compareResults({"old.json", "new.json"}).json) ==
             answerOf({"compare", "old.json", "new.json"}));
  BOOST_TEST(has(read(PHASEBOUND_SOURCE "/docs/library.md"), read(PHASEBOUND_SOURCE "/tests/install/project.cpp")));
}

BOOST_AUTO_TEST_CASE(a_text_is_read_with_its_options) {
  const std::string text = "void down(int n) { while (n != 0) n--; } void idle(void) {}";
  const Answer answer = Program::readText("a.c", text, "{function: down, assume: n >= 0}").analyse();
  BOOST_TEST(answer.bound == "nat(n)");
  BOOST_TEST(answer.complexity == "O(n)");
  BOOST_TEST(!answer.certificate);
  const Program endless = Program::readText("a.koat", koatFile("start(x) -> start(x + 1) :|: x > 0"));
  BOOST_TEST((endless.analyse().diverges && endless.prove().diverges && endless.analyse().bound.empty()));
}

BOOST_AUTO_TEST_CASE(a_certificate_is_of_one_program) {
  const auto counting = [](const std::string& step) {
    return Program::readText("a.c", "void f(int n) { while (n > 0) n -= " + step + "; }", "certificate: proof.json");
  };
  const std::string bound = counting("2").analyse(Certify::yes).certificate.value();
  BOOST_TEST(counting("2").check(bound).isAccepted);
  BOOST_TEST(!counting("1").check(bound).isAccepted);
  const std::string ends = counting("2").prove(Certify::yes).certificate.value();
  BOOST_TEST(counting("2").check(ends).isAccepted);
  BOOST_TEST(!counting("0").check(ends).isAccepted);
  BOOST_TEST(!std::filesystem::exists("proof.json"));
}

BOOST_AUTO_TEST_CASE(bad_input_throws) {
  BOOST_CHECK_THROW((void)Program::read({}), std::runtime_error);
  BOOST_CHECK_THROW((void)Program::read({"missing.koat"}), std::runtime_error);
  BOOST_CHECK_THROW((void)Program::read({"examples/phases1.koat"}, "timeuot: 1"), std::runtime_error);
  const Program program = Program::read({"examples/phases1.koat"});
  BOOST_CHECK_THROW((void)program.refine("word"), std::runtime_error);
  BOOST_CHECK_THROW((void)program.check("{}"), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(the_manual_shows_the_example) {
  BOOST_TEST(has(read(PHASEBOUND_SOURCE "/docs/library.md"), read(PHASEBOUND_SOURCE "/tests/install/example.cpp")));
}

BOOST_AUTO_TEST_CASE(the_build_refuses_an_include_that_points_upward) {
  const auto check = [](const std::string& file, const std::string& header) {
    std::filesystem::remove_all("top");
    std::filesystem::create_directories(std::filesystem::path(file).parent_path());
    write(file, "#include \"" + header + "\"\n");
    return shell("cmake -DROOT=$PWD -DLAYER=top '-DSTACK=low;high;.' -DBELOW=base -P '" PHASEBOUND_SOURCE
                 "/cmake/CheckStack.cmake'")
               .exitStatus == 0;
  };
  BOOST_TEST(check("top/high/a.cpp", "top/low/b.hpp"));
  BOOST_TEST(check("top/low/a.cpp", "base/any/b.hpp"));
  BOOST_TEST(check("top/a.cpp", "top/high/b.hpp"));
  BOOST_TEST(!check("top/low/a.cpp", "top/high/b.hpp"));
  BOOST_TEST(!check("top/high/a.hpp", "top/b.hpp"));
  BOOST_TEST(!check("top/high/a.cpp", "other/b.hpp"));
  BOOST_TEST(!check("top/high/a.cpp", "../b.hpp"));
  BOOST_TEST(!check("top/new/a.cpp", "top/low/b.hpp"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
