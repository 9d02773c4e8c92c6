#pragma once

#include <string>
#include <sys/stat.h>

namespace phasebound::frontend::c {

/// The answer to Lookup::stamp.
[[nodiscard]] inline std::string stampOf(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) != 0 ? "" : std::to_string(status.st_size) + " " + std::to_string(status.st_mtime);
}

} // namespace phasebound::frontend::c
