#include "compat/frontend/type_names.hpp"

#include "core/support/containers.hpp"

#include <climits>

#include <map>

namespace phasebound::frontend::c {
namespace {

using namespace core;

std::vector<std::string> wordsOf(const std::string& type) {
  return filtered(split(type, ' '),
                  [](const std::string& word) { return !word.empty() && word != "const" && word != "volatile"; });
}

} // namespace

std::optional<IntegerType> integerType(const std::string& name) {
  static const std::map<std::string, std::size_t> sizes{{"char", 1},
                                                        {"short", sizeof(short)},
                                                        {"int", sizeof(int)},
                                                        {"long", sizeof(long)},
                                                        {"long long", sizeof(long long)},
                                                        {"__int128", 16}};
  std::vector<std::string> words = wordsOf(name);
  if (words.empty() || name.find_first_of("*[") != std::string::npos)
    return std::nullopt;
  if (words.size() == 1 && (words[0] == "_Bool" || words[0] == "bool"))
    return IntegerType{1, words[0] == "_Bool", true};
  if (words[0] == "enum")
    return IntegerType{sizeof(int) * CHAR_BIT};
  const bool isUnsigned = words[0] == "unsigned";
  if (isUnsigned || words[0] == "signed")
    words.erase(words.begin());
  const auto size = sizes.find(joined(words, " "));
  return size == sizes.end() ? std::nullopt : std::optional(IntegerType{size->second * CHAR_BIT, isUnsigned});
}

std::optional<Rational> sizeOf(const std::string& type) {
  if (type.find('(') != std::string::npos)
    return std::nullopt;
  if (const std::size_t open = type.rfind('['); type.ends_with(']')) {
    const auto count = Rational::parse(type.substr(open + 1, type.size() - open - 2));
    const auto element = count ? sizeOf(type.substr(0, open)) : std::nullopt;
    return count && element ? std::optional(*count * *element) : std::nullopt;
  }
  const std::string plain = joined(wordsOf(type), " ");
  if (plain.ends_with('*'))
    return sizeof(void*);
  if (plain == "float" || plain == "double")
    return plain == "float" ? sizeof(float) : sizeof(double);
  const auto integer = plain.starts_with("enum") ? std::nullopt : integerType(plain);
  return integer && !integer->mayBeBoolean ? std::optional(Rational(integer->bits / CHAR_BIT)) : std::nullopt;
}

bool hasQualifier(const std::string& type, const std::string& qualifier) {
  return contains(split(type, ' '), qualifier);
}

} // namespace phasebound::frontend::c
