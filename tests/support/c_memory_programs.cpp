#include "support/c_memory_programs.hpp"

#include "frontend/symbol.hpp"
#include "frontend/text/scope.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/parse.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::tests {
namespace {

/// In patterns, # stands for the operator |. Indices are masked, so that no access leaves its array.
class MemoryGenerator {
public:
  explicit MemoryGenerator(Random& random) : random_(random) {
    // A few places for each function, so that its statements meet.
    const Names all{"x",
                    "x",
                    "y",
                    "*r",
                    "*r",
                    "u->size",
                    "u->size",
                    "v->size",
                    "v->size",
                    "w->size",
                    "v->inner.k",
                    "u->inner.k",
                    "l.size",
                    "l.inner.k",
                    "*p",
                    "p[1]",
                    "g",
                    "gs.size",
                    "arr[1]",
                    "arr[x & 3]",
                    "v->data[0]",
                    "u->data[y & 3]",
                    "u->cells[x & 3]",
                    "v->cells[2]",
                    "**rr",
                    "mix.whole",
                    "head->key",
                    "gs.data[1]",
                    "a.key",
                    "u->small"};
    for (int i = 0; i < 4; ++i)
      places_.push_back(all[random_() % all.size()]);
  }

  std::string function(const std::string& name) {
    std::string body;
    for (std::size_t i = random_() % 3; i > 0; --i)
      body += statement(1);
    body += loop(1) + (random_() % 3 == 0 ? statement(1) + loop(0) : "");
    return "void " + name +
           "(int n, struct vec *v, struct vec *w, char *s, struct node *head, int *p) {\n"
           "  int x = «0|n|2», y = «1|n», arr[4] = {«0|3», n}; struct vec l = {«n|2|5», {1}, arr}; union mix mix = "
           "{n};\n"
           "  struct node a = {0, 0, 2}, b = {&a}, *m = «head|head|&b», *k = 0; char text[24] = \"«ab c|»\", *t = "
           "«s|s|text»;\n"
           "  struct vec *u = " +
           record() + "; int *r = " + pointer() + ", **rr = «&r|&p|&v->data»;\n  " + body + "\n}\n";
  }

private:
  std::string place() { return places_[random_() % places_.size()]; }
  std::string record() {
    return "«v|v|w|&l|&l|&gs|either(v, &l, n)|(n > 2 ? v : w)|(struct vec *)(void *)v|made(arr)»";
  }
  std::string pointer() {
    return random_() % 2 == 0 ? "«&x|&y|&v->size|&l.size|p|&g|arr + "
                                "1|v->data|&u->size|&u->inner.k|&mix.whole|&gs.size|first(u)|v->cells + 2»"
                              : "«&x|p|&l.size»";
  }

  std::string number() {
    switch (random_() % 12) {
    case 0:
      return "«n|n|3|7»";
    case 1:
      return "(" + place() + " «+|-|&|#|^» «1|3|6|n|" + place() + "»)";
    case 2:
      return "«(int)strlen(t)|(int)strlen(s)|table[x & 3]|table[2]|pairs[y & "
             "1].k|sizeOf(*u)|copied(u).size|depth(m)|(1 << (x & 3))|(n >> (y & 3))|mix.bytes[0]»";
    case 3:
      return "(" + place() + " + «bump(r)|bump(&x)|bump(&v->size)|poke()»)";
    default:
      return place();
    }
  }

  std::string statement(int depth) {
    switch (random_() % 16) {
    case 0:
      return depth == 0
                 ? place() + "++;"
                 : "if (" + number() + " «<|>|==» " + number() + ") {" + statement(0) + "} else {" + statement(0) + "}";
    case 1:
      return depth == 0 ? place() + "--;" : loop(depth - 1);
    case 2:
      return pick(random_, {"r = " + pointer(), "u = " + record(), "*rr = «arr|arr|l.cells»"}) + ";";
    case 3:
      return "«bump|bump|keep»(" + pointer() + ");";
    case 4:
      return "«poke()|poke()|touch(u)|count(u)|large(u, w)|large(v, u)|large(&l, v)|largeSet(u, r)|r = "
             "largeFirst(u)|largeKeep(r)|largeText(t)|fill(r, 2)»;";
    case 5:
      return "drain(" + pointer() + ", " + pointer() + ");";
    case 6:
      return "«l = *v|*u = l|*v = *w|l = copied(u)|gs = *u|l.inner = v->inner|memcpy(&l, w, sizeof "
             "l)|memset(&u->inner, 0, sizeof u->inner)|"
             "memset(r, 0, 4)|memcpy(r, &n, 4)|memset(u->cells, 0, 16)|((unsigned char *)r)[0] = 9|((char *)u)[x & 3] "
             "= 0|((char *)u)[0] += 2|mix.bytes[0] = 6|v->data = u->data»;";
    case 7:
      return "«t[x & 7] = 'a'|t[y & 7] = 0|*t = 'b'|if (*t) t++|t = s|t = text|t = n > 1 ? s : text|strcpy(text, "
             "\"abcdef\")|if (*t) *t = 'c'|text[2] = 'x'|memset(t, 'z', 2)»;";
    case 8:
      return "«a.next = &b|a.next = head|if (m) m->next = 0|if (m) m->next = m|if (m) m = m->next|m = head|if (m) "
             "m->next = &a|if (m) m->other = head|"
             "if (m && m->next) m->next = m->next->next|if (m) m->key++|if (m && m->next) m->next->next = m|if (m) m = "
             "m->other»;";
    default:
      return place() + " «=|=|+=|-=» «1|2|" + number() + "»;";
    }
  }

  std::string loop(int depth) {
    const std::string body = " { ROUND; " + (random_() % 3 == 0 ? "" : statement(depth)) + " ";
    const std::string own = place();
    switch (random_() % 12) {
    case 0:
    case 1:
      return "while (" + own + " > «0|0|" + number() + "»)" + body + "(" + own + ")--; }";
    case 2:
      return "for (" + own + " = 0; " + own + " < " + number() + "; (" + own + ")++)" + body + "}";
    case 3:
      return "for (int *q = «arr|v->data|u->cells», *e = q + (" + number() + " & 3); q «<|!=» e; q++)" + body +
             "«*q = 3;|*q += 1;|» }";
    case 4:
      return "«while (*t)|while (*t == 'a')|while (*t && *t != ' ')|while (t[0] && t[1])»" + body + "if (*t) t++; }";
    case 5:
      return "«for (int i = 0; t[i]; i++)|for (size_t i = 0; i < strlen(t); i++)|for (char *c = s; *c; c++)|for (char "
             "*c = t; (c = strchr(c, 'a')); c++)»" +
             body + "}";
    case 6:
      return "«for (; m; m = m->next)|for (struct node *c = head; c; c = c->next)|for (; m; m = x > 1 ? m->next : "
             "m->other)»" +
             body + "}";
    case 7:
      return "while (m)" + body + "struct node *after = m->next; m->next = k; k = m; m = after; } «m = k;|»";
    case 8:
      return "for (unsigned char c = " + number() + "; c; c «&= c - 1|<<= 1|>>= 1|/= 3|&= c - 2»)" + body +
             "«|||c ^= 4;» }";
    default:
      return "for (int i = 0; i < " + number() + "; i++)" + body + "}";
    }
  }

  Random& random_;
  Names places_;
};

std::string withOwnInputs(const std::string& name) {
  return "void " + name + R"((int n, struct vec *v, struct vec *w, char *t, struct node *head, int *p) {
  int data[4][8] = {{«1|4», 2, «0|-1», 3}, {«0|5», 1}, {2, «2|7»}, {«3|0», 6}};
  struct vec own[2] = {{«0|3|5», {«1|4»}, data[0], {«2|6», 1, 3}, 2}, {«2|4», {3}, data[«1|0»], {1}, «0|7»}};
  struct node list[3] = {{list + 1, 0, «1|3»}, {«0|list + 2», 0, 2}, {0, 0, 4}};
  char s[4096] = "«|a|aab b|ba aa»";
  g = «0|2|6»; gs = own[1]; gs.data = data[2];
  CALL; )" +
         name + R"(_body(«0|1|3|6», own, own + «0|1|1», s, «0|list|list», «data[3]|&own[0].size|data[0]»);
}
)";
}

/// CALL and ROUND mark each step. The functions called `large` have so many loops that their callers use summaries.
constexpr const char* memoryPrelude = R"(#include <stdlib.h>
#include <string.h>
#ifndef ROUND
#define ROUND
#define CALL
#endif
struct inner { int k; };
struct vec { int size; struct inner inner; int *data; int cells[4]; unsigned char small; };
struct node { struct node *next, *other; int key; };
union mix { int whole; unsigned char bytes[4]; };
int g;
struct vec gs;
static const int table[4] = {2, 5, 1};
static const struct inner pairs[2] = {{4}, {6}};
void keep(int *);
int poke(void);
void touch(struct vec *);
#define MANY for (int i = 0; i < 1; i++) { ROUND; }
#define LARGE MANY MANY MANY MANY MANY MANY MANY MANY MANY
static int bump(int *p) { CALL; return ++*p; }
static void drain(int *a, int *b) { CALL; while (*a > 0) { ROUND; --*a; ++*b; } }
static void count(const struct vec *v) { CALL; for (int i = 0; i < v->size; i++) { ROUND; } }
static struct vec *either(struct vec *a, struct vec *b, int n) { CALL; return n > 1 ? a : b; }
static struct vec *made(int *data) { CALL; struct vec *v = calloc(1, sizeof *v); v->data = data; v->size = 3; return v; }
static int *first(struct vec *v) { CALL; return &v->size; }
static int sizeOf(struct vec v) { CALL; return v.size++; }
static struct vec copied(const struct vec *v) { CALL; struct vec c = *v; c.size++; return c; }
static int depth(const struct node *n) { CALL; if (!n) return 0; int a = depth(n->next); return a + depth(n->other) + 1; }
static void fill(int *p, int n) { CALL; int own = n; if (n > 0) { fill(&own, n - 1); *p += own; } else *p = 4; }
static void large(struct vec *a, struct vec *b) { CALL; LARGE for (int i = 0; i < a->size; i++) { ROUND; b->size++; } }
static void largeSet(struct vec *a, int *p) { CALL; LARGE a->inner.k = 6; a->data[1] = 5; *p += 2; g++; }
static int *largeFirst(struct vec *a) { CALL; LARGE return a->size > 2 ? &a->inner.k : a->data; }
static void largeKeep(int *p) { CALL; LARGE keep(p); }
static void largeText(const char *s) { CALL; LARGE while (*s++) { ROUND; } }
)";

constexpr const char* memoryDriver = R"(#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum { ended, cutOff, undefined };
static long work;
static sigjmp_buf out;
static long pay(long amount) { if ((work += amount) > 3000) siglongjmp(out, cutOff); return amount; }
#define CALL pay(1)
#define ROUND pay(1)
static size_t measured(const char *s) { size_t n = strlen(s); pay(1 + n); return n; }
static char *found(char *s, int c) { char *at = strchr(s, c); pay(1 + (at ? at - s : strlen(s))); return at; }
static char *copiedText(char *to, const char *s) { pay(1 + strlen(s)); return strcpy(to, s); }
static void *set(char *to, int c, size_t n) { pay(1 + n); return memset(to, c, n); }
static void *moved(void *to, const void *from, size_t n) { pay(1 + n); return memmove(to, from, n); }
static char arena[4096];
static size_t taken;
static void *zeroed(size_t n) { CALL; if ((taken += n) > sizeof arena) siglongjmp(out, undefined); return memset(arena + taken - n, 0, n); }
#define strlen measured
#define strchr found
#define strcpy copiedText
#define memset(to, c, n) set((char *)(to), c, n)
#define memcpy moved
#define calloc(count, n) zeroed(n)
#include GENERATED
#undef strlen
static int *kept;
void keep(int *p) { CALL; kept = p; }
int poke(void) { CALL; if (kept) ++*kept; g += work % 3 == 0; return 1; }
void touch(struct vec *v) { CALL; v->size += work % 2; v->data[0]++; kept = &v->inner.k; }
static void trap(int signal) { siglongjmp(out, undefined); }
static int small(void) { return rand() % 9 - 1; }
static int greatest(const int *each, int count) { return count == 1 || *each > greatest(each + 1, count - 1) ? *each : greatest(each + 1, count - 1); }
static void show(const char *name, struct vec *v) {
  printf("%sdata[*] %d %scells[*] %d ", name, greatest(v->data, 8), name, greatest(v->cells, 4));
  printf("%ssize %d %sinner.k %d %ssmall %d ", name, v->size, name, v->inner.k, name, v->small);
  for (int i = 0; i < 4; i++) printf("%sdata[%d] %d %scells[%d] %d ", name, i, v->data[i], name, i, v->cells[i]);
}
static int nodes(const struct node *n, int both) { return n ? 1 + nodes(n->next, both) + (both ? nodes(n->other, 1) : 0) : 0; }
static void (*const functions[])(int, struct vec *, struct vec *, char *, struct node *, int *) = {FUNCTIONS};
// A function may write past its own array. The margin keeps that from the frame of main.
static void call(size_t which, int n, struct vec *v, struct vec *w, char *s, struct node *head, int *p) {
  volatile char margin[1 << 14];
  margin[0] = 0;
  functions[which](n, v, w, s, head, p);
}
int main(void) {
  static char stack[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, 0);
  for (int *each = (int[]){SIGILL, SIGTRAP, SIGSEGV, SIGBUS, 0}; *each; each++)
    sigaction(*each, &(struct sigaction){.sa_handler = trap, .sa_flags = SA_ONSTACK}, 0);
  for (size_t run = 0; run < RUNS * sizeof functions / sizeof *functions; run++) {
    static struct vec vecs[2], *v, *w;
    static struct node list[8];
    static int data[4][8], *p;
    static char s[4096];
    for (int i = 0; i < 32; i++) data[i / 8][i % 8] = small();
    for (int i = 0; i < 3; i++) *(i < 2 ? vecs + i : &gs) = (struct vec){small(), {small()}, data[i], {small(), 1, small()}, rand() % 9};
    for (size_t i = 0, length = rand() % 9; i < sizeof s; i++) s[i] = i < length || (i > length && i < 12) ? "aab "[rand() % 4] : 0;
    const int length = rand() % 7, isTree = run % 4 == 1, overlaps = run % 4 == 3;
    for (int i = 0; i < length; i++) {
      const int next = isTree ? 2 * i + 1 : i + 1;
      list[i] = (struct node){next < length ? list + next : 0, isTree && next + 1 < length ? list + next + 1 : 0, small()};
    }
    struct node *head = length ? list : 0;
    const int n = small();
    g = small(), v = vecs, w = overlaps && rand() % 2 ? v : vecs + 1, p = overlaps ? rand() % 2 ? &v->size : v->data : run % 8 == 2 ? &gs.size : data[3];
    if (overlaps && rand() % 4 == 0) w->data = v->data;
    printf("n %d g %d p[0] %d p[1] %d length(s) %zu ", n, g, p[0], p[1], strlen(s));
    for (int i = 0; i < 3; i++) printf("s[%d] %d ", i, s[i]);
    printf("head->key %d length(head) %d ", head ? head->key : 0, nodes(head, 1));
    show("v->", v), show("w->", w), show("gs.", &gs);
    work = taken = 0, kept = 0;
    int end = sigsetjmp(out, 1);
    if (end == ended) call(run / RUNS, n, v, w, s, head, p);
    printf("end %d work %ld overlaps %d\n", end, work, overlaps);
  }
}
)";

Names namesIn(const Json& answer, const Json& claim) {
  Names names = answer["variables"];
  for (const Json& symbol : claim.value("symbols", Json::array()))
    names.push_back(symbol["name"]);
  return names;
}

Rational valueIn(const MemoryRun& run, const std::string& name) {
  return run.inputs.contains(name) ? run.inputs.at(name) : 0;
}

} // namespace

std::optional<Rational> boundAt(const MemoryRun& run, const Json& answer, const Json& claim, const Rational& whole,
                                int share) {
  const Names names = namesIn(answer, claim);
  const Point point = mapped(names, [&](const std::string& name) {
    // Nothing records the cost of one call, and it is no more than that of the run.
    const Rational value = name.starts_with("cost(") ? whole : valueIn(run, name);
    return isSymbol(name) ? (value / share).floor() : value;
  });
  const bool holds =
      any(parseFormula("condition", claim.value("condition", "0 <= 0"), answer["variables"].get<Names>()),
          [&](const Guard& guard) { return guard.holdsAt(point); });
  return holds ? valueAt(upperbound::parseBound(claim["bound"]["text"], names), point) : std::nullopt;
}

std::string inputsOf(const MemoryRun& run, const Json& answer, const Json& claim) {
  return joined(mapped(namesIn(answer, claim),
                       [&](const std::string& name) { return name + "=" + valueIn(run, name).toString(); }),
                ", ");
}

void addCompiledRuns(std::vector<MemoryFunction>& functions, std::size_t runsOfEach) {
  const std::string checks = "=signed-integer-overflow,shift,null";
  const ProcessResult ran =
      shell("clang -w -o driver -fsanitize" + checks + " -fsanitize-trap" + checks + " driver.c && ./driver");
  BOOST_REQUIRE_MESSAGE(ran.exitStatus == 0, ran.errors);
  const Names lines = split(ran.output, '\n');
  for (std::size_t i = 0; i < functions.size() * runsOfEach; ++i) {
    std::map<std::string, Rational> values;
    std::istringstream line(lines.at(i));
    std::string name;
    for (int value = 0; line >> name >> value;)
      values[name] = value;
    const auto work = static_cast<std::size_t>(values.at("work").toInt().value_or(0));
    if (values.at("end") != 2)
      functions[i / runsOfEach].runs.push_back({values, work, values.at("end") == 1, values["overlaps"] == 1});
  }
}

std::vector<MemoryFunction> compiledMemoryFunctions(const std::string& path, const std::vector<std::size_t>& seeds,
                                                    bool makesInputs) {
  constexpr std::size_t runsOfEach = 24;
  std::vector<MemoryFunction> functions;
  std::string text = memoryPrelude;
  for (const std::size_t seed : seeds) {
    Random random(seed);
    MemoryFunction& function = functions.emplace_back(MemoryFunction{"f" + std::to_string(seed)});
    const std::string body = MemoryGenerator(random).function(function.name + (makesInputs ? "_body" : ""));
    function.text = filledIn(body + (makesInputs ? withOwnInputs(function.name) : ""), random);
    std::ranges::replace(function.text, '#', '|');
    text += function.text;
  }
  write(path, text);
  write("driver.c", "#define GENERATED \"" + path + "\"\n#define RUNS " + std::to_string(runsOfEach) +
                        "\n#define FUNCTIONS " + joined(mapped(functions, &MemoryFunction::name), ", ") + "\n" +
                        memoryDriver);
  addCompiledRuns(functions, runsOfEach);
  return functions;
}

} // namespace phasebound::tests
