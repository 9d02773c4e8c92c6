// Reading and writing whole files.
#pragma once

#include <optional>
#include <string>

namespace phasebound::core {

/// The bytes of a file, or nothing if it has more than `most`. "-" is standard input. Throws InputError if it cannot
/// be read.
[[nodiscard]] std::optional<std::string> readFile(const std::string& path, std::size_t most);

/// Replaces the file whole or not at all. A device or a pipe is just written to. Throws InputError if the file cannot
/// be made, and Fault if it cannot be filled.
void replaceFile(const std::string& path, std::string_view text);

/// Writes all of `text`. False, with errno set, if that fails.
[[nodiscard]] bool writeAll(int descriptor, std::string_view text);

/// Owns a file descriptor, or -1.
class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.number_) { other.number_ = -1; }
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  /// Owns `number`, which was just opened. If that is 0, 1 or 2 since a standard stream is closed, it moves to a higher
  /// one, so that no file is ever taken for such a stream.
  [[nodiscard]] static Descriptor opened(int number);

  [[nodiscard]] int number() const { return number_; }

private:
  int number_;
};

} // namespace phasebound::core
