// With a cache, every answer is the one that a run without it gives.
#include "support/programs.hpp"
#include "support/shell.hpp"

#include <regex>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(cache_test, Sandbox)

namespace {

namespace fs = std::filesystem;

/// The files of a project, and its flags. Each «..|..» is a place that an edit may change.
const std::map<std::string, std::string> editable{
    {"late/size.h",
     "#define SIZE «4|9»\ntypedef «int|unsigned char|long» count;\n«|\n»"
     "static inline int twice(int n) { int k = 0; for (int i = 0; i < «n|2 * n»; i++) k++; return k; }\n"},
    {"early/«size|other».h", "#define SIZE 6\ntypedef int count;\nstatic int twice(int n) { return n; }\n"},
    {"a.c",
     "#include <size.h>\n«|\n|// A comment.\n»«static|» int limit = «3|5»;\nstatic const int table[] = {1, «2|7»};\n"
     "extern «|volatile» int ready;\nvoid other(void), take(int *);\n"
     "int leaf(count n) { «|int unused = 0;|static int seen; seen++;» int k = 0; while (k < n) k += «1|2»; return k; "
     "}\n"
     "void wait(int n) {\n«|// phasebound: iterations <= 3\n|// phasebound: iterations <= n\n»while (!ready) "
     "«|other()»;\n}\n"
     "void capped(void) { for (int i = 0; i < limit + table[1] + SIZE * FACTOR; i++) other(); }\n"
     "void meddle(void) { «|limit++;|take(&limit);» }\n«|void other(void) { leaf(3); }\n»"},
    {"b.c", "#include <size.h>\nint leaf(count); void wait(int), capped(void), meddle(void);\n"
            "static void (*hook)(void) = «capped|meddle»;\nvoid viaHook(void) { hook(); }\n"
            "void large(int n) { " +
                repeated("for (int i = 0; i < 1; i++);", 9) +
                " leaf(twice(n)); «|wait(n);|capped();» }\n"
                "«|void set(void (*f)(void)) { hook = f; }\n|int main(void) { large(«2|3»); }\n»"},
    {"run.yaml", "define: [FACTOR=«1|2»]\ninclude: [early, late]\n«|cost: steps\n|cost: depth\n»«|claim: O(n)\n»"
                 "«|memory-assumptions: [types]\n»«|function-costs: {other: 5}\n|function-costs: {other: 8}\n»"}};

/// One choice for each place, of which an edit changes one.
class EditedProject {
public:
  void write() {
    fs::remove_all("early");
    fs::create_directories("early");
    fs::create_directories("late");
    places_ = 0;
    for (const auto& [name, text] : editable) {
      const std::string path = chosen(name);
      tests::write(path, chosen(text));
    }
  }

  void edit(Random& random) { ++choices_[random() % places_]; }

private:
  /// The innermost places first.
  std::string chosen(std::string text) {
    for (std::size_t end = 0; (end = text.find("»")) != std::string::npos;) {
      const std::size_t start = text.rfind("«", end);
      const std::size_t mark = std::string_view("«").size();
      const Names options = split(text.substr(start + mark, end - start - mark), '|');
      text.replace(start, end + mark - start, options[choices_[places_++] % options.size()]);
    }
    return text;
  }

  std::map<std::size_t, std::size_t> choices_;
  std::size_t places_ = 0;
};

const Words onProject{"analyze", "a.c", "b.c", "--config", "run.yaml", "--format", "json"};

ProcessResult cachedRun(const Words& more = {}) {
  Words command = onProject;
  append(command, Words{"--cache", "kept"});
  append(command, more);
  return phasebound(command);
}

std::size_t answersFromCache() {
  std::smatch row;
  const std::string statistics = cachedRun({"--stats"}).errors;
  return std::regex_search(statistics, row, std::regex(R"(answers from the cache +(\d+))")) ? std::stoul(row[1]) : 0;
}

std::uintmax_t bytesIn(const std::string& folder) {
  std::uintmax_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(folder))
    bytes += entry.file_size();
  return bytes;
}

} // namespace

BOOST_AUTO_TEST_CASE(after_any_edit_the_cached_answer_is_the_fresh_one) {
  EditedProject project;
  std::set<std::string> answers;
  for (const std::size_t seed : seeds(25)) {
    project.write();
    const ProcessResult fresh = phasebound(onProject);
    const ProcessResult cached = cachedRun();
    BOOST_TEST((cached.output == fresh.output && cached.errors == fresh.errors),
               "seed " << seed << ": " << cached.errors);
    answers.insert(fresh.output);
    Random random(seed);
    project.edit(random);
  }
  BOOST_TEST_MESSAGE("different answers: " << answers.size());
  BOOST_TEST(answers.size() > 5U);
}

BOOST_AUTO_TEST_CASE(an_edit_costs_only_its_function_and_the_callers) {
  EditedProject().write();
  BOOST_TEST(answersFromCache() == 0U);
  const std::size_t all = answersFromCache();
  BOOST_TEST(all == Json::parse(cachedRun().output)["functions"].size());
  write("a.c", std::regex_replace(read("a.c"), std::regex("k \\+= 1;"), "{ int step = 3; k += step; }"));
  BOOST_TEST(answersFromCache() == all - 2);
}

BOOST_AUTO_TEST_CASE(a_statement_depends_on_the_globals_that_it_names) {
  for (const std::string text : {"ab", "abcdefg"}) {
    write("a.c", "int g(void);\nstatic const char M[20] = \"" + text +
                     "\";\nint u(void) { return M[0]; }\n"
                     "void f(void) {\n// phasebound: iterations <= length(M)\nwhile (g());\n}");
    BOOST_TEST(phasebound({"analyze", "a.c", "--cache", "kept"}).output == phasebound({"analyze", "a.c"}).output);
  }
}

BOOST_AUTO_TEST_CASE(a_damaged_entry_is_passed_over) {
  EditedProject().write();
  const std::string expected = cachedRun().output;
  std::string another;
  for (std::size_t i = 0; const auto& entry : fs::directory_iterator("kept")) {
    std::string bytes = read(entry.path());
    const std::string own = bytes;
    bytes[bytes.size() / 2] ^= 1;
    write(entry.path(), std::array{bytes, own.substr(0, own.size() / 2), std::string(), another}.at(i++ % 4));
    another = own;
  }
  BOOST_TEST(answersFromCache() == 0U);
  BOOST_TEST(cachedRun().output == expected);
}

BOOST_AUTO_TEST_CASE(runs_share_a_folder_whose_size_is_limited) {
  EditedProject().write();
  const std::string run = "phasebound " + joined(onProject, " ") + " --cache kept -o ";
  BOOST_TEST(shell(run + "1.json & " + run + "2.json; wait $!").exitStatus.value_or(-1) == 0);
  BOOST_TEST((read("1.json") == phasebound(onProject).output && read("2.json") == read("1.json")));
  const std::string old = write("kept/" + std::string(32, 'a') + ".entry", std::string(3'000'000, 'x'));
  fs::last_write_time(old, fs::last_write_time(old) - std::chrono::hours(1));
  write("kept/notes.txt", "of the user");
  (void)cachedRun({"--cache-size", "1"});
  BOOST_TEST((bytesIn("kept") < 1'100'000U && fs::exists("kept/notes.txt") && answersFromCache() > 0));
  checkRefusal({"analyze", "a.c", "--cache", "b.c"}, "cannot make the folder of the cache");
}

BOOST_AUTO_TEST_CASE(watching_prints_what_a_save_has_changed) {
  write("size.h", "#define SIZE 4\n");
  write("a.c",
        "#include \"size.h\"\nvoid f(void) { for (int i = 0; i < SIZE; i++); }\nvoid g(int n) { while (n-- > 0); }");
  const ProcessResult result = shell(R"(
    after() { for i in $(seq 600); do grep -q "$1" log && return; sleep 0.1; done; }
    phasebound analyze a.c --watch --cache kept > log 2>&1 &
    after '^f'; echo '#include "more.h"' > size.h
    after error; echo '#define SIZE 7' > new.h; mv new.h more.h
    after was; kill $!; cat log)");
  BOOST_TEST(
      std::regex_search(result.output, std::regex(R"(== more.h\nfunction +was +is\nf +O\(1\): 4 +O\(1\): 7\n$)")),
      result.output);
  checkRefusal({"analyze", "a.c", "--watch", "--format", "json"}, "it prints text as it goes");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
