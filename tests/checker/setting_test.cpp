// A sound proof says nothing if the checker has set up another program than the user's.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(setting_test, Sandbox)

namespace {

const std::string stored = PHASEBOUND_SOURCE "/tests/stored/";

void checkRejected(Words arguments, const std::string& reason) {
  arguments.insert(arguments.begin(), "check");
  const core::ProcessResult result = phasebound(arguments);
  BOOST_TEST((result.exitStatus == 1 && has(result.output, reason)), core::joined(arguments, " ")
                                                                         << result.output << result.errors);
}

/// The certificate of an answer, which is also written to proof.json.
Json proofOf(Words command) {
  core::append(command, Words{"--certificate", "proof.json"});
  answerOf(command);
  return Json::parse(read("proof.json"));
}

} // namespace

// The release that wrote these accepted them.
BOOST_AUTO_TEST_CASE(stored_proofs_of_false_claims_are_rejected) {
  for (const auto& [program, reason] : std::vector<std::array<std::string, 2>>{
           {"outputs.json", "bound"}, {"two-calls.json", "endless run"}, {"family.c", "leaves its type"}})
    checkRejected({stored + "false/" + program, stored + "false/" + program + ".proof"}, reason);
}

BOOST_AUTO_TEST_CASE(stored_proofs_of_true_claims_are_accepted) {
  std::size_t count = 0;
  for (std::filesystem::path proof : std::filesystem::directory_iterator(stored + "certificate-1")) {
    if (proof.extension() != ".proof")
      continue;
    const Json claim = Json::parse(read(proof))["claim"];
    const Json verdict = answerOf({"check", proof.parent_path() / proof.stem(), proof});
    for (const auto& [key, value] : claim.items())
      BOOST_TEST((key == "assumptions" || verdict["claim"][key] == value), proof << key);
    ++count;
  }
  BOOST_TEST(count >= 7);
  BOOST_TEST(
      has(phasebound({"check", stored + "certificate-1/refund.c", stored + "certificate-1/refund.c.proof"}).output,
          "assumes: a negative cost may be subtracted"));
}

BOOST_AUTO_TEST_CASE(relations_that_only_say_they_are_flat_are_read_as_they_are) {
  BOOST_TEST(answerOf({"analyze", stored + "false/outputs.json"})["bound"]["text"] == "100");
  BOOST_TEST(!answerOf({"terminate", stored + "false/two-calls.json"}).contains("divergence"));
}

BOOST_AUTO_TEST_CASE(inputs_stay_in_their_types) {
  for (const std::string integers : {"c", "mathematical"}) {
    const Json answer = answerOf({"analyze", write("a.c", "void f(int n, unsigned char c) { while (n > 0) n--; }"),
                                  "--assume", integers == "c" ? "n <= c" : "n + c <= 0", "--integers", integers});
    BOOST_TEST(!answer.contains("lower"), answer);
  }
  Json proof =
      proofOf({"terminate", write("a.c", "void f(int n) { while (n != 0) n--; }"), "--integers", "mathematical"});
  proof["claim"]["assumptions"].push_back("unsigned inputs are not negative");
  checkRejected({write("a.c", "void f(unsigned n) { while (n != 0) n--; }"), write("proof.json", proof.dump())},
                "its type");
}

BOOST_AUTO_TEST_CASE(the_verdict_says_what_the_bound_leaves_out) {
  Json proof = proofOf({"analyze", write("a.c", "void g(void); void f(int n) { while (n-- > 0) g(); }")});
  BOOST_TEST(proof["claim"]["uncounted"] == Json{"g"});
  proof["claim"].erase("uncounted");
  BOOST_TEST(
      has(phasebound({"check", "a.c", write("proof.json", proof.dump())}).output, "leaves out the cost of: g\n"));
}

BOOST_AUTO_TEST_CASE(a_configuration_that_asks_another_question_is_not_answered) {
  proofOf({"analyze", write("a.c", "void f(int n) { while (n > 0) n--; }"), "--assume", "n <= 3"});
  checkRejected({"a.c", "proof.json", "--config", write("run.yaml", "assume: n <= 5")}, "'assume: n <= 5'");
  checkRejected({"a.c", "proof.json", "--config", write("run.yaml", "cost: ticks")}, "'cost: ticks'");
  BOOST_CHECK(phasebound({"check", "a.c", "proof.json", "--config", write("run.yaml", "assume: n<=3")}).exitStatus ==
              0);
  proofOf({"terminate", "a.c"});
  checkRefusal({"check", "a.c", "proof.json", "--config", "run.yaml"}, "holds without the configuration's assumption",
               0);
}

BOOST_AUTO_TEST_CASE(a_claim_cannot_forge_a_line) {
  const Json proof = proofOf({"analyze", "examples/phases1.koat"});
  for (const std::string separator : {"\n", "\u0085", "\u2028", "\u2029", "\u009b"}) {
    Json forged = proof;
    forged["claim"]["assumptions"].push_back("nothing" + separator + "bound: 0");
    const auto result = phasebound({"check", "examples/phases1.koat", write("proof.json", forged.dump())});
    BOOST_TEST(!has(result.output + result.errors, separator + "bound: 0"), result.output);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
