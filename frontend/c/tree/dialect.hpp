// The C of one compiler under one set of flags, as that compiler describes it. Clang then parses in its place.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace phasebound::frontend::c {

struct Dialect {
  bool isGcc = false;
  /// Its predefined macros, as lines of `#define`.
  std::string macros;
  /// Where it looks for the headers of the system, in order.
  std::vector<std::string> folders;
  /// Those of `featureTests` that it has.
  std::vector<std::string> tests;
  /// What it makes of a test such as `__has_attribute(packed)`, for those that it has been asked.
  std::map<std::string, std::string> answers;
  /// Its value of each of the constant expressions in `measure`.
  std::map<std::string, int> measures;
};

/// The operators of the preprocessor that tell what a compiler supports.
inline const std::vector<std::string> featureTests{
    "__has_attribute", "__has_builtin",      "__has_c_attribute",        "__has_cpp_attribute",
    "__has_extension", "__has_feature",      "__has_declspec_attribute", "__has_warning",
    "__is_identifier", "__is_target_arch",   "__is_target_vendor",       "__is_target_os",
    "__has_include",   "__has_include_next", "__has_constexpr_builtin",  "__is_target_environment",
    "__has_embed",     "__building_module"};

/// Constant expressions, from 0 to 126, whose values tell the sizes and layouts of a target.
namespace measure {

inline const std::vector<std::string> scalars{"_Bool", "short",  "int",         "long",  "long long",
                                              "float", "double", "long double", "void *"};

[[nodiscard]] inline std::string bytesOf(const std::string& type) {
  return "sizeof(" + type + ")";
}

[[nodiscard]] inline std::string alignmentOf(const std::string& type) {
  return "_Alignof(" + type + ")";
}

/// Its value is the position of the type of `value` among the integer types, as Clang numbers them from 1.
[[nodiscard]] inline std::string typeOf(const std::string& value) {
  std::string text = "0";
  int position = 0;
  for (const char* size : {"char", "short", "int", "long", "long long"})
    for (const char* sign : {"signed ", "unsigned "})
      text += " + " + std::to_string(++position) + " * __builtin_types_compatible_p(__typeof__(" + value + "), " +
              sign + size + ")";
  return text;
}

inline const std::string sizeType = typeOf("sizeof 0");
inline const std::string differenceType = typeOf("(char *)0 - (char *)0");
inline const std::string wideCharacterType = typeOf("L'a'");
inline const std::string character16Type = typeOf("(__CHAR16_TYPE__)0");
inline const std::string character32Type = typeOf("(__CHAR32_TYPE__)0");
inline const std::string charIsSigned = "(char)-1 < 0";
inline const std::string enumSize = "sizeof(enum { phasebound_small })";
inline const std::string literalSize = "sizeof 1.0";
inline const std::string doubleDigits = "__DBL_MANT_DIG__";
inline const std::string longDoubleDigits = "__LDBL_MANT_DIG__";
inline const std::string greatestAlignment = "_Alignof(struct { char c __attribute__((__aligned__)); })";
/// It is 2 where a bit-field may lie across the boundaries of its type.
inline const std::string bitFieldsSize = "sizeof(struct { char a : 5, b : 5, c : 5; })";
/// A signed bit-field as wide as `int` stays signed when it is promoted.
inline const std::string bitFieldIsSigned = "(__typeof__(((struct { int b : sizeof(int) * 8; } *)0)->b + 0))-1 < 0";

} // namespace measure

} // namespace phasebound::frontend::c
