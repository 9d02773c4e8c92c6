// What the machine offers and limits: programs on PATH, files without a name, and the limits of `ulimit`.
#pragma once

#include "core/support/files.hpp"

#include <vector>

namespace phasebound::core {

/// The executable file that `program` names: itself if it has a slash, and else the first one in `folders`, which are
/// separated by colons. Without `folders`, those of PATH are searched.
[[nodiscard]] std::optional<std::string> findProgram(const std::string& program,
                                                     std::optional<std::string> folders = std::nullopt);

/// Where this user may be able to write, the temporary directory first.
[[nodiscard]] std::vector<std::string> scratchFolders();
/// An empty file that is gone once it is closed. It lies in `folder`, or in memory if that is empty. It is -1, with
/// errno set, if it cannot be made.
[[nodiscard]] Descriptor unnamedFile(const std::string& folder);

/// Whether this value of errno says that memory, descriptors or processes have run out.
[[nodiscard]] bool isShortage(int error);
/// The system's text for a value of errno, with the limit that was reached if there is one.
[[nodiscard]] std::string errorText(int error);
/// The limit on the address space in words. Empty if there is none.
[[nodiscard]] std::string memoryLimitText();

} // namespace phasebound::core
