// What GCC and Clang write under `-fstack-usage`: a `.su` file beside each object, with a line for each function.
//
//     parse.c:41:13:value.part.0     96     static        GCC
//     parse.c:41:value               88     dynamic       Clang
#pragma once

#include "frontend/c/reading/reader.hpp"

namespace phasebound::frontend::c {

/// One command that compiles a file.
struct Compilation {
  std::string object;
  std::string usage;
  /// Why its `.su` file cannot be that of this build. Empty if it can.
  std::string flaw;
  /// Those that choose the machine and its stack.
  Words machineFlags;
};

[[nodiscard]] Compilation compilationOf(const DatabaseEntry& entry);

struct StackUsage {
  /// Why there are no frames, and what to do. Empty if there are.
  std::string gap;
  bool isOfGcc = false;
  Words machineFlags;
  /// As the compiler reports them, by the symbol. A clone has that of its function, a dot and more.
  std::map<std::string, std::int64_t> frames;
  /// The object files that are there.
  Words objects;
  /// Whether each report has one.
  bool hasAllObjects = false;
};

/// A source that is compiled several times gets the greatest of each frame. Without `compilations`, the file is looked
/// for below `folders`, or else beside the source and in the working folder.
[[nodiscard]] StackUsage stackUsageOf(const std::string& source, std::vector<Compilation> compilations,
                                      const Words& folders);

} // namespace phasebound::frontend::c
