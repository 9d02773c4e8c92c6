#include "frontend/c/tree/twins.hpp"

#include "core/support/budget.hpp"

#include <algorithm>
#include <set>

namespace phasebound::frontend::c {
namespace {

struct Definition {
  std::string text;
  /// The symbols that it names.
  std::vector<std::string> symbols;
  /// Those of static variables whose address it may hand on. Each file's variable has another.
  std::set<std::string> addressed;
  bool hasState = false;
};

void findAddressed(const Syntax& node, bool isAddressed, std::set<std::string>& symbols) {
  if (isAddressed && node.is(Construct::variableName) && node.has(Mark::isStatic))
    symbols.insert(node.id);
  for (const Syntax& child : node.children)
    findAddressed(child,
                  isAddressed || node.is(Construct::addressOf) ||
                      (child.operation == "ArrayToPointerDecay" && !node.is(Construct::subscript)),
                  symbols);
}

Definition definitionOf(const Syntax& top) {
  Definition result;
  std::map<std::string, std::size_t> locals;
  top.forEach([&](const Syntax& node) {
    core::spend(2);
    const bool isLocal = node.id.starts_with('#');
    const Facts& facts = node.facts;
    result.text += (isLocal ? std::to_string(locals.try_emplace(node.id, locals.size()).first->second) : node.id) +
                   '\0' + node.kind + '\0' + facts.record + '\0' + node.name + '\0' + node.operation + '\0' +
                   node.value + '\0' + facts.constant;
    // An inline function is the same where a file also gives it an external definition, or includes more headers.
    Facts marks{.marks = facts.marks};
    marks.unmark(Mark::isWeak);
    marks.unmark(Mark::isOfEmbeddedLibrary);
    const IntegerType integer = facts.integer.value_or(IntegerType());
    for (const auto number :
         {facts.size, facts.stride, facts.offset, facts.position, std::int64_t{marks.marks}, std::ssize(node.children),
          static_cast<std::int64_t>(facts.construct), static_cast<std::int64_t>(node.line),
          static_cast<std::int64_t>(facts.inner.value_or(integer).bits), std::int64_t{integer.isUnsigned},
          std::int64_t{node.isMarked}})
      result.text += ' ' + std::to_string(number);
    if (!isLocal && !node.id.empty())
      result.symbols.push_back(node.id);
    result.hasState = result.hasState || (node.is(Construct::variable) && node.has(Mark::isStatic) &&
                                          !node.has(Mark::isExternal) && !node.has(Mark::isConst));
  });
  findAddressed(top, false, result.addressed);
  // Each file's constructor runs.
  result.hasState = result.hasState || top.has(Mark::runsAtStart) || top.has(Mark::runsAtExit) ||
                    std::ranges::any_of(result.addressed, [](const std::string& id) { return id.starts_with('#'); });
  return result;
}

} // namespace

std::map<std::string, std::size_t> fingerprintsOf(const Syntax& file, std::size_t number) {
  std::multimap<std::string, const Syntax*> tops;
  for (const Syntax& top : file.children)
    if (top.has(Mark::isDefinition))
      tops.emplace(top.id, &top);
  std::map<const Syntax*, Definition> definitions;
  std::map<std::string, std::size_t> fingerprints;
  for (const Syntax& top : file.children) {
    if (!top.has(Mark::isIncluded))
      continue;
    std::size_t hash = 0;
    std::vector<std::string> reached{top.id};
    std::set<std::string> seen{top.id};
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (auto [each, end] = tops.equal_range(reached[i]); each != end; ++each) {
        if (i > 0 && each->second->has(Mark::isExternal) && !each->second->has(Mark::isWeak))
          continue;
        const auto [known, isNew] = definitions.try_emplace(each->second);
        const Definition& definition = isNew ? known->second = definitionOf(*each->second) : known->second;
        core::spend(definition.symbols.size());
        const bool isOwn = definition.hasState || std::ranges::any_of(definition.addressed, [&](const std::string& id) {
                             return tops.contains(id) && !tops.find(id)->second->has(Mark::isExternal);
                           });
        hash = std::hash<std::string>()(std::to_string(hash) + definition.text +
                                        (isOwn ? "@" + std::to_string(number) : ""));
        for (const std::string& symbol : definition.symbols)
          if (seen.insert(symbol).second)
            reached.push_back(symbol);
      }
    }
    fingerprints[top.id] = hash;
  }
  return fingerprints;
}

} // namespace phasebound::frontend::c
