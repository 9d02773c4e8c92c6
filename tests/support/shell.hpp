// Running the built program as a user does.
#pragma once

#include "core/support/containers.hpp"
#include "core/support/process.hpp"

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include <filesystem>

namespace phasebound::tests {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

/// A test's own folder, which is the working directory while the test runs. It has links to the examples and the
/// configurations.
class Sandbox {
public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

private:
  std::filesystem::path before_;
  std::filesystem::path folder_;
};

/// Returns `path`. A text that begins with "#!" can be run.
std::string write(const std::string& path, const std::string& text);
std::string read(const std::string& path);
bool has(const std::string& text, const std::string& part);
std::string repeated(const std::string& text, std::size_t count);
/// A whole .koat file, whose entry is `start`.
std::string koatFile(const std::string& rules);

core::ProcessResult phasebound(Words arguments, const std::string& input = "");
/// The JSON answer of a run that must succeed.
Json answerOf(Words arguments, const std::string& input = "");
/// Fails the test unless the run ends with `status`, and says `message` on standard error.
void checkRefusal(const Words& arguments, const std::string& message, int status = 2);
/// Runs a line of Bash, in which `phasebound` is the built program.
core::ProcessResult shell(const std::string& line);

/// Each function's bound in the answer for several, or else its status.
Json boundsIn(const Json& table);
/// For a test that needs a program which `scripts/setup --tests` installs. Elsewhere the test is skipped.
boost::unit_test::precondition needs(const std::string& program);

} // namespace phasebound::tests
