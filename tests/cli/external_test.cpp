#include "support/shell.hpp"

#include <iostream>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(external_test, Sandbox)

namespace {

/// The arguments that run a stand-in for the solver `name`.
Words withTool(const std::string& name, const std::string& script) {
  return {"analyze", "examples/phases1.koat", "--solver",
          name,      "--solver-path",         "./" + write("tool", "#!/bin/sh\n" + script)};
}

} // namespace

BOOST_AUTO_TEST_CASE(an_answer_comes_in_the_names_of_the_input) {
  const auto boundOf = [](const Words& arguments) { return answerOf(arguments)["bound"]["text"]; };
  BOOST_TEST(
      boundOf(withTool("cofloco", "grep -q '^eq(' \"$3\" && echo '### Maximum cost of start(A,B,C): 2*nat(C-B)+1'")) ==
      "2*nat(z - y) + 1");
  BOOST_TEST(boundOf(withTool("koat", "grep -q RULES \"$1\" && echo 'YES(?, 3*Ar_0^2 + 1)'")) == "3*abs(x)^2 + 1");
  BOOST_TEST(boundOf(withTool("koat2", "echo '2*Arg_2+x+4 {O(n)}'")) == "abs(x) + 2*abs(z) + 4");
  BOOST_TEST(answerOf(withTool("koat", "echo MAYBE"))["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(a_fraction_of_cofloco_is_rounded_up) {
  Words arguments = withTool("cofloco", "echo '### Maximum cost of start(A,B,C): nat(A/3)'");
  core::append(arguments, Words{"--at", "x=1,y=0,z=0"});
  BOOST_TEST(answerOf(arguments)["value"] == 1);
}

BOOST_AUTO_TEST_CASE(each_failure_has_its_own_message) {
  checkRefusal({"analyze", "examples/phases1.koat", "--solver", "koat", "--solver-path", "./none"}, "cannot find koat",
               3);
  checkRefusal(withTool("koat", "echo broken >&2; exit 7"), "koat crashed with exit status 7: broken", 3);
  checkRefusal(withTool("koat", "kill -KILL $$"), "koat crashed with the signal", 3);
  checkRefusal(withTool("cofloco", "echo hello"), "cannot read the answer of cofloco", 3);
}

BOOST_AUTO_TEST_CASE(a_time_out_leaves_no_child) {
  Words arguments = withTool("koat", "sleep 600 & echo $! > child; wait");
  core::append(arguments, Words{"--timeout", "1.5"});
  const Json answer = answerOf(arguments);
  BOOST_TEST(answer["status"] == "timeout");
  BOOST_TEST(has(answer["unbounded"][0]["reason"], "koat was stopped"));
  BOOST_CHECK(shell("test -s child && timeout 20 sh -c 'while grep -qs \"^State:.[RS]\" /proc/$(cat child)/status; do "
                    "sleep 0.05; done'")
                  .exitStatus == 0);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(real_tools, Sandbox)

namespace {

void checkTool(const std::string& name, const Words& programs) {
  if (!core::isInstalled(name)) {
    std::cout << name << " is not installed\n";
    return;
  }
  for (const std::string& program : programs)
    BOOST_TEST(answerOf({"analyze", "examples/" + program, "--solver", name})["status"] == "bounded", program);
}

} // namespace

BOOST_AUTO_TEST_CASE(cofloco) {
  checkTool("cofloco", {"phases1.koat", "search_then_loop.c", "randomwalk.c"});
}

BOOST_AUTO_TEST_CASE(koat) {
  checkTool("koat", {"phases1.koat"});
}

BOOST_AUTO_TEST_CASE(koat2) {
  checkTool("koat2", {"phases1.koat"});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
