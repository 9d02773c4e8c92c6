#include "frontend/c/reading/typography.hpp"

#include "frontend/text/source.hpp"

namespace phasebound::frontend::c {
namespace {

/// The end of the comment or literal that begins at `start`, or `start` if none does.
std::size_t endOfQuotation(std::string_view text, std::size_t start) {
  const std::string_view rest = text.substr(start);
  if (rest.starts_with("/*"))
    return std::min(text.find("*/", start + 2), text.size() - 2) + 2;
  if (rest[0] != '"' && rest[0] != '\'' && !rest.starts_with("//"))
    return start;
  for (std::size_t at = start + 1; at < text.size(); ++at) {
    if (text[at] == '\n' || text[at] == '\r' || (text[at] == rest[0] && rest[0] != '/'))
      return at + (text[at] == rest[0] ? 1 : 0);
    if (text[at] == '\\')
      at += text.substr(at + 1).starts_with("\r\n") ? 2 : 1;
  }
  return text.size();
}

} // namespace

std::string withPlainCode(std::string_view text) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = endOfQuotation(text, at);
    if (end == at) {
      ++at;
      continue;
    }
    result.append(Source("", text.substr(done, at - done)).text()).append(text.substr(at, end - at));
    at = done = end;
  }
  return result + Source("", text.substr(done)).text();
}

} // namespace phasebound::frontend::c
