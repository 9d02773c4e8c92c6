// Starts the reader, the program that links Clang's libraries. This library carries its executable.
#pragma once

#include "core/support/process.hpp"
#include "frontend/c/tree/messages.hpp"

#include <memory>

namespace phasebound::frontend::c {

class Reader {
public:
  /// `folder` is where the paths of the request start, or empty.
  [[nodiscard]] std::unique_ptr<core::Process> start(const ParseRequest& request, const std::string& folder);
  /// Throws Fault if the reader has failed, and InputError if the tree of `file` is too large.
  [[nodiscard]] static Reading finish(core::Process& process, const std::string& file);

  [[nodiscard]] Database database(const std::string& text);
  [[nodiscard]] ObjectFiles machineCode(const Words& objects);

private:
  std::unique_ptr<core::Process> started(const char* job, core::Process::Options options);

  /// The executable, once it is known to start from there.
  std::optional<core::Descriptor> image_;
};

} // namespace phasebound::frontend::c
