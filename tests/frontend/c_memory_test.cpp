// Fields, pointers, strings, lists, bits and the C library.
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_memory_test, Sandbox)

namespace {

Json memoryAnswer(const std::string& text, Words more = {}) {
  more.insert(more.begin(), {"analyze", "a.c", "--function", "f"});
  write("a.c", "#include <stdlib.h>\n#include <string.h>\n"
               "struct vec { int size; struct { int at; } inner; int *data; char name[8]; };\n"
               "struct node { struct node *next, *prev; int key; }; struct tree { struct tree *left, *right; };\n"
               "void other(void *); void tock(void); int g;\n" +
                   text);
  return answerOf(more);
}

std::string memoryBound(const std::string& text, Words more = {}, const char* key = "text") {
  return memoryAnswer(text, std::move(more)).value("bound", Json::object()).value(key, "unknown");
}

using Examples = std::vector<std::pair<std::string, std::string>>;

} // namespace

BOOST_AUTO_TEST_CASE(a_pointer_input_may_lead_to_a_global_that_is_handed_out) {
  const auto around = [](const std::string& statement) {
    return "static int own; static struct vec holder = {.data = &own}; struct vec *get(void);\n"
           "int *const literal = (int[]){3};\n"
           "void f(int n, int *p, int *q) { *p = 1; " +
           statement + " for (int i = 0; i < *p; i++); }";
  };
  for (const char* statement :
       {"other(&g);", "other(&own);", "other(&holder);", "other(literal);", "get()->data = &g; tock();",
        "struct vec v = {.data = &g}; other(&v);", "__atomic_store_n(&g, n, 0);",
        "long address = (long)&g; *(int *)address = n;", R"(__asm__("" : "=m"(g));)"})
    BOOST_TEST(memoryBound(around(statement)) == "unknown", statement);
  BOOST_TEST(memoryBound(around("tock();")) == "2");
  BOOST_TEST(has(memoryAnswer(around("other(q);"))["assumptions"].dump(), "do not overlap"));
  // It is handed out too late, or is too small.
  BOOST_TEST(memoryBound("void f(int *p) { for (int i = 0; i < *p; i++) tock(); other(&g); }") == "2*nat(p[0]) + 1");
  const std::string record = "void f(struct vec *v) { for (int i = 0; i < v->size; i++) other(&g); }";
  BOOST_TEST(memoryBound(record) == "2*nat(v->size)");
  BOOST_TEST(memoryBound(record, {"--memory-assumptions", "separate"}) == "unknown");
}

BOOST_AUTO_TEST_CASE(a_global_may_be_what_is_handed_out_as_a_pointer_input) {
  const auto handing = [](const std::string& type) {
    return memoryBound("void (*hook)(" + type + "); void f(" + type +
                       " p) { g = 1; for (int i = 0; i < g; i++) hook(p); }");
  };
  BOOST_TEST(handing("void *") == "unknown");
  BOOST_TEST(handing("struct vec *") == "2");
}

BOOST_AUTO_TEST_CASE(a_pointer_input_is_assumed_not_to_lead_to_errno) {
  const auto assumedFor = [](const std::string& limit) {
    return memoryAnswer("void f(int *p, struct vec *v) { for (int i = 0; i < " + limit + "; i++) free(malloc(1)); }")
        .at("assumptions")
        .dump();
  };
  BOOST_TEST(has(assumedFor("*p"), "errno"));
  BOOST_TEST(!has(assumedFor("v->size"), "errno"));
}

BOOST_AUTO_TEST_CASE(a_pointer_input_may_lead_to_a_global_that_an_unfollowed_callee_changes) {
  const auto relativeTo = [](const std::string& store) {
    return memoryAnswer("#include <setjmp.h>\njmp_buf b; int many[4]; struct vec whole;\n"
                        "void s(int n) { if (!setjmp(b)) " +
                        store + "; }\nvoid f(int n, int *p) { *p = 1; s(n); for (int i = 0; i < *p; i++); }")
        .at("relative")["bound"]["text"]
        .dump();
  };
  for (const char* store : {"g = n", "many[1] = n", "whole.size = n"})
    BOOST_TEST(has(relativeTo(store), "iterations("), store);
  BOOST_TEST(memoryBound("// phasebound: cost <= 10\nstatic int *s(int n) { return n > 0 ? s(n - 1) : &g; }\n"
                         "void f(int *p) { int *q = s(2); *p = 1; for (int i = 0; i < *p; i++) *q = 100; }") ==
             "unknown");
  const std::string stores = repeated("g = n;", 150);
  const std::string calls = "void r(int k) { if (k > 0) r(k - 1); } void s(int n) { " + stores + " }\n";
  BOOST_TEST(memoryBound(calls + "void f(int n, int *p) { *p = 1; " + repeated("s(n);", 12) + " r(*p); }",
                         {"--cost", "depth"}, "complexity") != "O(1)");
}

BOOST_AUTO_TEST_CASE(a_bound_has_the_names_of_the_program) {
  for (const auto& [text, bound] : Examples{
           {"void f(struct vec *v) { for (int i = 0; i < v->inner.at; i++); }", "nat(v->inner.at)"},
           {"void f(struct vec s) { while (s.size > 0) s.size--; }", "nat(s.size)"},
           {"void f(struct vec **v) { for (int i = 0; i < v[1]->data[2]; i++); }", "nat(v[1]->data[2])"},
           {"void f(void *any) { struct vec *v = any; for (int i = 0; i < v->size; i++); }", "nat(any->size)"},
           {"struct vec all; void f(void) { for (int i = 0; i < all.size; i++); }", "nat(all.size)"},
           {"void f(struct vec *p, struct vec *end) { while (p < end) p++; }", "nat(end - p)"},
           {"void f(int *a, int n) { for (int *p = a + n; p > a; p--); }", "nat(n)"},
           {"void f(const char *s) { while (*s) s++; }", "nat(length(s))"},
           {"void f(char *s) { for (; *s; s++) *s = 'x'; }", "nat(length(s))"},
           {"void f(const char *s, int n) { for (int i = 0; i < n && s[i]; i++); }", "nat(n)"},
           {"void f(struct node *p) { for (; p; p = p->next) p->prev->key = 0; }", "nat(length(p))"},
           {"void f(struct node *p) { for (struct node *q = 0, *n; p; q = p, p = n) n = p->next, p->next = q; }",
            "nat(length(p))"},
           {"static void get(int *out, int n) { *out = 2 * n; } void f(int n) { int m; get(&m, n); while (m-- > 0); }",
            "2*nat(n) + 1"},
           {"void f(struct vec *v) { struct vec w = *v; v->size = 0; while (w.size-- > 0); }", "nat(v->size)"},
           {"void f(int n) { int a[4], b[6], *p; for (p = a; p < a + 4; p++); for (p = b; p < b + 6; p++); }", "10"},
           {"static const struct { char c; int n; } t[] = {{99, 3}, {98, 7}}; void f(int k) { for (int i = 0; i < "
            "t[k].n; i++); }",
            "7"}})
    BOOST_TEST(memoryBound(text) == bound, text << " has " << memoryBound(text));
  BOOST_TEST(memoryBound("int f(struct tree *t) { return t ? 1 + f(t->left) + f(t->right) : 0; }", {}, "complexity") ==
             "O(n)");
  const std::string loop = "void f(struct vec *v, char *s) { for (int i = 0; i < v->size; i++) strlen(s); }";
  BOOST_TEST(memoryAnswer(loop, {"--at", "v->size=3,length(s)=4"})["value"] == 18);
  BOOST_TEST(memoryBound(loop, {"--assume", "v->size <= 2 && length(s) <= 3"}) == "10");
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long program takes two lines
BOOST_AUTO_TEST_CASE(what_may_be_changed_gives_no_bound) {
  for (const char* text :
       {"void f(struct vec *v) { for (int i = 0; i < v->size; i++) other(v); }",
        "void f(struct vec *v) { other(&v->size); for (int n = v->size = 5; n < v->size + 1; n++) tock(); }",
        "void f(int *p) { for (int i = 0; i < g; i++) *p = i + 2; }",
        "void f(struct vec *v, int k) { for (int i = 0; i < v->size; i++) ((char *)v)[k]++; }",
        "void f(int n) { union { int i; short s; } u = {n}; for (int i = 0; i < u.i; i++) u.s++; }",
        "void f(int n) { int *p = &n, *q; memcpy(&q, &p, sizeof p); for (int i = 0; i < n; i++) ++*q; }",
        "void f(int n) { int *p = (int *)(size_t)&n; for (int i = 0; i < n; i++) ++*p; }",
        "void f(char *s) { for (; *s; s++) s[1] = 'x'; }",
        "void f(char *s) { while (*s) s += 2; }",
        "void f(struct node *p) { for (; p; p = p->next) p->next = p; }",
        "void f(struct node *p) { while (p) p = p->key ? p->next : p->prev; }",
        "void f(int *p, int *end) { for (; p < end; p++) for (int i = 0; i < end[-1]; i++) ++*p; }",
        "void f(int n) { struct { int a[4]; } s = {{0, 0, 0, 1}}; for (int i = 0; i < s.a[3]; i++) (&s.a[n])[-1]++; }",
        "static int x; int *gp = &x; int main(void) { x = 1; tock(); for (int i = 0; i < x; i++); } void f(void) { "
        "main(); }",
        "static int *held = &(int){1}; void f(int *p) { *held = 1; for (int i = 0; i < *held; i++) ++*p; }",
        "static int *P; int **leak = &P; void f(int **p) { int x = 1, *q; *p = &x; memcpy(&q, &P, 8); while (x > 0) "
        "x--, ++*q; }",
        "void f(int **v, int i, int j) { int *p = v[i], *q = v[j]; q[1] = 3; for (int k = 0; k < q[1]; k++) p[0]++; }",
        "void f(volatile int *p) { while (*p > 0) --*p; }",
        "static void r(int *p, int n) { int own = 1; if (n > 0) r(&own, n - 1); else *p = g; while (own-- > 0); } void "
        "f(void) { r(&g, 1); while (g) g ^= 2; }",
        "void f(unsigned x) { while (x) x = (x & (x - 1)) | 4; }"})
    BOOST_TEST(memoryBound(text) == "unknown", text);
}
// NOLINTEND(bugprone-suspicious-missing-comma)

BOOST_AUTO_TEST_CASE(each_assumption_is_listed_where_it_is_used_and_can_be_switched_off) {
  struct Case {
    std::string text;
    std::string listed;
    std::string others;
  };
  for (const auto& [text, listed, others] :
       std::vector<Case>{{"void f(struct vec *v) { for (int i = 0; i < v->size; i++) v->data[i] = i + 2; }",
                          "do not overlap", "types,strings,lists"},
                         {"void f(struct vec *v) { for (int i = 0; i < v->size; i++) tock(); }",
                          "pointers that it is given", "types,strings,lists"},
                         {"void f(double *d) { for (int i = 0; i < g; i++) d[i] = 0; }", "types that C allows",
                          "separate,strings,lists"},
                         {"void f(char *s) { while (*s++); }", "'s' is terminated", "separate,types,lists"},
                         {"void f(struct node *p) { while (p) p = p->next; }", "'p' has no cycle along 'next'",
                          "separate,types,strings"}}) {
    BOOST_TEST(has(memoryAnswer(text)["assumptions"].dump(), listed), text);
    BOOST_TEST(memoryBound(text, {"--memory-assumptions", others}) == "unknown", text);
    BOOST_TEST(memoryBound(text, {"--memory-assumptions", "none"}) == "unknown", text);
  }
  BOOST_TEST(!memoryAnswer("void f(struct vec *v, int *p) { *p = v->data[0]; for (unsigned i = 0; i < 9; i++); }")
                  .contains("assumptions"));
}

BOOST_AUTO_TEST_CASE(bits_bound_loops) {
  for (const auto& [text, bound] :
       Examples{{"void f(int x) { for (int i = 0; i < (x & 12); i++); }", "12"},
                {"void f(unsigned long x) { while (x) x &= x - 1; }", "64"},
                {"void f(void) { for (unsigned short m = 1; m; m <<= 1); }", "16"},
                {"void f(unsigned *a, int i) { for (unsigned x = a[i]; x; x >>= 4); }", "8"},
                {"void f(int k) { for (int i = 0; i < 1 << (k & 3); i++); }", "8"},
                {"void f(unsigned n, int k) { for (unsigned i = 0; i < n >> k; i++); }", "nat(n)"}})
    BOOST_TEST(memoryBound(text) == bound, text << " has " << memoryBound(text));
}

BOOST_AUTO_TEST_CASE(the_library_works_and_has_results) {
  for (const auto& [text, bound] :
       Examples{{"void f(char *p, size_t n) { memset(p, 0, n); }", "nat(n) + 1"},
                {"void f(char *s) { for (size_t n = strlen(s); n > 0; n--); }", "2*nat(length(s)) + 1"},
                {"int f(char *s) { return strcmp(s, \"abc\"); }", "4"},
                {"void f(char *s) { char *d = strdup(s); while (*d) d++; }", "2*nat(length(s)) + 1"}})
    BOOST_TEST(memoryBound(text) == bound, text << " has " << memoryBound(text));
  const std::string sorts =
      "static int by(const void *a, const void *b) { return 0; } void f(int *a, size_t n) { qsort(a, n, 4, by); }";
  BOOST_TEST(memoryBound(sorts, {}, "complexity") == "O(n log n)");
  BOOST_TEST(memoryBound("void f(char *s) { while ((s = strchr(s, ','))) s++; }") != "unknown");
  const Json steps = memoryAnswer("void f(char *p, size_t n) { memset(p, 0, n); tock(); }", {"--cost", "steps"});
  BOOST_TEST(steps["bound"]["text"] == "2");
  BOOST_TEST(steps["uncounted"] == Json({"memset", "tock"}));
}

BOOST_AUTO_TEST_CASE(the_user_can_state_costs_changes_and_limits) {
  const std::string text = "void send(struct vec *, int); void receive(int *, int);\n"
                           "void f(struct vec *v, int n) { for (int i = 0; i < v->size; i++) send(v, n); }";
  BOOST_TEST(memoryBound(text) == "unknown");
  const Json answer = memoryAnswer(text, {"--config", "configs/statements.yaml"});
  BOOST_TEST(answer["bound"]["text"] == "2*nat(n)*nat(v->size) + 3*nat(v->size)");
  BOOST_TEST(has(answer["assumptions"].dump(), "send(data, n) costs at most 2*n + 1"));
  BOOST_TEST(has(answer["assumptions"].dump(), "send changes nothing"));
  BOOST_TEST(!answer.contains("uncounted"));
  BOOST_TEST(memoryBound(text, {"--function-changes", "send(v, n): v"}) == "unknown");
  BOOST_TEST(memoryBound(text, {"--loop-limits", "a.c:7: n + 1"}) == "2*nat(n + 1)");
  checkRefusal({"analyze", "a.c", "--loop-limits", "a.c:6: 9"}, "no loop begins at 'a.c:6'");
  checkRefusal({"analyze", "a.c", "--function-costs", "send(v, n): m"}, "'m' is no parameter");
  checkRefusal({"analyze", "a.c", "--function-changes", "f: nothing"}, "'f' has a body");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
