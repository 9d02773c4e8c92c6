#include "frontend/c/tree/project.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "frontend/c/tree/twins.hpp"

#include <map>
#include <set>

namespace phasebound::frontend::c {
namespace {

bool namesSymbol(const Syntax& node) {
  using enum Construct;
  return !node.id.empty() && !node.id.starts_with('#') &&
         (node.is(function) || node.is(variable) || node.is(functionName) || node.is(variableName) || node.is(call));
}

struct Symbols {
  std::set<std::string> mentioned;
  std::set<std::string> internal;
  /// Tentative definitions of variables are left out, since they may be common to several files.
  std::set<std::string> defined;
  /// The functions among them that another file's definition may replace.
  std::set<std::string> weak;
};

bool hasWeakAttribute(const Syntax& node) {
  return node.is(Construct::function) &&
         std::ranges::any_of(node.children, [](const Syntax& child) { return child.is("WeakAttr"); });
}

void makeStrong(Syntax& node, const std::set<std::string>& symbols) {
  if (symbols.contains(node.id))
    node.facts.unmark(Mark::isWeak);
  for (Syntax& child : node.children)
    makeStrong(child, symbols);
}

Symbols symbolsOf(const Syntax& file) {
  Symbols symbols;
  file.forEach([&](const Syntax& node) {
    core::spend(1);
    if (!namesSymbol(node))
      return;
    symbols.mentioned.insert(node.id);
    const bool declares = node.is(Construct::function) || node.is(Construct::variable);
    if (declares && !node.has(Mark::isExternal))
      symbols.internal.insert(node.id);
    // A weak variable gives way to another file's, which is the same object.
    if (declares && node.has(Mark::isDefinition) &&
        (node.is(Construct::function) || (node.isMarked && !node.has(Mark::isWeak))))
      symbols.defined.insert(node.id);
    if (node.is(Construct::function) && node.has(Mark::isDefinition) && node.has(Mark::isWeak))
      symbols.weak.insert(node.id);
  });
  return symbols;
}

/// Which of several definitions a further file means is not known, so any of them may change unseen.
void makeVolatile(Syntax& node, const std::set<std::string>& symbols) {
  if (node.is(Construct::variable) && !node.has(Mark::isConst) && symbols.contains(node.id))
    node.facts.mark(Mark::isVolatile);
  for (Syntax& child : node.children)
    makeVolatile(child, symbols);
}

/// `suffixes` has what is appended to each symbol that is not the same in all files.
void rename(Syntax& node, std::size_t file, const std::map<std::string, std::string>& suffixes) {
  node.file = file;
  if (node.id.starts_with('#')) {
    node.id += "@" + std::to_string(file);
  } else if (const auto suffix = namesSymbol(node) ? suffixes.find(node.id) : suffixes.end();
             suffix != suffixes.end()) {
    node.id += suffix->second;
    if (node.is(Construct::function))
      node.name += suffix->second;
  }
  for (Syntax& child : node.children)
    rename(child, file, suffixes);
}

/// Twins that are static, or only inline, become one function: that of the first file that has it.
class Twins {
public:
  Twins(const std::vector<Syntax>& files, const std::vector<Symbols>& symbols) : firsts_(files.size()) {
    std::map<std::tuple<std::string, std::size_t, bool>, std::size_t> seen;
    for (std::size_t i = 0; i < files.size() && files.size() > 1; ++i) {
      for (const auto& [symbol, fingerprint] : fingerprintsOf(files[i], i)) {
        const bool isStatic = symbols[i].internal.contains(symbol);
        if (!isStatic && !symbols[i].weak.contains(symbol)) {
          external_.emplace(symbol, fingerprint);
          continue;
        }
        const std::size_t first = seen.try_emplace({symbol, fingerprint, isStatic}, i).first->second;
        firsts_[i][symbol] = {first, fingerprint};
        repeats_[symbol] += first == i ? 0 : 1;
      }
    }
  }

  [[nodiscard]] std::size_t firstFileOf(const std::string& symbol, std::size_t file) const {
    const auto found = firsts_[file].find(symbol);
    return found == firsts_[file].end() ? file : found->second.first;
  }
  /// How many files have a twin of an earlier file's function of this name.
  [[nodiscard]] std::size_t repeatsOf(const std::string& symbol) const {
    return repeats_.contains(symbol) ? repeats_.at(symbol) : 0;
  }
  /// Whether it is the inline version of a function that another file defines with the same body.
  [[nodiscard]] bool hasExternalTwin(const std::string& symbol, std::size_t file) const {
    const auto found = firsts_[file].find(symbol);
    return found != firsts_[file].end() && external_.contains({symbol, found->second.second});
  }

private:
  /// For each file and symbol, the first file and the fingerprint.
  std::vector<std::map<std::string, std::pair<std::size_t, std::size_t>>> firsts_;
  std::map<std::string, std::size_t> repeats_;
  std::set<std::pair<std::string, std::size_t>> external_;
};

} // namespace

Syntax joinedFiles(std::vector<Syntax> files, const std::vector<std::string>& labels) {
  std::vector<Symbols> symbols;
  std::map<std::string, std::size_t> mentions;
  std::map<std::string, std::size_t> definitions;
  std::map<std::string, std::size_t> strong;
  for (const Syntax& file : files) {
    const Symbols& own = symbols.emplace_back(symbolsOf(file));
    for (const std::string& symbol : own.mentioned)
      ++mentions[symbol];
    for (const std::string& symbol : own.defined) {
      definitions[symbol] += own.internal.contains(symbol) ? 0U : 1U;
      strong[symbol] += own.internal.contains(symbol) || own.weak.contains(symbol) ? 0U : 1U;
    }
  }
  std::set<std::string> ambiguous;
  for (const Symbols& own : symbols)
    for (const std::string& symbol : own.mentioned)
      if (definitions[symbol] > 1 && !own.defined.contains(symbol) && !own.internal.contains(symbol))
        ambiguous.insert(symbol);
  const Twins twins(files, symbols);
  Syntax root{.kind = "TranslationUnitDecl"};
  for (std::size_t i = 0; i < files.size(); ++i) {
    // A weak default gives way to the one real definition. A copy that is only `inline` stays beside it.
    std::set<std::string> replaced;
    for (const Syntax& top : files[i].children)
      if (hasWeakAttribute(top) && strong[top.id] == 1 && symbols[i].weak.contains(top.id))
        replaced.insert(top.id);
    std::erase_if(files[i].children, [&](const Syntax& top) { return replaced.contains(top.id); });
    if (!replaced.empty())
      makeStrong(files[i], replaced);
    std::map<std::string, std::string> suffixes;
    for (const std::string& symbol : symbols[i].mentioned) {
      const bool isTheOne = strong[symbol] == 1 && !symbols[i].weak.contains(symbol);
      const std::size_t alike = 1 + twins.repeatsOf(symbol);
      const bool isOneOfSeveral =
          symbols[i].defined.contains(symbol) && definitions[symbol] > 1 && !isTheOne && !replaced.contains(symbol);
      if (symbols[i].internal.contains(symbol) ? mentions[symbol] > alike : isOneOfSeveral)
        suffixes[symbol] = "@" + labels[twins.firstFileOf(symbol, i)];
    }
    std::erase_if(files[i].children,
                  [&](const Syntax& top) { return top.has(Mark::isIncluded) && twins.firstFileOf(top.id, i) != i; });
    for (Syntax& top : files[i].children)
      if (top.has(Mark::isIncluded) && twins.hasExternalTwin(top.id, i))
        top.facts.mark(Mark::repeatsAnother);
    if (!ambiguous.empty())
      makeVolatile(files[i], ambiguous);
    rename(files[i], i, suffixes);
    std::ranges::move(files[i].children, std::back_inserter(root.children));
  }
  return root;
}

} // namespace phasebound::frontend::c
