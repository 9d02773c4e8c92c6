#include "support/c_target_programs.hpp"

#include "support/programs.hpp"
#include "support/shell.hpp"

#include <regex>

namespace phasebound::tests {
namespace {

std::string targetFlags(const std::string& compiler, Random& random) {
  const std::string common =
      "«||-O2|-Os» «||-std=gnu99|-std=c11» «||-funsigned-char|-fsigned-char» "
      "«||-fshort-enums|-fno-short-enums» «|||-fshort-wchar» «||||-fpack-struct|-fpack-struct=2» ";
  if (compiler.starts_with("arm"))
    return filledIn(common +
                        "«|||-mbig-endian» «||-mcpu=cortex-m0 -mthumb|-mcpu=cortex-a9 -mabi=aapcs-linux|"
                        "-mcpu=cortex-m4 «|-mfloat-abi=hard -mfpu=fpv4-sp-d16»|-march=armv7e-m+fp.dp -mfloat-abi=hard»",
                    random);
  if (compiler.starts_with("avr"))
    return filledIn(common + "«|-mmcu=attiny85|-mmcu=atmega328p|-mmcu=atmega2560»", random);
  const bool isIntel = shell(compiler + " -dumpmachine").output.starts_with("x86_64");
  return filledIn(common + "«|-fopenmp|-fPIC» " +
                      (isIntel ? "«||-m32|-m32 -malign-double|-mx32|-mavx2|-mlong-double-64»" : ""),
                  random);
}

/// In each pattern, `@` stands for the program's number.
const std::string integerType =
    "«char|char|signed char|unsigned char|short|unsigned short|int|unsigned|long|unsigned long|"
    "long long|size_t|ptrdiff_t|wchar_t|int_fast8_t|uint_fast16_t|int_least32_t|uintptr_t|"
    "enum e@|enum e@|_Bool»";
const std::string anyType = "«" + integerType + "|" + integerType + "|«float|double|long double|void *|action»»";

std::string declarations() {
  const std::string member = "«" + anyType + " #|" + anyType + " #[3]|unsigned #: «1|5|13»|unsigned char #: 3»; ";
  std::string members = anyType + " first; ";
  for (const char* name : {"b", "c"})
    members += std::regex_replace(member, std::regex("#"), name);
  return "enum «|||__attribute__((packed))» e@ { low@ = «0|0|-1|-200», high@ = «1|127|200|300|30000» };\n"
         "struct s@ { " +
         members + anyType +
         " last; };\n"
         "#if «defined "
         "«__ARM_PCS_VFP|__thumb__|__ARMEB__|__AVR_HAVE_MUL__|__AVR_3_BYTE_PC__|__CHAR_UNSIGNED__|__LP64__|"
         "__OPTIMIZE__|__OPTIMIZE_SIZE__|__STRICT_ANSI__|__clang__|_OPENMP|__AVX2__|__PIC__|__SIZEOF_INT128__|__SOFTFP_"
         "_»|"
         "__GNUC__ >= «5|8|12»|__STDC_VERSION__ > 199901|__ARM_ARCH >= 7|__INT_MAX__ > 32767|'\\377' < 0|L'\\0' - 1 < "
         "0»\n"
         "#define M@ 50\n#else\n#define M@ 17\n#endif\n";
}

/// `x` and `y` are variables in the function, and constants for the compiler.
std::string limit() {
  const std::string term =
      "(unsigned long)(«sizeof(" + anyType + ")|sizeof(struct s@)|offsetof(struct s@, last)|_Alignof(" + anyType +
      ")|sizeof(enum e@)|M@|M@|x|y|x < y|x < 0|x + 0u + y|~x|sizeof(x + y)|x / 7|(" + integerType +
      ")y|'\\310'|-1 < high@ + 0u|-1L < 1u|sizeof(40000)|sizeof(0x80000000)|0xffff + 1u|"
      "«PTRDIFF_MAX|UINTPTR_MAX|__LONG_MAX__|SIZE_MAX|WCHAR_MAX|INT_FAST16_MAX|DBL_MANT_DIG|LDBL_MANT_DIG|__BYTE_ORDER_"
      "_|"
      "__BIGGEST_ALIGNMENT__|__GNUC_MINOR__»|_Generic((«size_t|int32_t|uint16_t|intptr_t|wchar_t|enum e@»)0, int: 1, "
      "unsigned: 2, long: 3, unsigned long: 4, default: 5)») % 251";
  return "1 + " + term + " + 3 * (" + term + ") + 7 * (" + term + ")";
}

} // namespace

TargetFile targetFile(const std::string& compiler, std::span<const std::size_t> seeds) {
  Random forFlags(seeds[0]);
  const std::string command = compiler + " -ffreestanding -w " + targetFlags(compiler, forFlags);
  TargetFile file{"targets.c", command + " -c targets.c", {}};
  std::string text = "#include <float.h>\n#include <stddef.h>\n#include <stdint.h>\n"
                     "typedef void (*action)(void);\n";
  std::string arrays = text;
  for (const std::size_t seed : seeds) {
    Random random(seed);
    const auto made = [&](const std::string& pattern) {
      return std::regex_replace(filledIn(pattern, random), std::regex("@"), std::to_string(seed));
    };
    const std::string shared = made(declarations());
    const std::string count = made(limit());
    std::string variables;
    arrays += shared;
    for (const std::string name : {"x", "y"}) {
      const std::string type = made(integerType);
      const std::string value = made("«-1|-129|100|200|40000|70000»");
      variables += "  " + type + " " + name + " = " + value + ";\n";
      arrays += "#undef " + name + "\n#define " + name + " ((" + type + ")" + value + ")\n";
    }
    const std::string name = made("f@");
    // The size of an array shows in the assembly code, so nothing has to run on the target.
    arrays += "char " + name + "[" + count + "] = {1};\n";
    file.programs.push_back(
        {name,
         shared + "void " + name + "(void) {\n" + variables + "  for (unsigned i = 0; i < " + count + "; i++) {}\n}\n",
         ""});
    text += file.programs.back().text;
  }
  write(file.path, text);
  const core::ProcessResult compiled = shell(command + " -S -o - " + write("sizes.c", arrays));
  BOOST_REQUIRE_MESSAGE(compiled.exitStatus == 0, command << compiled.errors);
  for (TargetProgram& program : file.programs) {
    std::smatch match;
    BOOST_REQUIRE(std::regex_search(compiled.output, match, std::regex(R"(\.size\s+)" + program.name + R"(, (\d+))")));
    program.iterations = match[1];
  }
  return file;
}

} // namespace phasebound::tests
