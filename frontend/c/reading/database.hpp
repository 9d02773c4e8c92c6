// A JSON compilation database, as CMake, Meson and Bear write it.
#pragma once

#include "frontend/c/reading/reader.hpp"

#include <filesystem>

namespace phasebound::frontend::c {

/// The entries that compile C, in order. A precompiled header is replaced by the header that it was made from. Throws
/// InputError if the file is no database, or has no such entry.
[[nodiscard]] std::vector<DatabaseEntry> entriesForC(const std::filesystem::path& database, Reader& reader);

/// The entry of `command`, which is a compiler and its flags, in the working folder.
[[nodiscard]] DatabaseEntry entryOfCommand(const std::string& command, Reader& reader);

/// The path of a file, from the working folder if it lies below that. If the file itself is a link, it stays one, since
/// its neighbours are those of the link.
[[nodiscard]] std::string shownPath(const std::filesystem::path& file);

} // namespace phasebound::frontend::c
