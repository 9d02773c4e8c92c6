// What is known of a whole C file before any function is translated: who calls whom, and who may write what.
#pragma once

#include "core/arithmetic/rational.hpp"
#include "frontend/c/tree/syntax.hpp"

#include <map>
#include <memory>
#include <optional>
#include <set>

namespace phasebound::frontend::c {

/// A variable that outlives a call: a global one, or a static local one.
struct Global {
  std::string name;
  std::string type;
  const Syntax* initialiser = nullptr;
  bool isDefined = false;
  /// Whether other files can name it.
  bool isExternal = true;
  /// Its type, if it is an integer that changes only where the program stores to it.
  std::optional<IntegerType> integer;
  bool isConst = false;
  bool isVolatile = false;
  /// Whether the program does nothing with it but read it by its name.
  bool isOnlyRead = true;
  const Syntax* declaration = nullptr;
};

/// SideEffects as the earlier releases have them, with variables given by their keys.
struct Effects {
  /// The variables that other functions can see: the global ones, and those whose address is taken.
  std::set<std::string> touched;
  std::set<std::string> written;
  /// Whether it may store through a pointer.
  bool writesMemory = false;
  bool mayEndTheRun = false;
  bool mayAssert = false;
  /// Whether it has a pointer, an array or a record.
  bool usesMemory = false;

  void add(const Effects& other);
};

/// The functions that mean something to the analysis.
enum class Intrinsic : std::uint8_t {
  none,
  arbitrary,
  assume,
  assertion,
  failure,
  exit,
  tick,
  expect,
  unevaluated,
  longJump
};

struct PointerCall;
class SideEffectTable;

class Unit {
public:
  /// Without `assumesHooks`, a call through a pointer may go to another file, and to every function that has escaped.
  explicit Unit(Syntax root, bool assumesHooks = true);
  Unit(const Unit&) = delete;
  Unit& operator=(const Unit&) = delete;

  [[nodiscard]] const Syntax& root() const { return root_; }

  /// The functions that the input file itself defines, in order.
  [[nodiscard]] const std::vector<std::string>& ownFunctions() const { return ownFunctions_; }
  /// Those that it gets from the project's other files by `#include`.
  [[nodiscard]] const std::vector<std::string>& includedFunctions() const { return includedFunctions_; }
  /// Null if it has no body.
  [[nodiscard]] const Syntax* function(const std::string& name) const;
  /// The name of the function that a call names. Empty for a call through a pointer.
  [[nodiscard]] std::string calleeOf(const Syntax& call) const;
  /// A function with a body is none, but for `tick`.
  [[nodiscard]] Intrinsic intrinsic(const std::string& name) const;
  /// Whether the call may reach functions whose address is taken.
  [[nodiscard]] bool mayCallBack(const Syntax& call) const;
  /// Whether an argument may lead to a function: anything but a number or a string literal can.
  [[nodiscard]] static bool mayPassAFunction(const Syntax& call);
  /// The line of a function whose name does not tell which body runs. Nothing is proved of those that call it.
  [[nodiscard]] std::optional<std::size_t> obstacle() const { return obstacle_; }
  [[nodiscard]] const std::set<std::string>& pointedToFunctions() const { return pointedToFunctions_; }
  /// Those of them that the code of other files may get hold of.
  [[nodiscard]] const std::set<std::string>& callbacks() const { return callbacks_; }
  /// Null unless it is a call through a pointer, and hooks are assumed.
  [[nodiscard]] const PointerCall* pointerCall(const Syntax& call) const;
  [[nodiscard]] bool assumesHooks() const { return assumesHooks_; }
  /// The functions of the file that a call may run, at once or as callbacks.
  [[nodiscard]] std::vector<std::string> targetsOf(const Syntax& call) const;
  /// Those of them that the C library may call by their names, such as the program's own `malloc` from `strdup`.
  [[nodiscard]] std::vector<std::string> replacementsRunBy(const Syntax& call) const;
  /// Whether the file takes the address of this function, which need not have a body.
  [[nodiscard]] bool isPointedTo(const std::string& name) const { return addressed_.contains(name); }
  /// Whether a pointer may lead to a function that means something only where it is named, such as `setjmp`.
  [[nodiscard]] bool pointsToTheUnknown() const { return pointsToTheUnknown_; }
  /// The functions that run before `main`, and those that `exit` runs.
  [[nodiscard]] const std::vector<std::string>& constructors() const { return constructors_; }
  [[nodiscard]] const std::vector<std::string>& destructors() const { return destructors_; }
  /// A function of the file that the text of an `asm` statement names.
  [[nodiscard]] std::optional<std::string> functionNamedIn(const Syntax& assembly) const;
  [[nodiscard]] bool hasAssertions() const { return hasAssertions_; }
  [[nodiscard]] bool isRecursive(const std::string& name) const { return recursive_.contains(name); }
  /// See inverseLinksIn.
  [[nodiscard]] bool areInverse(const std::string& link, const std::string& other) const {
    return inverseLinks_.contains({link, other});
  }

  /// The same for every declaration of one variable, and for each use of it.
  [[nodiscard]] std::string keyOf(const Syntax& variable) const;
  [[nodiscard]] const std::vector<std::string>& globalKeys() const { return globalKeys_; }
  [[nodiscard]] const Global* global(const std::string& key) const;
  /// Whether a pointer may lead to the variable.
  [[nodiscard]] bool isExposed(const std::string& key) const;
  /// The enumerator that `reference` names, as the last initialiser before it and the distance from that.
  [[nodiscard]] std::optional<std::pair<const Syntax*, std::size_t>> enumerator(const Syntax& reference) const;

  [[nodiscard]] const SideEffectTable& sideEffects() const { return *sideEffects_; }
  [[nodiscard]] Effects effectsOf(const Syntax& node) const;
  [[nodiscard]] const Effects& effectsOf(const std::string& function) const;
  /// Whether a store to `place` may change a variable other than the one that it names.
  [[nodiscard]] static bool goesThroughPointer(const Syntax& place);

private:
  void declare(const Syntax& node);
  void declareGlobal(const Syntax& node);
  void findUses(const Syntax& node);
  void findUsesOfGlobals(const Syntax& node, bool isRead, bool isAccessed);
  void findStartAndExit(const Syntax& declaration);
  [[nodiscard]] std::string nameOf(const std::string& symbol) const;
  void findCalls();

  Syntax root_;
  bool assumesHooks_;
  std::set<std::pair<std::string, std::string>> inverseLinks_;
  /// By the number that a call has as its value.
  std::map<std::string, std::shared_ptr<const PointerCall>> pointerCalls_;
  std::vector<std::string> ownFunctions_;
  std::vector<std::string> includedFunctions_;
  std::map<std::string, const Syntax*> functions_;
  std::optional<std::size_t> obstacle_;
  std::set<std::string> pointedToFunctions_;
  std::set<std::string> callbacks_;
  /// For each call through a pointer, its targets that are no callbacks.
  std::map<const Syntax*, std::set<std::string>> pointerTargets_;
  std::vector<std::string> constructors_;
  std::vector<std::string> destructors_;
  std::set<std::string> recursive_;
  bool pointsToTheUnknown_ = false;
  bool hasAssertions_ = false;
  bool hasExitHandlers_ = false;
  /// Whether it makes a stream that runs functions of its own.
  bool hasCustomStreams_ = false;
  /// The name of each symbol's definition.
  std::map<std::string, std::string> definitions_;
  std::shared_ptr<const SideEffectTable> sideEffects_;
  /// Those that `effectsOf` has been asked for.
  mutable std::map<std::string, Effects> effects_;
  std::vector<std::string> globalKeys_;
  std::map<std::string, Global> globals_;
  std::set<std::string> addressed_;
  std::map<std::string, std::pair<const Syntax*, std::size_t>> enumerators_;
};

/// Whether it assigns to its first operand, updates it or increments it.
[[nodiscard]] bool isStore(const Syntax& node);
/// The words of assembly code that could be names.
[[nodiscard]] std::vector<std::string> wordsIn(std::string text);
/// The expression after `=` in a declaration, if there is one.
[[nodiscard]] const Syntax* initialiserOf(const Syntax& declaration);
[[nodiscard]] const Syntax& bodyOf(const Syntax& function);
/// The node without the parentheses and the like around it.
[[nodiscard]] const Syntax& objectOf(const Syntax& node);

} // namespace phasebound::frontend::c
