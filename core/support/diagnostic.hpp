#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace phasebound::core {

/// A place in an input. Lines and columns count from 1; 0 means that the place is not known.
struct Place {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  std::string lineText;
};

/// Bad usage, bad input, or input past a limit. `what()` is the whole report, `file:line:column: error: cause`
/// followed by the line itself.
class InputError : public std::runtime_error {
public:
  explicit InputError(const std::string& cause, const Place& place = {});
  [[nodiscard]] const std::string& cause() const { return cause_; }

private:
  std::string cause_;
};

/// A failure of something that we rely on: an external tool, the file system.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// "; did you mean 'x'?" for the valid word nearest to `word`. Empty if there are no valid words.
[[nodiscard]] std::string suggestion(const std::string& word, const std::vector<std::string>& valid);

} // namespace phasebound::core
