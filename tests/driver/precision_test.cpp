// The answers for our own programs, word for word. A weaker answer is still true, so no other test would notice it.
// `scripts/update-answers` stores the present ones.
#include "support/shell.hpp"

#include <set>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(precision_test, Sandbox)

namespace {

std::string rowOf(const std::string& file, const Json& answer) {
  const auto textAt = [&](const char* place) { return answer.value(Json::json_pointer(place), ""); };
  const std::string condition = textAt("/conditional/condition");
  return core::joined(Words{file, textAt("/function"),
                            answer.contains("bound") ? textAt("/bound/text") : textAt("/status"),
                            condition.empty() ? "-" : textAt("/conditional/bound/text") + " if " + condition,
                            answer.value(Json::json_pointer("/lower/complexity"),
                                         answer.contains("lower") ? textAt("/lower/kind") : "-")},
                      "\t") +
         "\n";
}

} // namespace

BOOST_AUTO_TEST_CASE(no_answer_has_changed) {
  const std::string folder = PHASEBOUND_SOURCE "/tests/answers/";
  std::set<std::filesystem::path> paths;
  for (const std::string& each : {folder + "programs", std::string("examples")})
    for (const auto& entry : std::filesystem::directory_iterator(each))
      if (core::contains(Words{".c", ".koat", ".ari", ".fc", ".ces"}, entry.path().extension()))
        paths.insert(entry.path());
  std::string rows = "file\tfunction\tanswer\tconditional\tlower\n";
  for (const std::filesystem::path& path : paths) {
    const Json result = answerOf({"analyze", path});
    for (const Json& answer : result.value("functions", Json::array({result})))
      rows += rowOf(path.filename(), answer);
  }
  if (std::getenv("PHASEBOUND_UPDATE_ANSWERS") != nullptr)
    write(folder + "expected.tsv", rows);
  const auto difference = shell("diff '" + folder + "expected.tsv' " + write("found.tsv", rows));
  BOOST_CHECK_MESSAGE(difference.exitStatus == 0, difference.output << difference.errors);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
