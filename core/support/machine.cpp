#include "core/support/machine.hpp"

#include "core/support/containers.hpp"

#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace phasebound::core {
namespace {

template <class Resource>
std::optional<rlim_t> limitOn(Resource resource) {
  rlimit limit{};
  const bool hasOne = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return hasOne ? std::optional(limit.rlim_cur) : std::nullopt;
}

} // namespace

std::optional<std::string> findProgram(const std::string& program, std::optional<std::string> folders) {
  const auto isExecutable = [](const std::string& path) {
    std::error_code ignored;
    return access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path, ignored);
  };
  if (program.find('/') != std::string::npos)
    return isExecutable(program) ? std::optional(program) : std::nullopt;
  if (const char* path = std::getenv("PATH"); !folders)
    folders = path == nullptr ? "/usr/bin:/bin" : path;
  for (const std::string& folder : split(*folders, ':'))
    if (std::string path = (folder.empty() ? "." : folder) + "/" + program; isExecutable(path))
      return path;
  return std::nullopt;
}

std::vector<std::string> scratchFolders() {
  std::vector<std::string> folders;
  const auto add = [&](const char* variable) {
    if (const char* value = std::getenv(variable); value != nullptr && value[0] == '/')
      appendNew(folders, value);
  };
  add("TMPDIR");
  appendNew(folders, "/tmp");
  for (const char* variable : {"XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "HOME"})
    add(variable);
  appendNew(folders, "/var/tmp");
  return folders;
}

Descriptor unnamedFile(const std::string& folder) {
  if (folder.empty())
    return Descriptor::opened(memfd_create("phasebound", MFD_CLOEXEC));
  std::string path = folder + "/.phasebound-XXXXXX";
  const int number = mkostemp(path.data(), O_CLOEXEC);
  if (number >= 0)
    unlink(path.c_str());
  return Descriptor::opened(number);
}

bool isShortage(int error) {
  return error == EMFILE || error == ENFILE || error == ENOMEM || error == EAGAIN;
}

std::string errorText(int error) {
  const std::string text = std::strerror(error);
  if (const auto most = limitOn(RLIMIT_NOFILE); most && error == EMFILE)
    return text + "; the limit is " + std::to_string(*most) + " open files (ulimit -n)";
  if (const auto most = limitOn(RLIMIT_NPROC); most && error == EAGAIN)
    return text + "; the limit is " + std::to_string(*most) + " processes (ulimit -u)";
  return text + (error == ENOMEM && !memoryLimitText().empty() ? "; " + memoryLimitText() : "");
}

std::string memoryLimitText() {
  const auto most = limitOn(RLIMIT_AS);
  return most ? "the memory limit is " + std::to_string(*most >> 20U) + " MB of address space (ulimit -v)" : "";
}

} // namespace phasebound::core
