// Results that outlive a run, in a folder with a file for each. A file appears whole, by renaming, and begins with a
// digest of its key and its contents. So runs may share the folder without locks, and a damaged file is only a miss.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace phasebound::core {

class Cache {
public:
  /// Throws InputError if the folder cannot be made.
  Cache(const std::string& folder, std::uintmax_t mostBytes);
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;
  /// Removes the entries that were used longest ago, until the rest fit.
  ~Cache();

  /// `key` has all that the result rests on. The code of this program is added to it.
  [[nodiscard]] std::optional<std::string> find(std::string_view key) const;
  /// An entry that cannot be written is left out.
  void store(std::string_view key, std::string_view bytes) const;

private:
  [[nodiscard]] std::string nameOf(std::string_view key) const;
  void trim() const;

  std::filesystem::path folder_;
  std::uintmax_t mostBytes_;
  std::string program_;
};

/// The digest of a regular file. Empty if it is none, or cannot be read.
[[nodiscard]] std::string digestOfFile(const std::string& path);

} // namespace phasebound::core
