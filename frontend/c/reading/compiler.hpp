// The compiler of a build, under one set of flags, and how Clang is set up to read C as it does.
#pragma once

#include "frontend/c/reading/flags.hpp"
#include "frontend/c/reading/reader.hpp"
#include "frontend/c/reading/trust.hpp"

namespace phasebound::frontend::c {

class Compiler {
public:
  /// It asks the compiler if `verdict` allows that, and otherwise goes by `name` and the flags.
  Compiler(std::string name, const Trust::Verdict& verdict, const SortedFlags& flags, Reader& reader);

  /// A request without a file, and without that file's own macros and folders.
  [[nodiscard]] const ParseRequest& request() const { return request_; }
  /// The same as flags for a Clang that the user has chosen.
  [[nodiscard]] Words flagsForAnotherClang() const;
  /// Adds the compiler's answers to the request.
  void answer(const std::set<std::string>& tests);

  /// What could not be matched, as an answer lists it.
  [[nodiscard]] const Words& assumptions() const { return assumptions_; }
  /// Why, and what would help.
  [[nodiscard]] const Words& warnings() const { return warnings_; }

private:
  bool ask(const Trust::Verdict& verdict, const SortedFlags& flags);
  void assume(const SortedFlags& flags);
  /// Has Clang evaluate the measures under the request, and keeps only the optional flags that it takes.
  std::pair<std::string, std::map<std::string, std::string>> tryOut(Reader& reader);
  void leaveOut(const std::string& flag, const std::string& reason);

  std::string name_;
  Words command_;
  ParseRequest request_;
  Words assumptions_;
  Words warnings_;
};

} // namespace phasebound::frontend::c
