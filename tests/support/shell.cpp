#include "support/shell.hpp"

#include "core/support/files.hpp"

namespace phasebound::tests {

Sandbox::Sandbox() : before_(std::filesystem::current_path()) {
  std::string pattern = std::filesystem::temp_directory_path() / "phasebound-test-XXXXXX";
  BOOST_REQUIRE(mkdtemp(pattern.data()) != nullptr);
  std::filesystem::current_path(folder_ = pattern);
  for (const char* name : {"examples", "configs", "scripts"})
    std::filesystem::create_directory_symlink(std::filesystem::path(PHASEBOUND_SOURCE) / name, name);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::current_path(before_, ignored);
  std::filesystem::remove_all(folder_, ignored);
}

std::string write(const std::string& path, const std::string& text) {
  std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
  core::replaceFile(path, text);
  if (text.starts_with("#!"))
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

std::string read(const std::string& path) {
  return core::readFile(path, SIZE_MAX).value_or("");
}

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::string repeated(const std::string& text, std::size_t count) {
  return core::joined(Words(count, text), "");
}

std::string koatFile(const std::string& rules) {
  return "(STARTTERM (FUNCTIONSYMBOLS start))\n(RULES\n" + rules + "\n)\n";
}

core::ProcessResult phasebound(Words arguments, const std::string& input) {
  arguments.insert(arguments.begin(), PHASEBOUND_PROGRAM);
  return core::run(arguments, {.input = input});
}

Json answerOf(Words arguments, const std::string& input) {
  core::append(arguments, Words{"--format", "json"});
  const core::ProcessResult result = phasebound(arguments, input);
  BOOST_REQUIRE_MESSAGE(result.exitStatus == 0, core::joined(arguments, " ") << ": " << result.errors);
  return Json::parse(result.output);
}

void checkRefusal(const Words& arguments, const std::string& message, int status) {
  const core::ProcessResult result = phasebound(arguments);
  BOOST_CHECK_MESSAGE(result.exitStatus == status && has(result.errors, message),
                      core::joined(arguments, " ")
                          << " ends with " << result.exitStatus.value_or(-1) << " and '" << result.errors.substr(0, 500)
                          << "', and not with '" << message << "'");
}

core::ProcessResult shell(const std::string& line) {
  return core::run({"bash", "-o", "pipefail", "-c", "PATH=$(dirname \"$0\"):$PATH\n" + line, PHASEBOUND_PROGRAM});
}

Json boundsIn(const Json& table) {
  Json bounds;
  for (const Json& answer : table.at("functions"))
    bounds[answer["function"].get<std::string>()] =
        answer.contains("bound") ? answer["bound"]["text"] : answer["status"];
  return bounds;
}

boost::unit_test::precondition needs(const std::string& program) {
  return boost::unit_test::precondition([program](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result isThere(core::isInstalled(program));
    isThere.message() << program << " is not installed";
    return isThere;
  });
}

} // namespace phasebound::tests
