// C means what the compiler of its build takes it to mean.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_compilers_test, Sandbox)

namespace {

std::string loopUpTo(const std::string& limit) {
  return "\nvoid f(void) { for (unsigned i = 0; i < (" + limit + "); i++) {} }\n";
}

/// It costs 50 if the preprocessor finds `condition` true, and else 17.
std::string loopUnder(const std::string& condition) {
  return "\n#if " + condition + "\n#define N 50\n#else\n#define N 17\n#endif" + loopUpTo("N");
}

std::string includesOf(const std::string& headers) {
  return core::joined(
      core::mapped(core::split(headers, ' '), [](const auto& each) { return "#include <" + each + ".h>\n"; }), "");
}

Json entryFor(const std::string& command, const std::string& file) {
  return {{"directory", std::filesystem::current_path()}, {"file", file}, {"command", command + " -c " + file}};
}

/// The answer for `f` in a database with this one command.
Json builtBy(const std::string& command, const std::string& text, Words options = {}) {
  write("compile_commands.json", Json::array({entryFor(command, write("a.c", text))}).dump());
  options.insert(options.begin(), {"analyze", "-p", ".", "--function", "f"});
  return answerOf(options);
}

/// The bound, which must rest on no assumption about the compiler.
Json sureBound(const std::string& command, const std::string& text, const Words& options = {}) {
  Json answer = builtBy(command, text, options);
  BOOST_TEST(!has(answer["assumptions"].dump(), "compiler"), command << answer["assumptions"]);
  return answer["bound"]["text"];
}

const std::string enumLoop = "enum e { A };" + loopUpTo("256 / sizeof(enum e)");
const std::string standardHeaders = includesOf("assert ctype errno float inttypes limits math setjmp signal stdarg "
                                               "stdatomic stdbool stddef stdint stdio stdlib string time wchar");

} // namespace

BOOST_AUTO_TEST_CASE(gcc_has_its_own_macros_and_features) {
  BOOST_TEST(sureBound("gcc", loopUnder("__GNUC__ >= 8")) == "50");
  BOOST_TEST(sureBound("gcc", loopUnder("defined __clang__ || __has_builtin(__builtin_assume)")) == "17");
  BOOST_TEST(sureBound("gcc", loopUnder("__has_attribute(noipa)")) == "50");
  BOOST_TEST(sureBound("gcc -O2", loopUnder("defined __OPTIMIZE__")) == "50");
  BOOST_TEST(sureBound("gcc -fopenmp", loopUnder("defined _OPENMP")) == "50");
  BOOST_TEST(has(builtBy("gcc -fopenmp", loopUpTo("1"))["assumptions"].dump(), "OpenMP"));
  BOOST_TEST(sureBound("gcc -O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2", standardHeaders + loopUpTo("3")) == "3");
}

BOOST_AUTO_TEST_CASE(gcc_has_flags_of_its_own_and_a_second_spelling) {
  BOOST_TEST(sureBound("gcc --short-enums", enumLoop) == "256");
  BOOST_TEST(sureBound("gcc --unsigned-char", loopUpTo("(char)200 > 0 ? 50 : 17")) == "50");
  BOOST_TEST(sureBound("gcc --optimize=2", loopUnder("defined __OPTIMIZE__")) == "50");
  BOOST_TEST(sureBound("gcc -fplan9-extensions", "struct a { char x[49]; }; struct s { struct a; char b; };" +
                                                     loopUpTo("sizeof(struct s)")) == "50");
  write("root/own/size.h", "#define SIZE 50");
  write("root/usr/include/size.h", "#define SIZE 17");
  for (const std::string flags : {"--sysroot=root -I=/own", "-Iroot/usr/include -I- -Iroot/own"})
    BOOST_TEST(sureBound("gcc " + flags, includesOf("size") + loopUpTo("SIZE")) == "50", flags);
}

BOOST_AUTO_TEST_CASE(what_gcc_may_read_otherwise_is_an_assumption) {
  const std::string record = "struct t { char c; long x; };";
  for (const std::string& text :
       Words{"#pragma GCC optimize(\"O2\")", "#define P 1\n#pragma pack(push, P)\n" + record,
             "#pragma pack(1)\nstruct t { char c; long x;\n#pragma pack()\n};",
             "struct __attribute__((packed)) t;" + record, "#pragma options align=packed\n" + record,
             "struct t { char c[3]; }; _Atomic struct t x;",
             "typedef int wide __attribute__((aligned(16))); struct t { char c; wide b : 3; };",
             "struct __attribute__((gcc_struct)) t { char a : 1; };",
             "struct t { char c; int v __attribute__((vector_size(32))); };"})
    BOOST_TEST(has(builtBy("gcc", text + loopUpTo("1"))["assumptions"].dump(), "GCC"), text);
  BOOST_TEST(
      !has(builtBy("gcc", standardHeaders + "#pragma pack(push, 1)\n" + record + "\n#pragma pack(pop)" + loopUpTo("1"))
               .dump(),
           "GCC"));
}

BOOST_AUTO_TEST_CASE(gcc_computes_with_a_wide_bit_field_in_its_own_width) {
  BOOST_TEST(
      builtBy(
          "gcc",
          "struct s { unsigned long long a : 40; };\n"
          "void f(void) { struct s v = {0xffffffffff}; if (v.a + 1 == 0) for (int i = 0; i < 50; i++) {} }")["bound"]
                                                                                                            ["text"] ==
      "50");
}

BOOST_AUTO_TEST_CASE(gcc_for_arm_has_short_enums_its_own_flags_and_newlib, *needs("arm-none-eabi-gcc")) {
  const std::string compiler = "arm-none-eabi-gcc -mcpu=cortex-m4";
  BOOST_TEST(sureBound(compiler, enumLoop) == "256");
  BOOST_TEST(sureBound(compiler, loopUpTo("_Generic(U'a', unsigned long: 50, default: 17)")) == "50");
  BOOST_TEST(sureBound(compiler + " -fno-short-enums", enumLoop) == "64");
  BOOST_TEST(sureBound(compiler, loopUnder("defined __ARM_PCS_VFP")) == "17");
  BOOST_TEST(sureBound(compiler + " -mfloat-abi=hard -mfpu=fpv4-sp-d16", loopUnder("defined __ARM_PCS_VFP")) == "50");
  BOOST_TEST(sureBound("arm-none-eabi-gcc -march=armv7e-m+fp.dp -mfloat-abi=hard -fstrict-volatile-bitfields",
                       standardHeaders + includesOf("arm_acle") + loopUnder("__ARM_FP & 8 && defined __NEWLIB__")) ==
             "50");
  BOOST_TEST(answerOf({"analyze", write("b.c", enumLoop), "--compiler", compiler})["bound"]["text"] == "256");
}

BOOST_AUTO_TEST_CASE(gcc_for_avr_is_found_behind_a_launcher_and_has_its_library, *needs("avr-gcc")) {
  for (const char* command : {"env LANG=C avr-gcc", "ccache avr-gcc", "LANG=C avr-gcc"})
    BOOST_TEST(sureBound(command, loopUpTo("64 / sizeof(int)")) == "32", command);
  BOOST_TEST(sureBound("avr-gcc -fshort-enums", "enum e { A = 300 };" + loopUpTo("(enum e)-1 < 0 ? 17 : 50")) == "50");
  BOOST_TEST(sureBound("avr-gcc -mmcu=attiny85 -mint8", loopUpTo("64 / sizeof(int)")) == "64");
  BOOST_TEST(sureBound("avr-gcc -mmcu=atmega328p -Os",
                       includesOf("avr/io avr/interrupt avr/pgmspace avr/wdt util/atomic stdio math") +
                           "const __flash char t[] = \"a\"; ISR(TIMER0_OVF_vect) { PORTB = pgm_read_byte(t); }" +
                           loopUpTo("RAMEND")) == "2303");
}

BOOST_AUTO_TEST_CASE(musl_has_its_own_headers, *needs("musl-gcc")) {
  BOOST_TEST(sureBound("musl-gcc", standardHeaders + loopUpTo("BUFSIZ")) == "1024");
}

BOOST_AUTO_TEST_CASE(a_compiler_that_cannot_be_asked_is_named_with_the_assumed_target) {
  for (const auto& [command, text, bound, target] : std::vector<std::array<std::string, 4>>{
           {"sdcc -mmcs51", loopUpTo("64 / sizeof(int)"), "32", "int has 2 bytes"},
           {"xtensa-absent-elf-gcc -mlongcalls", loopUpTo("64 / sizeof(long)"), "16", "int has 4 bytes"},
           {"arm-none-eabi-gcc -mcpu=cortex-m4", enumLoop, "256", "none-eabi"},
           {"gcc -fopenmp", loopUnder("defined _OPENMP"), "50", "linux"}}) {
    Json answer = builtBy(command, text, {"--no-ask-compiler"});
    BOOST_TEST(answer["bound"]["text"] == bound, command);
    BOOST_TEST(has(answer["assumptions"].dump(), "the compiler '" + core::split(command, ' ')[0] + "'"));
    BOOST_TEST(has(answer["assumptions"].dump(), target), answer["assumptions"]);
  }
  BOOST_TEST(has(builtBy("sdcc -mmcs51", loopUpTo("1"))["warnings"].dump(), "'sdcc' is unknown"));
}

BOOST_AUTO_TEST_CASE(a_target_that_clang_lacks_keeps_the_sizes_of_its_compiler, *needs("avr-gcc")) {
  // A stand-in that has the sizes of AVR under the name of another target.
  write("tools/odd-elf-gcc", "#!/bin/sh\ncase \"$*\" in *-dumpmachine*) echo odd-elf; exit;; esac\n"
                             "{ avr-gcc -D__ODD__ \"$@\" 2>&1 >&3 | sed 's/^Target: .*/Target: odd-elf/' >&2; } 3>&1");
  BOOST_TEST(sureBound("tools/odd-elf-gcc", loopUpTo("__ODD__ * sizeof(int) * sizeof(long) * sizeof(void *)"),
                       {"--allow-compiler", "tools/*"}) == "16");
}

BOOST_AUTO_TEST_CASE(a_database_runs_no_program_of_its_own_choice) {
  const std::string mark = std::filesystem::absolute("ran");
  const std::string script = "#!/bin/sh\ntouch " + mark + "\nexec gcc -DASKED \"$@\"";
  const std::string inside = std::filesystem::absolute(write("tools/gcc", script));
  write("tools/cc1", script);
  write("tools/own.specs", "*cpp:\n-DASKED\n");
  write("plugin.c",
        "#include <stdio.h>\n__attribute__((constructor)) void mark(void) { fopen(\"" + mark + "\", \"w\"); }");
  BOOST_REQUIRE(shell("gcc -shared -fPIC plugin.c -o plugin.so").exitStatus == 0);
  const std::string plugin = std::filesystem::absolute("plugin.so");
  const std::string tools = std::filesystem::absolute("tools");
  for (const std::string& command :
       Words{"tools/gcc", inside, "env PATH=" + tools + " gcc", "touch " + mark, "sh " + inside, "gcc -B" + tools,
             "gcc -wrapper " + inside, "gcc -fplugin=" + plugin, "gcc -Wp,-fplugin=" + plugin,
             "gcc @" + write("flags", "-fplugin=" + plugin), "env LD_PRELOAD=" + plugin + " gcc",
             "env COMPILER_PATH=" + tools + " gcc", "clang -Xclang -load -Xclang " + plugin,
             "gcc -specs=" + tools + "/own.specs"}) {
    BOOST_TEST(builtBy(command, loopUnder("defined ASKED"))["bound"]["text"] == "17", command);
    BOOST_REQUIRE_MESSAGE(!std::filesystem::exists(mark), command);
  }
  BOOST_TEST(has(builtBy("tools/gcc", loopUpTo("1"))["warnings"].dump(), "--allow-compiler"));
  BOOST_TEST(has(builtBy("gcc -specs=tools/own.specs", loopUpTo("1"))["assumptions"].dump(), "own.specs"));
  BOOST_TEST(sureBound("gcc -specs=tools/own.specs", loopUnder("defined ASKED"), {"--allow-compiler", "gcc"}) == "50");
  BOOST_TEST(sureBound("tools/gcc", loopUnder("defined ASKED"), {"--allow-compiler", "tools/gcc"}) == "50");
}

BOOST_AUTO_TEST_CASE(a_linked_file_finds_the_headers_beside_the_link) {
  write("common/a.c", "#include \"size.h\"" + loopUpTo("SIZE"));
  write("common/size.h", "#define SIZE 17");
  write("board/size.h", "#define SIZE 50");
  std::filesystem::create_symlink("../common/a.c", "board/a.c");
  write("compile_commands.json", Json::array({entryFor("gcc", "board/a.c")}).dump());
  BOOST_TEST(answerOf({"analyze", "-p", ".", "--function", "f"})["bound"]["text"] == "50");
  BOOST_TEST(answerOf({"analyze", "board/a.c"})["bound"]["text"] == "50");
}

BOOST_AUTO_TEST_CASE(what_gcc_has_preprocessed_is_read) {
  write("a.c", includesOf("stdio math stdlib") + loopUpTo("sizeof(short)"));
  for (const std::string flags : {"", "-P", "-O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2"}) {
    BOOST_REQUIRE(shell("gcc -E " + flags + " a.c -o a.i").exitStatus == 0);
    BOOST_TEST(answerOf({"analyze", "a.i", "--function", "f"})["bound"]["text"] == "2", flags);
  }
}

BOOST_AUTO_TEST_CASE(a_missing_response_file_costs_only_its_entry) {
  write("compile_commands.json", Json::array({entryFor("gcc @absent", write("a.c", "void g(void) {}")),
                                              entryFor("gcc @" + write("outer", "@" + write("inner", "'-DN=(2 + 3)'")),
                                                       write("b.c", loopUpTo("N")))})
                                     .dump());
  const Json table = answerOf({"analyze", "-p", "."});
  BOOST_TEST(boundsIn(table) == Json({{"f", "5"}}));
  BOOST_TEST(table["refused"][0]["file"] == "a.c");
  BOOST_TEST(has(table["refused"].dump(), "absent"));
}

BOOST_AUTO_TEST_CASE(headers_are_found_by_a_prefix) {
  write("sdk/include/size.h", "#define SIZE 50");
  for (const std::string flag : {"-iwithprefix", "-iwithprefixbefore"})
    BOOST_TEST(sureBound("gcc -iprefix sdk/ " + flag + " include", includesOf("size") + loopUpTo("SIZE")) == "50");
}

BOOST_AUTO_TEST_CASE(a_precompiled_header_of_cmake_is_read_as_its_source) {
  write("a.c", loopUpTo("SIZE"));
  write("size.h", "#define SIZE 50\nstatic inline void g(void) { for (int i = 0; i < 3; i++) {} }");
  write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.16)\nproject(a C)\nadd_library(a a.c)\n"
                          "target_precompile_headers(a PRIVATE size.h)\nset(CMAKE_EXPORT_COMPILE_COMMANDS ON)");
  for (const std::string compiler : {"gcc", "clang"}) {
    BOOST_REQUIRE(
        shell("CC=" + compiler + " cmake -B " + compiler + " -DCMAKE_EXPORT_COMPILE_COMMANDS=ON").exitStatus == 0);
    for (const bool isBuilt : {false, true}) {
      BOOST_REQUIRE(!isBuilt || shell("cmake --build " + compiler).exitStatus == 0);
      const Json table = answerOf({"analyze", "-p", compiler});
      BOOST_TEST(boundsIn(table) == Json({{"f", "50"}, {"g", "3"}}), compiler << table);
      BOOST_TEST(table.value("refused", Json::array()).empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_precompiled_header_of_meson_is_read_as_its_source, *needs("meson")) {
  write("a.c", loopUpTo("SIZE"));
  write("pch/a_pch.h", "#define SIZE 50");
  write("meson.build", "project('a', 'c')\nstatic_library('a', 'a.c', c_pch: 'pch/a_pch.h')");
  for (const std::string compiler : {"gcc", "clang"}) {
    BOOST_REQUIRE(shell("CC=" + compiler + " meson setup " + compiler).exitStatus == 0);
    for (const bool isBuilt : {false, true}) {
      BOOST_REQUIRE(!isBuilt || shell("ninja -C " + compiler).exitStatus == 0);
      BOOST_TEST(boundsIn(answerOf({"analyze", "-p", compiler})) == Json({{"f", "50"}}), compiler);
    }
  }
}

BOOST_AUTO_TEST_CASE(assembly_that_only_gcc_takes_keeps_its_effects, *needs("avr-gcc")) {
  BOOST_TEST(
      builtBy("avr-gcc",
              "void f(void) { long n = 1; __asm__(\"ldi %A0, 9\" : \"=d\"(n)); while (n-- > 0) {} }")["status"] ==
      "unknown");
}

BOOST_AUTO_TEST_CASE(assembly_that_clang_drops_leaves_no_bound, *needs("avr-gcc")) {
  const std::string code = R"c((void) { int n = 1; __asm__("ldi %0, %1" : "=d"(n) : "I"(64)); while (n-- > 0) {} })c";
  BOOST_TEST(builtBy("avr-gcc", "void f" + code)["status"] == "unknown");
  BOOST_TEST(builtBy("avr-gcc", "void g" + code + loopUpTo("3"))["bound"]["text"] == "3");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
