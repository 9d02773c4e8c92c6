#include "core/support/digest.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace phasebound::core {

std::string digestOf(std::string_view bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  XXH128_canonical_t hash;
  XXH128_canonicalFromHash(&hash, XXH3_128bits(bytes.data(), bytes.size()));
  std::string text;
  for (const unsigned char byte : hash.digest)
    text += {digits[byte / digits.size()], digits[byte % digits.size()]};
  return text;
}

} // namespace phasebound::core
