// Closed descriptors, low limits, and systems that start programs from few places.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(machine_test, Sandbox)

namespace {

const std::string alsoAScript = "#if 0\necho ran > ran\n#endif\nvoid f(void) { for (int i = 0; i < 7; i++) {} }\n";

} // namespace

BOOST_AUTO_TEST_CASE(no_input_is_run_whichever_descriptors_are_closed) {
  write("a.c", alsoAScript);
  for (const std::string closed : {"<&-", ">&-", "2>&-", "<&- >&-", "<&- >&- 2>&-"}) {
    BOOST_TEST(has(shell("rm -f out; phasebound analyze a.c -o out " + closed + "; cat out").output, "bound: 7"),
               closed);
    BOOST_TEST(!std::filesystem::exists("ran"), closed);
  }
}

BOOST_AUTO_TEST_CASE(what_the_system_cannot_start_is_not_given_to_a_shell) {
  std::filesystem::permissions(write("tool", "echo ran > ran\n"), std::filesystem::perms::owner_all);
  BOOST_CHECK(
      phasebound({"analyze", "examples/phases1.koat", "--solver", "koat", "--solver-path", "./tool"}).exitStatus != 0);
  BOOST_TEST(!std::filesystem::exists("ran"));
}

BOOST_AUTO_TEST_CASE(c_is_read_where_nothing_runs_from_memory_or_from_the_temporary_directory) {
  write("a.c", alsoAScript);
  // It refuses as a hardened kernel does, and notes that it did.
  write("hardened.c", R"c(
    #define _GNU_SOURCE
    #include <dlfcn.h>
    #include <errno.h>
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    #include <unistd.h>
    int fexecve(int file, char *const *words, char *const *environment) {
      char link[64], path[4096] = "";
      sprintf(link, "/proc/self/fd/%d", file);
      if (readlink(link, path, sizeof path - 1) > 0 && (strstr(path, "memfd:") || strstr(path, "(deleted)"))) {
        fopen(getenv("REFUSED"), "w");
        return errno = EACCES, -1;
      }
      return ((typeof(&fexecve))dlsym(RTLD_NEXT, "fexecve"))(file, words, environment);
    })c");
  const auto result = shell("gcc -shared -fPIC hardened.c -o hardened.so && REFUSED=$PWD/refused "
                            "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=$PWD/hardened.so phasebound analyze a.c");
  BOOST_TEST(has(result.output, "bound: 7"), result.errors);
  BOOST_TEST(std::filesystem::exists("refused"));
}

BOOST_AUTO_TEST_CASE(a_low_limit_is_named) {
  write("a.c", alsoAScript);
  Words limits{"-n 5", "-n 7", "-n 9"};
#ifndef __SANITIZE_ADDRESS__
  core::append(limits, Words{"-v 80000", "-v 200000"});
#endif
  for (const std::string& limit : limits) {
    const auto result = shell("ulimit " + limit + "; phasebound analyze a.c");
    BOOST_TEST((has(result.output, "bound: 7") || has(result.errors, "(ulimit " + limit.substr(0, 2) + ")")),
               limit << result.errors);
    BOOST_TEST(!has(result.errors, "install"), result.errors);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
