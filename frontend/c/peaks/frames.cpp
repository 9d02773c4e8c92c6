#include "frontend/c/peaks/frames.hpp"

#include "frontend/c/lowering/frames.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr Bytes stackAlignment = 16;

Bytes roundedUp(Bytes bytes, Bytes unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// What a machine does with its stack.
struct Machine {
  /// The bytes that a call instruction pushes. GCC's reports include them on x86 and AVR.
  Bytes returnAddress = 0;
  Bytes redZone = 0;
  bool isX86 = false;
  /// GCC's reports for it leave out the registers that a callee pushes next to its arguments on the stack.
  bool spillsArguments = false;
  /// Of a vector that the compiler may keep on the stack.
  Bytes vectorAlignment = 0;
  /// How many arguments it passes in registers, if each is a word or less.
  std::size_t registers = 0;
  bool isKnown = true;
};

Machine machineOf(const CompiledFile& file) {
  const auto is = [&](std::string_view names) {
    return any(split(names, ' '), [&](const std::string& name) { return file.target.starts_with(name); });
  };
  const Words& flags = file.usage.machineFlags;
  const bool isOfGcc = file.usage.isOfGcc;
  const auto last = std::ranges::find_if(flags.rbegin(), flags.rend(),
                                         [](const std::string& flag) { return flag.ends_with("red-zone"); });
  const bool hasRedZone = last == flags.rend() || *last == "-mred-zone";
  if (is("x86_64 amd64 i386 i486 i586 i686")) {
    const bool isWide = is("x86_64 amd64");
    const bool mayUseAvx =
        any(flags, [](const std::string& flag) { return flag.starts_with("-mavx") || flag.starts_with("-march="); });
    return {.returnAddress = isOfGcc  ? 0
                             : isWide ? 8
                                      : 4,
            .redZone = isWide && hasRedZone ? 128 : 0,
            .isX86 = true,
            .vectorAlignment = mayUseAvx ? 64 : 0,
            .registers = isWide ? 6U : 0U};
  }
  if (is("aarch64 arm64 riscv mips loongarch xtensa"))
    return {.registers = 4};
  if (is("arm thumb"))
    return {.spillsArguments = isOfGcc, .registers = 2};
  if (is("avr msp430"))
    return {.returnAddress = isOfGcc && is("avr") ? 0 : 4};
  return {.returnAddress = 8, .redZone = is("powerpc ppc") ? 512 : 0, .isKnown = false};
}

/// The name of its source, and how often it has been split off from that.
std::pair<std::string, std::size_t> originOf(const std::string& symbol) {
  static const Names clones = split("constprop isra specialized localalias lto_priv", ' ');
  const Names words = split(symbol, '.');
  if (words.empty())
    return {};
  return {words[0], std::count_if(words.begin() + 1, words.end(), [](const std::string& word) {
            return !contains(clones, word) && word.find_first_not_of("0123456789") != std::string::npos;
          })};
}

std::string plainSymbolOf(const std::string& name) {
  return name.substr(0, name.find('@'));
}

/// What two functions that the compiler merges have in common: their parameters, calls and local arrays.
std::vector<Bytes> shapeOf(const Syntax& function) {
  std::vector<Bytes> shape{0, 0};
  function.forEachEvaluated([&](const Syntax& node) {
    shape[0] += node.is(Construct::parameter) ? 1 : 0;
    shape[1] += node.is(Construct::call) ? 1 : 0;
    if (node.is(Construct::variable) && !node.has(Mark::isStatic) &&
        (node.has(Mark::isArray) || node.has(Mark::isRecord)))
      shape.push_back(node.facts.size);
  });
  std::sort(shape.begin() + 2, shape.end());
  return shape;
}

class FileFrames {
public:
  FileFrames(const Unit& unit, const CompiledFile& file) : unit_(unit), file_(file), machine_(machineOf(file)) {
    for (const auto& [symbol, bytes] : file.usage.frames) {
      const auto [name, level] = originOf(symbol);
      reported_[name][level] = std::max(reported_[name][level], bytes + machine_.returnAddress);
    }
    for (const auto& object : file.objects)
      for (const auto& [symbol, code] : object)
        code_[originOf(symbol).first].push_back(&code);
    for (const std::string& name : file.functions) {
      unit.function(name)->forEachEvaluated([&](const Syntax& node) {
        hasVaryingFrames_ = hasVaryingFrames_ || growsFrame(node, unit);
        if (node.is(Construct::variable) && !node.has(Mark::isStatic))
          alignments_[name] = std::max(alignments_[name], node.facts.offset);
        if (node.is(Construct::functionName) || node.is(Construct::variableName))
          named_[name].insert(plainSymbolOf(node.id));
        if (node.is(Construct::call))
          callers_[unit.calleeOf(node)].insert(name);
      });
    }
    // A function aligns its frame for all that is inlined into it, also behind a pointer that the compiler resolves.
    for (Names open = file.functions; !open.empty();) {
      const std::string callee = std::move(open.back());
      open.pop_back();
      for (const std::string& way : unit.isPointedTo(callee) ? Names{callee, ""} : Names{callee})
        for (const std::string& caller : callers_[way])
          if (alignments_[caller] < alignments_[callee]) {
            alignments_[caller] = alignments_[callee];
            open.push_back(caller);
          }
    }
  }

  [[nodiscard]] const Machine& machine() const { return machine_; }

  /// Why the report may be of other code than what has been read. Empty if nothing shows that.
  [[nodiscard]] std::string mismatch() const {
    std::map<std::string, const Syntax*> known;
    for (const std::string& name : file_.functions)
      for (const std::string& symbol : {unit_.function(name)->name, unit_.function(name)->id})
        known[plainSymbolOf(symbol)] = unit_.function(name);
    for (const auto& each : reported_) {
      const std::string& symbol = each.first;
      // The compiler has functions of its own with such names.
      if (!known.contains(symbol) && !symbol.empty() && !symbol.starts_with('_') && unit_.function(symbol) == nullptr)
        return "its report has '" + symbol + "', which it lacks as it has been read";
      if (!file_.hasOwnFlags && known.contains(symbol) && !known.at(symbol)->has(Mark::isExternal) &&
          !unit_.isPointedTo(known.at(symbol)->name) &&
          !any(named_, [&](const auto& own) { return own.second.contains(symbol); }))
        return "its report has '" + symbol + "', which nothing calls as it has been read. Give -p or --compiler";
    }
    return "";
  }

  std::map<std::string, Frame> run() const {
    std::map<std::string, Frame> frames;
    for (const std::string& name : file_.functions)
      if (auto frame = frameOf(name))
        frames[name] = std::move(*frame);
    if (file_.usage.isOfGcc)
      addTwins(frames);
    for (auto& [name, frame] : frames)
      if (frame.origin == Frame::Origin::inlined)
        frame.host = hostOf(name, frames);
    return frames;
  }

private:
  [[nodiscard]] std::optional<Frame> frameOf(const std::string& name) const {
    const Syntax& function = *unit_.function(name);
    const std::set<std::string> symbols{plainSymbolOf(function.name), plainSymbolOf(function.id)};
    std::vector<const MachineCode*> code;
    for (const std::string& symbol : symbols)
      if (code_.contains(symbol))
        append(code, code_.at(symbol));
    Frame frame{.origin = Frame::Origin::inlined};
    for (const std::string& symbol : symbols) {
      for (const auto& [level, bytes] : reported_.contains(symbol) ? reported_.at(symbol) : Levels()) {
        frame.bytes += bytes + paddingOf(name, code) + spilledArguments(function);
        frame.origin = level == 0 ? Frame::Origin::reported : frame.origin;
      }
    }
    // Every function that other files can call is compiled, so the report is of another source.
    if (frame.origin == Frame::Origin::inlined && function.has(Mark::isExternal) && !function.has(Mark::isWeak))
      return std::nullopt;
    // Only a function without a call instruction uses the red zone.
    if (frame.bytes > 0 && !(isAllOf(code) && all(code, [](const MachineCode* each) { return each->makesCall; })))
      frame.redZone = machine_.redZone;
    if (!file_.usage.isOfGcc && (machine_.isX86 || hasVaryingFrames_))
      frame.bytes += pushedArguments(function);
    for (const MachineCode* each : code)
      for (const std::string& symbol : each->references)
        if (isHelper(symbol, name))
          frame.helpers.push_back(symbol);
    sortUnique(frame.helpers);
    return frame;
  }

  [[nodiscard]] bool isAllOf(const std::vector<const MachineCode*>& code) const {
    return !code.empty() && file_.usage.hasAllObjects;
  }

  /// A function that aligns the stack pointer may skip that much, and Clang rounds its frame up by as much again. No
  /// report has it.
  [[nodiscard]] Bytes paddingOf(const std::string& function, const std::vector<const MachineCode*>& code) const {
    const bool isShown = machine_.isX86 && isAllOf(code);
    Bytes alignment =
        isShown ? 0 : std::max(machine_.vectorAlignment, alignments_.contains(function) ? alignments_.at(function) : 0);
    for (const MachineCode* each : code)
      alignment = std::max(alignment, each->alignment);
    return isShown || alignment > stackAlignment / (machine_.isX86 ? 1 : 2) ? (file_.usage.isOfGcc ? 1 : 2) * alignment
                                                                            : 0;
  }

  /// Whether the machine code of `function` calls it, where the source may not.
  [[nodiscard]] bool isHelper(const std::string& symbol, const std::string& function) const {
    const bool isNamedHere = named_.contains(function) && named_.at(function).contains(symbol);
    // The first ends the run, and the others are data.
    if (isNamedHere || symbol.empty() || symbol.starts_with("__stack_chk_") || symbol == "_GLOBAL_OFFSET_TABLE_" ||
        symbol.starts_with("__x86.get_pc_thunk") || unit_.global(symbol) != nullptr)
      return false;
    // A compiler turns loops and other calls into calls of these. Any other that the file names comes from an inlined
    // function, whose calls are known.
    static const Names substitutes = split("memcpy memmove memset memcmp bcmp strlen strcpy stpcpy strchr calloc puts "
                                           "putchar fputs fputc fwrite",
                                           ' ');
    return contains(substitutes, symbol) || (unit_.function(symbol) == nullptr && !any(named_, [&](const auto& each) {
                                               return each.second.contains(symbol);
                                             }));
  }

  [[nodiscard]] Bytes spilledArguments(const Syntax& function) const {
    constexpr Bytes argumentRegisters = 16;
    const bool takesRecord = any(function.children, [](const Syntax& each) {
      return each.is(Construct::parameter) &&
             (each.has(Mark::isRecord) || (each.facts.size > 4 && !each.facts.integer && each.type != "double"));
    });
    return machine_.spillsArguments && (takesRecord || function.type.find("...") != std::string::npos)
               ? argumentRegisters
               : 0;
  }

  /// Clang may push the arguments of a call below the frame that it reports.
  [[nodiscard]] Bytes pushedArguments(const Syntax& function) const {
    constexpr Bytes word = 8;
    Bytes most = 0;
    function.forEachEvaluated([&](const Syntax& call) {
      Bytes bytes = 0;
      // The address of a record that is returned is a further argument.
      std::size_t words = call.has(Mark::isRecord) ? 1 : 0;
      for (std::size_t i = 1; call.is(Construct::call) && i < call.children.size(); ++i) {
        const Syntax& argument = call.children[i];
        if (argument.has(Mark::isRecord) || argument.facts.size > word) {
          bytes += roundedUp(argument.facts.size, stackAlignment) + word;
          words += 2;
        } else if (++words > machine_.registers) {
          bytes += word;
        }
      }
      if (call.is(Construct::call))
        most = std::max(most, roundedUp(bytes + (machine_.registers == 0 ? word : 0), stackAlignment));
    });
    return most;
  }

  void addTwins(std::map<std::string, Frame>& frames) const {
    std::map<std::vector<Bytes>, Bytes> greatest;
    for (const auto& [name, frame] : frames) {
      Bytes& known = greatest[shapeOf(*unit_.function(name))];
      known = std::max(known, frame.bytes);
    }
    for (auto& [name, frame] : frames)
      if (const Bytes other = greatest[shapeOf(*unit_.function(name))];
          frame.bytes <= stackAlignment && frame.bytes < other) {
        frame.bytes += other;
        frame.redZone = machine_.redZone;
      }
  }

  /// The greatest frame among the nearest callers that have one.
  [[nodiscard]] std::optional<Bytes> hostOf(const std::string& function,
                                            const std::map<std::string, Frame>& frames) const {
    std::optional<Bytes> host;
    Names open{function};
    for (std::size_t i = 0; i < open.size(); ++i) {
      for (const std::string& caller : callers_.contains(open[i]) ? callers_.at(open[i]) : std::set<std::string>()) {
        const auto frame = frames.find(caller);
        if (frame == frames.end())
          return std::nullopt;
        if (frame->second.origin == Frame::Origin::inlined)
          appendNew(open, caller);
        if (frame->second.origin != Frame::Origin::inlined || frame->second.bytes > 0)
          host = std::max(host.value_or(0), frame->second.bytes + frame->second.redZone);
      }
    }
    return host;
  }

  /// By how often it has been split off, the greatest frame.
  using Levels = std::map<std::size_t, Bytes>;

  const Unit& unit_;
  const CompiledFile& file_;
  Machine machine_;
  std::map<std::string, Levels> reported_;
  /// By the name of a source function, that of all its clones and parts.
  std::map<std::string, std::vector<const MachineCode*>> code_;
  bool hasVaryingFrames_ = false;
  /// By function: the greatest alignment of its variables, the symbols that it names, and those that call it.
  std::map<std::string, Bytes> alignments_;
  std::map<std::string, std::set<std::string>> named_;
  std::map<std::string, std::set<std::string>> callers_;
};

} // namespace

Frames framesOf(const Unit& unit, const std::vector<CompiledFile>& files) {
  Frames result;
  std::set<std::string> missing;
  std::set<std::string> assumptions{
      "the .su files are those of the build that runs, and it has the macros that the files are read with",
      "no interrupt or signal handler runs on this stack"};
  for (std::size_t i = 0; i < files.size(); ++i) {
    const CompiledFile& file = files[i];
    const FileFrames own(unit, file);
    if (const std::string gap = file.usage.gap.empty() ? own.mismatch() : file.usage.gap; !gap.empty()) {
      result.gaps[i] = gap;
      missing.insert(file.functions.begin(), file.functions.end());
      continue;
    }
    const auto frames = own.run();

    for (const std::string& name : file.functions) {
      if (!frames.contains(name)) {
        missing.insert(name);
        continue;
      }
      // A function of a header is compiled in each file that includes it.
      const Frame& frame = frames.at(name);
      Frame& known = result.byFunction.try_emplace(name, frame).first->second;
      known.bytes = std::max(known.bytes, frame.bytes);
      known.host = std::max(known.host, frame.host);
      known.redZone = std::max(known.redZone, frame.redZone);
      known.origin = std::min(known.origin, frame.origin);
      for (const std::string& helper : frame.helpers)
        appendNew(known.helpers, helper);
    }
    if (file.usage.isOfGcc)
      assumptions.insert("the compiler merges only functions with the same numbers of parameters and calls, and the "
                         "same local arrays");
    if (!file.usage.hasAllObjects ||
        any(file.objects, [&](const auto& each) { return each.empty() && !file.usage.frames.empty(); }))
      assumptions.insert(
          "where no object file in ELF is found, the compiler adds no call of its own, as of memcpy or for a division");
    if (!own.machine().isKnown)
      assumptions.insert("on " + file.target + ", a call takes at most " + std::to_string(own.machine().returnAddress) +
                         " bytes beside the frame that is reported");
  }
  std::erase_if(result.byFunction, [&](const auto& each) { return missing.contains(each.first); });
  append(result.assumptions, assumptions);
  return result;
}

} // namespace phasebound::frontend::c
