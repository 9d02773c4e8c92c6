// Child processes, started without a shell. A child leads its own process group, and the whole group is killed when
// its owner goes out of scope, so nothing that it started is left behind.
#pragma once

#include "core/support/files.hpp"

#include <functional>
#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace phasebound::core {

struct ProcessResult {
  std::optional<int> exitStatus; ///< Empty if a signal ended it.
  int signal = 0;
  std::string output;
  std::string errors;
};

class Process {
public:
  struct Options {
    std::string input;                     ///< Its standard input.
    std::optional<std::size_t> mostMemory; ///< In bytes of address space.
    std::optional<std::size_t> mostOutput; ///< In bytes; a child that prints more gets SIGXFSZ.
    std::string folder;                    ///< Where it starts. Empty for this process's own folder.
    const Descriptor* program = nullptr;   ///< The file to run, in place of the one that the command names.
  };

  /// Throws Fault if the program cannot be started. A file that the kernel does not run is never given to a shell.
  Process(const std::vector<std::string>& command, const Options& options);
  /// Runs `job` in a copy of this process. Its result is the output.
  explicit Process(const std::function<std::string()>& job);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// The result, if the child ends within `seconds`.
  [[nodiscard]] std::optional<ProcessResult> wait(double seconds);

  /// Sleeps until one of `processes` ends or `seconds` pass.
  static void waitForAny(const std::vector<const Process*>& processes, double seconds);

private:
  void openStreams();
  void end();

  std::vector<Descriptor> streams_; ///< Files in memory for its input, output and errors, then a handle on the child.
  pid_t pid_ = 0;
  int status_ = 0;
};

/// Runs a command to its end. Throws Timeout if the deadline in scope passes first.
[[nodiscard]] ProcessResult run(const std::vector<std::string>& command, const Process::Options& options = {});

/// Whether `program` is a path to an executable file, or the name of one on PATH.
[[nodiscard]] bool isInstalled(const std::string& program);

/// Kills every running child's process group. Safe to call from a signal handler.
void killChildren();

} // namespace phasebound::core
