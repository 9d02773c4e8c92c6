#include "cli/settings/options.hpp"

#include <charconv>
#include <cmath>

namespace phasebound::cli {
namespace {

using Values = std::vector<Value>;
using enum Option::Kind;

template <class Number>
Number number(const Value& value, Number least, const std::string& wanted) {
  Number result{};
  const char* end = value.text.data() + value.text.size();
  const auto [rest, error] = std::from_chars(value.text.data(), end, result);
  if (error != std::errc() || rest != end || !(result >= least))
    value.fail("'" + value.text + "' is not " + wanted);
  return result;
}

std::size_t count(const Values& values, std::size_t least) {
  return number(values[0], least, "a whole number from " + std::to_string(least) + " on");
}

bool truth(const Values& values) {
  return choice(values[0], {"false", "true", "no", "yes", "off", "on"}) % 2 == 1;
}

void setSchemes(Settings& settings, const Values& values) {
  cfr::Schemes& schemes = settings.refinement.schemes = {.automatic = false};
  for (const Value& value : values) {
    const std::size_t index = choice(value, {"auto", "before", "scc", "after", "none"});
    const std::array switches{&schemes.automatic, &schemes.before, &schemes.scc, &schemes.after};
    if (index < switches.size())
      *switches.at(index) = true;
    else if (values.size() > 1)
      value.fail("'none' cannot be combined with another scheme");
  }
}

void setHeuristics(Settings& settings, const Values& values) {
  settings.refinement.evaluation.heuristics.clear();
  for (const Value& value : values)
    settings.refinement.evaluation.heuristics.insert(
        static_cast<cfr::Heuristic>(choice(value, {"h", "hv", "c", "cv", "dh", "user"})));
}

void setInvariants(Settings& settings, const Values& values) {
  const std::size_t index = choice(values[0], {"none", "before", "after", "both"});
  settings.refinement.invariantsBefore = index % 2 == 1;
  settings.refinement.invariantsAfter = index >= 2;
}

void setShard(Settings& settings, const Values& values) {
  const Names parts = split(values[0].text, '/');
  const auto part = [&](std::size_t i) { return count({{parts[i], values[0].place}}, 1); };
  if (parts.size() != 2 || part(0) > part(1))
    values[0].fail("expected I/N with I from 1 to N, as in 2/8");
  settings.batch.shard = {part(0), part(1)};
}

void setDisabled(Settings& settings, const Values& values) {
  settings.refinement.disabled.clear();
  for (const Value& value : values)
    settings.refinement.disabled.insert(techniqueNames()[choice(value, techniqueNames())]);
}

std::string chosen(const Values& values, const Names& choices) {
  return choices[choice(values[0], choices)];
}

} // namespace

bool Option::belongsTo(const std::string& command) const {
  if (name == "output" || name == "format")
    return true;
  // The question that a certificate answers is in its claim.
  if (command == "check")
    return contains(Names{"from", "timeout", "project", "include", "define", "clang-path", "compiler", "allow-compiler",
                          "ask-compiler", "stack-usage"},
                    name);
  if (commands.empty())
    return command != "compare" && command != "manual" && command != "completion";
  return contains(commands, command) ||
         (command == "batch" &&
          !contains(Names{"report", "project", "certificate", "stats", "trace", "watch", "all-functions"}, name) &&
          contains(commands, "analyze"));
}

std::vector<Value> itemsOf(const Value& value) {
  return mapped(value.text.empty() ? Names() : split(value.text, ','),
                [&](const std::string& item) { return Value{item, value.place}; });
}

const std::vector<Option>& options() {
  static const std::vector<Option> table{
      {.name = "from",
       .kind = single,
       .placeholder = "FORMAT",
       .help = "The input's format: koat, ari, smt2, fc, json, ces or c. By default the content tells.",
       .apply =
           [](Settings& s, const Values& v) {
             s.from = chosen(v, {"koat", "koat2", "ari", "smt2", "fc", "json", "ces", "c"});
           }},
      {.name = "to",
       .kind = single,
       .placeholder = "FORMAT",
       .help = "refine: koat, koat2, ari, smt2, fc, json or dot. export: cofloco, pubs, koat, koat2 or json.",
       .apply = [](Settings& s, const Values& v) { s.to = v[0]; },
       .commands = {"refine", "export"}},
      {.name = "output",
       .kind = single,
       .placeholder = "PATH",
       .help = "Write the result to this file.",
       .apply = [](Settings& s, const Values& v) { s.output = v[0].text; },
       .letter = "o"},
      {.name = "format",
       .kind = single,
       .placeholder = "FORMAT",
       .help = "text (the default), json, or for the competition's first line termcomp, and its by today's rules. For "
               "C and for compare, "
               "also sarif. For compare, also csv, markdown or latex. For the bound alone, sympy, smtlib or latex.",
       .apply =
           [](Settings& s, const Values& v) {
             s.format = OutputFormat(choice(
                 v[0], {"text", "json", "termcomp", "csv", "markdown", "latex", "sarif", "its", "sympy", "smtlib"}));
           }},
      {.name = "report",
       .kind = single,
       .placeholder = "PATH",
       .help = "Also write a report in HTML to this file.",
       .apply = [](Settings& s, const Values& v) { s.report = v[0].text; },
       .commands = {"analyze", "compare"}},
      {.name = "timeout",
       .kind = single,
       .placeholder = "SECONDS",
       .help = "Stop then, with the best answer found so far.",
       .apply = [](Settings& s, const Values& v) { s.timeout = number(v[0], 1e-9, "a positive number of seconds"); }},
      {.name = "effort",
       .kind = single,
       .placeholder = "FACTOR",
       .help = "Multiply every budget of work by this. The default is 1. Try 10 where an answer says that a budget ran "
               "out.",
       .apply = [](Settings& s, const Values& v) { s.effort = number(v[0], 1e-9, "a positive number, from 1e-9 on"); }},
      {.name = "cache",
       .kind = single,
       .placeholder = "DIR",
       .help = "C: keep what is found for each file and function in this folder, and use it while nothing that it "
               "rests on has changed.",
       .apply = [](Settings& s, const Values& v) { s.cache = v[0].text; },
       .commands = {"analyze"}},
      {.name = "cache-size",
       .kind = single,
       .placeholder = "MB",
       .help = "The most that the cache holds after a run. The default is 1024.",
       .apply = [](Settings& s, const Values& v) { s.cacheMegabytes = count(v, 1); },
       .commands = {"analyze"}},
      {.name = "watch",
       .kind = toggle,
       .help = "Stay running, and print what changes in the answer each time that a file is saved.",
       .apply = [](Settings& s, const Values& v) { s.watches = truth(v); },
       .commands = {"analyze"}},
      {.name = "stats",
       .kind = toggle,
       .help = "Print the time and the work of each stage and technique to standard error.",
       .apply = [](Settings& s, const Values& v) { s.showsStats = truth(v); },
       .commands = {"analyze", "refine", "export", "terminate", "invariants", "simulate"}},
      {.name = "trace",
       .kind = single,
       .placeholder = "PATH",
       .help = "Write the form of the program after each stage to this file.",
       .apply = [](Settings& s, const Values& v) { s.trace = v[0].text; },
       .commands = {"analyze", "refine", "export", "terminate", "invariants", "simulate"}},
      {.name = "explain",
       .kind = toggle,
       .help = "Show what each loop adds, and the argument behind it.",
       .apply = [](Settings& s, const Values& v) { s.explains = truth(v); },
       .commands = {"analyze"}},
      {.name = "certificate",
       .kind = single,
       .placeholder = "PATH",
       .help = "Also write the answer's proof to this file. Without a proof, no file is left.",
       .apply = [](Settings& s, const Values& v) { s.certificate = v[0].text; },
       .commands = {"analyze", "terminate"}},
      {.name = "only-certified",
       .kind = toggle,
       .help = "Give the best answer that has a proof, and leave out what has none.",
       .apply = [](Settings& s, const Values& v) { s.onlyCertified = truth(v); },
       .commands = {"analyze", "terminate"}},
      {.name = "all-functions",
       .kind = toggle,
       .help = "Answer with a table of the C functions, also where main alone would be taken.",
       .apply = [](Settings& s, const Values& v) { s.wantsTable = truth(v); },
       .commands = {"analyze"}},
      {.name = "claim",
       .kind = single,
       .placeholder = "FORMULA",
       .help = "Prove or refute that the cost is at most this formula, or in a class such as 'O(n log n)'.",
       .apply = [](Settings& s, const Values& v) { s.claim = v[0]; },
       .commands = {"analyze"}},
      {.name = "claims",
       .kind = Option::Kind::table,
       .placeholder = "'FUNCTION: CLAIM'",
       .help = "The same for single functions or entries, such as 'find: O(n)'.",
       .apply = [](Settings& s, const Values& v) { s.claims = v; },
       .commands = {"analyze"}},
      {.name = "invariant-hints",
       .kind = Option::Kind::table,
       .placeholder = "'LOCATION: FORMULA'",
       .help = "What may hold at a location, such as 'loop: y = x*x'. It is used only if it is shown to hold.",
       .apply = [](Settings& s, const Values& v) { s.invariantHints = v; },
       .commands = {"analyze", "terminate"}},
      {.name = "ranking-hints",
       .kind = Option::Kind::table,
       .placeholder = "'LOCATION: POLYNOMIAL'",
       .help = "What may be positive and fall in each iteration of a loop, such as 'loop: x*y - z'. It is checked too.",
       .apply = [](Settings& s, const Values& v) { s.rankingHints = v; },
       .commands = {"analyze", "terminate"}},
      {.name = "at",
       .kind = list,
       .placeholder = "x=3,y=7",
       .help = "An input at which to evaluate the bound, or to run the program.",
       .apply = [](Settings& s, const Values& v) { s.at = v; },
       .commands = {"analyze", "simulate"}},
      {.name = "replay",
       .kind = single,
       .placeholder = "N",
       .help = "Take the run that never ends, or that of the lower bound for this N, instead of --at.",
       .apply = [](Settings& s, const Values& v) { s.replay = count(v, 0); },
       .commands = {"simulate"}},
      {.name = "assume",
       .kind = single,
       .placeholder = "FORMULA",
       .help = "A precondition on the inputs, such as 'x >= 0 && n <= 100'.",
       .apply = [](Settings& s, const Values& v) { s.assumption = v[0]; }},
      {.name = "cost-variable",
       .kind = single,
       .placeholder = "NAME",
       .help = "Bound the growth of this variable instead of the number of steps.",
       .apply = [](Settings& s, const Values& v) { s.costVariable = v[0]; }},
      {.name = "cost-centre",
       .kind = single,
       .placeholder = "NAME",
       .help = "In cost relations, count only the multiples of c(NAME).",
       .apply = [](Settings& s, const Values& v) { s.costCentre = v[0]; }},
      {.name = "peak",
       .kind = toggle,
       .help = "Bound the highest level that the cost reaches, where negative costs give back.",
       .apply = [](Settings& s, const Values& v) { s.isPeak = truth(v); }},
      {.name = "cfr",
       .kind = list,
       .placeholder = "SCHEMES",
       .help = "When to refine: auto (the default), none, or any of before, scc and after.",
       .apply = setSchemes},
      {.name = "iterations",
       .kind = single,
       .placeholder = "N",
       .help = "How often refinement may be applied. The default is 1, and 3 for auto.",
       .apply = [](Settings& s, const Values& v) { s.refinement.iterations = count(v, 0); }},
      {.name = "scc-iterations",
       .kind = single,
       .placeholder = "N",
       .help = "The same for the scheme scc alone.",
       .apply = [](Settings& s, const Values& v) { s.refinement.sccIterations = count(v, 0); }},
      {.name = "after-iterations",
       .kind = single,
       .placeholder = "N",
       .help = "The same for the scheme after alone.",
       .apply = [](Settings& s, const Values& v) { s.refinement.afterIterations = count(v, 0); }},
      {.name = "properties",
       .kind = list,
       .placeholder = "LIST",
       .help = "The heuristics among h, hv, c, cv, dh and user. The default is dh,c,user.",
       .apply = setHeuristics},
      {.name = "user-properties",
       .kind = Option::Kind::table,
       .placeholder = "'LOCATION: FORMULAS'",
       .help = "Your own properties, such as 'loop: x > 0, y < z'.",
       .apply = [](Settings& s, const Values& v) { s.userProperties = v; }},
      {.name = "locations",
       .kind = list,
       .placeholder = "LIST",
       .help = "Refine only the loops of these locations.",
       .apply = [](Settings& s, const Values& v) { s.locations = v; }},
      {.name = "invariants",
       .kind = single,
       .placeholder = "WHEN",
       .help = "Add invariants around refinement: none, before, after or both (the default).",
       .apply = setInvariants},
      {.name = "max-versions",
       .kind = single,
       .placeholder = "N",
       .help = "The most versions of a location in one refinement. The default is 32.",
       .apply = [](Settings& s, const Values& v) { s.refinement.evaluation.mostVersions = count(v, 1); }},
      {.name = "unfold",
       .kind = toggle,
       .help = "Unfold deterministic calls during partial evaluation. On by default.",
       .apply = [](Settings& s, const Values& v) { s.refinement.evaluation.unfolds = truth(v); }},
      {.name = "split-phases",
       .kind = toggle,
       .help = "Split loop heads by multiphase ranking functions. On by default.",
       .apply = [](Settings& s, const Values& v) { s.refinement.splitsPhases = truth(v); }},
      {.name = "ranking",
       .kind = single,
       .placeholder = "CLASS",
       .help = "Use ranking functions up to lrf, llrf or mprf, and no other technique.",
       .apply = [](Settings& s,
                   const Values& v) { s.ranking = RankingClass(choice(v[0], {"lrf", "llrf", "mprf", "all"})); }},
      {.name = "disable",
       .kind = list,
       .placeholder = "LIST",
       .help = "Techniques to switch off: " + joined(techniqueNames(), ", ") + ".",
       .apply = setDisabled},
      {.name = "solver",
       .kind = single,
       .placeholder = "NAME",
       .help = "Who solves the cost relations: builtin (the default), cofloco, koat or koat2.",
       .apply = [](Settings& s,
                   const Values& v) { s.solver.name = chosen(v, {"builtin", "cofloco", "koat", "koat2"}); },
       .commands = {"analyze", "simulate"}},
      {.name = "solver-path",
       .kind = single,
       .placeholder = "PATH",
       .help = "The external solver's executable. By default its name is looked up on PATH.",
       .apply = [](Settings& s, const Values& v) { s.solver.path = v[0].text; },
       .commands = {"analyze", "simulate"}},
      {.name = "solver-arguments",
       .kind = words,
       .placeholder = "WORD",
       .help = "An argument for the external solver. {} stands for its input file.",
       .apply = [](Settings& s, const Values& v) { s.solver.arguments = mapped(v, &Value::text); },
       .commands = {"analyze", "simulate"}},
      {.name = "form",
       .kind = single,
       .placeholder = "FORM",
       .help = "The cost relations in JSON: flat (the default) or nested.",
       .apply = [](Settings& s, const Values& v) { s.form = crs::Form(choice(v[0], {"flat", "nested"})); },
       .commands = {"export"}},
      {.name = "cost-as",
       .kind = single,
       .placeholder = "NAME",
       .help = "Write the cost as a real variable of this name.",
       .apply = [](Settings& s, const Values& v) { s.costAs = v[0].text; },
       .commands = {"refine"}},
      {.name = "runs",
       .kind = single,
       .placeholder = "N",
       .help = "How many random runs to make. The default is 100.",
       .apply = [](Settings& s, const Values& v) { s.runs = count(v, 1); },
       .commands = {"simulate"}},
      {.name = "max-steps",
       .kind = single,
       .placeholder = "N",
       .help = "Cut a run off after this many steps. The default is 100000.",
       .apply = [](Settings& s, const Values& v) { s.mostSteps = count(v, 1); },
       .commands = {"simulate"}},
      {.name = "seed",
       .kind = single,
       .placeholder = "N",
       .help = "The seed of the random runs. The default is 1.",
       .apply = [](Settings& s, const Values& v) { s.seed = count(v, 0); },
       .commands = {"simulate"}},

      {.name = "function",
       .kind = single,
       .placeholder = "NAME",
       .help = "The C function, or the entry of cost relations. The default is main, or else each of the file.",
       .apply = [](Settings& s, const Values& v) { s.function = v[0]; }},
      {.name = "cost",
       .kind = single,
       .placeholder = "MODEL",
       .help = "What costs in C: steps (iterations, backward jumps and calls), work (those and the C library's "
               "work; the default), ticks, depth (of calls), stack, heap or allocated (bytes).",
       .apply =
           [](Settings& s, const Values& v) {
             const c::CostModel cost{costNamed(v[0])};
             s.countsTicks = cost.kind == CostKind::ticks;
             s.countsWork = cost.kind == CostKind::work;
             s.resource = cost.countsFrames() || cost.countsHeap() ? std::optional(cost.kind) : std::nullopt;
           }},
      {.name = "project",
       .kind = single,
       .placeholder = "PATH",
       .help = "A compile_commands.json, or its folder. Its C files are read as one program, each with its own "
               "flags.",
       .apply = [](Settings& s, const Values& v) { s.project = v[0].text; },
       .commands = {"analyze", "refine", "export", "terminate", "invariants", "simulate", "check"},
       .letter = "p"},
      {.name = "compiler",
       .kind = single,
       .placeholder = "COMMAND",
       .help = "The compiler that builds C files without a database, with its flags, such as 'avr-gcc -mmcu=atmega8'.",
       .apply = [](Settings& s, const Values& v) { s.compiler = v[0].text; }},
      {.name = "allow-compiler",
       .kind = words,
       .placeholder = "PATTERN",
       .help = "A compiler of the database that may be run even inside the project, and with its plugins and spec "
               "files.",
       .apply = [](Settings& s, const Values& v) { s.allowedCompilers = mapped(v, &Value::text); }},
      {.name = "ask-compiler",
       .kind = toggle,
       .help = "Run the build's compiler to learn its macros, sizes and headers. On by default.",
       .apply = [](Settings& s, const Values& v) { s.asksCompilers = truth(v); }},
      {.name = "memory-assumptions",
       .kind = list,
       .placeholder = "LIST",
       .help = "What may be assumed of the memory of C's inputs: none, or any of separate, types, strings, lists "
               "and hooks. The default is all five.",
       .apply = [](Settings& s, const Values& v) { s.memoryAssumptions = memoryAssumptionsNamed(v); }},
      {.name = "function-costs",
       .kind = Option::Kind::table,
       .placeholder = "'CALL: COST'",
       .help = "The cost of a C function, such as 'send(data, n): 2*n + 1'.",
       .apply = [](Settings& s, const Values& v) { s.functionCosts = v; }},
      {.name = "function-changes",
       .kind = Option::Kind::table,
       .placeholder = "'CALL: NAMES'",
       .help = "What it may change, such as 'fill(data, n): data' or 'log_line: nothing'.",
       .apply = [](Settings& s, const Values& v) { s.functionChanges = v; }},
      {.name = "loop-limits",
       .kind = Option::Kind::table,
       .placeholder = "'FILE:LINE: LIMIT'",
       .help = "How often a loop iterates at most, such as 'parse.c:41: 100'.",
       .apply = [](Settings& s, const Values& v) { s.loopLimits = v; }},
      {.name = "call-limits",
       .kind = Option::Kind::table,
       .placeholder = "'FUNCTION: LIMIT'",
       .help = "How often it is called in one recursion, or by one outside function, such as 'parse_value: 1000'. "
               "'depth(parse_value): 20' limits the calls that are active at once.",
       .apply = [](Settings& s, const Values& v) { s.callLimits = v; }},
      {.name = "allocators",
       .kind = Option::Kind::table,
       .placeholder = "'CALL: BYTES'",
       .help = "An allocator of your own, such as 'pool_get(pool, n): n' or 'pool_put(pool, p): frees p'.",
       .apply = [](Settings& s, const Values& v) { s.allocators = v; }},
      {.name = "stack-frames",
       .kind = Option::Kind::table,
       .placeholder = "'FUNCTION: BYTES'",
       .help = "The stack that a function takes, where the compiler has reported none, such as 'memcpy: 16'.",
       .apply = [](Settings& s, const Values& v) { s.stackFrames = v; }},
      {.name = "stack-usage",
       .kind = words,
       .placeholder = "FOLDER",
       .help = "A folder with the build's .su files. By default the compilation database tells where they are.",
       .apply = [](Settings& s, const Values& v) { s.stackUsage = mapped(v, &Value::text); }},
      {.name = "integers",
       .kind = single,
       .placeholder = "MODEL",
       .help = "C's integers: c (the default) wraps and narrows as C does, and mathematical never does.",
       .apply = [](Settings& s, const Values& v) { s.integers = integersNamed(v[0]); }},
      {.name = "include",
       .kind = words,
       .placeholder = "FOLDER",
       .help = "A folder of C headers.",
       .apply = [](Settings& s, const Values& v) { s.clang.includeFolders = mapped(v, &Value::text); },
       .letter = "I"},
      {.name = "define",
       .kind = words,
       .placeholder = "NAME=VALUE",
       .help = "A C macro.",
       .apply = [](Settings& s, const Values& v) { s.clang.macros = mapped(v, &Value::text); },
       .letter = "D"},
      {.name = "clang-path",
       .kind = single,
       .placeholder = "PATH",
       .help = "A Clang whose target, headers and flags the C is read with. By default they are this machine's.",
       .apply = [](Settings& s, const Values& v) { s.clang.path = v[0].text; }},

      {.name = "out",
       .kind = single,
       .placeholder = "FOLDER",
       .help = "The folder for the results.",
       .apply = [](Settings& s, const Values& v) { s.batch.folder = v[0].text; },
       .commands = {"batch"}},
      {.name = "inputs",
       .kind = words,
       .placeholder = "PATH",
       .help = "A file, folder or glob of programs. The flag replaces the batch file's list.",
       .apply = [](Settings& s, const Values& v) { s.batch.inputs = v; },
       .commands = {"batch"}},
      {.name = "command",
       .kind = single,
       .placeholder = "NAME",
       .help = "What each job runs: analyze (the default) or terminate.",
       .apply = [](Settings& s, const Values& v) { s.batch.command = chosen(v, {"analyze", "terminate"}); },
       .commands = {"batch"}},
      {.name = "jobs",
       .kind = single,
       .placeholder = "N",
       .help = "How many jobs or C functions are worked on at once. The default is the number of processors.",
       .apply = [](Settings& s, const Values& v) { s.batch.jobs = count(v, 1); },
       .commands = {"analyze", "batch"}},
      {.name = "memory",
       .kind = single,
       .placeholder = "MB",
       .help = "The address space of a job. The default is 4096.",
       .apply = [](Settings& s, const Values& v) { s.batch.megabytes = number(v[0], 1U, "a number of megabytes"); },
       .commands = {"batch"}},
      {.name = "shard",
       .kind = single,
       .placeholder = "I/N",
       .help = "Run only the I-th of N parts, counted from 1.",
       .apply = setShard,
       .commands = {"batch"}},
      {.name = "merge",
       .kind = toggle,
       .help = "Run nothing: join the shards in the folder, and name those that are missing.",
       .apply = [](Settings& s, const Values& v) { s.batch.merges = truth(v); },
       .commands = {"batch"}},
      {.name = "certificates",
       .kind = toggle,
       .help = "Keep a checked certificate for each answer that has one, in the folder's certificates/.",
       .apply = [](Settings& s, const Values& v) { s.batch.keepsCertificates = truth(v); },
       .commands = {"batch"}},
      {.name = "dry-run",
       .kind = toggle,
       .help = "Run and write nothing: check the batch file, and count its jobs.",
       .apply = [](Settings& s, const Values& v) { s.batch.onlyChecks = truth(v); },
       .commands = {"batch"}},
      {.name = "table",
       .kind = single,
       .placeholder = "NAME",
       .help = "Write one table: summary (the default for csv), pairs, differences or conflicts, or for a paper "
               "programs, folders or common.",
       .apply =
           [](Settings& s, const Values& v) {
             s.table = choice(v[0], {"summary", "pairs", "differences", "conflicts", "programs", "folders", "common"});
           },
       .commands = {"compare"}},
      {.name = "plots",
       .kind = single,
       .placeholder = "FOLDER",
       .help = "Write cactus and scatter plots of the times there, as SVG and for pgfplots.",
       .apply = [](Settings& s, const Values& v) { s.plots = v[0].text; },
       .commands = {"compare"}},
      {.name = "limits",
       .kind = Option::Kind::table,
       .placeholder = "'FUNCTION: CLASS'",
       .help = "The class or the number that a function must stay within, such as 'parse: O(n)'. More is a regression.",
       .apply = [](Settings& s, const Values& v) { s.costLimits = v; },
       .commands = {"compare"}},
      {.name = "fail-on-regression",
       .kind = toggle,
       .help = "End with status 1 if a later result is worse than the first, or is refuted.",
       .apply = [](Settings& s, const Values& v) { s.failsOnRegression = truth(v); },
       .commands = {"compare"}},
  };
  return table;
}

} // namespace phasebound::cli
