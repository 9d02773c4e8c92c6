#include "support/c_symbol_programs.hpp"

#include "support/programs.hpp"
#include "support/shell.hpp"

#include <regex>

namespace phasebound::tests {
namespace {

/// In patterns, @ stands for the seed. Each loop begins on a line of its own, where ENTER and STEP count its
/// iterations.
class SymbolGenerator {
public:
  explicit SymbolGenerator(Random& random) : random_(random) {}

  std::string functions() {
    const std::string locals = "int x = «n|m|0|3», y = «n|m|0|1|g»;\n";
    std::string text =
        "struct ops@ { int (*size)(int); int (*pack)(int); };\n"
        "static int small@(int n) { CALL; return n «+ 1|- 1|/ 2|* 2»; }\n"
        "static int large@(int n) { CALL;\n"
        "{ ENTER; for (int i = 0; «i < n|i < n|!READY»; i++) { STEP; «||g++;» } }\n"
        "return n; }\n"
        "static «const|» struct ops@ ops@[2] = {{small@, large@}, {«small@|large@», «small@|large@»}};\n";
    text += "static int h@(int n, int m, struct table *t) { CALL; " + locals + block(2) + "return «x|y|n|0»; }\n";
    calls_ = {"«x =|y =|» h@(«n|m|x|y|4», «n|m|x|2», t);\n"};
    text += "static int s@(int n, int m, struct table *t);\n"
            "static int r@(int n, int m, struct table *t) { CALL; RECURS(0); " +
            locals + "if («n <= 0|n <= 0|next() == 0|t->cells[n & 7] < 2|READY») return «0|m|1»;\n" + block(1) +
            "«x =|» «r|r|s»@(«n - 1|n - 1|n / 2|t->cells[n & 7]», «m|m|m + 1|x|y», t);\n"
            "«|if (next() > 1) y = r@(n - 2, m, t);|if (x > 2) s@(n - 1, y, t);»\n"
            "return «x + 1|x + y|m|0»; }\n"
            "static int s@(int n, int m, struct table *t) { CALL; RECURS(1); " +
            locals + block(1) + "return «n > 0|n > 0|!READY» ? r@(«n|n - 1», «m|x|m + 2», t) : «0|y»; }\n";
    calls_.emplace_back("«x =|y =|» «r|r|s»@(«n|m|x|3», «n|m|y», t);\n");
    return text + "void f@(int n, int m, struct table *t) { " + locals + block(3) + block(2) + "}\n";
  }

private:
  std::string block(int depth) {
    std::string text = statement(depth);
    while (pick(random_, {"more", "end", "end"}) == "more")
      text += statement(depth - 1);
    return text;
  }

  std::string statement(int depth) {
    const std::string kind = depth <= 0 ? "simple" : pick(random_, {"loop", "loop", "loop", "if", "call", "simple"});
    if (kind == "loop")
      return loop(depth);
    if (kind == "if")
      return "if («x < y|n > 2|READY|t->cells[x & 7] > 1») {\n" + block(depth - 1) + "} else {\n" + block(depth - 2) +
             "}\n";
    if (kind == "call" && !calls_.empty())
      return pick(random_, calls_);
    return pick(random_,
                {"«x|y|g|m|t->size»«++|--| += 2»;\n", "«x|y|m|t->size» «=|+=» «n|m|x|y|g|2»;\n",
                 "«x|y» = «next()|t->cells[y & 7]|t->size|MIN(t->cells[x & 7], n)|MIN(twice(y), m)»;\n",
                 "t->cells[«x|y|0» & 7] = «x|0|n»;\n", "«hook(t)|hook(0)|t->notify(t)|t->notify(0)|each(visited)»;\n",
                 "«x|y» = ops@[«0|1|x & 1»].«size|pack»(«n|m|y»);\n", "if («READY|x > 5») «x|y» = 0;\n", ";\n"});
  }

  std::string loop(int depth) {
    const std::string own = std::to_string(++loops_);
    const std::string i = "i" + own;
    const std::string limit = "«n|n|m|x|y|g|t->size|4»";
    const std::string body = block(depth - 1);
    const std::string kind = pick(random_, {"for", "for", "for", "for", "for", "while", "while", "do", "goto"});
    const std::string wait = "«!READY|next() != 0|t->cells[x & 7] > 0|x < y && !READY|x != y|x-- > 0|y++ < n»";
    const std::string leave = "«||||if (READY) break;|if (x > y) continue;|if (next() == 0) break;»\n";
    if (kind == "do")
      return "{ ENTER; do { STEP;\n" + leave + body + "} while (" + wait + "); }\n";
    if (kind == "goto")
      return "{ ENTER; again" + own + ":;\n" + body + "if (" + wait + ") { JUMP; goto again" + own + "; } }\n";
    const std::string head =
        kind == "while"
            ? "while (" + wait + ")"
            : pick(random_,
                   {"for (int " + i + " = 0; " + i + " < " + limit + "; " + i + "++)",
                    "for (int " + i + " = «0|1|x»; " + i + " < " + limit + "; " + i + " += «1|2|next()»)",
                    "for (int " + i + " = " + limit + "; " + i + " > 0; " + i + " «-= 1|/= 2»)",
                    "for (int " + i + " = x & 7; t->cells[" + i + "] «!= n|> 0»; " + i + " = (" + i + " + 1) & 7)"});
    return "{ ENTER; " + head + " { STEP;\n" + leave + body + "} }\n";
  }

  Random& random_;
  Names calls_;
  int loops_ = 0;
};

const char* const symbolPrelude = R"(#ifndef STEP
#define ENTER
#define STEP
#define JUMP
#define CALL
#define RECURS(which)
#define VISIT
extern volatile int ready;
#define READY ready
#endif
#define MIN(a, b) ((a) < (b) ? (a) : (b))
struct table { int size; int cells[8]; void (*notify)(struct table *); };
int g;
void (*hook)(struct table *);
int next(void);
void each(void (*visit)(int));
static int twice(int n) { CALL; return 2 * n; }
static void visited(int n) { CALL; VISIT; }
)";

const char* const symbolDriver = R"(#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum { ended, cutOff, undefined };
static sigjmp_buf out;
static long work, most[LINES], active, calls[2], mostCalls[2], visits, mostVisits;
static void pay(void) { if (++work >= 2000) siglongjmp(out, cutOff); }
static void note(long *greatest, long value) { if (value > *greatest) *greatest = value; }
static void left(int *unused) { active--; }
#define ENTER long count = 0; const int start = __LINE__
#define STEP note(most + start, ++count); pay()
#define JUMP note(most + start, ++count); note(most + __LINE__, count); pay()
#define CALL work++
#define RECURS(which) int mark __attribute__((cleanup(left))); if (active++ == 0) calls[0] = calls[1] = 0; \
  note(mostCalls + which, ++calls[which]); work--; pay()
#define VISIT note(&mostVisits, ++visits)
#define READY (rand() % 3 == 0)
#include "symbols.c"
int next(void) { CALL; g += rand() % 4 == 0; return rand() % 4; }
void each(void (*visit)(int)) { CALL; visits = 0; for (int i = rand() % 9; i > 0; i--) visit(i); }
static void notified(struct table *t) { CALL; if (t) t->size += rand() % 2, t->cells[rand() % 8]++; }
static void trap(int signal) { siglongjmp(out, undefined); }
static int small(void) { return rand() % 10 - 1; }
static const struct { int seed; void (*call)(int, int, struct table *); } functions[] = {FUNCTIONS};
int main(void) {
  signal(SIGILL, trap), signal(SIGTRAP, trap);
  for (size_t run = 0; run < RUNS * sizeof functions / sizeof *functions; run++) {
    static struct table t;
    const int n = small(), m = small(), seed = functions[run / RUNS].seed;
    int greatest = -1;
    g = small(), t.size = small(), hook = t.notify = notified;
    printf("n %d m %d g %d t->size %d ", n, m, g, t.size);
    for (int i = 0; i < 8; i++) {
      printf("t->cells[%d] %d ", i, t.cells[i] = small() / (1 + (int)run % 3));
      if (t.cells[i] > greatest) greatest = t.cells[i];
    }
    printf("t->cells[*] %d ", greatest);
    work = active = mostCalls[0] = mostCalls[1] = mostVisits = 0;
    memset(most, 0, sizeof most);
    int end = sigsetjmp(out, 1);
    if (end == ended) functions[run / RUNS].call(n, m, &t);
    for (int line = 0; line < LINES; line++)
      if (most[line]) printf("iterations(symbols.c:%d) %ld ", line, most[line]);
    printf("calls(r%d) %ld calls(s%d) %ld calls(visited) %ld ", seed, mostCalls[0], seed, mostCalls[1], mostVisits);
    printf("end %d work %ld\n", end, work);
  }
}
)";

} // namespace

std::vector<MemoryFunction> compiledSymbolFunctions(const std::vector<std::size_t>& seeds) {
  constexpr std::size_t runsOfEach = 24;
  std::vector<MemoryFunction> functions;
  std::string text = symbolPrelude;
  std::string table;
  for (const std::size_t seed : seeds) {
    Random random(seed);
    const std::string number = std::to_string(seed);
    const std::string pattern = SymbolGenerator(random).functions();
    functions.push_back({"f" + number, std::regex_replace(filledIn(pattern, random), std::regex("@"), number)});
    text += functions.back().text;
    table += "{" + number + ", f" + number + "}, ";
  }
  write("symbols.c", text);
  write("driver.c", "#define RUNS " + std::to_string(runsOfEach) + "\n#define LINES " +
                        std::to_string(std::ranges::count(text, '\n') + 1) + "\n#define FUNCTIONS " + table + "\n" +
                        symbolDriver);
  addCompiledRuns(functions, runsOfEach);
  return functions;
}

} // namespace phasebound::tests
