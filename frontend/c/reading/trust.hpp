// Which compilers may be run. A compilation database comes with a checkout, and can name any program.
#pragma once

#include "frontend/c/tree/messages.hpp"

#include <filesystem>

namespace phasebound::frontend::c {

enum class CompilerFamily : std::uint8_t { gcc, clang, unknown };

/// By its name alone, such as `arm-none-eabi-gcc-12`.
[[nodiscard]] CompilerFamily familyOf(const std::string& compiler);

class Trust {
public:
  /// `allowed` has the user's patterns, as a shell reads them, for the paths of compilers that may always be run.
  explicit Trust(Words allowed) : allowed_(std::move(allowed)) {}

  /// The project is where the database, the working folder and the sources lie, up to the root of their checkouts.
  void addProject(const std::filesystem::path& databaseFolder, const std::vector<DatabaseEntry>& entries);

  struct Verdict {
    /// Empty if it must not be run.
    std::string path;
    /// Why not, as the end of a sentence about it.
    std::string reason;
    /// Whether the user has allowed it, and with it all of its flags.
    bool isAllowed = false;
  };
  [[nodiscard]] Verdict verdictOn(const DatabaseEntry& entry) const;

private:
  void addFolder(const std::filesystem::path& folder);
  [[nodiscard]] bool isInProject(const std::filesystem::path& file) const;

  Words allowed_;
  std::set<std::filesystem::path> folders_;
};

} // namespace phasebound::frontend::c
