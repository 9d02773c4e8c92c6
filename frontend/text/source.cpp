#include "phasebound/frontend/text/source.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>
#include <iostream>
#include <sstream>

namespace phasebound::frontend {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

const char* wideEncodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
    return bytes[0] == '\0' ? "UTF-32BE" : "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != '\0' && bytes[1] == '\0'))
    return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == '\0' && bytes[1] != '\0'))
    return "UTF-16BE";
  return nullptr;
}

std::string decoded(const std::string& name, std::string bytes) {
  const char* encoding = wideEncodingOf(bytes);
  if (encoding == nullptr)
    return bytes;
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread != 0)
    throw core::InputError(std::string("the file is no text, or broken ") + encoding, {name, 1, 1});
  return text.substr(0, text.size() - room);
}

} // namespace

Source::Source(std::string name, std::string_view bytes) : name_(std::move(name)) {
  const std::string text = decoded(name_, std::string(bytes));
  text_.reserve(text.size());
  for (std::size_t i = text.starts_with(byteOrderMark) ? byteOrderMark.size() : 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n')
      continue;
    if (text[i] == '\xC2' && text[i + 1] == '\xA0') { // a no-break space
      text_ += ' ';
      ++i;
    } else if (text[i] != '\x1A' || i + 1 < text.size()) { // some editors end a file with this mark
      text_ += text[i] == '\r' ? '\n' : text[i];
    }
    if (text[i] == '\r' || text[i] == '\n')
      lineStarts_.push_back(text_.size());
  }
}

Source Source::fromFile(const std::string& path) {
  std::ostringstream bytes;
  if (path == "-") {
    bytes << std::cin.rdbuf();
    return {"<stdin>", bytes.view()};
  }
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw core::InputError("this is a folder, not a file", {path});
  const std::ifstream file(path, std::ios::binary);
  if (!file)
    throw core::InputError(std::string("cannot read the file: ") + std::strerror(errno), {path});
  bytes << file.rdbuf();
  return {path, bytes.view()};
}

std::size_t Source::lineAt(std::size_t offset) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin());
}

core::Place Source::placeAt(std::size_t offset) const {
  offset = std::min(offset, text_.size());
  const std::size_t line = lineAt(offset);
  const std::size_t start = lineStarts_[line - 1];
  const auto column = std::ranges::count_if(text_.substr(start, offset - start), [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; // continuation bytes of UTF-8 take no column
  });
  return {name_, line, static_cast<std::size_t>(column) + 1, text_.substr(start, text_.find('\n', start) - start)};
}

core::Place Source::placeAt(std::size_t line, std::size_t column) const {
  return placeAt(lineStarts_[std::clamp<std::size_t>(line, 1, lineStarts_.size()) - 1] + column - 1);
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  throw core::InputError(cause, placeAt(offset));
}

} // namespace phasebound::frontend
