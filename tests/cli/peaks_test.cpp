// The depth of calls, the stack, the heap, and other costs that are given back.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(peaks_test, Sandbox)

namespace {

Json peakOf(const std::string& cost, const std::string& text, Words options = {}) {
  const std::string prelude = "#include <stdlib.h>\n#include <string.h>\nint more(void); void tick(int);\n";
  options.insert(options.begin(), {"analyze", write("a.c", prelude + text), "--function", "f", "--cost", cost});
  return answerOf(options);
}

std::string textOfPeak(const Json& answer) {
  return (answer.contains("bound") ? answer : answer["relative"])["bound"]["text"];
}

/// `su` is the compiler's report for the text.
Json stackWith(const std::string& text, const std::string& su, Words options = {}) {
  write("a.c", text);
  write("a.su", su);
  options.insert(options.begin(),
                 {"analyze", "a.c", "--function", "f", "--cost", "stack", "--compiler", "gcc -mno-red-zone"});
  return answerOf(options);
}

const std::string risesAndFalls = "start(n, i) -{0}> up(n, 0)\n up(n, i) -{3}> down(n, i) :|: i < n\n"
                                  "down(n, i) -{-2}> up(n, i + 1)";

} // namespace

BOOST_AUTO_TEST_CASE(the_depth_is_that_of_one_path_down_a_recursion) {
  BOOST_TEST(peakOf("depth", "int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }")["bound"]["complexity"] ==
             "O(n)");
  BOOST_TEST(peakOf("depth", "void f(int n) { if (n > 1) f(n / 2), f(n / 2); }")["bound"]["complexity"] == "O(log n)");
  BOOST_TEST(textOfPeak(peakOf(
                 "depth", "void g(int d) { if (d < 9) while (more()) g(d + 1); } void f(void) { g(0); }")) == "11");
  BOOST_TEST(
      textOfPeak(peakOf("depth", "struct t { struct t *a, *b; }; void f(struct t *p) { if (p) f(p->a), f(p->b); }")) ==
      "nat(length(p) + 1)");
}

BOOST_AUTO_TEST_CASE(a_depth_that_data_decide_is_a_symbol_until_it_is_stated) {
  const std::string text = "void f(void);\nvoid g(void) { if (more()) f(); }\nvoid f(void) { g(); }";
  BOOST_TEST(textOfPeak(peakOf("depth", text)) == "2*depth(f) + 1");
  BOOST_TEST(textOfPeak(peakOf("depth", text, {"--call-limits", "depth(g): 10"})) == "21");
  BOOST_TEST(textOfPeak(peakOf("depth", text + " // phasebound: depth <= 3")) == "7");
  checkRefusal({"analyze", "a.c", "--cost", "depth", "--call-limits", "depth(g): n"}, "not a whole number");
}

BOOST_AUTO_TEST_CASE(a_counter_in_memory_limits_the_depth_only_if_it_is_kept) {
  const auto depthWith = [](const std::string& between) {
    return textOfPeak(
        peakOf("depth", "struct s { unsigned depth; };\nint f(struct s *p) { if (p->depth >= 100) return 0;\n"
                        "p->depth++; while (more()) { if (!f(p)) return 0;" +
                            between + "} p->depth--; return 1; }"));
  };
  BOOST_TEST(depthWith("") == "102");
  BOOST_TEST(has(depthWith("p->depth--;"), "depth(f)"));
  BOOST_TEST(textOfPeak(peakOf("depth", "static int d; void f(void) { if (d - 8 >= 2) return; d++; f(); d--; }")) ==
             "11");
  BOOST_TEST(
      has(textOfPeak(peakOf("depth", "struct s { union { unsigned d, other; }; };\n"
                                     "void f(struct s *p) { if (p->d >= 10) return; p->d++; p->other = 0; f(p); }")),
          "depth(f)"));
  // Each call of `g` takes this counter further below 0.
  BOOST_TEST(has(
      textOfPeak(peakOf(
          "depth", "static int level; void g(void) { if (level > 3) return; level++; if (more()) g(); level -= 2; }\n"
                   "void f(void) { while (more()) g(); }")),
      "depth(g)"));
  BOOST_TEST(has(depthWith("p->depth = 0;"), "depth(f)"));
}

BOOST_AUTO_TEST_CASE(a_clone_takes_the_place_of_its_function_and_a_part_runs_on_top) {
  const std::string text = "static int g(int n, int m) { return n; }\nint f(int n) { return g(n, 1); }";
  const auto bytesWith = [&](const std::string& lines) {
    const Json answer = stackWith(text, "a.c:2:5:f\t1000\tstatic\n" + lines);
    // Without an object file, the innermost function may use the red zone.
    const Json& last = answer["deepest_path"].back();
    return std::stoi(textOfPeak(answer)) -
           (last.contains("function") ? 0 : std::stoi(last["amount"].get<std::string>()));
  };
  BOOST_TEST(bytesWith("") == 1000);
  BOOST_TEST(bytesWith("a.c:1:12:g.constprop.0\t200\tstatic\na.c:1:12:g.isra.0\t300\tstatic\n") == 1300);
  BOOST_TEST(bytesWith("a.c:1:12:g\t200\tstatic\na.c:1:12:g.part.0\t300\tstatic\n") == 1500);
}

BOOST_AUTO_TEST_CASE(a_function_without_a_frame_is_named) {
  const std::string text = "void send(void);\nvoid f(void) { send(); }";
  const std::string su = "a.c:2:6:f\t16\tstatic\n";
  BOOST_TEST(stackWith(text, su)["relative"]["symbols"][0]["name"] == "cost(send)");
  BOOST_TEST(textOfPeak(stackWith(text, su, {"--stack-frames", "send: 400"})) == "416");
  BOOST_TEST(textOfPeak(stackWith(text, "")) == "cost(f)");
  BOOST_TEST(has(stackWith(text, "no report\n")["warnings"][0], "is no report of -fstack-usage"));
  BOOST_TEST(textOfPeak(stackWith("void f(void) { __asm__(\"push %rax; pop %rax\"); }", "a.c:1:6:f\t8\tstatic\n")) ==
             "cost(f)");
}

BOOST_AUTO_TEST_CASE(a_report_of_other_code_is_refused) {
  const std::string su = "a.c:1:12:big\t2000\tstatic\na.c:2:5:f\t16\tstatic\n";
  BOOST_TEST(has(stackWith("int f(void) { return 0; }", su)["warnings"][0], "'big', which it lacks"));
  write("a.c", "static int big(void) { return 1; }\nint f(void) { return 0; }");
  write("a.su", su);
  BOOST_TEST(has(answerOf({"analyze", "a.c", "--function", "f", "--cost", "stack"})["warnings"][0], "nothing calls"));
}

BOOST_AUTO_TEST_CASE(a_computed_jump_gives_no_array_back) {
  const std::string text =
      "void f(int n) { void *to = &&again; int k = 0;\nagain:; char row[1000 + (n & 1)]; if (k++ < 20) goto *to; }";
  const Json answer = stackWith(text, "a.c:1:6:f\t16\tdynamic\n");
  BOOST_TEST((!answer.contains("bound") || std::stoi(textOfPeak(answer)) > 21'000), answer.dump());
}

BOOST_AUTO_TEST_CASE(a_function_of_a_system_header_has_the_frame_of_its_file) {
  const std::string text = "#include <byteswap.h>\nint f(int n) { return bswap_32(n); }";
  BOOST_TEST(
      stackWith(text,
                "byteswap.h:49:1:__bswap_32\t500\tstatic\na.c:2:5:f\t16\tstatic\n")["deepest_path"][1]["amount"] ==
      "500");
}

BOOST_AUTO_TEST_CASE(a_database_tells_where_the_frames_are_or_which_flag_is_missing) {
  write("a.c", "void use(char *);\nvoid f(int n) { char row[4 * n]; use(row); }");
  const auto answerAfter = [](const std::string& flags) {
    const std::string command = "gcc -O1 " + flags + " -c a.c -o out.o";
    write("compile_commands.json", Json::array({{{"directory", "."}, {"file", "a.c"}, {"command", command}}}).dump());
    BOOST_REQUIRE(shell(command).exitStatus == 0);
    return answerOf({"analyze", "-p", ".", "--function", "f", "--cost", "stack", "--stack-frames", "use: 200"});
  };
  BOOST_TEST(has(answerAfter("")["warnings"][0], "without -fstack-usage. Add that flag"));
  BOOST_TEST(has(answerAfter("-fstack-usage -flto")["warnings"][0], "-fno-lto"));
  BOOST_TEST(textOfPeak(answerAfter("-fstack-usage")).starts_with("4*nat(n) + "));
}

BOOST_AUTO_TEST_CASE(a_helper_that_the_compiler_calls_needs_a_frame, *needs("arm-none-eabi-gcc")) {
  write("a.c", "unsigned long long f(unsigned long long a, unsigned long long b) { return a / b; }");
  const std::string compiler = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb";
  BOOST_REQUIRE(shell(compiler + " -Os -fstack-usage -c a.c").exitStatus == 0);
  BOOST_TEST(textOfPeak(answerOf({"analyze", "a.c", "--cost", "stack", "--compiler", compiler})) ==
             "cost(__aeabi_uldivmod) + 8");
}

BOOST_AUTO_TEST_CASE(only_the_block_that_is_freed_is_given_back) {
  const auto heapOf = [](const std::string& body) {
    const Json answer = peakOf("heap", "void f(int n, char *other) { for (int i = 0; i < n; i++) { " + body + " } }");
    return textOfPeak(answer) + ", " + answer["held"]["text"].get<std::string>();
  };
  BOOST_TEST(heapOf("char *p = malloc(8); free(p);") == "8, 0");
  BOOST_TEST(heapOf("char *p = malloc(8); if (!p) return; free(p);") == "8, 0");
  BOOST_TEST(heapOf("char *p = calloc(2, 4); if (more()) free(p);") == "8*nat(n), 8*nat(n)");
  BOOST_TEST(heapOf("char *p = malloc(8); if (more()) p = other; free(p);") == "8*nat(n), 8*nat(n)");
  BOOST_TEST(textOfPeak(peakOf("allocated", "void f(int n) { while (n-- > 0) free(aligned_alloc(16, 32)); }")) ==
             "32*nat(n)");
  BOOST_TEST(textOfPeak(peakOf("heap", "char *f(const char *s) { return strdup(s); }")) == "nat(length(s)) + 1");
}

BOOST_AUTO_TEST_CASE(an_allocator_of_the_project_may_be_a_function_or_a_pointer) {
  const std::string text = "struct pool { void *(*get)(int, int); }; void put(struct pool *, void *);\n"
                           "void f(struct pool *a, int n) { while (more()) put(a, (*a->get)(n, 4)); }";
  const Words get{"--allocators", "get(count, size): count*size"};
  Words both = get;
  core::append(both, Words{"--allocators", "put(pool, p): frees p"});
  BOOST_TEST(textOfPeak(peakOf("heap", text, both)) == "4*nat(n)");
  BOOST_TEST(has(textOfPeak(peakOf("heap", text, get)), "iterations("));
  // A negative number becomes a size that a machine of 64 bits can well hand out.
  BOOST_TEST(textOfPeak(peakOf("heap", "void *get(unsigned); void *f(int n) { return get(n); }",
                               {"--allocators", "get(n): n"})) != "nat(n)");
  checkRefusal({"analyze", "a.c", "--allocators", "put(pool, p): frees q"}, "'q' is no parameter");
}

BOOST_AUTO_TEST_CASE(a_cost_variable_works_in_a_recursion) {
  write("a.c", "int used; void f(int n) { if (n <= 0) return; used += 2; f(n - 1); used -= 2; f(n - 1); }");
  const Words run{"analyze", "a.c", "--cost-variable", "used"};
  BOOST_TEST(answerOf(run)["bound"]["complexity"] == "EXP");
  BOOST_TEST(textOfPeak(answerOf({"analyze", "a.c", "--cost-variable", "used", "--peak"})) == "2*nat(n)");
}

BOOST_AUTO_TEST_CASE(a_negative_cost_gives_back_in_every_format) {
  write("a.koat", koatFile(risesAndFalls));
  write("a.ces", "eq(f(N), 3, [g(N)], [N > 0]).\neq(f(N), 0, [], [N =< 0]).\neq(g(N), -2, [f(N - 1)], []).\n");
  for (const auto& [file, at] : {std::pair("a.koat", "n=10,i=0"), {"a.ces", "N=10"}}) {
    BOOST_TEST(answerOf({"analyze", file, "--at", at})["value"] == 30);
    const Json answer = answerOf({"simulate", file, "--at", at, "--peak"});
    BOOST_TEST(answer["simulation"]["cost"] == 12);
    BOOST_TEST((answer["value"] >= 12 && answer["value"] <= 14), answer.dump());
  }
  checkRefusal({"analyze", "a.koat", "--cost", "heap"}, "is for C");
}

BOOST_AUTO_TEST_CASE(simulate_shows_the_peak) {
  const auto seen = [](const std::string& file, const std::string& cost, const std::string& at) {
    return answerOf({"simulate", "examples/peaks/" + file, "--cost", cost, "--at", at})["simulation"]["cost"];
  };
  BOOST_TEST(seen("fibonacci.c", "depth", "n=12") == 12);
  BOOST_TEST(seen("rows.c", "heap", "count=10,width=100") == 260);
}

BOOST_AUTO_TEST_CASE(a_peak_has_a_certificate_that_proves_nothing_else) {
  write("a.koat", koatFile(risesAndFalls));
  for (Words run : {Words{"a.koat", "--peak"}, Words{"examples/peaks/rows.c", "--cost", "heap"},
                    Words{"examples/peaks/fibonacci.c", "--cost", "depth"}}) {
    const std::string file = run[0];
    run.insert(run.begin(), {"analyze", "--certificate", "proof.json"});
    BOOST_TEST(answerOf(run)["certificate"]["covers"] == Json({"bound"}), file);
    BOOST_TEST(phasebound({"check", file, "proof.json"}).exitStatus.value_or(-1) == 0, file);
    Json other = Json::parse(read("proof.json"));
    other["claim"]["options"].erase(file == "a.koat" ? "peak" : "cost");
    BOOST_TEST(phasebound({"check", file, write("other.json", other.dump())}).exitStatus.value_or(0) != 0, file);
  }
}

BOOST_AUTO_TEST_CASE(a_table_has_its_entry_points_first_and_warns_of_open_recursions) {
  write("a.c", "int more(void);\nvoid walk(void) { if (more()) walk(); }\nstatic void fixed(int n) { if (n < 3 && n >= "
               "0) fixed(n + 1); }\n"
               "void start(void) { walk(); }\nvoid idle(void) { fixed(0); }");
  const std::string table = phasebound({"analyze", "a.c", "--cost", "depth", "--report", "a.html"}).output;
  BOOST_TEST(table.find("\nidle ") < table.find("\nwalk "));
  BOOST_TEST(has(read("a.html"), "deepest path: "));
  const Json results =
      Json::parse(phasebound({"analyze", "a.c", "--cost", "depth", "--format", "sarif"}).output)["runs"][0]["results"];
  const auto warned = core::filtered(results.get<std::vector<Json>>(),
                                     [](const Json& each) { return each["ruleId"] == "input-decides-depth"; });
  BOOST_REQUIRE(warned.size() == 1U);
  BOOST_TEST(has(warned[0]["message"]["text"], "'walk'"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
