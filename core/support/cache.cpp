#include "core/support/cache.hpp"

#include "core/support/diagnostic.hpp"
#include "core/support/digest.hpp"
#include "core/support/files.hpp"

#include <algorithm>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

namespace phasebound::core {
namespace {

namespace fs = std::filesystem;

/// Nothing else in the folder is ever removed.
constexpr std::string_view entrySuffix = ".entry";
constexpr std::size_t largestEntry = std::size_t{1} << 30U;

std::optional<std::string> regularFileAt(const std::string& path) {
  std::error_code ignored;
  try {
    return fs::is_regular_file(path, ignored) ? readFile(fs::absolute(path), largestEntry) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The executable or the shared library that this code is a part of.
std::string ownCodePath() {
  Dl_info info{};
  void* map = nullptr;
  const bool isKnown = dladdr1(&entrySuffix, &info, &map, RTLD_DL_LINKMAP) != 0;
  const std::string name = isKnown ? static_cast<const link_map*>(map)->l_name : "";
  return name.empty() ? "/proc/self/exe" : name;
}

/// A draft has the name of its entry, and a random ending after that.
bool isEntryOrDraft(std::string_view name) {
  return name.find_first_not_of("0123456789abcdef") == digestLength &&
         name.substr(digestLength).starts_with(entrySuffix);
}

} // namespace

std::string digestOfFile(const std::string& path) {
  const auto bytes = regularFileAt(path);
  return bytes ? digestOf(*bytes) : "";
}

Cache::Cache(const std::string& folder, std::uintmax_t mostBytes)
    : folder_(folder), mostBytes_(mostBytes), program_(digestOfFile(ownCodePath())) {
  std::error_code error;
  fs::create_directories(folder_, error);
  if (std::error_code ignored; !fs::is_directory(folder_, ignored))
    throw InputError("cannot make the folder of the cache" + (error ? ": " + error.message() : ""), {folder});
  if (program_.empty())
    throw Fault("the cache cannot be used, since this program cannot read its own file");
}

Cache::~Cache() {
  try {
    trim();
  } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): the next run trims it
  }
}

std::string Cache::nameOf(std::string_view key) const {
  return digestOf(program_ + digestOf(key)).append(entrySuffix);
}

std::optional<std::string> Cache::find(std::string_view key) const {
  const std::string name = nameOf(key);
  auto bytes = regularFileAt(folder_ / name);
  if (!bytes || bytes->size() < digestLength ||
      !bytes->starts_with(digestOf(name + digestOf(std::string_view(*bytes).substr(digestLength)))))
    return std::nullopt;
  (void)utimensat(AT_FDCWD, (folder_ / name).c_str(), nullptr, 0);
  return std::move(bytes->erase(0, digestLength));
}

void Cache::store(std::string_view key, std::string_view bytes) const {
  const std::string name = nameOf(key);
  std::string draft = folder_ / (name + "-XXXXXX");
  const auto file = Descriptor::opened(mkostemp(draft.data(), O_CLOEXEC));
  if (file.number() < 0)
    return;
  // Whoever may read the folder may read the entry.
  (void)fchmod(file.number(), S_IRUSR | S_IWUSR | S_IRGRP | S_IROTH);
  if (!writeAll(file.number(), digestOf(name + digestOf(bytes))) || !writeAll(file.number(), bytes) ||
      rename(draft.c_str(), (folder_ / name).c_str()) != 0)
    unlink(draft.c_str());
}

void Cache::trim() const {
  std::vector<std::tuple<fs::file_time_type, std::uintmax_t, fs::path>> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
    // Another run may remove it meanwhile.
    std::error_code gone;
    if (const auto size = entry.file_size(gone); !gone && isEntryOrDraft(entry.path().filename().string()))
      entries.emplace_back(entry.last_write_time(gone), size, entry.path());
  }
  std::ranges::sort(entries, std::greater());
  std::uintmax_t total = 0;
  for (const auto& [time, size, path] : entries)
    if (std::error_code gone; (total += size) > mostBytes_)
      fs::remove(path, gone);
}

} // namespace phasebound::core
