#include "core/support/unicode.hpp"

#include <array>

namespace phasebound::core {
namespace {

struct Character {
  char32_t code = 0;
  /// 0 for a byte that begins no character. `code` is then that byte.
  std::size_t bytes = 0;
};

Character firstCharacter(std::string_view text) {
  constexpr std::array<char32_t, 5> leastOfLength{0, 0, 0x80, 0x800, 0x10000};
  const char32_t lead = static_cast<unsigned char>(text[0]);
  const std::size_t bytes = lead < 0x80 ? 1 : lead < 0xC0 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (bytes <= 1 || bytes > text.size())
    return {lead, bytes == 1 ? 1U : 0U};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80U)
      return {lead, 0};
    code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  const bool isValid = code >= leastOfLength.at(bytes) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return isValid ? Character{code, bytes} : Character{lead, 0};
}

/// The controls of ASCII and Latin-1, the separators of lines and paragraphs, and the marks of direction.
bool isControl(char32_t code) {
  return code < ' ' || (code >= 0x7F && code <= 0x9F) || code == 0x61C || code == 0x200E || code == 0x200F ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

std::string reencoded(std::string_view text, bool keepsControls) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = firstCharacter(text);
    if (!keepsControls && isControl(code))
      result += ' ';
    else if (bytes == 0)
      result += {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
    else
      result += text.substr(0, bytes);
    text.remove_prefix(bytes == 0 ? 1 : bytes);
  }
  return result;
}

} // namespace

std::string validUtf8(std::string_view text) {
  return reencoded(text, true);
}

std::string withoutControls(std::string_view text) {
  return reencoded(text, false);
}

} // namespace phasebound::core
