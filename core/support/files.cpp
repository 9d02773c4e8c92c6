#include "core/support/files.hpp"

#include "core/support/diagnostic.hpp"
#include "core/support/machine.hpp"

#include <array>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace phasebound::core {

namespace fs = std::filesystem;

Descriptor::~Descriptor() {
  if (number_ >= 0)
    close(number_);
}

Descriptor Descriptor::opened(int number) {
  if (number < 0 || number > STDERR_FILENO)
    return Descriptor(number);
  const int higher = fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int error = errno == EINVAL ? EMFILE : errno;
  close(number);
  errno = error;
  return Descriptor(higher);
}

std::optional<std::string> readFile(const std::string& path, std::size_t most) {
  const auto file = Descriptor::opened(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  std::array<char, 1U << 16U> buffer{};
  while (bytes.size() <= most) {
    const ssize_t count = file.number() < 0 ? -1 : read(file.number(), buffer.data(), buffer.size());
    if (count == 0)
      return bytes;
    if (count > 0)
      bytes.append(buffer.data(), static_cast<std::size_t>(count));
    else if (errno == EISDIR)
      throw InputError("this is a folder, not a file", {path});
    else if (isShortage(errno))
      throw Fault("cannot read " + path + ": " + errorText(errno));
    else if (errno != EINTR)
      throw InputError(std::string("cannot read the file: ") + std::strerror(errno), {path});
  }
  return std::nullopt;
}

bool writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0 && errno != EINTR)
      return false;
    text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
  return true;
}

void replaceFile(const std::string& path, std::string_view text) {
  constexpr mode_t usualMode = 0666;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  const bool isSpecial = fs::exists(status) &&
                         (!fs::is_regular_file(status) || path.starts_with("/dev/fd/") || path.starts_with("/dev/std"));
  const fs::path target = fs::is_regular_file(status) && !isSpecial ? fs::canonical(path) : fs::path(path);
  const fs::path draft = isSpecial ? target : target.parent_path() / (".phasebound-" + std::to_string(getpid()));
  const auto file = Descriptor::opened(
      open(draft.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (isSpecial ? O_APPEND : O_TRUNC), usualMode));
  if (file.number() < 0 && errno != ENOSPC && !isShortage(errno))
    throw InputError(std::string("cannot write the file: ") + std::strerror(errno), {path});
  if (fs::exists(status) && !isSpecial)
    fs::permissions(draft, status.permissions(), ignored);
  if (file.number() >= 0 && writeAll(file.number(), text) &&
      (isSpecial || (fsync(file.number()) == 0 && rename(draft.c_str(), target.c_str()) == 0)))
    return;
  const std::string cause = errorText(errno);
  if (!isSpecial)
    fs::remove(draft, ignored);
  throw Fault("cannot write " + path + ": " + cause);
}

} // namespace phasebound::core
