#include "frontend/c/tree/digests.hpp"

#include "core/support/digest.hpp"
#include "frontend/c/tree/function_pointers.hpp"
#include "frontend/c/tree/idioms.hpp"
#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {
namespace {

class Digester {
public:
  explicit Digester(const Unit& unit) : unit_(unit) {}

  template <class... Parts>
  void add(Parts... parts) {
    fields_.each(parts...);
  }

  /// The ids of local variables and labels count through the file, so only their order goes in.
  void addTree(const Syntax& tree) {
    std::map<std::string, std::size_t> locals;
    tree.forEach([&](const Syntax& node) {
      if (node.id.starts_with('#') && unit_.global(node.id) == nullptr)
        locals.try_emplace(node.id);
    });
    for (std::size_t rank = 0; auto& local : locals)
      local.second = rank++;
    tree.forEach([&](const Syntax& node) {
      const bool isPointerCall = node.is(Construct::call) && node.id.empty();
      add(locals.contains(node.id) ? "#" + std::to_string(locals.at(node.id)) : node.id,
          isPointerCall ? "" : node.value, node.line, node.children.size());
      addNode(node);
      addMeaningOf(node);
    });
  }

  /// Without its id, its value, its line and its children.
  void addNode(const Syntax& node) {
    const auto& [kind, id, name, type, otherType, operation, value, isMarked, line, children, facts, members, file] =
        node;
    add(file, Syntax{kind, "", name, type, otherType, operation, "", isMarked, 0, {}, facts, members});
  }

  /// Those that the trees so far name, and those that their initialisers name.
  void addNamedGlobals() {
    for (std::size_t i = 0; i < globals_.size(); ++i) { // NOLINT(modernize-loop-convert): the list grows
      const Global& global = *unit_.global(globals_[i]);
      add(global.declaration->line, global.initialiser != nullptr);
      if (global.initialiser != nullptr)
        addTree(*global.initialiser);
    }
  }

  [[nodiscard]] std::string digest() const { return core::digestOf(fields_.wire.bytes); }

private:
  void addMeaningOf(const Syntax& node) {
    if (unit_.global(node.id) != nullptr && named_.insert(node.id).second)
      globals_.push_back(node.id);
    if (node.is(Construct::functionName))
      add(unit_.calleeOf(node), unit_.function(unit_.calleeOf(node)) != nullptr);
    if (node.is(Construct::assembly))
      add(unit_.functionNamedIn(node));
    if (!node.is(Construct::call))
      return;
    add(unit_.calleeOf(node), unit_.targetsOf(node), unit_.mayCallBack(node), unit_.pointerCall(node) != nullptr);
    if (const PointerCall* call = unit_.pointerCall(node)) {
      const auto& [targets, handed, beyond, restsOnMembers] = *call;
      add(targets, handed, beyond, restsOnMembers);
    }
  }

  const Unit& unit_;
  Fields<core::WireWriter> fields_;
  std::vector<std::string> globals_;
  std::set<std::string> named_;
};

} // namespace

std::string digestOfFacts(const Unit& unit) {
  Digester digester(unit);
  std::set<std::string> pointedTo;
  unit.root().forEach([&](const Syntax& node) {
    if (node.is(Construct::functionName) && unit.isPointedTo(unit.calleeOf(node)))
      pointedTo.insert(unit.calleeOf(node));
  });
  digester.add(pointedTo, unit.pointedToFunctions(), unit.callbacks(), unit.obstacle(), unit.assumesHooks(),
               unit.pointsToTheUnknown(), unit.constructors(), unit.destructors(), unit.hasAssertions(),
               inverseLinksIn(unit.root()));
  for (const std::string& key : unit.globalKeys()) {
    const auto& [name, type, initialiser, isDefined, isExternal, integer, isConst, isVolatile, isOnlyRead,
                 declaration] = *unit.global(key);
    digester.add(key, name, type, isDefined, isExternal, integer, isConst, isVolatile, isOnlyRead,
                 unit.isPointedTo(key));
    digester.addNode(*declaration);
  }
  return digester.digest();
}

std::string digestOfFunction(const Unit& unit, const std::string& function) {
  Digester digester(unit);
  digester.addTree(*unit.function(function));
  digester.addNamedGlobals();
  return digester.digest();
}

std::string digestOfWhole(const Unit& unit) {
  Digester digester(unit);
  for (const Syntax& top : unit.root().children)
    digester.addTree(top);
  return digester.digest();
}

} // namespace phasebound::frontend::c
