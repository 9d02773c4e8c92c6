#include "support/c_peak_programs.hpp"

#include "support/programs.hpp"
#include "support/shell.hpp"

#include <regex>

namespace phasebound::tests {
namespace {

/// In patterns, @ stands for the seed. Each loop begins on a line of its own.
class PeakGenerator {
public:
  PeakGenerator(Random& random, bool isForStack) : random_(random), isForStack_(isForStack) {}

  std::string functions() {
    std::string text = "static int level@; static char *kept@;\n" + linkage() + "char *make@(int n) { CALL; return " +
                       (isForStack_ ? "0" : "«malloc(n)|calloc(n, 2)|n > 3 ? malloc(n) : 0»") + "; }\n" + linkage() +
                       "void drop@(char *p) { CALL; " +
                       (isForStack_ ? "" : "«free(p)|if (p) free(p)|if (next()) free(p)»") + "; }\n";
    text += linkage() + "int a@(int n, int m) {" + body(1) + "}\n";
    calls_ = {"a@(«n|m|x|4», «n|m|2»)"};
    text += linkage() + "int b@(int n, int m, int c, int d, long e, int f, int g, int h«|, struct big unused») {" +
            body(1) + "}\n";
    text = filledIn(text, random_);
    calls_.push_back(std::string("b@(«n|m|3», «m|x», 1, 2, n, m, x, 3") + (has(text, "unused") ? ", big)" : ")"));
    if (!isForStack_ || pick(random_, {"recursion", "none", "none"}) == "recursion") {
      text += "static int s@(int n, int m);\n" + linkage() + "int r@(int n, int m) { ACTIVE(0); " + start() +
              recursion() + end() + "}\n" + "static int s@(int n, int m) { ACTIVE(1); " + start() + block(0) +
              "if («n > 0|n > 0|n > m») x = r@(«n - 1|n - 1|n / 2», «m|x»);\n" + end() + "}\n";
      append(calls_, Names{"r@(«n|m|3», «n|m»)", "«r|s»@(«n|m|5», «n|m»)"});
    }
    return text + "int f@(int n, int m) { " + start() + block(2) + "x = " + pick(random_, calls_) + ";\n" + block(1) +
           end() + "}\n";
  }

private:
  std::string linkage() { return "«static|static|static|static __attribute__((noinline))|» "; }

  std::string start() {
    return std::string("CALL; int x = «n|m|0|3»; ") +
           (isForStack_
                ? "volatile char own[«8|40|100|256|500|1000|2000»]; own[0] = own[sizeof own - 1] = own[n & 7] = 1;\n"
                : "char *p = 0, *q = 0;\n");
  }

  std::string end() {
    return isForStack_
               ? "return «x|x + own[0]|0»;\n"
               : "done: «free(p);|free(p); free(q);|free(q); free(p);|drop@(p);|kept@ = p;|»\nreturn «x|0|1»;\n";
  }

  std::string body(int depth) { return " " + start() + block(depth) + end(); }

  std::string recursion() {
    const std::string kind = pick(random_, {"count", "count", "count", "data", "counter"});
    const std::string before = block(0);
    if (kind == "counter")
      return "if (level@ «>=|>» «3|6») return 0;\n" + before +
             "level@++;\nif (next() «> 0|< 3») «x =|» r@(n, m);\n«|if (next() == 0) r@(m, "
             "n);»\n«level@--;|level@--;|level@ -= x > 0;|level@ -= 2;»\n";
    return (kind == "data" ? "if (next() < 2) return 0;\n" : "if («n <= 0|n <= 1|n <= m») return «0|m»;\n") + before +
           "«x =|» «r|r|r|s»@(«n - 1|n - 1|n - 2|n / 2», «m|m|m + 1»);\n«|" + "if (next() > 2) r@(n - 2, m);»\n" +
           block(0);
  }

  std::string block(int depth) {
    std::string text = statement(depth);
    while (pick(random_, {"more", "end"}) == "more")
      text += statement(depth - 1);
    return text;
  }

  std::string statement(int depth) {
    const std::string kind = depth <= 0 ? pick(random_, {"simple", "simple", "simple", "call"})
                                        : pick(random_, {"loop", "loop", "if", "call", "simple"});
    if (kind == "loop") {
      const std::string i = "i" + std::to_string(++loops_);
      return "{ ENTER; " +
             pick(random_,
                  {"for (int " + i + " = 0; " + i + " < «n|m|x|3»; " + i + "++)",
                   "for (int " + i + " = «n|m»; " + i + " > 0; " + i + " «-= 1|/= 2»)", "while (next() > «0|1»)"}) +
             " { STEP;\n" + block(depth - 1) + "«|||if (next() == 0) continue;|if (next() == 0) break;»\n" + block(0) +
             "} }\n";
    }
    if (kind == "if")
      return "if («x < m|n > 2|next() > 1») {\n" + block(depth - 1) + "} else {\n" + block(0) + "}\n";
    if (kind == "call" && !calls_.empty())
      return isForStack_ && pick(random_, {"tail", "plain", "plain", "plain"}) == "tail"
                 ? "if (next() == 0) return " + pick(random_, calls_) + ";\n"
                 : "«x =|» " + pick(random_, calls_) + ";\n";
    return isForStack_ ? onStack() : onHeap();
  }

  std::string onStack() {
    const char* varying = "«||if (n > 0) { volatile int row[n]; row[0] = next(); }"
                          "|if (m > 0) *(volatile char *)__builtin_alloca(8 * m) = 1;»\n";
    return pick(random_,
                {"«x|m»«++|--»;\n", "x = next();\n", "x += own[0];\n", "own[1] = x;\n", "each(visited);\n",
                 "x = next();\n",
                 "{ «|_Alignas(64)» volatile char part[«24|300»]; part[0] = x; x = next() + part[0]; }\n", varying});
  }

  std::string onHeap() {
    const std::string size = "«n|m|x|16|2 * n|n + m|n * m»";
    return pick(random_,
                {"«p|q» = malloc(" + size + ");\n",
                 "free(p); p = «malloc(" + size + ")|calloc(«n|3», «m|4»)|strdup(\"four\")|aligned_alloc(8, n)|0»;\n",
                 "{ char *t = «malloc|make@»(" + size +
                     "); «|if (!t) goto done;|if (next() == 0) t = 0;» «|x = half(x);|p = t;|x++;» "
                     "«free(t)|free(t)|drop@(t)»; «|p = 0;» }\n",
                 "{ char *t = realloc(p, 1 + (" + size + ")); «if (!t) goto done; p = t;|if (t) p = t;|p = t;» }\n",
                 "«free|drop@»(q); q = «0|0|make@(m)|p; p = 0»;\n", "{ char *t = p; p = q; q = t; }\n",
                 "«if (!p) goto done;|if (next() == 0) goto done;|if (q) { free(q); q = 0; }»\n",
                 "{ free(kept@); kept@ = «0|malloc(n)|q; q = 0»; }\n",
                 "{ struct box b = {malloc(n)}; «|b.data = q;|if (x > 1) b.data = 0;» free(b.data); «|q = 0;» }\n",
                 "«x|m»«++|--| += 2»;\n", "each(visited);\n", "tick(«1|2|n|m|-1|-2|-n|-m»);\n",
                 "tick(«1|m»);\n«x = half(x);|»tick(«-1|-m»);\n"});
  }

  Random& random_;
  bool isForStack_;
  Names calls_;
  int loops_ = 0;
};

const char* const peakPrelude = R"(#include <stdlib.h>
#include <string.h>
#ifndef STEP
#define ENTER
#define STEP
#define CALL
#define ACTIVE(which)
void tick(int amount);
#endif
struct box { char *data; };
struct big { long words[9]; } big;
int next(void);
void each(void (*visit)(int));
static void visited(int n) { CALL; volatile char own[40]; own[0] = n; }
static inline int half(int n) { CALL; return n / 2; }
)";

/// Both drivers make the same choices in the same run.
const char* const peakChoices = R"(#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static unsigned long long state;
#define CHOICE(count) (int)(((state = state * 6364136223846793005u + 1442695040888963407u) >> 33) % (count))
#define START(run) state = run; const int n = CHOICE(12) - 1, m = CHOICE(10) - 1
struct function { int seed; int (*call)(int, int), *level; };
)";

const char* const countingDriver = R"(#include <setjmp.h>
#include <signal.h>
enum { ended, cutOff, undefined };
static sigjmp_buf out;
static long work, most[LINES], depth, deepest, active[2], mostActive[2], calls[2], held, heap, allocated, ticks, mostTicks;
static long sizes[4096], blocks, mayFail, visits;
static void pay(void) { if (++work >= 2000) siglongjmp(out, cutOff); }
static void note(long *greatest, long value) { if (value > *greatest) *greatest = value; }
static void lower(long **count) { --**count; }
#define ENTER long count = 0; const int start = __LINE__
#define STEP note(most + start, ++count); pay()
#define CALL long *mark __attribute__((cleanup(lower))) = &depth; note(&deepest, ++depth); pay()
#define ACTIVE(which) long *other __attribute__((cleanup(lower))) = active + which; \
  note(mostActive + which, ++*other); calls[which]++
static void tick(int amount) { note(&mostTicks, ticks += amount); }
static void release(void *block) {
  if (block && *(long *)block < 0) siglongjmp(out, undefined);
  if (block) held -= *(long *)block, *(long *)block = -1;
}
static void *request(void *old, size_t count, size_t size) { CALL;
  if (old && (count == 0 || *(long *)old < 0)) siglongjmp(out, undefined);
  if (count > 100000 || size > 100000 || (mayFail && rand() % 4 == 0)) return 0;
  release(old);
  allocated += sizes[blocks] = count * size;
  note(&heap, held += count * size);
  return sizes + blocks++;
}
static void counted_free(void *block) { CALL; release(block); }
#define malloc(n) request(0, n, 1)
#define calloc(count, n) request(0, count, n)
#define realloc(p, n) request(p, n, 1)
#define aligned_alloc(alignment, n) request(0, n, 1)
#define strdup(s) request(0, sizeof s, 1)
#define free counted_free
#include "peaks.c"
int next(void) { CALL; return CHOICE(4); }
void each(void (*visit)(int)) { CALL; for (int i = CHOICE(3); i > 0; i--) visits++, visit(i); }
static void trap(int signal) { siglongjmp(out, undefined); }
static const struct function functions[] = {FUNCTIONS};
static char **const kept[] = {KEPT};
int main(void) {
  signal(SIGILL, trap), signal(SIGTRAP, trap);
  for (int run = 0; run < RUNS * sizeof functions / sizeof *functions; run++) {
    const struct function *own = functions + run / RUNS;
    START(run);
    work = depth = deepest = held = heap = allocated = ticks = mostTicks = blocks = visits = *own->level = 0;
    active[0] = active[1] = mostActive[0] = mostActive[1] = calls[0] = calls[1] = 0;
    mayFail = run % 3 == 0, *kept[run / RUNS] = 0;
    memset(most, 0, sizeof most);
    int end = sigsetjmp(out, 1);
    if (end == ended) own->call(n, m);
    for (int line = 0; line < LINES; line++)
      if (most[line]) printf("iterations(peaks.c:%d) %ld ", line, most[line]);
    for (int i = 0; i < 2; i++)
      printf("depth(%c%d) %ld calls(%c%d) %ld ", "rs"[i], own->seed, mostActive[i], "rs"[i], own->seed, calls[i]);
    printf("run %d n %d m %d calls(visited) %ld depth %ld heap %ld allocated %ld held %ld ticks %ld end %d work %ld\n",
           run, n, m, visits, deepest, heap, allocated, end == ended ? held : 0, mostTicks, end, work);
  }
}
)";

/// It fills the stack below its own frame with a pattern, and finds the lowest byte that a run has changed.
const char* const measuringDriver = R"(int next(void) { return CHOICE(4); }
void each(void (*visit)(int)) { for (int i = CHOICE(3); i > 0; i--) visit(i); }
extern const struct function functions[];
enum { room = 1 << 18 };
int main(void) {
  for (int run; scanf("%d", &run) == 1;) {
    const struct function *own = functions + run / RUNS;
    volatile unsigned long *top, *lowest;
    START(run);
    *own->level = 0;
    __asm__ volatile("mov %%rsp, %0" : "=r"(top));
    for (lowest = top; lowest > top - room / 8;) *--lowest = 0xA5A5A5A5A5A5A5A5;
    own->call(n, m);
    while (*lowest == 0xA5A5A5A5A5A5A5A5) lowest++;
    volatile unsigned char *byte = (volatile unsigned char *)lowest;
    while (*byte == 0xA5) byte++;
    printf("%ld\n", (long)((volatile unsigned char *)top - byte));
  }
}
)";

constexpr std::size_t peakRunsOfEach = 24;
const std::string runsMacro = "#define RUNS " + std::to_string(peakRunsOfEach) + "\n";

} // namespace

std::vector<MemoryFunction> compiledPeakFunctions(const std::vector<std::size_t>& seeds, bool isForStack) {
  std::vector<MemoryFunction> functions;
  std::string text = peakPrelude;
  std::string table;
  std::string kept;
  for (const std::size_t seed : seeds) {
    Random random(seed);
    const std::string number = std::to_string(seed);
    const std::string pattern = PeakGenerator(random, isForStack).functions();
    const std::string own = std::regex_replace(filledIn(pattern, random), std::regex("@"), number);
    text += own;
    // Taking the address of a function would keep the compiler from leaving it out.
    for (const std::string& letter : isForStack ? Names{"f"} : Names{"a", "r", "s", "f"}) {
      functions.push_back({letter + number, own});
      table += std::regex_replace("{@, " + letter + "@, &level@}, ", std::regex("@"), number);
      kept += "&kept" + number + ", ";
    }
  }
  // Only a build has the table, since an address that is taken would let other files change a counter.
  write("peaks.c", text + "#ifdef TABLE\nconst struct { int seed, (*call)(int, int), *level; } functions[] = {" +
                       table + "};\n#endif\n");
  write("driver.c", runsMacro + "#define LINES " + std::to_string(std::ranges::count(text, '\n') + 1) +
                        "\n#define FUNCTIONS " + table + "\n#define KEPT " + kept + "\n" + peakChoices +
                        countingDriver);
  addCompiledRuns(functions, peakRunsOfEach);
  return functions;
}

std::vector<MemoryFunction> withMeasuredStacks(std::vector<MemoryFunction> functions, const std::string& command) {
  std::string runs;
  for (MemoryFunction& function : functions) {
    std::erase_if(function.runs, [](const MemoryRun& run) { return run.isCutOff || run.inputs.at("depth") > 50; });
    for (const MemoryRun& run : function.runs)
      runs += run.inputs.at("run").toString() + "\n";
  }
  write("runs", runs);
  write("measure.c", runsMacro + peakChoices + measuringDriver);
  const ProcessResult ran = shell(
      command + " -w -DTABLE -fstack-usage -c peaks.c && gcc -O2 -o measure measure.c peaks.o && ./measure < runs");
  BOOST_REQUIRE_MESSAGE(ran.exitStatus == 0, ran.errors);
  std::istringstream bytes(ran.output);
  for (MemoryFunction& function : functions) {
    for (MemoryRun& run : function.runs) {
      int measured = 0;
      BOOST_REQUIRE(bytes >> measured);
      run.inputs["stack"] = measured;
    }
  }
  return functions;
}

std::vector<std::string> statedFramesOfDriver() {
  return {"--function-changes", "next: nothing", "--stack-frames", "next: 8", "--stack-frames", "each: 48"};
}

} // namespace phasebound::tests
