// Idioms of real C: pointers to functions, ring buffers, lists, and narrow counters.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_idioms_test, Sandbox)

namespace {

Json answerForIdiom(const std::string& text, Words options = {}) {
  options.insert(options.begin(),
                 {"analyze", write("a.c", "#include <stddef.h>\n#include <stdlib.h>\n#include <string.h>\n" + text),
                  "--function", "f"});
  return answerOf(options);
}

/// Each has its closed bound, or else "unknown".
void checkIdioms(const std::string& prelude, const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [text, expected] : cases) {
    const Json answer = answerForIdiom(prelude + text);
    BOOST_TEST_CONTEXT(text)
    BOOST_TEST((answer.contains("bound") ? answer["bound"]["text"] : answer["status"]) == expected);
  }
}

const std::string lightAndHeavy = "typedef void (*fn)(void); struct s { fn a, b; }; static void light(void) {}\n"
                                  "static void heavy(void) { for (int i = 0; i < 1000; i++); }\n";

} // namespace

BOOST_AUTO_TEST_CASE(members_and_entries_are_told_apart) {
  const std::string table = "static const struct s table[] = {{light, heavy}, {light, light}};\n";
  checkIdioms(lightAndHeavy + table, {{"void f(int k) { table[k].a(); }", "1"},
                                      {"void f(int k) { table[k].b(); }", "1001"},
                                      {"void f(void) { table[1].b(); }", "1"},
                                      {"void f(void) { struct s x = {light, heavy}; if (x.b != NULL) x.a(); }", "1"}});
}

BOOST_AUTO_TEST_CASE(a_function_is_followed_through_untyped_memory) {
  checkIdioms(
      lightAndHeavy,
      {{"void f(void) { struct s x = {light, light}; *(fn *)((char *)&x + offsetof(struct s, b)) = heavy; x.b(); }",
        "1001"},
       {"void f(void) { struct s x = {heavy, light}; void *v = &x; (*(fn *)v)(); }", "1001"},
       {"static void put(void *to, void *from) { memcpy(to, from, 8); }\n"
        "void f(void) { struct s x = {light, light}; fn h = heavy; put(&x, &h); x.a(); }",
        "1011"},
       {"void f(void) { fn p = light; __sync_bool_compare_and_swap(&p, light, heavy); p(); }", "1002"}});
  write("b.c", "typedef void (*fn)(void); typedef struct { fn a; } two; void run(two *t) { t->a(); }");
  BOOST_TEST(
      answerForIdiom(lightAndHeavy +
                         "typedef struct { fn a; } one; void run(one *); void f(void) { one x = {heavy}; run(&x); }",
                     {"b.c"})["bound"]["text"] == "1002");
}

BOOST_AUTO_TEST_CASE(a_hook_reaches_only_what_it_is_handed) {
  const std::string hooks = "int count; void *(*allocate)(size_t); void (*notify)(int *);\n";
  const std::string plain = "void f(void) { for (int i = 0; i < count; i++) allocate(8); }";
  checkIdioms(hooks, {{plain, "2*nat(count)"},
                      {"void f(void) { for (int i = 0; i < count; i++) notify(&count); }", "unknown"}});
  BOOST_TEST(has(answerForIdiom(hooks + plain)["assumptions"].dump(), "only what the call hands it"));
  BOOST_TEST(answerForIdiom(hooks + plain, {"--memory-assumptions", "none"})["status"] == "unknown");
}

BOOST_AUTO_TEST_CASE(a_ring_buffer_is_gone_around_once) {
  checkIdioms("", {{"void f(unsigned t, unsigned h) { t &= 63; h &= 63; while (t != h) t = (t + 1) & 63; }", "63"},
                   {"void f(unsigned t, unsigned h) { if (t < 10 && h < 10) while (t != h) t = (t + 1) % 10; }", "9"},
                   {"void f(unsigned t, unsigned h) { while (t != h) t = (t + 1) % 10; }", "unknown"}});
}

BOOST_AUTO_TEST_CASE(a_minimum_is_one_only_if_its_operand_stays_the_same) {
  const std::string loop = "void f(int k, int n) { for (int i = MIN(g(k), n); i > 0; i--); }";
  checkIdioms("#define MIN(a, b) ((a) < (b) ? (a) : (b))\n",
              {{"static int g(int k) { return k ^ 5; }" + loop, "nat(n) + 2"},
               {"volatile int v; static int g(int k) { return v; }" + loop, "unknown"},
               {"int g(int);" + loop, "unknown"}});
}

BOOST_AUTO_TEST_CASE(back_links_are_known_by_what_the_code_does) {
  const Json twoWays =
      answerForIdiom("struct d { struct d *a, *b; }; void join(struct d *x, struct d *y) { x->a = y; y->b = x; }\n"
                     "void f(struct d *p, int k) { for (; p; p = k ? p->a : p->b); }");
  BOOST_TEST(!has(twoWays.value("assumptions", Json()).dump(), "'a' and 'b'"));
  checkIdioms("struct t { struct t *front, *back; };",
              {{"void f(struct t *t) { if (t) { f(t->front); f(t->back); } }", "2*nat(length(t))"}});
}

BOOST_AUTO_TEST_CASE(a_list_that_the_function_builds_has_a_length) {
  const std::string build = "struct n { struct n *next; }; void f(int n) { struct n *head = 0;\n"
                            "for (int i = 0; i < n; i++) { struct n *p = malloc(sizeof *p); if (!p) return; p->next = ";
  const std::string walk = "; head = p; } for (struct n *p = head; p; p = p->next); }";
  checkIdioms("", {{build + "head" + walk, "3*nat(n)"}, {build + "p" + walk, "unknown"}});
}

BOOST_AUTO_TEST_CASE(the_greatest_element_bounds_each_unless_one_is_changed) {
  const std::string start =
      "struct row { int width; }; void f(struct row *rows, int n) { for (int i = 0; i < n; i++) {\n";
  const std::string inner = "for (int j = 0; j < rows[i].width; j++); } }";
  checkIdioms("", {{start + inner, "nat(n)*nat(rows[*].width) + nat(n)"},
                   {start + "rows[i + 1].width = 2 * rows[i].width;" + inner, "unknown"}});
}

BOOST_AUTO_TEST_CASE(strings_are_edited_and_searched_in_linear_time) {
  checkIdioms("", {{"void f(char *s) { for (size_t i = 0; s[i]; i++) if (s[i] == ':') s[i] = '_'; }", "nat(length(s))"},
                   {"void f(const char *s) { while ((s = strchr(s, '\\n'))) s++; }", "2*nat(length(s)) + 1"}});
}

BOOST_AUTO_TEST_CASE(narrow_counters_are_followed) {
  checkIdioms("struct b { unsigned k : 3; };",
              {{"void f(void) { for (float x = 0; x < 10; x += 0.5f); }", "21"},
               {"void f(void) { for (float x = 0; x < 1e9f; x += 1); }", "unknown"},
               {"void f(struct b *p) { for (p->k = 0; p->k < 7; p->k++); }", "7"},
               {"void f(struct b *p) { for (p->k = 0; p->k < 8; p->k++); }", "unknown"}});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
