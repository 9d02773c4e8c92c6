// Generated C functions whose cost depends on the target: on sizes, the sign of `char`, enumerations and macros.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace phasebound::tests {

struct TargetProgram {
  std::string name;
  std::string text;
  /// Of its one loop, as the compiler computes them.
  std::string iterations;
};

struct TargetFile {
  std::string path;
  /// The compiler with generated flags.
  std::string command;
  std::vector<TargetProgram> programs;
};

/// A function for each seed. It writes its files into the working directory.
TargetFile targetFile(const std::string& compiler, std::span<const std::size_t> seeds);

} // namespace phasebound::tests
