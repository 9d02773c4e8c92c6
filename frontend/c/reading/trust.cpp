#include "frontend/c/reading/trust.hpp"

#include "core/support/containers.hpp"
#include "core/support/machine.hpp"

#include <fnmatch.h>

namespace phasebound::frontend::c {
namespace {

using namespace core;
namespace fs = std::filesystem;

fs::path resolved(const fs::path& path) {
  std::error_code ignored;
  const fs::path result = fs::weakly_canonical(path, ignored);
  return result.has_filename() ? result : result.parent_path();
}

bool liesBelow(const fs::path& path, const fs::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

fs::path commonFolder(fs::path one, const fs::path& other) {
  while (!liesBelow(other, one) && one.has_relative_path())
    one = one.parent_path();
  return one;
}

/// Such a folder holds much that is not the project's, so only the files directly in it count.
bool isShared(const fs::path& folder) {
  const char* home = std::getenv("HOME");
  return contains(split("/ /usr /usr/local /opt /home /tmp", ' '), folder.string()) ||
         (home != nullptr && folder == resolved(home));
}

} // namespace

CompilerFamily familyOf(const std::string& compiler) {
  Words parts = split(fs::path(compiler).filename().string(), '-');
  while (parts.size() > 1 && (parts.back().find_first_not_of("0123456789.") == std::string::npos ||
                              parts.back() == "posix" || parts.back() == "win32"))
    parts.pop_back();
  const std::string name = parts.back().ends_with(".exe") ? fs::path(parts.back()).stem().string() : parts.back();
  if (contains(Words{"gcc", "cc", "c89", "c99", "g++", "c++"}, name))
    return CompilerFamily::gcc;
  return name.ends_with("clang") || name == "clang++" || name == "icx" ? CompilerFamily::clang
                                                                       : CompilerFamily::unknown;
}

void Trust::addFolder(const fs::path& folder) {
  if (!folders_.insert(folder).second)
    return;
  std::error_code ignored;
  for (fs::path above = folder; above.has_relative_path(); above = above.parent_path())
    if (any(Words{".git", ".hg", ".svn", ".repo", ".west"},
            [&](const std::string& mark) { return fs::exists(above / mark, ignored); }))
      folders_.insert(above);
}

void Trust::addProject(const fs::path& databaseFolder, const std::vector<DatabaseEntry>& entries) {
  const fs::path home = resolved(databaseFolder);
  addFolder(home);
  addFolder(resolved(fs::current_path()));
  for (const DatabaseEntry& entry : entries) {
    const fs::path source = resolved((fs::path(entry.folder) / entry.file).parent_path());
    addFolder(resolved(entry.folder));
    addFolder(source);
    addFolder(commonFolder(source, home));
  }
}

bool Trust::isInProject(const fs::path& file) const {
  return any(folders_, [&](const fs::path& folder) {
    return isShared(folder) ? file.parent_path() == folder : liesBelow(file, folder);
  });
}

Trust::Verdict Trust::verdictOn(const DatabaseEntry& entry) const {
  std::optional<std::string> folders;
  for (const std::string& setting : entry.environment)
    if (setting.starts_with("PATH="))
      folders = setting.substr(setting.find('=') + 1);
  const bool isPath = entry.compiler.find('/') != std::string::npos;
  const auto found = findProgram(isPath ? (fs::path(entry.folder) / entry.compiler).string() : entry.compiler, folders);
  if (!found)
    return {.reason = familyOf(entry.compiler) == CompilerFamily::unknown ? "is unknown" : "is not installed"};
  // A link keeps its name, since a compiler may go by it.
  const fs::path link = resolved(fs::absolute(*found).parent_path()) / fs::path(*found).filename();
  if (any(allowed_, [&](const std::string& pattern) {
        const bool isName = pattern.find('/') == std::string::npos;
        return fnmatch((isName ? pattern : fs::absolute(pattern).lexically_normal().string()).c_str(),
                       isName ? entry.compiler.c_str() : link.c_str(), FNM_PATHNAME) == 0 &&
               !(isName && isInProject(link));
      }))
    return {.path = link, .isAllowed = true};
  if (familyOf(entry.compiler) == CompilerFamily::unknown)
    return {.reason = "is unknown"};
  if ((isPath && fs::path(entry.compiler).is_relative()) || isInProject(link) || isInProject(resolved(link)))
    return {.reason = "lies inside the project, and --allow-compiler does not name it"};
  return {.path = link};
}

} // namespace phasebound::frontend::c
