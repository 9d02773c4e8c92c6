// What a function may do, with all that it calls, as far as its text shows.
#pragma once

#include "frontend/c/tree/unit.hpp"

#include <bitset>

namespace phasebound::frontend::c {

/// Some of the variables that a SideEffectTable has numbered. A program can have thousands of functions that each reach
/// thousands of variables, so each is one bit.
class VariableSet {
public:
  void insert(std::size_t variable);
  void insert(const VariableSet& other);
  [[nodiscard]] bool contains(std::size_t variable) const;
  [[nodiscard]] bool includes(const VariableSet& other) const;
  [[nodiscard]] std::size_t size() const;

private:
  static constexpr std::size_t width = 512;
  std::vector<std::bitset<width>> blocks_;
};

struct SideEffects {
  /// Of the integer variables that other functions can see: the global ones, and those whose address is taken.
  VariableSet touched;
  VariableSet written;
  /// The other global variables that it names: pointers, arrays, records and the like.
  VariableSet others;
  /// Whether it may store through a pointer.
  bool writesMemory = false;
  bool mayEndTheRun = false;
  bool mayAssert = false;
  /// Whether it has a pointer, an array or a record.
  bool usesMemory = false;

  void add(const SideEffects& other);
};

class SideEffectTable {
public:
  /// `components` has the unit's functions: those that call each other together, and callees before their callers.
  SideEffectTable(const Unit& unit, const std::vector<std::vector<std::string>>& components);

  [[nodiscard]] const SideEffects& of(const std::string& function) const { return shared_[componentOf_.at(function)]; }
  /// Of evaluating a part of a function.
  [[nodiscard]] SideEffects of(const Syntax& node) const;

  [[nodiscard]] bool has(const VariableSet& set, const std::string& key) const;
  /// The global variables come first, in the order of their declarations.
  [[nodiscard]] std::vector<std::string> keysOf(const VariableSet& set) const;
  /// Those of them that are among `keys`.
  [[nodiscard]] std::vector<std::string> keysOf(const VariableSet& set, const std::set<std::string>& keys) const;

private:
  [[nodiscard]] bool isShared(const Syntax& variable) const;
  void addOwn(const Syntax& node, SideEffects& effects) const;

  const Unit& unit_;
  std::vector<std::string> keys_;
  std::map<std::string, std::size_t> numbers_;
  std::map<std::string, std::size_t> componentOf_;
  std::vector<SideEffects> shared_;
};

} // namespace phasebound::frontend::c
